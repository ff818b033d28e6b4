//! A level's text with everything that it depends on.

use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::includes::{Gatherer, Origin};
use super::problems::advice;
use super::{Error, FileId, Problems, Span, decode, error::Diagnostic, reader, shipped};

const TUNING: &str = "assets/tuning.ron";

/// Everything that play depends on, so a replay that holds one outlives edits to the files.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Bundle {
    tuning: File,
    /// Each comes after all that it includes.
    includes: Vec<File>,
    root: File,
    #[serde(skip)]
    disk_paths: Vec<PathBuf>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct File {
    pub name: String,
    pub text: String,
    /// Includes that could not be followed. They are reported when the file is parsed, with its other errors.
    #[serde(skip)]
    pub broken_includes: Vec<BrokenInclude>,
}

#[derive(Clone, Debug)]
pub(super) struct BrokenInclude {
    pub bytes: std::ops::Range<usize>,
    pub message: String,
    pub help: Option<String>,
}

impl File {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { name: name.into(), text: text.into(), broken_includes: Vec::new() }
    }
}

impl Bundle {
    /// Opens a path or a shipped level's name; what is on disk wins. Fails only if that file itself cannot
    /// be read, so that a level with mistakes in it can still be watched.
    pub fn open(level: impl AsRef<Path>) -> Result<Self, Error> {
        let level = level.as_ref();
        if level.exists() && !level.is_dir() {
            return Self::from_disk(level);
        }
        let wanted = level.to_string_lossy().replace('\\', "/");
        let with_extension = level.with_added_extension("ron");
        if with_extension.is_file() {
            return Self::from_disk(&with_extension);
        }
        match shipped::level_called(&wanted).map(|name| format!("levels/{name}.ron")) {
            Some(path) if Path::new(&path).is_file() => Self::from_disk(Path::new(&path)),
            Some(path) => Self::shipped(&path),
            None if level.is_dir() => Self::from_disk(level),
            None => {
                let help = advice(&wanted, &shipped::levels().collect::<Vec<_>>());
                let message = format!("there is no file or shipped level called {}", level.display());
                Err(Diagnostic::new(message, help).into())
            }
        }
    }

    /// The embedded copy of a level, such as "levels/01-dawn.ron", whatever is on disk.
    pub fn shipped(path: &str) -> Result<Self, Error> {
        let bytes = shipped::get(path).ok_or_else(|| Error::new(format!("{path} is not shipped")))?;
        let root = File::new(path, decode::decode(path, bytes)?);
        Ok(Self::gather(root, Origin::Shipped(path.to_owned()), None))
    }

    /// A level that exists only in memory, called "level.ron". It can include the shipped files.
    pub fn from_text(text: &str) -> Self {
        Self::gather(File::new("level.ron", text), Origin::Memory, None)
    }

    fn from_disk(path: &Path) -> Result<Self, Error> {
        let name = path.display().to_string();
        let text = decode::decode(&name, &decode::read_file(path)?)?;
        let origin = path.canonicalize().map_or(Origin::Memory, Origin::Disk);
        Ok(Self::gather(File::new(name, text), origin, path.parent()))
    }

    fn gather(root: File, origin: Origin, folder: Option<&Path>) -> Self {
        let tuning = File::new(TUNING, String::from_utf8_lossy(shipped::get(TUNING).unwrap_or(b"()")));
        let mut gatherer = Gatherer::new(folder);
        let root = gatherer.gather(root, origin);
        Self { tuning, includes: gatherer.files, root, disk_paths: gatherer.disk_paths }
    }

    /// Puts another tuning file in place of the shipped one.
    pub fn with_tuning(self, name: &str, bytes: &[u8]) -> Result<Self, Error> {
        Ok(Self { tuning: File::new(name, decode::decode(name, bytes)?), ..self })
    }

    /// For passing to others: the files' folders would tell where their author keeps things.
    pub fn without_folders(&self) -> Self {
        let mut bundle = self.clone();
        for file in bundle.includes.iter_mut().chain([&mut bundle.root]) {
            file.name = file.name.rsplit(['/', '\\']).next().unwrap_or_default().to_owned();
        }
        bundle
    }

    /// The level's files, each after all that it includes: the prelude first and the root last.
    pub fn files(&self) -> impl Iterator<Item = FileId> + use<> {
        (1..=self.root().0).map(FileId)
    }

    pub fn root(&self) -> FileId {
        FileId(self.includes.len() + 1)
    }

    /// The shipped `assets/tuning.ron`, which is not among `files`.
    pub fn tuning(&self) -> FileId {
        FileId(0)
    }

    pub fn name(&self, file: FileId) -> &str {
        &self.file(file).name
    }

    pub fn text(&self, file: FileId) -> &str {
        &self.file(file).text
    }

    /// The absolute paths to watch: the files read from disk, and included files that are missing so far.
    pub fn disk_paths(&self) -> &[PathBuf] {
        &self.disk_paths
    }

    /// Gives a value whenever reading could go on, as after a misspelt field, so that checks of meaning can
    /// add to the same report. Gives `None` only after adding a problem.
    pub fn parse<T: DeserializeOwned>(&self, file: FileId, problems: &mut Problems) -> Option<T> {
        for broken in &self.file(file).broken_includes {
            problems.add(Span::new(file, broken.bytes.clone()), broken.message.clone(), broken.help.clone());
        }
        reader::read(self.text(file), file, problems)
    }

    /// An error found later than loading, such as a pattern that runs away.
    pub fn error_at(&self, span: Span, message: impl Into<String>) -> Error {
        let mut problems = Problems::default();
        problems.error(span, message);
        problems.into_error(self)
    }

    fn file(&self, file: FileId) -> &File {
        file.0.checked_sub(1).map_or(&self.tuning, |index| self.includes.get(index).unwrap_or(&self.root))
    }
}

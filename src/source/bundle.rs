//! A level's text with everything that it depends on.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::includes::{Origin, Resolver};
use super::names::DefinedNames;
use super::problems::suggestion;
use super::{Diagnostic, Error, FileId, Place, Problems, Span, decode, read_file, reader, shipped};

const TUNING: &str = "assets/tuning.ron";

/// An editor's unsaved text by canonical path. It is read in place of the file, which need not exist.
pub type Unsaved = BTreeMap<PathBuf, String>;

/// All the text that play depends on. A replay holds one, and so outlives edits to the files.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Bundle {
    tuning: File,
    /// Each file comes after all that it includes.
    includes: Vec<File>,
    root: File,
    /// Filled in when a file with a prefix is first parsed.
    #[serde(skip)]
    pub(super) defined: OnceLock<DefinedNames>,
}

/// The fields that are not stored serve only diagnostics and editors, so a replay can do without them.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct File {
    pub name: String,
    pub text: String,
    /// What goes before the name of each of its definitions, such as "alice/".
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub prefix: String,
    #[serde(skip)]
    pub path: Option<PathBuf>,
    /// Where each entry of its `include` list is written, and the file that the entry led to.
    #[serde(skip)]
    pub includes: Vec<(Range<usize>, FileId)>,
    /// Includes that could not be followed. They are reported when the file is parsed, with its other errors.
    #[serde(skip)]
    pub broken_includes: Vec<BrokenInclude>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct BrokenInclude {
    pub bytes: Range<usize>,
    pub message: String,
    pub help: Option<String>,
}

impl File {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { name: name.into(), text: text.into(), ..Self::default() }
    }
}

impl Bundle {
    /// Opens a path or a shipped level's name; what is on disk wins. It fails only if that file itself cannot
    /// be read. Mistakes in the text, and includes that cannot be followed, are reported by `parse`.
    pub fn open(level: impl AsRef<Path>) -> Result<Self, Error> {
        Self::open_unsaved(level.as_ref(), &Unsaved::new())
    }

    /// Like `open`, but prefers an editor's text to what is on disk, for the level and for its includes.
    pub fn open_unsaved(level: &Path, unsaved: &Unsaved) -> Result<Self, Error> {
        if unsaved.contains_key(&canonical(level)) {
            return Self::from_path(level, unsaved);
        }
        let wanted = level.to_string_lossy().replace('\\', "/");
        match (Self::find_on_disk(level), shipped::level_called(&wanted)) {
            (Some(path), _) => Self::from_path(&path, unsaved),
            (None, Some(name)) => Self::shipped(&format!("levels/{name}.ron")),
            (None, None) if level.is_dir() => Self::from_path(level, unsaved),
            (None, None) => {
                let help = suggestion(&wanted, &shipped::levels().collect::<Vec<_>>());
                let message = format!("there is no file or shipped level called {}", level.display());
                Err(Diagnostic::error(message).with_help(help).into())
            }
        }
    }

    /// The file that `open` would read for a path or a shipped level's name, unless that is an embedded one.
    pub fn find_on_disk(level: &Path) -> Option<PathBuf> {
        if level.exists() && !level.is_dir() {
            return Some(level.to_owned());
        }
        let name = shipped::level_called(&level.to_string_lossy().replace('\\', "/"));
        let in_checkout = name.map(|name| format!("levels/{name}.ron").into());
        [level.with_added_extension("ron")].into_iter().chain(in_checkout).find(|path| path.is_file())
    }

    /// Opens the embedded copy of a level, such as "levels/01-dawn.ron", whatever is on disk.
    pub fn shipped(path: &str) -> Result<Self, Error> {
        let bytes = shipped::get(path).ok_or_else(|| Error::new(format!("{path} is not shipped")))?;
        let root = File::new(path, decode(path, bytes)?);
        Ok(Self::gather(root, Origin::Shipped(path.to_owned()), None, &Unsaved::new()))
    }

    /// A level that exists only in memory, called "level.ron". It can include the shipped files.
    pub fn from_text(text: &str) -> Self {
        Self::gather(File::new("level.ron", text), Origin::Memory, None, &Unsaved::new())
    }

    fn from_path(path: &Path, unsaved: &Unsaved) -> Result<Self, Error> {
        let (name, real) = (path.display().to_string(), canonical(path));
        let text = match unsaved.get(&real) {
            Some(text) => decode(&name, text.as_bytes())?,
            None => decode(&name, &read_file(path)?)?,
        };
        Ok(Self::gather(File::new(name, text), Origin::Disk(real), path.parent(), unsaved))
    }

    fn gather(root: File, origin: Origin, folder: Option<&Path>, unsaved: &Unsaved) -> Self {
        let tuning = File::new(TUNING, String::from_utf8_lossy(shipped::get(TUNING).unwrap_or(b"()")));
        let (includes, root) = Resolver::new(folder, unsaved).gather(root, origin);
        Self { tuning, includes, root, defined: OnceLock::new() }
    }

    /// Puts another tuning file in place of the shipped one.
    pub fn with_tuning(self, name: &str, bytes: &[u8]) -> Result<Self, Error> {
        Ok(Self { tuning: File::new(name, decode(name, bytes)?), ..self })
    }

    /// Puts other text in place of one file's. Its includes stay as they were.
    pub fn with_text(mut self, file: FileId, text: String) -> Self {
        match file.0.checked_sub(1) {
            None => self.tuning.text = text,
            Some(index) => self.includes.get_mut(index).unwrap_or(&mut self.root).text = text,
        }
        Self { defined: OnceLock::new(), ..self }
    }

    /// A copy that is fit to pass to others: the files' folders would tell where their author keeps things.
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

    /// The file that was opened.
    pub fn root(&self) -> FileId {
        FileId(self.includes.len() + 1)
    }

    /// The tuning file, which is not among `files`.
    pub fn tuning(&self) -> FileId {
        FileId(0)
    }

    /// The name that messages call a file by.
    pub fn name(&self, file: FileId) -> &str {
        &self.file(file).name
    }

    pub fn text(&self, file: FileId) -> &str {
        &self.file(file).text
    }

    /// The canonical path of a file that was read from disk.
    pub fn path(&self, file: FileId) -> Option<&Path> {
        self.file(file).path.as_deref()
    }

    /// What goes before the name of each of a file's definitions: nothing, or a prefix such as "alice/".
    pub fn prefix(&self, file: FileId) -> &str {
        &self.file(file).prefix
    }

    /// The entries of a file's `include` list that could be followed, and the files that they led to.
    pub fn includes(&self, file: FileId) -> impl Iterator<Item = (Span, FileId)> {
        self.file(file)
            .includes
            .iter()
            .map(move |(bytes, included)| (Span::new(file, bytes.clone()), *included))
    }

    pub fn place(&self, span: Span) -> Place {
        let File { name, text, path, .. } = self.file(span.file);
        let mut place = Place::new(name, text, span.bytes());
        place.path = path.clone();
        place
    }

    /// Gives a value whenever reading could go on, as after a misspelt field, so that checks of meaning can
    /// add to the same report. Gives `None` only after adding a problem.
    pub fn parse<T: DeserializeOwned>(&self, file: FileId, problems: &mut Problems) -> Option<T> {
        for broken in &self.file(file).broken_includes {
            problems.add(Span::new(file, broken.bytes.clone()), broken.message.clone(), broken.help.clone());
        }
        reader::read(self.text(file), file, self.scope(file), problems)
    }

    /// An error that is found after loading, such as a pattern that runs away.
    pub fn error_at(&self, span: Span, message: impl Into<String>) -> Error {
        let mut problems = Problems::default();
        problems.error(span, message);
        problems.into_error(self)
    }

    fn file(&self, file: FileId) -> &File {
        file.0.checked_sub(1).map_or(&self.tuning, |index| self.includes.get(index).unwrap_or(&self.root))
    }
}

/// Two bundles are equal if loading them would give the same level, or the same errors.
impl PartialEq for Bundle {
    fn eq(&self, other: &Self) -> bool {
        (&self.tuning, &self.includes, &self.root) == (&other.tuning, &other.includes, &other.root)
    }
}

/// Resolves links as far as it can, since a file that has never been saved has only its folder on disk.
pub fn canonical(path: &Path) -> PathBuf {
    let in_real_folder =
        || Some(Path::new(".").join(path.parent()?).canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(in_real_folder).unwrap_or_else(|| path.to_owned())
}

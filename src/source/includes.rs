//! Follows `include` lists, without ever leaving the level's own folder tree and the shipped levels.

use std::collections::BTreeSet;
use std::ops::Range;
use std::path::{Path, PathBuf};

use super::bundle::{BrokenInclude, File};
use super::lexer::{self, Kind};
use super::{decode, limits, nearest, shipped};

/// Included before everything else, without being named.
const PRELUDE: &str = "shared/prelude.ron";

/// What makes two includes the same file.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Origin {
    /// With links resolved.
    Disk(PathBuf),
    Shipped(String),
    Memory,
}

struct Found {
    origin: Origin,
    name: String,
    /// From the level's folder.
    path: String,
}

pub struct Gatherer {
    /// The level's folder, as the user spelt it and with links resolved.
    folder: Option<(PathBuf, PathBuf)>,
    /// The chain of includes being followed.
    open: Vec<(Origin, String)>,
    seen: BTreeSet<Origin>,
    bytes_read: usize,
    pub files: Vec<File>,
    pub disk_paths: Vec<PathBuf>,
}

impl Gatherer {
    pub fn new(folder: Option<&Path>) -> Self {
        let folder = folder
            .and_then(|shown| Some((shown.to_owned(), Path::new(".").join(shown).canonicalize().ok()?)));
        let (open, seen, files, disk_paths) = Default::default();
        Self { folder, open, seen, bytes_read: 0, files, disk_paths }
    }

    /// Collects all that the root includes, and hands the root back.
    pub fn gather(&mut self, mut root: File, origin: Origin) -> File {
        if let Origin::Disk(path) = &origin {
            self.disk_paths.push(path.clone());
        }
        self.seen.insert(origin.clone());
        if let Ok(Some(prelude)) = self.locate(PRELUDE)
            && let Err(message) = self.read_once(prelude)
        {
            root.broken_includes.push(BrokenInclude { bytes: 0..1, message, help: None });
        }
        self.follow_includes(root, origin, "")
    }

    fn follow_includes(&mut self, mut file: File, origin: Origin, own_folder: &str) -> File {
        self.open.push((origin, file.name.clone()));
        for (index, (wanted, bytes)) in include_list(&file.text).into_iter().enumerate() {
            if index == limits::INCLUDES {
                file.broken_includes.push(BrokenInclude { bytes, message: too_many(), help: None });
                break;
            }
            if let Err(message) = self.include(&wanted, own_folder) {
                let help = self.similar(&wanted).map(|path| format!("did you mean \"{path}\"?"));
                file.broken_includes.push(BrokenInclude { bytes, message, help });
            }
        }
        self.open.pop();
        file
    }

    /// A path counts from the including file's folder or, failing that, from the level's.
    fn include(&mut self, wanted: &str, own_folder: &str) -> Result<(), String> {
        let paths: Vec<_> = [own_folder, ""].iter().filter_map(|folder| join(folder, wanted)).collect();
        let Some(likeliest) = paths.last() else { return Err(outside(wanted)) };
        for path in &paths {
            if let Some(found) = self.locate(path)? {
                return self.read_once(found);
            }
        }
        self.disk_paths.extend(self.folder.as_ref().map(|(_, real)| real.join(likeliest)));
        Err(format!("cannot find \"{wanted}\" in the level's folder or among the shipped files"))
    }

    fn locate(&self, path: &str) -> Result<Option<Found>, String> {
        if let Some((shown, real)) = &self.folder
            && let Ok(target) = real.join(path).canonicalize()
        {
            if !target.starts_with(real) {
                return Err(outside(path));
            }
            // Reading a pipe or a device might never end.
            if !target.is_file() {
                return Err(format!("\"{path}\" is not a file"));
            }
            let name = shown.join(path).display().to_string();
            return Ok(Some(Found { origin: Origin::Disk(target), name, path: path.to_owned() }));
        }
        let name = format!("levels/{path}");
        let origin = Origin::Shipped(name.clone());
        Ok(shipped::get(&name).map(|_| Found { origin, name, path: path.to_owned() }))
    }

    fn read_once(&mut self, found: Found) -> Result<(), String> {
        if let Some(first) = self.open.iter().position(|(origin, _)| *origin == found.origin) {
            let chain: Vec<_> = self.open[first..].iter().map(|(_, name)| name.as_str()).collect();
            return Err(format!("include cycle: {} -> {}", chain.join(" -> "), found.name));
        }
        if !self.seen.insert(found.origin.clone()) {
            return Ok(());
        }
        if self.seen.len() > limits::INCLUDES + 1 {
            return Err(too_many());
        }
        let text = decode::decode_text(&found.name, &self.read(&found)?)?;
        let own_folder = found.path.rsplit_once('/').map_or("", |(folder, _)| folder);
        let file = self.follow_includes(File::new(found.name, text), found.origin, own_folder);
        self.files.push(file);
        Ok(())
    }

    fn read(&mut self, found: &Found) -> Result<Vec<u8>, String> {
        let too_large = || format!("the included files pass the limit of {} MiB", limits::TOTAL_BYTES >> 20);
        if self.bytes_read > limits::TOTAL_BYTES {
            return Err(too_large());
        }
        let bytes = if let Origin::Disk(path) = &found.origin {
            self.disk_paths.push(path.clone());
            decode::read_limited(path)?
        } else {
            shipped::get(&found.name).unwrap_or_default().to_vec()
        };
        self.bytes_read += bytes.len();
        if self.bytes_read > limits::TOTAL_BYTES { Err(too_large()) } else { Ok(bytes) }
    }

    /// A file that exists under nearly this name, if the name itself finds none.
    fn similar(&self, wanted: &str) -> Option<String> {
        let path = join("", wanted)?;
        let (folder, _) = path.rsplit_once('/').unwrap_or_default();
        let on_disk = self.folder.as_ref().and_then(|(_, real)| {
            real.join(folder).canonicalize().ok().filter(|inner| inner.starts_with(real))?.read_dir().ok()
        });
        let on_disk: Vec<String> = (on_disk.into_iter().flatten().take(limits::INCLUDES))
            .filter_map(|entry| join(folder, entry.ok()?.file_name().to_str()?))
            .collect();
        let embedded = shipped::paths().filter_map(|path| path.strip_prefix("levels/"));
        let candidates = embedded.map(str::to_owned).chain(on_disk).collect::<Vec<_>>();
        nearest(&path, candidates.iter().map(String::as_str)).filter(|near| *near != path).map(str::to_owned)
    }
}

fn outside(path: &str) -> String {
    format!("\"{path}\" is outside the level's folder, where a level may not read")
}

fn too_many() -> String {
    format!("a level may include at most {} files", limits::INCLUDES)
}

/// Resolves `.` and `..` by spelling alone. Gives nothing for a path that is absolute or climbs out.
fn join(folder: &str, path: &str) -> Option<String> {
    if path.starts_with(['/', '\\']) || path.contains(':') {
        return None;
    }
    let mut parts = Vec::new();
    for part in folder.split('/').chain(path.split(['/', '\\'])) {
        match part {
            "" | "." => {}
            ".." => _ = parts.pop()?,
            _ => parts.push(part),
        }
    }
    Some(parts.join("/"))
}

/// The strings of the top-level `include` field. Going by tokens finds them despite mistakes further on.
fn include_list(text: &str) -> Vec<(String, Range<usize>)> {
    let mut tokens = lexer::tokens(text);
    let mut depth = 0_isize;
    tokens.find(|token| {
        depth += isize::from(token.kind == Kind::Open) - isize::from(token.kind == Kind::Close);
        depth == 1 && &text[token.bytes.clone()] == "include"
    });
    tokens
        .take_while(|token| !matches!(token.kind, Kind::Close | Kind::Word))
        .filter(|token| token.kind == Kind::Text)
        .filter_map(|token| Some((ron::from_str(&text[token.bytes.clone()]).ok()?, token.bytes)))
        .collect()
}

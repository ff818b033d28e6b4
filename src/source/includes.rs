//! Follows `include` lists, without ever leaving the level's own folder tree and the shipped levels.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::Deserialize;

use super::bundle::{BrokenInclude, File};
use super::decode::{decode_text, read_limited};
use super::{FileId, PREFIX_SEPARATOR, Unsaved, check_prefix, limits, nearest, outline, shipped};

/// This file is included before everything else, without being named.
const PRELUDE: &str = "shared/prelude.ron";

/// An entry of a file's `include` list.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Include {
    /// Adds a file's definitions under their own names. `File("parts.ron")` is usually written `"parts.ron"`.
    #[serde(alias = "_")]
    File(String),
    /// Adds a file's definitions with a prefix before each name, so that they cannot clash with any others.
    /// With the prefix `"alice"`, its `"main"` becomes `"alice/main"`, and its own references follow.
    Prefixed {
        /// The file's path, from the folder of the including file or else from the level's.
        file: String,
        /// What goes before the `/` in each of the file's names.
        prefix: String,
    },
}

/// A file's identity, which is the same however its path is spelt.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Origin {
    /// A canonical path.
    Disk(PathBuf),
    Shipped(String),
    Memory,
}

struct Found {
    origin: Origin,
    /// The name that messages call it by.
    name: String,
    /// Its path from the level's folder.
    path: String,
}

struct LevelFolder {
    as_spelt: PathBuf,
    canonical: PathBuf,
}

pub struct Resolver<'a> {
    folder: Option<LevelFolder>,
    unsaved: &'a Unsaved,
    /// The chain of files whose includes are being followed, with their names.
    chain: Vec<(Origin, String)>,
    /// A file is read once for each prefix that it is included under. It gets its id when it is complete.
    seen: BTreeMap<(Origin, String), Option<FileId>>,
    bytes_read: usize,
    files: Vec<File>,
}

impl<'a> Resolver<'a> {
    pub fn new(folder: Option<&Path>, unsaved: &'a Unsaved) -> Self {
        let folder = folder.and_then(|folder| {
            let canonical = Path::new(".").join(folder).canonicalize().ok()?;
            Some(LevelFolder { as_spelt: folder.to_owned(), canonical })
        });
        let (chain, seen, files) = Default::default();
        Self { folder, unsaved, chain, seen, bytes_read: 0, files }
    }

    /// Gives all that the root includes, each file after its own includes, and then the root itself.
    pub fn gather(mut self, mut root: File, origin: Origin) -> (Vec<File>, File) {
        self.seen.insert((origin.clone(), String::new()), None);
        if let Ok(Some(prelude)) = self.locate(PRELUDE)
            && let Err(message) = self.read_once(prelude, String::new())
        {
            root.broken_includes.push(BrokenInclude { bytes: 0..1, message, help: None });
        }
        let root = self.follow_includes(root, origin, "");
        (self.files, root)
    }

    fn follow_includes(&mut self, mut file: File, origin: Origin, own_folder: &str) -> File {
        if let Origin::Disk(path) = &origin {
            file.path = Some(path.clone());
        }
        self.chain.push((origin, file.name.clone()));
        for (index, (entry, bytes)) in outline::includes(&file.text).into_iter().enumerate() {
            if index == limits::INCLUDES {
                file.broken_includes.push(BrokenInclude { bytes, message: too_many(), help: None });
                break;
            }
            let (Include::File(wanted) | Include::Prefixed { file: wanted, .. }) = &entry;
            let included = self.find(wanted, own_folder).and_then(|found| {
                let prefix = prefix_for(&entry, &found, &file.prefix)?;
                self.read_once(found, prefix)
            });
            match included {
                Ok(id) => file.includes.extend(id.map(|id| (bytes, id))),
                Err(message) => {
                    let help = self.similar(wanted).map(|path| format!("did you mean \"{path}\"?"));
                    file.broken_includes.push(BrokenInclude { bytes, message, help });
                }
            }
        }
        self.chain.pop();
        file
    }

    /// A path counts from the including file's folder or, failing that, from the level's.
    fn find(&self, wanted: &str, own_folder: &str) -> Result<Found, String> {
        let paths: Vec<_> = [own_folder, ""].iter().filter_map(|folder| join(folder, wanted)).collect();
        if paths.is_empty() {
            return Err(outside(wanted));
        }
        paths.iter().find_map(|path| self.locate(path).transpose()).unwrap_or_else(|| {
            Err(format!("cannot find \"{wanted}\" in the level's folder or among the shipped files"))
        })
    }

    /// Looks for a path from the level's folder, first on disk and then among the shipped files.
    fn locate(&self, path: &str) -> Result<Option<Found>, String> {
        if let Some(folder) = &self.folder
            && let Some(target) = self.existing(folder.canonical.join(path))
        {
            if !target.starts_with(&folder.canonical) {
                return Err(outside(path));
            }
            // Reading a pipe or a device might never end.
            if !target.is_file() && !self.unsaved.contains_key(&target) {
                return Err(format!("\"{path}\" is not a file"));
            }
            let name = folder.as_spelt.join(path).display().to_string();
            return Ok(Some(Found { origin: Origin::Disk(target), name, path: path.to_owned() }));
        }
        let name = format!("levels/{path}");
        let origin = Origin::Shipped(name.clone());
        Ok(shipped::get(&name).map(|_| Found { origin, name, path: path.to_owned() }))
    }

    /// The canonical path of something that is on disk or open in an editor.
    fn existing(&self, path: PathBuf) -> Option<PathBuf> {
        path.canonicalize().ok().or_else(|| self.unsaved.contains_key(&path).then_some(path))
    }

    /// Gives no id only when the prelude leads back to the file that was opened.
    fn read_once(&mut self, found: Found, prefix: String) -> Result<Option<FileId>, String> {
        if let Some(first) = self.chain.iter().position(|(origin, _)| *origin == found.origin) {
            let cycle: Vec<_> = self.chain[first..].iter().map(|(_, name)| name.as_str()).collect();
            return Err(format!("include cycle: {} -> {}", cycle.join(" -> "), found.name));
        }
        let key = (found.origin.clone(), prefix.clone());
        if let Some(id) = self.seen.get(&key) {
            return Ok(*id);
        }
        self.seen.insert(key.clone(), None);
        if self.seen.len() > limits::INCLUDES + 1 {
            return Err(too_many());
        }
        let text = decode_text(&found.name, &self.read(&found)?)?;
        let own_folder = found.path.rsplit_once('/').map_or("", |(folder, _)| folder);
        let file =
            self.follow_includes(File { prefix, ..File::new(found.name, text) }, found.origin, own_folder);
        self.files.push(file);
        let id = Some(FileId(self.files.len()));
        self.seen.insert(key, id);
        Ok(id)
    }

    fn read(&mut self, found: &Found) -> Result<Vec<u8>, String> {
        let too_large = || format!("the included files pass the limit of {} MiB", limits::TOTAL_BYTES >> 20);
        if self.bytes_read > limits::TOTAL_BYTES {
            return Err(too_large());
        }
        let bytes = match &found.origin {
            Origin::Disk(path) => match self.unsaved.get(path) {
                Some(text) => text.clone().into_bytes(),
                None => read_limited(path)?,
            },
            Origin::Shipped(_) | Origin::Memory => shipped::get(&found.name).unwrap_or_default().to_vec(),
        };
        self.bytes_read += bytes.len();
        if self.bytes_read > limits::TOTAL_BYTES { Err(too_large()) } else { Ok(bytes) }
    }

    /// A file that exists under nearly this name, if the name itself finds none.
    fn similar(&self, wanted: &str) -> Option<String> {
        let path = join("", wanted)?;
        let (folder, _) = path.rsplit_once('/').unwrap_or_default();
        let on_disk = self.folder.as_ref().and_then(|LevelFolder { canonical, .. }| {
            let inner = canonical.join(folder).canonicalize().ok()?;
            inner.starts_with(canonical).then(|| inner.read_dir().ok())?
        });
        let on_disk: Vec<String> = (on_disk.into_iter().flatten().take(limits::INCLUDES))
            .filter_map(|entry| join(folder, entry.ok()?.file_name().to_str()?))
            .collect();
        let embedded = shipped::paths().filter_map(|path| path.strip_prefix("levels/"));
        let candidates = embedded.map(str::to_owned).chain(on_disk).collect::<Vec<_>>();
        nearest(&path, candidates.iter().map(String::as_str)).filter(|near| *near != path).map(str::to_owned)
    }
}

/// A file inherits the prefix of the one that includes it. The game's own files do not, since everyone shares
/// them and their bullet styles would soon pass the limit if each prefix had a copy.
fn prefix_for(entry: &Include, found: &Found, inherited: &str) -> Result<String, String> {
    let whole = match entry {
        Include::File(_) if shipped::get(&format!("levels/{}", found.path)).is_some() => String::new(),
        Include::File(_) => inherited.to_owned(),
        Include::Prefixed { prefix, .. } => {
            check_prefix(prefix)?;
            format!("{inherited}{prefix}{PREFIX_SEPARATOR}")
        }
    };
    if whole.len() > limits::PREFIX_BYTES {
        return Err(format!("a file's prefixes may come to at most {} bytes", limits::PREFIX_BYTES));
    }
    Ok(whole)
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

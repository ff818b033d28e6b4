//! The documents that the editor has open, and the levels that they are part of.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use super::cursor::Cursor;
use super::names::Names;
use super::protocol::{Position, Uri};
use super::schema::{self, Type};
use super::syntax::Tree;
use super::text::Lines;
use crate::check::Kind;
use crate::source::{self, Bundle, Unsaved, shipped};

/// The level that includes a file is looked for in the file's own folder and this many above it.
const FOLDERS_ABOVE: usize = 2;
/// No more files than this are read in each of those folders.
const MAX_NEIGHBOURS: usize = 64;

#[derive(Clone)]
pub struct Workspace {
    pub documents: BTreeMap<Uri, Document>,
    pub unsaved: Unsaved,
    shipped_folder: PathBuf,
}

#[derive(Clone)]
pub struct Document {
    /// Its key in `unsaved`.
    pub path: PathBuf,
    pub version: Option<i32>,
}

/// One open document, parsed for one request.
pub struct View<'a> {
    pub workspace: &'a Workspace,
    pub path: &'a Path,
    pub tree: Tree<'a>,
    pub lines: Lines<'a>,
    pub schema: Type,
    /// The byte that the request is about.
    pub offset: usize,
    names: OnceCell<Option<Names>>,
}

impl Workspace {
    pub fn new(shipped_folder: PathBuf) -> Self {
        Self { documents: BTreeMap::new(), unsaved: Unsaved::new(), shipped_folder }
    }

    pub fn set(&mut self, uri: Uri, version: Option<i32>, text: &str) {
        // A document that is not a file gets a folder that does not exist, so it can include only shipped files.
        let untitled = || self.shipped_folder.join("untitled").join(uri.0.replace(['/', '\\', ':'], "-"));
        let path = match self.documents.get(&uri) {
            Some(document) => document.path.clone(),
            None => source::canonical(&uri.to_path().unwrap_or_else(untitled)),
        };
        self.unsaved.insert(path.clone(), source::decode_as(encoding_rs::UTF_8, text.as_bytes()));
        self.documents.insert(uri, Document { path, version });
    }

    pub fn close(&mut self, uri: &Uri) {
        self.documents.remove(uri);
        self.unsaved.retain(|path, _| self.documents.values().any(|document| document.path == *path));
    }

    pub fn view(&self, uri: &Uri, cursor: Position) -> Option<View<'_>> {
        let (path, text) = self.unsaved.get_key_value(&self.documents.get(uri)?.path)?;
        let schema = match Kind::of(text) {
            Kind::Level => schema::LEVEL,
            Kind::Song => schema::SONG,
            Kind::Sounds => schema::SOUNDS,
            Kind::Instruments => schema::INSTRUMENTS,
            Kind::Tuning => schema::TUNING,
        };
        let lines = Lines::new(text);
        let offset = lines.offset(cursor);
        let tree = Tree::parse_at(text, offset);
        Some(View { workspace: self, path, tree, lines, schema, offset, names: OnceCell::new() })
    }

    /// The editor's own spelling is used for an open file, since it may have come to it through a link.
    pub fn uri(&self, path: &Path) -> Uri {
        let open = self.documents.iter().find(|(_, document)| document.path == path);
        open.map_or_else(|| Uri::from_path(path), |(uri, _)| uri.clone())
    }

    /// The address of one of a level's files, which has no path if it is embedded in the game.
    pub fn file_uri(&self, path: Option<&Path>, name: &str) -> Option<Uri> {
        path.map(|path| self.uri(path)).or_else(|| self.copy_shipped(name))
    }

    /// An editor can open only what is on disk, so this writes a read-only copy of an embedded file.
    fn copy_shipped(&self, name: &str) -> Option<Uri> {
        let (bytes, path) = (shipped::get(name)?, self.shipped_folder.join(name));
        if !fs::read(&path).is_ok_and(|copy| copy == bytes) {
            fs::create_dir_all(path.parent()?).ok()?;
            _ = fs::remove_file(&path);
            fs::write(&path, bytes).ok()?;
            let mut permissions = fs::metadata(&path).ok()?.permissions();
            permissions.set_readonly(true);
            fs::set_permissions(&path, permissions).ok()?;
        }
        Some(self.uri(&source::canonical(&path)))
    }

    /// The file that an open one is checked as part of. An include may use its level's names, and its own
    /// includes count from its level's folder, so it makes sense only together with that level.
    pub fn root_of(&self, path: &Path) -> PathBuf {
        let text = self.unsaved.get(path).map_or("", String::as_str);
        if has_field(text, "timeline") || Kind::of(text) != Kind::Level {
            return path.to_owned();
        }
        let includes_it = |root: &PathBuf| {
            let bundle = Bundle::open_unsaved(root, &self.unsaved);
            root != path
                && bundle.is_ok_and(|bundle| bundle.files().any(|file| bundle.path(file) == Some(path)))
        };
        let open = |field| {
            self.unsaved.iter().filter(move |(_, text)| has_field(text, field)).map(|(path, _)| path.clone())
        };
        let closed = (path.ancestors().skip(1).take(1 + FOLDERS_ABOVE).flat_map(ron_files))
            .filter(|path| !self.unsaved.contains_key(path) && is_level(path));
        open("timeline")
            .chain(closed)
            .chain(open("include"))
            .find(includes_it)
            .unwrap_or_else(|| path.to_owned())
    }
}

impl View<'_> {
    pub fn cursor(&self) -> Option<Cursor<'_>> {
        Cursor::at(&self.tree, self.schema, self.offset)
    }

    /// Reads the level's other files, the first time that it is asked.
    pub fn names(&self) -> Option<&Names> {
        let open = || Bundle::open_unsaved(&self.workspace.root_of(self.path), &self.workspace.unsaved).ok();
        self.names.get_or_init(|| Names::new(open()?, self.path)).as_ref()
    }
}

/// Gives nothing for a path that is not a readable folder.
pub fn paths_in(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path())
}

/// The RON files in a folder, in order.
pub fn ron_files(folder: &Path) -> Vec<PathBuf> {
    let is_ron =
        |path: &PathBuf| path.extension().is_some_and(|extension| extension == "ron") && path.is_file();
    let mut files: Vec<_> = paths_in(folder).filter(is_ron).take(MAX_NEIGHBOURS).collect();
    files.sort();
    files
}

fn is_level(path: &Path) -> bool {
    let text = source::read_file(path).and_then(|bytes| source::decode("", &bytes));
    text.is_ok_and(|text| has_field(&text, "timeline"))
}

fn has_field(text: &str, name: &str) -> bool {
    text.contains(name) && Tree::parse(text).fields().any(|(field, _)| field == name)
}

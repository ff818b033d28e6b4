//! Finds the Rust file that defines a type, and parses no others.

use std::cell::{Cell, OnceCell};
use std::{fs, io};

use super::items::{self, Item};

pub struct Sources {
    files: Vec<File>,
    /// A type was not found, so an edit of any file might supply it.
    incomplete: Cell<bool>,
}

struct File {
    path: String,
    text: String,
    /// The names that follow `struct`, `enum` or `type` at the start of a line.
    declared: Vec<String>,
    module: OnceCell<Module>,
}

pub struct Module {
    /// The path from the crate's root, such as `["level", "cue"]`.
    pub path: Vec<String>,
    items: Vec<Item>,
    /// The full path of each name that a `use` brings in, as it is written.
    imports: Vec<Vec<String>>,
}

impl Sources {
    pub fn scan() -> io::Result<Self> {
        let mut files = Vec::new();
        let mut folders = vec!["src".to_owned()];
        while let Some(folder) = folders.pop() {
            for entry in fs::read_dir(&folder)? {
                let entry = entry?;
                let name = entry.file_name().to_string_lossy().into_owned();
                let path = format!("{folder}/{name}");
                if name.starts_with('.') || name.starts_with("tests") {
                    continue;
                } else if entry.file_type()?.is_dir() {
                    folders.push(path);
                } else if name.ends_with(".rs") {
                    let text = fs::read_to_string(&path)?;
                    let declared = text.lines().filter_map(declared_name).map(str::to_owned).collect();
                    files.push(File { path, text, declared, module: OnceCell::new() });
                }
            }
        }
        files.sort_by(|a, b| a.path.cmp(&b.path));
        Ok(Self { files, incomplete: Cell::new(false) })
    }

    /// The item that a path means in a module.
    pub fn resolve<'a>(&'a self, from: &'a Module, path: &syn::Path) -> Option<(&'a Module, &'a Item)> {
        let written: Vec<_> = path.segments.iter().map(|segment| segment.ident.to_string()).collect();
        if let Some(item) = from.items.iter().find(|item| written == [item.name.as_str()]) {
            return Some((from, item));
        }
        let import = from.imports.iter().find(|import| import.last() == written.first());
        let full = import.map_or(written.clone(), |import| [import, &written[1..]].concat());
        let (name, steps) = full.split_last()?;
        let mut within = from.path.clone();
        for step in steps {
            match step.as_str() {
                "crate" => within.clear(),
                "super" => _ = within.pop(),
                "self" => {}
                _ => within.push(step.clone()),
            }
        }
        self.find(&within, name)
    }

    /// Finds a type in a module or, since that may re-export it, in the nearest module below. Types that serde
    /// reads win over others of the same name.
    pub fn find(&self, within: &[String], name: &str) -> Option<(&Module, &Item)> {
        let found = (self.files.iter())
            .filter(|file| file.declared.iter().any(|declared| declared == name))
            .filter(|file| module_path(&file.path).starts_with(within))
            .map(|file| file.module.get_or_init(|| Module::parse(file)))
            .filter_map(|module| Some((module, module.items.iter().find(|item| item.name == name)?)))
            .min_by_key(|(module, item)| (!item.is_read, module.path.len()));
        self.incomplete.set(self.incomplete.get() || found.is_none());
        found
    }

    pub fn print_dependencies(&self) {
        let parsed = self.files.iter().filter(|file| file.module.get().is_some());
        for path in parsed.map(|file| file.path.as_str()).chain(self.incomplete.get().then_some("src")) {
            println!("cargo::rerun-if-changed={path}");
        }
    }
}

impl Module {
    fn parse(file: &File) -> Self {
        let syntax = syn::parse_file(&file.text).map(|file| file.items).unwrap_or_default();
        let mut imports = Vec::new();
        for item in &syntax {
            if let syn::Item::Use(import) = item {
                flatten(&import.tree, &[], &mut imports);
            }
        }
        Self { path: module_path(&file.path), items: items::read(&syntax), imports }
    }
}

fn module_path(file: &str) -> Vec<String> {
    let parts = file.trim_end_matches(".rs").split('/').skip(1);
    parts.filter(|part| *part != "mod").map(str::to_owned).collect()
}

fn declared_name(line: &str) -> Option<&str> {
    let line = line.trim_ascii_start();
    let line = if line.starts_with("pub") { line.split_once(' ')?.1 } else { line };
    let rest = line.strip_prefix("struct ").or(line.strip_prefix("enum ")).or(line.strip_prefix("type "))?;
    rest.split(|c: char| !c.is_alphanumeric()).next()
}

fn flatten(tree: &syn::UseTree, prefix: &[String], imports: &mut Vec<Vec<String>>) {
    let with = |ident: &syn::Ident| [prefix, &[ident.to_string()]].concat();
    match tree {
        syn::UseTree::Path(path) => flatten(&path.tree, &with(&path.ident), imports),
        syn::UseTree::Name(name) if name.ident == "self" => imports.push(prefix.to_vec()),
        syn::UseTree::Name(name) => imports.push(with(&name.ident)),
        syn::UseTree::Group(group) => group.items.iter().for_each(|tree| flatten(tree, prefix, imports)),
        syn::UseTree::Rename(_) | syn::UseTree::Glob(_) => {}
    }
}

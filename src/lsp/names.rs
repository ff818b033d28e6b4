//! The definitions that a document can refer to, over all the files of its level.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::Path;

use super::describe;
use super::syntax::Tree;
use super::tokens;
use crate::music;
use crate::source::lexer::Kind;
use crate::source::{Bundle, FileId, PREFIX_SEPARATOR, name_in, refers_to};

/// A hover shows this much of a definition.
const SHOWN_LINES: usize = 12;
const SHOWN_CHARACTERS: usize = 200;

pub struct Names {
    pub bundle: Bundle,
    /// The document that the request is about.
    pub file: FileId,
    /// They are in the order of loading, so the last of each name is the one that counts.
    definitions: Vec<Definition>,
    /// The index of the one that counts, by table and name.
    by_name: BTreeMap<(String, String), usize>,
}

pub struct Definition {
    pub table: String,
    /// Its name in the level: with its file's prefix, and without a pattern's parameters.
    pub name: String,
    /// Its key as it is written.
    pub written: String,
    pub file: FileId,
    pub key: Range<usize>,
    pub whole: Range<usize>,
}

/// The tables that a `Type::Reference` looks in.
pub fn tables(kind: &str) -> Vec<&'static str> {
    let found = refers_to::TABLES.iter().find(|(function, _)| *function == kind);
    found.map(|(_, tables)| tables.split(' ').collect()).unwrap_or_default()
}

/// The name in a key or a reference. Only a pattern's has more after it.
pub fn name_part<'a>(table: &str, text: &'a str) -> &'a str {
    if table == "patterns" { name_in(text) } else { text }
}

/// The names that stand for files of the game instead of definitions, each with that file's shipped path.
pub fn shipped_files(kind: &str) -> impl Iterator<Item = (&'static str, String)> {
    let songs = (kind == "songs").then(music::shipped_songs).into_iter().flatten();
    songs.map(|name| (name, format!("assets/music/{name}.ron")))
}

impl Names {
    pub fn new(bundle: Bundle, document: &Path) -> Option<Self> {
        let file = bundle.files().find(|file| bundle.path(*file) == Some(document))?;
        let mut definitions = Vec::new();
        for file in bundle.files() {
            let tree = Tree::parse(bundle.text(file));
            for (table, field) in tree.fields() {
                for entry in field.children() {
                    let Some(key) = entry.key.as_ref().filter(|key| key.kind == Kind::Text) else { continue };
                    let written = tokens::value(tree.text, key);
                    let name = format!("{}{}", bundle.prefix(file), name_part(table, &written));
                    let (key, whole) = (key.bytes.clone(), entry.bytes.clone());
                    definitions.push(Definition { table: table.to_owned(), name, written, file, key, whole });
                }
            }
        }
        let by_name =
            definitions.iter().map(|each| (each.table.clone(), each.name.clone())).zip(0..).collect();
        Some(Self { bundle, file, definitions, by_name })
    }

    /// The definition whose key starts at this byte.
    pub fn with_key_at(&self, file: FileId, start: usize) -> Option<&Definition> {
        let index = self.definitions.binary_search_by_key(&(file, start), |each| (each.file, each.key.start));
        self.definitions.get(index.ok()?)
    }

    /// The definition that a reference in one of the level's files leads to.
    pub fn resolve(&self, from: FileId, kind: &str, reference: &str) -> Option<&Definition> {
        let tables = tables(kind);
        let name = self.bundle.qualify(from, &tables, name_part(kind, reference));
        let index = tables.iter().find_map(|table| self.by_name.get(&(table.to_string(), name.clone())))?;
        Some(&self.definitions[*index])
    }

    /// The definitions of one kind, each under the shortest name by which the document can refer to it.
    pub fn visible(&self, kind: &str) -> BTreeMap<&str, &Definition> {
        let (tables, own) = (tables(kind), self.bundle.prefix(self.file));
        let prefixes = || own.rmatch_indices(PREFIX_SEPARATOR).map(|(end, _)| &own[..=end]);
        let mut visible: Vec<_> =
            (self.definitions.iter().filter(|each| tables.contains(&each.table.as_str())))
                .map(|each| {
                    (prefixes().find_map(|prefix| each.name.strip_prefix(prefix)).unwrap_or(&each.name), each)
                })
                .collect();
        // A name under a nearer prefix hides the same name further out.
        visible.sort_by_key(|(short, definition)| definition.name.len() - short.len());
        visible.into_iter().collect()
    }

    /// The name of a definition's file, without its folders.
    pub fn origin(&self, definition: &Definition) -> &str {
        self.bundle.name(definition.file).rsplit(['/', '\\']).next().unwrap_or_default()
    }

    /// The start of a definition's text, then the comment above it, in Markdown.
    pub fn describe(&self, definition: &Definition) -> String {
        let text = self.bundle.text(definition.file);
        let near =
            text.ceil_char_boundary(definition.whole.start.saturating_sub(SHOWN_LINES * SHOWN_CHARACTERS));
        let mut above = text[near..definition.whole.start].rsplit('\n');
        let indent = above.next().filter(|before| before.trim().is_empty());
        let comment = above.map_while(|line| indent.and(line.trim().strip_prefix("//"))).map(str::trim);
        let comment: Vec<_> = comment.collect();

        let mut lines = text[definition.whole.clone()].lines();
        let shorten = |line: &str| {
            line.strip_prefix(indent.unwrap_or("")).unwrap_or(line).chars().take(SHOWN_CHARACTERS).collect()
        };
        let mut shown: Vec<String> = lines.by_ref().take(SHOWN_LINES).map(shorten).collect();
        shown.extend(lines.next().map(|_| "    // ...".to_owned()));
        describe::paragraphs([
            describe::code(&shown.join("\n")),
            comment.into_iter().rev().collect::<Vec<_>>().join(" "),
            format!("From `{}` in {}.", definition.table, self.origin(definition)),
        ])
    }
}

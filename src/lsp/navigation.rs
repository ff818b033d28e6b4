//! Going to a name's definition, finding its uses, and listing what a document defines.

use std::ops::Range;

use super::cursor::{Cursor, Role};
use super::names::{self, Definition, Names};
use super::protocol::{Location, Symbol, symbol_kind};
use super::schema::{self, Type};
use super::syntax::{Entry, Tree};
use super::text::Lines;
use super::workspace::View;
use super::{formula, tokens};
use crate::source::lexer::{Kind, Token};
use crate::source::{FileId, PREFIX_SEPARATOR};

pub fn definition(view: &View) -> Option<Location> {
    let cursor = view.cursor()?;
    if let Some(bytes) = formula::known_word(&view.tree, &cursor).and_then(|(word, _)| word.declared) {
        return Some(Location { uri: view.workspace.uri(view.path), range: view.lines.range(bytes) });
    }
    let names = view.names()?;
    let locate = |file, bytes| locations(view, names, file, [bytes]).pop();
    if cursor.is_in_include() {
        let (_, file) =
            names.bundle.includes(names.file).find(|(span, _)| span.bytes().contains(&view.offset))?;
        return locate(file, 0..0);
    }
    if let Some(definition) = target(names, names.file, view.tree.text, &cursor) {
        return locate(definition.file, definition.key.clone());
    }
    let name = tokens::value(view.tree.text, cursor.token.filter(|token| token.kind == Kind::Text)?);
    let (_, path) = names::shipped_files(cursor.reference()?).find(|(shipped, _)| *shipped == name)?;
    Some(Location { uri: view.workspace.file_uri(None, &path)?, range: Default::default() })
}

/// The uses of a definition in all the files of the document's level.
pub fn references(view: &View, with_definition: bool) -> Option<Vec<Location>> {
    let names = view.names()?;
    let wanted = target(names, names.file, view.tree.text, &view.cursor()?)?;
    let last_part = wanted.name.rsplit(PREFIX_SEPARATOR).next().unwrap_or_default();
    let mut found = Vec::new();
    for file in names.bundle.files() {
        let tree = Tree::parse(names.bundle.text(file));
        let format = if file == names.file { view.schema } else { schema::LEVEL };
        let is_use = |bytes: &Range<usize>| {
            Cursor::at(&tree, format, bytes.start + 1).is_some_and(|cursor| {
                (with_definition || cursor.reference().is_some())
                    && target(names, file, tree.text, &cursor)
                        .is_some_and(|other| std::ptr::eq(other, wanted))
            })
        };
        let strings = tree
            .tokens
            .iter()
            .filter(|token| token.kind == Kind::Text && tree.source(token).contains(last_part));
        found.extend(locations(view, names, file, strings.map(|token| token.bytes.clone()).filter(is_use)));
    }
    Some(found)
}

/// The definition that the string at the cursor refers to, or is the key of.
fn target<'a>(names: &'a Names, file: FileId, text: &str, cursor: &Cursor) -> Option<&'a Definition> {
    let string = cursor.token.filter(|token| token.kind == Kind::Text)?;
    match cursor.role {
        Role::Key => names.with_key_at(file, string.bytes.start),
        _ => names.resolve(file, cursor.reference()?, &tokens::value(text, string)),
    }
}

fn locations(
    view: &View,
    names: &Names,
    file: FileId,
    places: impl IntoIterator<Item = Range<usize>>,
) -> Vec<Location> {
    let (bundle, mut places) = (&names.bundle, places.into_iter().peekable());
    let Some(uri) = places.peek().and_then(|_| view.workspace.file_uri(bundle.path(file), bundle.name(file)))
    else {
        return Vec::new();
    };
    let lines = Lines::new(bundle.text(file));
    places.map(|bytes| Location { uri: uri.clone(), range: lines.range(bytes) }).collect()
}

/// Each table with its definitions, and the timeline with its bookmarks.
pub fn symbols(view: &View) -> Vec<Symbol> {
    let Type::Struct(file) = view.schema else { return Vec::new() };
    let tree = &view.tree;
    let symbol = |entry: &Entry, token: &Token, kind, children| {
        let name = if token.kind == Kind::Text {
            tokens::value(tree.text, token)
        } else {
            tree.source(token).to_owned()
        };
        let (range, selection_range) =
            (view.lines.range(entry.bytes.clone()), view.lines.range(token.bytes.clone()));
        // The protocol forbids a blank name.
        (!name.trim().is_empty()).then_some(Symbol { name, kind, range, selection_range, children })
    };
    let child = |entry: &Entry| match &entry.key {
        Some(key) => symbol(entry, key, symbol_kind::OBJECT, Vec::new()),
        None => {
            entry.head().filter(|cue| tree.source(cue) == "Bookmark")?;
            symbol(entry, entry.children().first()?.head()?, symbol_kind::EVENT, Vec::new())
        }
    };
    let table = |(name, entry): (&str, &Entry)| {
        file.field(name).filter(|field| name == "timeline" || matches!(field.ty, Type::Map(..)))?;
        let children = entry.children().iter().filter_map(child).collect();
        symbol(entry, entry.key.as_ref()?, symbol_kind::NAMESPACE, children)
    };
    tree.fields().filter_map(table).collect()
}

//! What can be typed at the cursor: fields, cues, steps, choices, defined names, files and words of formulas.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::cursor::{Cursor, Role};
use super::protocol::{CompletionItem, Markdown, TextEdit, item_kind, text_format};
use super::schema::{Enum, Field, Payload, Struct, Type, Variant};
use super::snippet::Snippet;
use super::syntax::Entry;
use super::workspace::{View, paths_in, ron_files};
use super::{describe, formula, names, tokens};
use crate::source::lexer::Kind;
use crate::source::shipped;

/// The editor sorts out which of them match what has been typed so far.
pub fn at(view: &View, snippets: bool) -> Vec<CompletionItem> {
    let Some((bytes, offers)) = view.cursor().and_then(|cursor| offers(view, &cursor)) else {
        return Vec::new();
    };
    let range = view.lines.range(bytes);
    let item = |(index, offer): (usize, Offer)| {
        let snippet = offer.snippet.filter(|_| snippets);
        CompletionItem {
            label: offer.label,
            kind: offer.kind,
            detail: offer.detail,
            documentation: Markdown { value: offer.docs },
            sort_text: format!("{index:05}"),
            insert_text_format: if snippet.is_some() { text_format::SNIPPET } else { text_format::PLAIN },
            text_edit: TextEdit { range, new_text: snippet.unwrap_or(offer.plain) },
        }
    };
    offers.into_iter().enumerate().map(item).collect()
}

struct Offer {
    label: String,
    kind: u8,
    detail: String,
    docs: String,
    plain: String,
    /// It takes the place of `plain` in an editor that has snippets.
    snippet: Option<String>,
}

impl Offer {
    fn new(label: &str, kind: u8, detail: &str, docs: String) -> Self {
        let label = label.to_owned();
        Self { plain: label.clone(), label, kind, detail: detail.to_owned(), docs, snippet: None }
    }

    fn enclosed(self, before: &str, after: &str) -> Self {
        let enclose = |text: String| format!("{before}{text}{after}");
        Self { plain: enclose(self.plain), snippet: self.snippet.map(enclose), ..self }
    }
}

/// The bytes to replace, and what can replace them.
fn offers(view: &View, cursor: &Cursor) -> Option<(Range<usize>, Vec<Offer>)> {
    let text = view.tree.text;
    if let Some(word) = formula::word_at(text, cursor) {
        return Some((word, formula_words(view, cursor)));
    }
    if let Some(string) = cursor.string(text) {
        let mut bytes = tokens::contents(text, string);
        let arguments = text[bytes.clone()].find('(').filter(|_| cursor.reference() == Some("patterns"));
        bytes.end = arguments.map_or(bytes.end, |start| bytes.start + start);
        let is_open = !tokens::is_closed(view.tree.source(string)) && arguments.is_none();
        // What follows the cursor in a string that is still open was there before the string.
        bytes.end = if is_open { cursor.offset } else { bytes.end };
        let finish = |offer: Offer| offer.enclosed("", if is_open { "\"" } else { "" });
        let offers = strings(view, cursor, arguments.is_some()).into_iter().map(finish);
        return (!text[bytes.clone()].contains('\n')).then(|| (bytes, offers.collect()));
    }
    let word = match cursor.token {
        Some(token) if token.kind != Kind::Word => return None,
        token => token.map_or(cursor.offset..cursor.offset, |word| word.bytes.clone()),
    };
    let offers = match cursor.role {
        Role::FieldName { of, entries, has_colon } => fields(view, cursor, of, entries, has_colon),
        Role::Value { ty, has_brackets } => {
            let quoted = strings(view, cursor, false).into_iter().map(|offer| offer.enclosed("\"", "\""));
            quoted.chain(values(cursor, ty, has_brackets)).collect()
        }
        Role::Key => Vec::new(),
    };
    Some((word, offers))
}

/// The fields that have not been given yet, with those that must be given first.
fn fields(
    view: &View,
    cursor: &Cursor,
    of: &'static Struct,
    entries: &[Entry],
    has_colon: bool,
) -> Vec<Offer> {
    let is_elsewhere = |bytes: &Range<usize>| cursor.token.is_none_or(|token| token.bytes != *bytes);
    let keys = entries.iter().filter_map(|entry| entry.key.as_ref()).filter(|key| is_elsewhere(&key.bytes));
    let given: Vec<_> = keys.filter_map(|key| Some(of.field(view.tree.source(key))?.name)).collect();
    let mut fields = describe::fields_of(of, cursor.variant());
    fields.retain(|(field, _)| !given.contains(&field.name));
    fields.sort_by_key(|(_, is_required)| !is_required);
    let offer = |(field, is_required): (&Field, bool)| {
        let name = describe::field_name(field, cursor.variant());
        let offer = Offer::new(
            name,
            item_kind::FIELD,
            &describe::type_name(field.ty),
            describe::field(field, is_required),
        );
        if has_colon {
            return offer;
        }
        Offer { plain: format!("{name}: "), snippet: Some(Snippet::default().field(name, field.ty)), ..offer }
    };
    fields.into_iter().map(offer).collect()
}

fn values(cursor: &Cursor, ty: Type, has_brackets: bool) -> Vec<Offer> {
    let word = |word| Offer::new(word, item_kind::VALUE, "", String::new());
    match ty {
        Type::Bool => vec![word("true"), word("false")],
        // A field is left out instead of being set to `None`.
        Type::Option(inner) => values(cursor, *inner, has_brackets)
            .into_iter()
            .chain(cursor.variant().map(|_| word("None")))
            .collect(),
        Type::Enum(of) => variants(cursor, of, has_brackets),
        Type::Struct(of) if !has_brackets => {
            let offer = Offer::new("(..)", item_kind::STRUCT, of.docs, describe::contents(ty));
            vec![Offer { plain: "(".into(), snippet: Some(Snippet::default().value(ty)), ..offer }]
        }
        _ => Vec::new(),
    }
}

fn variants(cursor: &Cursor, of: &Enum, has_brackets: bool) -> Vec<Offer> {
    let offer = |variant: &Variant| {
        let required = match variant.payload() {
            Payload::Fields(of) => describe::fields_of(of, Some(variant)),
            _ => Vec::new(),
        };
        let required: Vec<_> = required.into_iter().filter_map(|(field, is)| is.then_some(field)).collect();
        let detail = describe::signature(variant, &required);
        let offer = Offer::new(variant.name, item_kind::ENUM_MEMBER, &detail, describe::variant(variant));
        Offer { snippet: (!has_brackets).then(|| Snippet::default().variant(variant)), ..offer }
    };
    // A file is included by its path alone.
    of.variants.iter().filter(|variant| !(variant.is_bare && cursor.is_in_include())).map(offer).collect()
}

/// What a string can hold here, without the quotes.
fn strings(view: &View, cursor: &Cursor, has_arguments: bool) -> Vec<Offer> {
    let escaped =
        |offer: Offer| Offer { plain: offer.plain.replace('\\', r"\\").replace('"', "\\\""), ..offer };
    let offers = match cursor.reference() {
        Some(kind) => defined_names(view, kind, has_arguments),
        None if cursor.is_include_path() => files(view),
        None => Vec::new(),
    };
    offers.into_iter().map(escaped).collect()
}

/// The document's own definitions come first.
fn defined_names(view: &View, kind: &str, has_arguments: bool) -> Vec<Offer> {
    let Some(names) = view.names() else { return Vec::new() };
    let visible = names.visible(kind);
    let mut sorted: Vec<_> = visible.iter().collect();
    sorted.sort_by_key(|(_, definition)| std::cmp::Reverse(definition.file));
    let defined = sorted.into_iter().map(|(name, definition)| {
        let parameters =
            if kind == "patterns" { formula::parameters(&definition.written) } else { Vec::new() };
        let detail = if parameters.is_empty() { names.origin(definition) } else { &definition.written };
        let required: Vec<_> = parameters.into_iter().filter(|parameter| !parameter.contains('=')).collect();
        let snippet =
            (!has_arguments && !required.is_empty()).then(|| Snippet::default().call(name, &required));
        Offer { snippet, ..Offer::new(name, item_kind::REFERENCE, detail, names.describe(definition)) }
    });
    let shipped = names::shipped_files(kind).filter(|(name, _)| !visible.contains_key(name));
    defined
        .chain(shipped.map(|(name, path)| Offer::new(name, item_kind::REFERENCE, &path, String::new())))
        .collect()
}

/// The files beside the document and one folder down, and the shipped definitions.
fn files(view: &View) -> Vec<Offer> {
    let Some(folder) = view.path.parent() else { return Vec::new() };
    let on_disk = ron_files(folder).into_iter().chain(paths_in(folder).flat_map(|below| ron_files(&below)));
    let open = view.workspace.unsaved.keys().cloned();
    let own = on_disk
        .chain(open)
        .filter(|path| path != view.path)
        .filter_map(|path| Some((path.strip_prefix(folder).ok()?.to_str()?.replace('\\', "/"), "")));
    let shared = shipped::paths()
        .filter_map(|path| path.strip_prefix("levels/"))
        .filter(|path| path.starts_with("shared/"));
    let paths: BTreeMap<_, _> = shared.map(|path| (path.to_owned(), "shipped")).chain(own).collect();
    paths.iter().map(|(path, detail)| Offer::new(path, item_kind::FILE, detail, String::new())).collect()
}

fn formula_words(view: &View, cursor: &Cursor) -> Vec<Offer> {
    let mut seen = BTreeSet::new();
    let words =
        formula::words(&view.tree, cursor).into_iter().rev().filter(|word| seen.insert(word.name.clone()));
    let offer = |word: formula::Word| {
        let kind = if word.is_function { item_kind::FUNCTION } else { item_kind::VARIABLE };
        let snippet = word
            .is_function
            .then(|| Snippet::default().call(&word.name, &formula::parameters(&word.signature)));
        Offer { snippet, ..Offer::new(&word.name, kind, &word.signature, word.docs) }
    };
    words.map(offer).collect()
}

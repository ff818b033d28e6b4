//! The names that a level's files define, and what a name means in a file that is included under a prefix.

use std::collections::{BTreeMap, BTreeSet};

use super::{Bundle, FileId, Span, outline};

/// Stands between a prefix and a name, as in "alice/main".
pub const PREFIX_SEPARATOR: char = '/';

/// An entry of one of a file's tables.
#[derive(Clone, Debug)]
pub struct Definition {
    /// The field that holds it, such as "patterns".
    pub table: String,
    /// Its name in the level: with its file's prefix, and without a pattern's parameters.
    pub name: String,
    /// The place of its key.
    pub span: Span,
}

/// Every name that a level defines, by table.
pub type DefinedNames = BTreeMap<String, BTreeSet<String>>;

/// A pattern's name, from a signature or a call such as "flower(5)".
pub fn name_in(text: &str) -> &str {
    text.split('(').next().unwrap_or_default().trim()
}

/// Refuses a prefix that could not begin a pattern's name, or whose names could be another prefix's.
pub fn check_prefix(prefix: &str) -> Result<(), String> {
    let is_reserved = |character: char| {
        matches!(character, PREFIX_SEPARATOR | '(' | ')' | '"' | '\\') || character.is_control()
    };
    if prefix.is_empty() || prefix.trim() != prefix || prefix.contains(is_reserved) {
        return Err(format!("{prefix:?} cannot begin a name; use letters, digits, `-` and `_`"));
    }
    Ok(())
}

/// Splits a key or a reference into the name and what follows it, which only a pattern's may have.
fn split<'t>(table: &str, text: &'t str) -> (&'t str, &'t str) {
    if table == "patterns" {
        (name_in(text), text.find('(').map_or("", |at| &text[at..]))
    } else {
        (text, "")
    }
}

impl Bundle {
    /// Every definition in the order of loading, so the last of each name is the one that counts.
    pub fn definitions(&self) -> Vec<Definition> {
        let in_file = |file| {
            outline::keys(self.text(file)).map(move |key| Definition {
                table: key.table.to_owned(),
                name: format!("{}{}", self.prefix(file), split(key.table, &key.text).0),
                span: Span::new(file, key.bytes),
            })
        };
        self.files().flat_map(in_file).collect()
    }

    /// What a reference that is written in `file` becomes in the level. It takes the file's prefix if one of
    /// `tables` has that name. Failing that, it takes the prefix of the including file, and so on outwards.
    pub fn qualify(&self, file: FileId, tables: &[&str], reference: &str) -> String {
        let own = self.prefix(file);
        let prefixes = own.rmatch_indices(PREFIX_SEPARATOR).map(|(end, _)| &own[..=end]);
        let mut candidates = prefixes.flat_map(|prefix| tables.iter().map(move |table| (prefix, *table)));
        let qualified = candidates.find_map(|(prefix, table)| {
            let (name, rest) = split(table, reference);
            let name = format!("{prefix}{name}");
            self.defined_names().get(table)?.contains(&name).then(|| name + rest)
        });
        qualified.unwrap_or_else(|| reference.to_owned())
    }

    fn defined_names(&self) -> &DefinedNames {
        self.defined.get_or_init(|| {
            let mut defined = DefinedNames::new();
            for Definition { table, name, .. } in self.definitions() {
                defined.entry(table).or_default().insert(name);
            }
            defined
        })
    }

    /// Gives nothing for a file with no prefix, whose strings are all read as they are written.
    pub(super) fn scope(&self, file: FileId) -> Option<Scope<'_>> {
        (!self.prefix(file).is_empty()).then(|| {
            let keys = outline::keys(self.text(file)).map(|key| (key.bytes.start, key.table)).collect();
            Scope { bundle: self, file, keys }
        })
    }
}

/// Renames the strings of a file with a prefix as they are read, so that no later step need know of prefixes.
pub struct Scope<'b> {
    bundle: &'b Bundle,
    file: FileId,
    /// The table of each definition, by the byte at which its key starts.
    keys: BTreeMap<usize, &'b str>,
}

impl Scope<'_> {
    /// Renames the string at `span` if it is a definition's key, or a reference into `tables`.
    pub fn rename(&self, text: &str, span: Span, tables: Option<&str>) -> Option<String> {
        let tables = tables.or_else(|| self.keys.get(&span.bytes().start).copied())?;
        Some(self.bundle.qualify(self.file, &tables.split(' ').collect::<Vec<_>>(), text))
    }
}

//! What a file includes and defines, read from its tokens alone. This works before the file is parsed, and
//! despite mistakes in it.

use std::ops::Range;

use super::Include;
use super::lexer::{self, Kind, Token};

/// The key of an entry in one of a file's top-level maps.
pub struct Key<'t> {
    /// The field that holds the map, such as "patterns".
    pub table: &'t str,
    pub text: String,
    pub bytes: Range<usize>,
}

/// Each token with the number of brackets that are open round it. A bracket does not count itself.
fn with_depth(text: &str) -> impl Iterator<Item = (isize, Token)> {
    let mut depth = 0;
    lexer::tokens(text).map(move |token| {
        depth -= isize::from(token.kind == Kind::Close);
        let own = depth;
        depth += isize::from(token.kind == Kind::Open);
        (own, token)
    })
}

/// The same, for only the words and strings that come before a colon.
fn labels(text: &str) -> impl Iterator<Item = (isize, Token)> {
    let mut previous = None;
    with_depth(text).filter_map(move |(depth, token)| {
        let is_colon = token.text(text) == ":";
        previous.replace((depth, token)).filter(|_| is_colon)
    })
}

/// The names of the fields of a file's outermost brackets.
pub fn top_level_fields(text: &str) -> impl Iterator<Item = &str> {
    labels(text)
        .filter(|(depth, token)| (*depth, token.kind) == (1, Kind::Word))
        .map(|(_, word)| word.text(text))
}

pub fn keys(text: &str) -> impl Iterator<Item = Key<'_>> {
    let mut table = "";
    labels(text).filter_map(move |(depth, token)| match (depth, token.kind) {
        (1, Kind::Word) => {
            table = token.text(text);
            None
        }
        (2, Kind::Text) => Some(Key { table, text: token.string(text)?, bytes: token.bytes }),
        _ => None,
    })
}

/// The entries of the `include` list. One that cannot be read is left out, for the parser to report.
pub fn includes(text: &str) -> Vec<(Include, Range<usize>)> {
    let mut tokens = with_depth(text).peekable();
    tokens.find(|(depth, token)| *depth == 1 && token.text(text) == "include");
    let mut entries = Vec::new();
    while let Some((depth, token)) = tokens.next() {
        match token.kind {
            Kind::Text => entries.extend(token.string(text).map(|path| (Include::File(path), token.bytes))),
            Kind::Word if tokens.next_if(|(_, next)| next.kind == Kind::Open).is_some() => {
                let Some((_, close)) = tokens.find(|(inner, _)| *inner == depth) else { break };
                let bytes = token.bytes.start..close.bytes.end;
                entries.extend(ron::from_str(&text[bytes.clone()]).ok().map(|entry| (entry, bytes)));
            }
            Kind::Word | Kind::Close => break,
            Kind::Open | Kind::Number | Kind::Mark => {}
        }
    }
    entries
}

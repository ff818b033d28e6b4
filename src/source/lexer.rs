//! Just enough of RON's grammar to tell where each word, number and string lies. The `ron` crate does the
//! parsing, but its values carry no places.

use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// The name of a field, a variant or a struct, or `true`, `false` or `None`.
    Word,
    /// A run that starts with a digit, a sign or a point, whether or not it is a valid number.
    Number,
    /// A string or a character, with its quotes.
    Text,
    /// An opening bracket of any of the three kinds.
    Open,
    /// A closing bracket.
    Close,
    /// Any other single character.
    Mark,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    pub bytes: Range<usize>,
}

impl Token {
    /// The token as it is written in the text that it came from.
    pub fn text<'t>(&self, text: &'t str) -> &'t str {
        &text[self.bytes.clone()]
    }

    /// The value of a string, without its quotes and escapes.
    pub fn string(&self, text: &str) -> Option<String> {
        ron::from_str(self.text(text)).ok()
    }
}

/// The tokens of a text, without its spaces and comments.
pub fn tokens(text: &str) -> impl Iterator<Item = Token> {
    let mut at = 0;
    std::iter::from_fn(move || {
        at = text.len() - skip_blank(&text[at..]).len();
        let (kind, length) = first_token(&text[at..])?;
        at += length;
        Some(Token { kind, bytes: at - length..at })
    })
}

/// Where a block comment starts that runs to the end of the text.
pub(super) fn unclosed_comment(text: &str) -> Option<usize> {
    let mut at = tokens(text).last().map_or(0, |token| token.bytes.end);
    loop {
        at += text[at..].find('/')?;
        let rest = &text[at..];
        match block_comment_length(rest) {
            Some(length) if length == rest.len() => return Some(at),
            Some(length) => at += length,
            None => at += rest.find('\n')?,
        }
    }
}

fn skip_blank(mut rest: &str) -> &str {
    loop {
        rest = rest.trim_start_matches(|c: char| c.is_ascii() && c.is_whitespace());
        if rest.starts_with("//") {
            rest = rest.split_once('\n').map_or("", |(_, after)| after);
        } else if let Some(length) = block_comment_length(rest) {
            rest = &rest[length..];
        } else {
            return rest;
        }
    }
}

/// Block comments nest. One that is never closed runs to the end.
fn block_comment_length(rest: &str) -> Option<usize> {
    rest.strip_prefix("/*")?;
    let (mut depth, mut at) = (1, 2);
    while depth > 0 && at < rest.len() {
        match rest.as_bytes()[at..] {
            [b'/', b'*', ..] => (depth, at) = (depth + 1, at + 2),
            [b'*', b'/', ..] => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
    Some(at)
}

fn first_token(rest: &str) -> Option<(Kind, usize)> {
    let run = |allowed: fn(char) -> bool| rest.find(|c| !allowed(c)).unwrap_or(rest.len());
    let first = rest.chars().next()?;
    Some(match first {
        '(' | '[' | '{' => (Kind::Open, 1),
        ')' | ']' | '}' => (Kind::Close, 1),
        '"' | '\'' => (Kind::Text, quoted_length(rest, first)),
        '0'..='9' | '+' | '-' | '.' => {
            (Kind::Number, run(|c| c.is_ascii_alphanumeric() || "+-._".contains(c)))
        }
        'r' if rest[1..].trim_start_matches('#').starts_with('"') => (Kind::Text, raw_string_length(rest)),
        _ if first.is_alphabetic() || first == '_' => {
            let length = run(|c| c.is_alphanumeric() || c == '_');
            (if matches!(&rest[..length], "NaN" | "inf") { Kind::Number } else { Kind::Word }, length)
        }
        _ => (Kind::Mark, first.len_utf8()),
    })
}

fn quoted_length(rest: &str, quote: char) -> usize {
    let mut escaped = false;
    for (at, character) in rest.char_indices().skip(1) {
        if character == quote && !escaped {
            return at + 1;
        }
        escaped = character == '\\' && !escaped;
    }
    rest.len()
}

fn raw_string_length(rest: &str) -> usize {
    let (opening, body) = rest.split_once('"').unwrap_or((rest, ""));
    let closing = opening.replace('r', "\"");
    body.find(&closing).map_or(rest.len(), |length| opening.len() + 1 + length + closing.len())
}

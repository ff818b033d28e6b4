//! The tokens of a text that is being typed.
//!
//! A string that lacks its closing quote would swallow the text up to the next string, and turn the rest of
//! the file inside out. Such a string is cut short where the author most likely means to close it.

use std::ops::Range;

use crate::source::lexer::{self, Kind, Token};

/// Each repair may rescan the rest of the text, so their number is limited.
const MAX_REPAIRS: usize = 32;

/// A string that is open at `cursor` is the one being typed, so it is not cut before that.
pub fn tokens(text: &str, cursor: usize) -> Vec<Token> {
    let (mut tokens, mut repairs, mut at) = (Vec::new(), 0, 0);
    while let Some(Token { kind, bytes }) = lexer::tokens(&text[at..]).next() {
        let mut bytes = at + bytes.start..at + bytes.end;
        if kind == Kind::Text && repairs < MAX_REPAIRS && is_runaway(text, &bytes) {
            repairs += 1;
            let is_typed = cursor <= bytes.end
                && text.get(bytes.start..cursor).is_some_and(|typed| !typed.contains('\n'));
            let from = if is_typed { cursor } else { bytes.start };
            bytes.end =
                text[from..bytes.end].find([',', ')', ']', '}', '\n']).map_or(bytes.end, |at| from + at);
        }
        at = bytes.end;
        tokens.push(Token { kind, bytes });
    }
    tokens
}

/// What seems to be a runaway string's closing quote opens the next string, so a word or the like follows it.
fn is_runaway(text: &str, bytes: &Range<usize>) -> bool {
    let (written, rest) = (&text[bytes.clone()], &text[bytes.end..]);
    let ends_well = rest.chars().next().is_none_or(|next| next.is_whitespace() || ",:)]}/".contains(next));
    !is_closed(written) || !ends_well
}

pub fn is_closed(string: &str) -> bool {
    let (opening, rest) = string.split_at(opening_length(string));
    rest.trim_end_matches('#').ends_with(&opening[opening.len() - 1..])
}

/// The length of a string's opening quote, with the `r#` of a raw one.
fn opening_length(string: &str) -> usize {
    string.len() - string.trim_start_matches(['r', '#']).len() + 1
}

/// The bytes between a string's quotes.
pub fn contents(text: &str, string: &Token) -> Range<usize> {
    let written = &text[string.bytes.clone()];
    let closing =
        if is_closed(written) { written.len() - written.trim_end_matches('#').len() + 1 } else { 0 };
    string.bytes.start + opening_length(written)..string.bytes.end - closing
}

/// What a string stands for, with its escapes undone.
pub fn value(text: &str, string: &Token) -> String {
    let plain = &text[contents(text, string)];
    let unescaped = plain.contains('\\').then(|| ron::from_str(&text[string.bytes.clone()]).ok());
    unescaped.flatten().unwrap_or_else(|| plain.to_owned())
}

pub fn is_in_comment(text: &str, tokens: &[Token], offset: usize) -> bool {
    let begun = &tokens[..tokens.partition_point(|token| token.bytes.start < offset)];
    // A letter typed here would be a token, unless it were in a comment.
    let gap = text.get(begun.last().map_or(0, |token| token.bytes.end)..offset);
    gap.is_some_and(|gap| lexer::tokens(&format!("{gap}x")).next().is_none())
}

//! Mistakes of syntax, in an author's words rather than the parser's.

use ron::Error as Ron;

use super::tracker::Tracker;
use crate::source::lexer::{self, Kind};
use crate::source::{FileId, Problems, Span, limits};

/// Looks for what the parser would explain badly or not survive. Says whether the text is fit to parse.
pub fn screen(text: &str, file: FileId, problems: &mut Problems) -> bool {
    let Err((at, message)) = find_flaw(text) else { return true };
    problems.error(Span::new(file, at..at + 1), message);
    false
}

fn find_flaw(text: &str) -> Result<(), (usize, String)> {
    let mut open = Vec::new();
    let mut empty = true;
    for token in lexer::tokens(text) {
        let (at, written) = (token.bytes.start, &text[token.bytes]);
        if let Some(offset) = written.find(char::REPLACEMENT_CHARACTER) {
            return Err((at + offset, "this character is not UTF-8; save the file as UTF-8".into()));
        }
        match token.kind {
            Kind::Open if open.len() == limits::NESTING => {
                return Err((at, format!("brackets are nested more than {} deep", limits::NESTING)));
            }
            Kind::Open => open.push(at),
            Kind::Close => _ = open.pop(),
            Kind::Mark if written == "<" && empty => {
                return Err((at, "this is XML, not RON; `facetfall import` converts BulletML".into()));
            }
            Kind::Mark if !written.bytes().all(|byte| byte.is_ascii_graphic()) => {
                return Err((at, stray_character(written)));
            }
            _ => {}
        }
        empty = false;
    }
    if empty { Err((0, "the file is empty".into())) } else { Ok(()) }
}

/// Word processors and web pages swap these in for their plain twins.
fn stray_character(written: &str) -> String {
    let plain = match written {
        "\u{201c}" | "\u{201d}" | "\u{201e}" | "\u{2018}" | "\u{2019}" => "a straight quote, \"",
        "\u{2212}" | "\u{2013}" | "\u{2014}" => "a plain minus sign, -",
        _ if written.trim().is_empty() => "an ordinary space",
        _ => "it only inside a string or a comment",
    };
    format!("unexpected character {}: write {plain}", written.escape_unicode())
}

/// Reports the error that stopped the parser at a byte of the text.
pub fn report(error: &Ron, stopped_at: usize, tracker: &Tracker) {
    let text = tracker.text;
    let next = lexer::tokens(text).find(|token| token.bytes.end > stopped_at).map(|token| token.bytes);
    let previous = lexer::tokens(text).take_while(|token| token.bytes.end <= stopped_at).last();
    let previous = tracker.span(previous.map_or(0..1, |token| token.bytes));
    let here = next.clone().map_or(previous, |bytes| tracker.span(bytes));
    let value = tracker.failed.get().unwrap_or(here);
    let found = next.map_or("the end of the file".into(), |bytes| {
        format!("`{}`", text[bytes].lines().next().unwrap_or_default())
    });
    let (span, message) = match error {
        // The adapter has reported it already.
        Ron::NoSuchEnumVariant { .. } if !tracker.problems.borrow().is_empty() => return,
        Ron::Message(message) => (value, message.clone()),
        Ron::MissingStructField { field, .. } => (value, format!("the field `{field}` is missing here")),
        Ron::InvalidValueForType { expected, found } => {
            (previous, format!("expected {}, found {found}", describe(expected)))
        }
        Ron::ExpectedDifferentLength { expected, found } => {
            (value, format!("too few values: expected {expected}, found {found}"))
        }
        Ron::ExpectedComma => (here, format!("expected a comma or a closing bracket before {found}")),
        Ron::ExpectedStringEnd => (here, "this string is never closed".into()),
        Ron::TrailingCharacters => (here, format!("found {found} after the file's last closing bracket")),
        Ron::ExpectedDifferentStructName { found, .. } => {
            (previous, format!("expected `(`, found `{found}`"))
        }
        _ => match expectation(error) {
            Some(expected) => (here, format!("expected {expected}, found {found}")),
            None => (here, error.to_string()),
        },
    };
    tracker.error(span, message);
}

fn expectation(error: &Ron) -> Option<&'static str> {
    Some(match error {
        Ron::ExpectedArray => "a list in `[ ]`",
        Ron::ExpectedArrayEnd => "`]`",
        Ron::ExpectedMap => "a map in `{ }`",
        Ron::ExpectedMapColon => "`:`",
        Ron::ExpectedMapEnd => "`}`",
        Ron::ExpectedStructLike | Ron::ExpectedNamedStructLike(_) => "`(`",
        Ron::ExpectedStructLikeEnd | Ron::ExpectedOptionEnd => "`)`",
        Ron::ExpectedBoolean => "`true` or `false`",
        Ron::ExpectedFloat | Ron::ExpectedInteger => "a number",
        Ron::ExpectedString => "a string in double quotes",
        Ron::ExpectedIdentifier => "a name without quotes, or a closing bracket",
        Ron::Eof | Ron::UnexpectedChar(_) => "a value",
        _ => return None,
    })
}

fn describe(rust_type: &str) -> &str {
    match rust_type {
        "u8" => "a whole number from 0 to 255",
        "u16" => "a whole number from 0 to 65535",
        "u32" => "a whole number from 0 to 4294967295",
        "u64" | "usize" => "a whole number that is not negative",
        "i8" | "i16" | "i32" | "i64" => "a whole number of modest size",
        other => other,
    }
}

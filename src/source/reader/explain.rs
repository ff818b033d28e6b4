//! Words the error that stopped the parser for an author. None of ron's or serde's own wording gets through,
//! since it speaks of structs, variants, identifiers and Rust's types.

use ron::Error as Ron;

use super::site::Site;
use super::slips::{self, Slip};
use super::tracker::{BARE, Expected, Tracker, written_names};
use crate::source::lexer::{self, Kind};
use crate::source::problems::suggestion;

/// Reports the error that stopped the parser at a byte of the text.
pub fn report(error: &Ron, stopped_at: usize, tracker: &Tracker) {
    let site = Site::new(tracker.text, stopped_at);
    let requested = tracker.requested.get();
    let value = tracker.failed.get().map_or_else(|| site.bytes(site.here), |span| span.bytes());
    let slip = || slips::recognise(&site, requested);
    let mut help = None;
    let (bytes, message) = match error {
        // Only the game's own types give these, such as a colour's.
        Ron::Message(message) => (value, message.clone()),
        Ron::MissingStructField { field, .. } => (value, format!("the field `{field}` is missing here")),
        Ron::DuplicateStructField { field, .. } => {
            (tracker.latest().bytes(), format!("`{field}` is given twice, under two of its names"))
        }
        Ron::ExpectedDifferentLength { expected, found } => {
            let wanted = expected.split(' ').find_map(|word| word.parse::<usize>().ok());
            let wanted = wanted.map_or("more".into(), |count| count.to_string());
            (value, format!("too few values: expected {wanted}, found {found}"))
        }
        Ron::NoSuchEnumVariant { expected, found, .. } | Ron::NoSuchStructField { expected, found, .. } => {
            match slip() {
                Some(slip) => slip,
                None => return tracker.unknown("word", found, expected),
            }
        }
        Ron::InvalidEscape(_) => {
            let at = tracker.text[..stopped_at].rfind('\\').unwrap_or(stopped_at);
            (at..at + 2, "in a string, write `\\\\` for a backslash; a path can use `/`".into())
        }
        Ron::ExpectedStringEnd => (site.bytes(site.here), "this string is never closed".into()),
        Ron::UnclosedBlockComment | Ron::UnclosedLineComment => {
            let at = lexer::unclosed_comment(tracker.text).unwrap_or(stopped_at);
            (at..at + 2, "this comment is never closed with `*/`".into())
        }
        // An attribute such as `#![enable(..)]` could not be read.
        _ if site.here == 0 && site.written(0) == "#" => (
            site.bytes(0),
            "this line is not needed; remove it, or start it with `//` to make it a comment".into(),
        ),
        Ron::ExpectedStructName(name) => {
            (site.bytes(site.here), format!("expected `{name}` before this bracket"))
        }
        _ => slip().unwrap_or_else(|| {
            let found = offending_token(error, &site, requested);
            help = advice(&site, found, requested).filter(|_| !is_punctuation(error));
            punctuation(error, &site, requested)
                .unwrap_or_else(|| wrong_value(error, &site, found, requested))
        }),
    };
    tracker.problems.borrow_mut().add(tracker.span(bytes), message, help);
}

fn is_punctuation(error: &Ron) -> bool {
    use ron::Error::*;
    matches!(
        error,
        ExpectedComma
            | ExpectedMapColon
            | TrailingCharacters
            | ExpectedArrayEnd
            | ExpectedMapEnd
            | ExpectedOptionEnd
            | ExpectedStructLikeEnd
    )
}

/// Words a missing or misplaced comma, colon or bracket.
fn punctuation(error: &Ron, site: &Site, requested: Expected) -> Option<Slip> {
    let (previous, found) = (site.written(site.previous()), site.describe(site.here));
    let follows_word = site.is(site.previous(), Kind::Word);
    let is_variant = follows_word && matches!(requested, Expected::Variants(_));
    let message = match error {
        Ron::ExpectedStructLike if follows_word => {
            return Some((
                site.bytes(site.previous()),
                format!("`{previous}` needs round brackets: `{previous}(..)`"),
            ));
        }
        _ if !is_punctuation(error) => return None,
        Ron::TrailingCharacters => format!("found {found} after the bracket that closes the whole file"),
        Ron::ExpectedMapColon if follows_word && previous.starts_with(char::is_uppercase) => {
            let mut message = format!("expected {}, found `{previous}`", describe(requested));
            if let Some(bracket) = site.open.last().filter(|_| site.written(site.here) == "(") {
                message += &format!("; is a `)` missing to close the `(` on line {}?", site.line(*bracket));
            }
            return Some((site.bytes(site.previous()), message));
        }
        Ron::ExpectedMapColon => format!("expected `:` and a value after {}", site.describe(site.previous())),
        _ if is_variant && site.written(site.here) == "(" => format!("`{previous}` takes no brackets"),
        _ if site.is(site.here, Kind::Number) && site.written(site.here).parse::<f64>().is_err() => {
            format!("{found} is not a number")
        }
        Ron::ExpectedComma => format!("expected a comma or a closing bracket before {found}"),
        _ if previous == "," => format!("too many values: expected a closing bracket before {found}"),
        _ => format!("expected a closing bracket before {found}"),
    };
    Some((site.bytes(site.here), message))
}

/// The parser reads some values before it refuses them, and stops in front of others.
fn offending_token(error: &Ron, site: &Site, requested: Expected) -> usize {
    let follows_sign = site.is(site.previous(), Kind::Mark);
    match (error, requested) {
        (Ron::ExpectedDifferentStructName { .. }, _) => site.previous(),
        (Ron::InvalidValueForType { .. }, Expected::Anything | Expected::WholeNumber) if !follows_sign => {
            site.previous()
        }
        _ => site.here,
    }
}

fn wrong_value(error: &Ron, site: &Site, found: usize, requested: Expected) -> Slip {
    let expected = match (error, requested) {
        // Only the game's own types accept several kinds of value, and they say which in plain words.
        (Ron::InvalidValueForType { expected, .. }, Expected::Anything) => expected.clone(),
        (Ron::InvalidValueForType { expected, .. }, Expected::WholeNumber) => whole_number(expected).into(),
        _ => describe(requested),
    };
    (site.bytes(found), format!("expected {expected}, found {}", site.describe(found)))
}

fn describe(expected: Expected) -> String {
    match expected {
        Expected::Anything => "a value".into(),
        Expected::Boolean => "`true` or `false`".into(),
        Expected::Number => "a number".into(),
        Expected::WholeNumber => "a whole number".into(),
        Expected::Text => "a string in double quotes".into(),
        Expected::List => "a list in `[ ]`".into(),
        Expected::Tuple(count) => format!("{count} values in `( )`"),
        Expected::Map => "a map in `{ }`, as in `{\"name\": ..}`".into(),
        Expected::Fields(fields) => format!("fields in `( )`, as in `({}: ..)`", example(fields)),
        Expected::FieldName(fields) => format!("a field's name, as in `{}: ..`", example(fields)),
        Expected::Variants(variants) if variants.contains(&BARE) => {
            format!("a value, or a word such as `{}`", example(variants))
        }
        Expected::Variants(variants) => format!("a word such as `{}`", example(variants)),
    }
}

/// Says how to write a value that is nearly of the right form.
fn advice(site: &Site, found: usize, requested: Expected) -> Option<String> {
    let written = site.written(found);
    let quoted = site.tokens.get(found)?.string(site.text);
    match (requested, quoted) {
        (Expected::FieldName(names) | Expected::Variants(names), Some(word))
            if names.contains(&word.as_str()) =>
        {
            Some(format!("write `{word}` without quotes"))
        }
        (Expected::Variants(names), word) => {
            suggestion(word.as_deref().unwrap_or(written), &written_names(names).collect::<Vec<_>>())
        }
        (Expected::Number | Expected::WholeNumber, Some(text)) => Some(match text.trim().parse::<f64>() {
            Ok(_) => format!("write {text} without quotes"),
            Err(_) => "only patterns take formulas".into(),
        }),
        (Expected::Tuple(2), None) if written.contains("..") => {
            Some(format!("write ({})", written.replacen("..", ", ", 1)))
        }
        (Expected::Text, None) if site.is(found, Kind::Word) || site.is(found, Kind::Number) => {
            let rest = &site.text[site.bytes(found).start..];
            let name = rest.split(|next: char| next.is_whitespace() || ",:()[]{}\"".contains(next)).next()?;
            Some(format!("write \"{name}\""))
        }
        (Expected::List, _) if !site.is(found, Kind::Open) => Some("even one item goes in `[ ]`".into()),
        _ => None,
    }
}

fn example(names: &'static [&'static str]) -> &'static str {
    written_names(names).next().unwrap_or("name")
}

fn whole_number(rust_type: &str) -> &'static str {
    match rust_type {
        "u8" => "a whole number from 0 to 255",
        "u16" => "a whole number from 0 to 65535",
        "u32" => "a whole number from 0 to 4294967295",
        "u64" | "usize" => "a whole number that is not negative",
        "i8" => "a whole number from -128 to 127",
        "i16" => "a whole number from -32768 to 32767",
        "i32" => "a whole number from -2147483648 to 2147483647",
        _ => "a whole number",
    }
}

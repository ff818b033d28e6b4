//! Finds, before parsing, the mistakes that the parser would not survive or would report far from their cause.

use crate::source::lexer::{self, Kind, Token};
use crate::source::{FileId, Problems, Span, limits};

/// Reports the first such mistake, and says whether the text is fit to parse.
pub fn passes(text: &str, file: FileId, problems: &mut Problems) -> bool {
    let Err((at, message)) = first_mistake(text) else { return true };
    problems.error(Span::new(file, at..at + 1), message);
    false
}

fn first_mistake(text: &str) -> Result<(), (usize, String)> {
    let mut depth = 0_usize;
    let mut is_first = true;
    for token in lexer::tokens(text) {
        let at = token.bytes.start;
        if let Some(offset) = token.text(text).find(char::REPLACEMENT_CHARACTER) {
            return Err((at + offset, "this character is not UTF-8; save the file as UTF-8".into()));
        }
        match token.kind {
            Kind::Open if depth == limits::NESTING => {
                return Err((at, format!("brackets are nested more than {} deep", limits::NESTING)));
            }
            Kind::Open => depth += 1,
            Kind::Close => depth = depth.saturating_sub(1),
            Kind::Mark | Kind::Number => {
                foreign_syntax(text, &token, is_first).map_or(Ok(()), |message| Err((at, message)))?;
            }
            Kind::Word | Kind::Text => {}
        }
        is_first = false;
    }
    if is_first { Err((0, "the file is empty".into())) } else { Ok(()) }
}

/// Recognises what belongs to another language. None of it can be valid RON.
fn foreign_syntax(text: &str, token: &Token, is_first: bool) -> Option<String> {
    let (before, rest) = text.split_at(token.bytes.start);
    let starts_line =
        || before.trim_end_matches([' ', '\t']).chars().next_back().is_none_or(|last| last == '\n');
    let comment = |sign: &str| Some(format!("comments start with `//`, not `{sign}`"));
    match token.text(text) {
        "<" if rest.starts_with("<<<<<<<") => {
            Some("this is a merge conflict that has not been resolved".into())
        }
        "<" if is_first => Some("this is XML, not RON; `facetfall import` converts BulletML".into()),
        "<" if rest.starts_with("<!--") => comment("<!--"),
        // RON has `r#name` and `#![enable(..)]`.
        "#" if before.ends_with('r') => None,
        "#" if lexer::tokens(&rest[1..]).next().is_some_and(|next| next.text(&rest[1..]) == "!") => None,
        "#" => match unquoted_colour(rest) {
            Some(colour) if !starts_line() => Some(format!("a colour goes in quotes: write \"{colour}\"")),
            _ => comment("#"),
        },
        sign @ (";" | "%" | "/" | "\\") if starts_line() => comment(sign),
        written if written.starts_with("--") => comment("--"),
        written if !written.bytes().all(|byte| byte.is_ascii_graphic()) => Some(stray_character(written)),
        _ => None,
    }
}

fn unquoted_colour(rest: &str) -> Option<&str> {
    let digits = rest[1..].bytes().take_while(u8::is_ascii_hexdigit).count();
    (digits == 6).then(|| &rest[..=digits])
}

/// Word processors, web pages and East Asian keyboards put these in place of the plain characters.
fn stray_character(written: &str) -> String {
    /// The full-width forms of ASCII's punctuation lie this far above it.
    const FULL_WIDTH: u32 = 0xfee0;
    let character = written.chars().next().unwrap_or_default();
    let advice = match character {
        '\u{201c}' | '\u{201d}' | '\u{201e}' | '\u{2018}' | '\u{2019}' => "write a straight quote, \"".into(),
        '\u{2212}' | '\u{2013}' | '\u{2014}' => "write a plain minus sign, -".into(),
        '°' => "write the number of degrees alone".into(),
        '\u{ff01}'..='\u{ff5e}' => {
            format!("write a plain `{}`", char::from((character as u32 - FULL_WIDTH) as u8))
        }
        _ if character.is_whitespace() => "write an ordinary space".into(),
        _ => "it can stand only inside a string or a comment".to_owned(),
    };
    format!("unexpected character U+{:04X}: {advice}", character as u32)
}

//! Decodes a file and parses it as XML, as leniently as libBulletML does.

use encoding_rs::{Encoding, UTF_8};
use roxmltree::{Document, ParsingOptions};

use super::XmlError;
use crate::source::{self, Error};

const MAX_NODES: u32 = 200_000;

/// A byte-order mark outranks the declaration, which an editor leaves as it was when it re-encodes a file.
pub fn decode(name: &str, bytes: &[u8]) -> Result<String, Error> {
    let encoding = match (source::marked_encoding(bytes), declared_encoding(bytes)) {
        (Some(marked), _) => marked,
        // Text in another encoding is hardly ever valid UTF-8 by chance, but ISO-2022-JP's is all ASCII.
        _ if str::from_utf8(bytes).is_ok() && !bytes.contains(&0x1b) => UTF_8,
        (None, None) => UTF_8,
        (None, Some(label)) => Encoding::for_label_no_replacement(label.as_bytes())
            .ok_or_else(|| {
                Error::new(format!("{name} is in an unknown encoding, {label:?}; save it as UTF-8"))
            })?
            .output_encoding(),
    };
    Ok(source::decode_as(encoding, bytes))
}

fn declared_encoding(bytes: &[u8]) -> Option<String> {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
    let (declaration, _) = start.trim_start().strip_prefix("<?xml")?.split_once("?>")?;
    Some(declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?.to_owned())
}

/// Blanks out comments and declarations, keeping every byte's place. libBulletML is lax about both, so real
/// files have `--` inside comments, and comments before `<?xml`.
pub fn blank_comments(text: &str) -> String {
    let mut markup = String::with_capacity(text.len());
    let mut rest = text;
    while let Some(bracket) = rest.find('<') {
        markup += &rest[..bracket];
        rest = &rest[bracket..];
        let comment = [("<!--", "-->"), ("<?", "?>")].into_iter().find(|(open, _)| rest.starts_with(open));
        let Some((open, close)) = comment else {
            markup.push('<');
            rest = &rest[1..];
            continue;
        };
        let Some(length) = rest[open.len()..].find(close) else { break };
        let (comment, after) = rest.split_at(open.len() + length + close.len());
        markup.extend(comment.bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }));
        rest = after;
    }
    markup + rest
}

pub fn parse(markup: &str) -> Result<Document<'_>, XmlError> {
    let refused = [
        ("<!ENTITY", "entities are refused: BulletML needs none, and they can blow a file up to any size"),
        (
            "\u{fffd}",
            "this character is not in the file's encoding; save it as UTF-8, or declare the encoding",
        ),
    ];
    for (needle, message) in refused {
        if let Some(at) = markup.find(needle) {
            return Err(XmlError { bytes: at..at + needle.len(), message: message.into() });
        }
    }
    if markup.trim().is_empty() {
        return Err(XmlError { bytes: 0..1, message: "the file is empty".into() });
    }
    check_attribute_counts(markup)?;
    // With no resolver given, a DTD is passed over and never fetched.
    let options = ParsingOptions { allow_dtd: true, nodes_limit: MAX_NODES, ..ParsingOptions::default() };
    Document::parse_with_options(markup, options).map_err(|error| {
        let at = match error {
            roxmltree::Error::UnclosedRootNode | roxmltree::Error::UnexpectedEndOfStream => {
                markup.trim_end().len()
            }
            _ => offset_of(markup, error.pos()),
        };
        XmlError { bytes: at..at + 1, message: format!("this is not well-formed XML: {}", explain(&error)) }
    })
}

/// The parser's own wording speaks of nodes, tokens and streams.
fn explain(error: &roxmltree::Error) -> String {
    use roxmltree::Error::*;
    match error {
        UnexpectedCloseTag(open, found, _) => format!("expected </{open}>, found </{found}>"),
        UnclosedRootNode | UnexpectedEndOfStream => "the file ends before every element is closed".into(),
        NoRootNode => "it has no <bulletml> element".into(),
        NodesLimitReached => format!("it has more than {MAX_NODES} elements and texts"),
        DuplicatedAttribute(name, _) => format!("`{name}` is given twice"),
        UnknownNamespace(prefix, _) => format!("`{prefix}:` is not declared; remove it"),
        UnknownEntityReference(..) | MalformedEntityReference(_) => "write `&amp;` for an `&`".into(),
        InvalidName(_) => "expected the name of an element or an attribute".into(),
        NonXmlChar(character, _) => format!("the character U+{:04X} is not allowed", u32::from(*character)),
        InvalidChar(wanted, ..) => format!("expected `{}`", char::from(*wanted)),
        InvalidChar2("a quote", ..) => "an attribute's value goes in quotes".into(),
        UnknownToken(_) => "only comments can stand outside the <bulletml> element".into(),
        _ => "this character cannot stand here".into(),
    }
}

/// The parser compares each of an element's attributes with all the others, which takes quadratic time.
fn check_attribute_counts(markup: &str) -> Result<(), XmlError> {
    const MAX_ATTRIBUTES: usize = 32;
    let mut at = 0;
    for element in markup.split_inclusive('<') {
        if element.matches('=').count() > MAX_ATTRIBUTES {
            let message = format!("an element may have at most {MAX_ATTRIBUTES} attributes");
            return Err(XmlError { bytes: at..at + 1, message });
        }
        at += element.len();
    }
    Ok(())
}

fn offset_of(text: &str, position: roxmltree::TextPos) -> usize {
    let line: usize = text.split_inclusive('\n').take(position.row as usize - 1).map(str::len).sum();
    line + text[line..].chars().take(position.col as usize - 1).map(char::len_utf8).sum::<usize>()
}

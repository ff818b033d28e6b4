//! From bytes to a tree that holds only BulletML's elements.

use encoding_rs::{Encoding, UTF_8};
use roxmltree::{Document, Node, ParsingOptions};

use super::{Flaw, MOST_FLAWS, suggestion, tag};
use crate::source::{self, Error, limits};

/// Leaves room for the brackets round a pattern within the limit on nesting in RON.
const DEEPEST: usize = limits::NESTING - 8;
const MOST_NODES: u32 = 200_000;

/// Each element, the children that it takes any number of, and those that it takes one of.
const GRAMMAR: [(&str, &[&str], &[&str]); 20] = [
    ("bulletml", &["action", "bullet", "fire"], &[]),
    ("action", STEPS, &[]),
    ("bullet", &["action", "actionRef"], &["direction", "speed"]),
    ("fire", &[], &["direction", "speed", "bullet", "bulletRef"]),
    ("repeat", &[], &["times", "action", "actionRef"]),
    ("changeDirection", &[], &["direction", "term"]),
    ("changeSpeed", &[], &["speed", "term"]),
    ("accel", &[], &["horizontal", "vertical", "term"]),
    ("actionRef", &["param"], &[]),
    ("bulletRef", &["param"], &[]),
    ("fireRef", &["param"], &[]),
    ("wait", &[], &[]),
    ("vanish", &[], &[]),
    ("direction", &[], &[]),
    ("speed", &[], &[]),
    ("horizontal", &[], &[]),
    ("vertical", &[], &[]),
    ("term", &[], &[]),
    ("times", &[], &[]),
    ("param", &[], &[]),
];
const STEPS: &[&str] = &[
    "action",
    "actionRef",
    "fire",
    "fireRef",
    "repeat",
    "wait",
    "vanish",
    "changeDirection",
    "changeSpeed",
    "accel",
];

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
pub fn without_asides(text: &str) -> String {
    let mut markup = String::with_capacity(text.len());
    let mut rest = text;
    while let Some(bracket) = rest.find('<') {
        markup += &rest[..bracket];
        rest = &rest[bracket..];
        let aside = [("<!--", "-->"), ("<?", "?>")].into_iter().find(|(open, _)| rest.starts_with(open));
        let Some((open, close)) = aside else {
            markup.push('<');
            rest = &rest[1..];
            continue;
        };
        let Some(length) = rest[open.len()..].find(close) else { break };
        let (aside, after) = rest.split_at(open.len() + length + close.len());
        markup.extend(aside.bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }));
        rest = after;
    }
    markup + rest
}

pub fn parse(markup: &str) -> Result<Document<'_>, Flaw> {
    let refused = [
        ("<!ENTITY", "entities are refused: BulletML needs none, and they can blow a file up to any size"),
        (
            "\u{fffd}",
            "this character is not in the file's encoding; save it as UTF-8, or declare the encoding",
        ),
    ];
    for (needle, message) in refused {
        if let Some(at) = markup.find(needle) {
            return Err(Flaw { bytes: at..at + needle.len(), message: message.into() });
        }
    }
    if markup.trim().is_empty() {
        return Err(Flaw { bytes: 0..1, message: "the file is empty".into() });
    }
    check_attribute_counts(markup)?;
    // With no resolver given, a DTD is passed over and never fetched.
    let options = ParsingOptions { allow_dtd: true, nodes_limit: MOST_NODES, ..ParsingOptions::default() };
    Document::parse_with_options(markup, options).map_err(|error| {
        let at = match error {
            roxmltree::Error::UnclosedRootNode | roxmltree::Error::UnexpectedEndOfStream => {
                markup.trim_end().len()
            }
            _ => offset_of(markup, error.pos()),
        };
        Flaw { bytes: at..at + 1, message: format!("this is not well-formed XML: {error}") }
    })
}

/// The parser compares each of an element's attributes with all the others.
fn check_attribute_counts(markup: &str) -> Result<(), Flaw> {
    const MOST_ATTRIBUTES: usize = 32;
    let mut at = 0;
    for element in markup.split_inclusive('<') {
        if element.matches('=').count() > MOST_ATTRIBUTES {
            let message = format!("an element may have at most {MOST_ATTRIBUTES} attributes");
            return Err(Flaw { bytes: at..at + 1, message });
        }
        at += element.len();
    }
    Ok(())
}

fn offset_of(text: &str, position: roxmltree::TextPos) -> usize {
    let line: usize = text.split_inclusive('\n').take(position.row as usize - 1).map(str::len).sum();
    line + text[line..].chars().take(position.col as usize - 1).map(char::len_utf8).sum::<usize>()
}

/// Refuses unknown elements. Gives a note for each known one that is out of place, and so has no effect.
pub fn check_structure(document: &Document) -> Result<Vec<String>, Vec<Flaw>> {
    let root = document.root_element();
    if tag(root) != "bulletml" {
        return Err(vec![Flaw::at(root, format!("this is not BulletML: it begins with <{}>", tag(root)))]);
    }
    let (mut flaws, mut ignored) = (Vec::new(), Vec::new());
    for element in root.descendants().filter(Node::is_element) {
        let name = tag(element);
        if element.ancestors().nth(DEEPEST).is_some() {
            return Err(vec![Flaw::at(element, format!("elements are nested more than {DEEPEST} deep"))]);
        }
        let Some((_, many, once)) = GRAMMAR.iter().find(|(known, ..)| *known == name) else {
            let hint = suggestion(name, GRAMMAR.map(|(known, ..)| known));
            flaws.push(Flaw::at(element, format!("unknown element <{name}>{hint}")));
            continue;
        };
        if let Err(message) = check_size(element, many.is_empty() && once.is_empty()) {
            flaws.push(Flaw::at(element, message));
        }
        let mut unused = once.to_vec();
        for child in element.children().filter(|child| child.is_element() && !many.contains(&tag(*child))) {
            if let Some(index) = unused.iter().position(|name| *name == tag(child)) {
                unused.swap_remove(index);
            } else if ignored.len() < MOST_FLAWS {
                let line = document.text_pos_at(child.range().start).row;
                ignored.push(format!("The <{}> on line {line} has no effect in that <{name}>.", tag(child)));
            }
        }
    }
    if flaws.is_empty() { Ok(ignored) } else { Err(flaws) }
}

/// A bullet and its formulas are read again wherever it is fired, so they must be small.
fn check_size(element: Node, is_formula: bool) -> Result<(), String> {
    const LONGEST_FORMULA: usize = 2000;
    const MOST_IN_A_BULLET: usize = 64;
    let (name, mut inner) = (tag(element), element.children().filter(Node::is_element));
    if is_formula && inner.next().is_some() {
        Err(format!("<{name}> cannot hold other elements"))
    } else if is_formula && element.text().is_some_and(|text| text.len() > LONGEST_FORMULA) {
        Err(format!("a formula may be at most {LONGEST_FORMULA} characters long"))
    } else if name == "bullet" && inner.count() > MOST_IN_A_BULLET {
        Err(format!("a <bullet> may hold at most {MOST_IN_A_BULLET} elements"))
    } else {
        Ok(())
    }
}

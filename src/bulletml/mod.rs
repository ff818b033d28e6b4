//! Turns BulletML 0.21, Kenta Cho's XML language for bullet patterns, into a pattern file.
//!
//! The translation is step for step and keeps the original's numbers, so that it can be read and edited beside
//! it; `Units::BulletMl` gives those numbers their meaning. Where players of BulletML differ, the behaviour is
//! that of libBulletML 0.0.6, which most collections were written against.

mod convert;
mod formula;
mod grammar;
mod labels;
mod layout;
#[cfg(test)]
mod tests;
mod xml;

use std::ops::Range;

use roxmltree::Node;

use crate::source::Error;

/// Gives the text of a pattern file. `name` is what messages call the original.
///
/// An `entry` such as "left" names the entry pattern, in place of "main", and is the prefix of all the other
/// patterns, as in "left/top". It must have passed `source::check_prefix`.
pub fn import(name: &str, bytes: &[u8], entry: Option<&str>) -> Result<String, Error> {
    let text = xml::decode(name, bytes)?;
    let locate = |errors: Vec<XmlError>| -> Error {
        errors
            .into_iter()
            .take(MAX_ERRORS)
            .map(|error| Error::at(name, &text, error.bytes, error.message))
            .collect()
    };
    let markup = xml::blank_comments(&text);
    let document = xml::parse(&markup).map_err(|error| locate(vec![error]))?;
    let mut notes = grammar::check(&document).map_err(locate)?;
    if !document.descendants().any(labels::is_top) {
        notes.push("Nothing runs by itself, because no <action> has a label that starts with `top`.".into());
    }
    let patterns = convert::patterns(document.root_element(), entry).map_err(locate)?;
    Ok(layout::file(&notes, entry, &patterns))
}

/// The most errors, or notes, that one import gives.
const MAX_ERRORS: usize = 50;

/// A mistake at some bytes of the XML.
struct XmlError {
    bytes: Range<usize>,
    message: String,
}

impl XmlError {
    fn at(element: Node, message: impl Into<String>) -> Self {
        Self { bytes: element.range(), message: message.into() }
    }
}

fn tag<'a>(element: Node<'a, '_>) -> &'a str {
    element.tag_name().name()
}

fn children<'a, 'x>(parent: Node<'a, 'x>, name: &'static str) -> impl Iterator<Item = Node<'a, 'x>> {
    parent.children().filter(move |child| tag(*child) == name)
}

fn child<'a, 'x>(parent: Node<'a, 'x>, name: &'static str) -> Option<Node<'a, 'x>> {
    children(parent, name).next()
}

/// The end of a message about an unknown name.
fn suggestion<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    crate::source::nearest(name, known).map(|near| format!("; did you mean `{near}`?")).unwrap_or_default()
}

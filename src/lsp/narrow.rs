//! Narrows a diagnostic to the value that it is about.
//!
//! `check` reports a number that is out of range at the definition or cue that holds it, and quotes only that
//! one's first line. An editor would underline all of it, which for a boss is most of the screen.

use std::ops::Range;

use super::syntax::{Entry, Node, Tree};

/// Gives the value that the message names if it lies within `bytes`, or else the first line of `bytes`.
pub fn range(tree: &Tree, bytes: Range<usize>, message: &str) -> Range<usize> {
    let entries = tree.root.as_ref().map_or(&[][..], Node::entries);
    let value = field_and_value(message).and_then(|(field, value)| find(tree, entries, &bytes, field, value));
    let first_line = tree.text[bytes.clone()].find('\n').map_or(bytes.end, |length| bytes.start + length);
    value.unwrap_or(bytes.start..first_line)
}

/// Reads messages such as "`sway` is 99, but ..." and "sky.planet.size is 99, but ...".
fn field_and_value(message: &str) -> Option<(&str, f32)> {
    let (path, value) = message.split_once(", but must be")?.0.rsplit_once(" is ")?;
    Some((path.trim_end_matches('`').rsplit(['`', '.', ' ']).next()?, value.parse().ok()?))
}

fn find(
    tree: &Tree,
    entries: &[Entry],
    within: &Range<usize>,
    field: &str,
    value: f32,
) -> Option<Range<usize>> {
    let mut overlapping =
        entries.iter().filter(|entry| entry.bytes.start < within.end && within.start < entry.bytes.end);
    overlapping.find_map(|entry| {
        let is_named = entry.key.as_ref().is_some_and(|key| tree.source(key) == field);
        // The number may be one of a pair or a list.
        let mut numbers = [entry].into_iter().chain(entry.children()).filter_map(Entry::head);
        let number =
            is_named.then(|| numbers.find(|number| tree.source(number).parse() == Ok(value))).flatten();
        number
            .map(|number| number.bytes.clone())
            .or_else(|| find(tree, entry.children(), within, field, value))
    })
}

//! Which of BulletML's elements may stand where, and which of them libBulletML runs.
//!
//! libBulletML does not check a file against the DTD. Having run an element, it runs the next sibling, whatever
//! the parent is. So a `<repeat>` runs every step from its action onwards, and a `<fire>` every step from its
//! bullet onwards, and real files rely on that.

use roxmltree::{Document, Node};

use super::{MAX_ERRORS, XmlError, child, suggestion, tag};
use crate::source::limits;

/// The deepest nesting of elements. It leaves room for the brackets round a pattern within RON's limit.
const MAX_DEPTH: usize = limits::NESTING - 8;

/// The elements that do something when they are run.
const STEPS: &[&str] = &[
    "action",
    "actionRef",
    "fire",
    "fireRef",
    "bullet",
    "bulletRef",
    "repeat",
    "wait",
    "vanish",
    "changeDirection",
    "changeSpeed",
    "accel",
];
/// What a `<repeat>` starts at. The second is used only if there is none of the first.
pub const REPEAT_BODY: &[&str] = &["action", "actionRef"];
/// What a `<fire>` starts at, in the same way.
pub const FIRE_BODY: &[&str] = &["bullet", "bulletRef"];

/// Each element, the children of which it uses any number, and those of which it uses only the first.
const GRAMMAR: [(&str, &[&str], &[&str]); 20] = [
    ("bulletml", &["action", "bullet", "fire"], &[]),
    ("action", STEPS, &[]),
    ("bullet", &["action", "actionRef"], &["direction", "speed"]),
    ("fire", STEPS, &["direction", "speed"]),
    ("repeat", STEPS, &["times"]),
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

/// The child with the first of these names that has one.
pub fn first_of<'a, 'x>(parent: Node<'a, 'x>, names: &[&'static str]) -> Option<Node<'a, 'x>> {
    names.iter().find_map(|name| child(parent, name))
}

/// Refuses unknown elements. Gives a note for each known one that is out of place, and so has no effect.
pub fn check(document: &Document) -> Result<Vec<String>, Vec<XmlError>> {
    let root = document.root_element();
    if tag(root) != "bulletml" {
        return Err(vec![XmlError::at(
            root,
            format!("this is not BulletML: it begins with <{}>", tag(root)),
        )]);
    }
    let (mut errors, mut notes) = (Vec::new(), Vec::new());
    for element in root.descendants().filter(Node::is_element) {
        let name = tag(element);
        if element.ancestors().nth(MAX_DEPTH).is_some() {
            return Err(vec![XmlError::at(
                element,
                format!("elements are nested more than {MAX_DEPTH} deep"),
            )]);
        }
        let Some((_, many, once)) = GRAMMAR.iter().find(|(known, ..)| *known == name) else {
            let hint = suggestion(name, GRAMMAR.map(|(known, ..)| known));
            errors.push(XmlError::at(element, format!("unknown element <{name}>{hint}")));
            continue;
        };
        if let Err(message) = check_size(element, many.is_empty() && once.is_empty()) {
            errors.push(XmlError::at(element, message));
        }
        for child in unused_children(element, many, once).take(MAX_ERRORS - notes.len()) {
            let line = document.text_pos_at(child.range().start).row;
            notes.push(format!("The <{}> on line {line} has no effect in that <{name}>.", tag(child)));
        }
    }
    if errors.is_empty() { Ok(notes) } else { Err(errors) }
}

fn unused_children<'a, 'x>(
    parent: Node<'a, 'x>,
    many: &'static [&str],
    once: &'static [&str],
) -> impl Iterator<Item = Node<'a, 'x>> {
    let body = match tag(parent) {
        "repeat" => first_of(parent, REPEAT_BODY),
        "fire" => first_of(parent, FIRE_BODY),
        _ => None,
    };
    let runs_from = body.map_or(0, |body| body.range().start);
    let firsts: Vec<_> = once.iter().filter_map(|name| child(parent, name)).collect();
    parent.children().filter(Node::is_element).filter(move |child| {
        let runs = many.contains(&tag(*child)) && child.range().start >= runs_from;
        !runs && !firsts.contains(child)
    })
}

/// A bullet and its formulas are read again wherever it is fired, so they must be small.
fn check_size(element: Node, is_formula: bool) -> Result<(), String> {
    const LONGEST_FORMULA: usize = 2000;
    const MAX_IN_A_BULLET: usize = 64;
    let (name, mut inner) = (tag(element), element.children().filter(Node::is_element));
    if is_formula && inner.next().is_some() {
        Err(format!("<{name}> cannot hold other elements"))
    } else if is_formula && element.text().is_some_and(|text| text.len() > LONGEST_FORMULA) {
        Err(format!("a formula may be at most {LONGEST_FORMULA} characters long"))
    } else if name == "bullet" && inner.count() > MAX_IN_A_BULLET {
        Err(format!("a <bullet> may hold at most {MAX_IN_A_BULLET} elements"))
    } else {
        Ok(())
    }
}

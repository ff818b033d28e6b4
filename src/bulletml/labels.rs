//! Gives labelled elements their names as patterns. Actions, bullets and fires each have their own labels,
//! but patterns share one set of names.

use std::collections::{BTreeMap, BTreeSet};

use roxmltree::Node;

use super::formula::parameters_in;
use super::{suggestion, tag};
use crate::pattern::DEFAULT_ENTRY;

pub struct Definition<'a, 'x> {
    pub element: Node<'a, 'x>,
    pub name: String,
    /// The highest `$n` that it uses.
    pub parameters: usize,
}

pub struct Labels<'a, 'x> {
    /// These are in the order of the file.
    pub definitions: Vec<Definition<'a, 'x>>,
    /// The index in `definitions` for each tag and label. Of two with the same label, the later counts.
    index: BTreeMap<(&'a str, &'a str), usize>,
}

/// Whether it is one of the actions that the emitter runs.
pub fn is_top(element: Node) -> bool {
    tag(element) == "action" && element.attribute("label").is_some_and(|label| label.starts_with("top"))
}

fn target<'a>(reference: Node<'a, '_>) -> Option<(&'a str, &'a str)> {
    Some((tag(reference).strip_suffix("Ref")?, reference.attribute("label")?))
}

impl<'a, 'x> Labels<'a, 'x> {
    /// Every name begins with `prefix`.
    pub fn collect(root: Node<'a, 'x>, prefix: &str) -> Self {
        let referred_to: BTreeSet<_> = root.descendants().filter_map(target).collect();
        let mut labels = Self { definitions: Vec::new(), index: BTreeMap::new() };
        let mut taken = BTreeSet::from([DEFAULT_ENTRY.to_owned()]);
        for element in
            root.descendants().filter(|element| matches!(tag(*element), "action" | "bullet" | "fire"))
        {
            let Some(label) = element.attribute("label") else { continue };
            let key = (tag(element), label);
            if element.parent() == Some(root) || is_top(element) || referred_to.contains(&key) {
                let mut name = sanitise(label);
                while name.is_empty() || !taken.insert(name.clone()) {
                    name += &format!("_{}", labels.definitions.len());
                }
                labels.index.insert(key, labels.definitions.len());
                let parameters = parameters_in(element).max().unwrap_or(0);
                labels.definitions.push(Definition { element, name: format!("{prefix}{name}"), parameters });
            }
        }
        labels
    }

    pub fn definition_at(&self, element: Node) -> Option<&Definition<'a, 'x>> {
        let start = |element: Node| element.range().start;
        let index = self.definitions.binary_search_by_key(&start(element), |it| start(it.element));
        self.definitions.get(index.ok()?)
    }

    /// What an `actionRef`, `bulletRef` or `fireRef` refers to.
    pub fn resolve(&self, reference: Node<'a, 'x>) -> Result<&Definition<'a, 'x>, String> {
        let (kind, label) = target(reference).ok_or_else(|| format!("<{}> needs a label", tag(reference)))?;
        self.index.get(&(kind, label)).map(|index| &self.definitions[*index]).ok_or_else(|| {
            let known = self.index.keys().filter(|(other, _)| *other == kind).map(|(_, label)| *label);
            format!("no <{kind}> has the label `{label}`{}", suggestion(label, known))
        })
    }
}

/// Shortens a label, and replaces the characters that have a meaning in a call, a string or a prefix.
fn sanitise(label: &str) -> String {
    const LONGEST: usize = 48;
    let safe =
        |character: char| if character.is_alphanumeric() || character == '-' { character } else { '_' };
    label.chars().take(LONGEST).map(safe).collect()
}

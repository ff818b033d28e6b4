//! The parts of a level that play never reads. A replay's level is loaded without those that this release no
//! longer understands, so that a change to a look or a song cannot cost anybody a replay.

use std::ops::Range;

use super::COSMETIC_SECTIONS;
use super::document::{Document, Node};
use crate::source::{Bundle, Span};

/// The tables whose definitions must stay, since others name them, but whose every field has a default.
const TABLES: [&str; 4] = ["looks", "materials", "skins", "waters"];
const CUES: [&str; 6] = ["Look", "Camera", "Music", "Title", "Hint", "Water"];

/// Removes the smallest cosmetic part round each fault. Gives `None` if there is no such part.
pub fn remove_faulty(bundle: &Bundle, faults: &[Span]) -> Option<Bundle> {
    let mended = edit(bundle, |file, parts| {
        let faults = faults.iter().filter(|fault| fault.file() == file);
        faults.flat_map(|fault| parts.round(&fault.bytes())).collect()
    });
    (mended != *bundle).then_some(mended)
}

pub fn remove_all(bundle: &Bundle) -> Bundle {
    edit(bundle, |_, parts| parts.all())
}

fn edit(bundle: &Bundle, choose: impl Fn(crate::source::FileId, &Parts) -> Vec<Range<usize>>) -> Bundle {
    bundle.files().chain([bundle.tuning()]).fold(bundle.clone(), |edited, file| {
        let mut document = Document { text: bundle.text(file).to_owned() };
        let root = Node::parse(&document.text);
        let parts = if file == bundle.tuning() { Parts::of_tuning(&root) } else { Parts::of_level(&root) };
        choose(file, &parts).into_iter().for_each(|bytes| document.blank(bytes));
        edited.with_text(file, document.text)
    })
}

struct Parts<'a> {
    /// Nodes that can lose any of their fields.
    emptiable: Vec<&'a Node>,
    /// Nodes that can go as a whole.
    removable: Vec<&'a Node>,
}

impl<'a> Parts<'a> {
    fn of_level(root: &'a Node) -> Self {
        let cues = ["timeline", "sections"]
            .into_iter()
            .flat_map(|list| root.select(list))
            .flat_map(Node::descendants);
        let cues = cues.filter(|node| node.tag.as_deref().is_some_and(|tag| CUES.contains(&tag)));
        let lamps = root.descendants().into_iter().filter(|node| node.key.as_deref() == Some("lamp"));
        Self {
            emptiable: TABLES.iter().flat_map(|table| root.select(&format!("{table}.*"))).collect(),
            removable: root.select("songs.*").into_iter().chain(cues).chain(lamps).collect(),
        }
    }

    fn of_tuning(root: &'a Node) -> Self {
        let emptiable = COSMETIC_SECTIONS.iter().flat_map(|section| root.select(section)).collect();
        Self { emptiable, removable: root.select("feedback.*") }
    }

    fn all(&self) -> Vec<Range<usize>> {
        let fields = self.emptiable.iter().flat_map(|node| &node.children);
        fields.chain(self.removable.iter().copied()).map(|node| node.whole.clone()).collect()
    }

    /// The innermost field that holds the fault, or failing that the whole part.
    fn round(&self, fault: &Range<usize>) -> Vec<Range<usize>> {
        let holds = |node: &&Node| node.whole.start <= fault.start && fault.end <= node.whole.end;
        let innermost_field = |part: &'a Node| {
            let below = part.children.iter().flat_map(Node::descendants);
            below.filter(holds).rfind(|node| node.key.is_some())
        };
        let nodes =
            match (self.emptiable.iter().copied().find(holds), self.removable.iter().copied().find(holds)) {
                (Some(part), _) => {
                    innermost_field(part).map_or(part.children.iter().collect(), |field| vec![field])
                }
                (_, Some(part)) => vec![innermost_field(part).unwrap_or(part)],
                (None, None) => Vec::new(),
            };
        nodes.into_iter().map(|node| node.whole.clone()).collect()
    }
}

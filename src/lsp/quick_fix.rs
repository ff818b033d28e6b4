//! Turns a diagnostic's "did you mean" into an edit that the editor can apply.

use std::collections::BTreeMap;

use super::protocol::{CodeAction, Position, Reported, TextEdit, Uri, WorkspaceEdit};
use super::workspace::View;

pub fn for_all(view: &View, uri: &Uri, diagnostics: &[Reported]) -> Vec<CodeAction> {
    let action = |reported: &Reported| {
        let (wrong, right) = misspelling(&reported.message)?;
        // Neovim 0.7 hands columns back as bytes, which puts the range too far to the right. So this looks back
        // along the line from the range's end.
        let line = view.lines.offset(Position { character: 0, ..reported.range.start });
        let start = line + view.tree.text.get(line..view.lines.offset(reported.range.end))?.rfind(wrong)?;
        let edit =
            TextEdit { range: view.lines.range(start..start + wrong.len()), new_text: right.to_owned() };
        let edit = WorkspaceEdit { changes: BTreeMap::from([(uri.clone(), [edit])]) };
        Some(CodeAction { title: format!("Change to `{right}`"), kind: "quickfix", is_preferred: true, edit })
    };
    diagnostics.iter().filter_map(action).collect()
}

/// The word that a message quotes first, and the one that its help suggests. Paths are in double quotes, and
/// all else in backticks.
fn misspelling(message: &str) -> Option<(&str, &str)> {
    let (problem, suggestion) = message.split_once("did you mean ")?;
    let quote = suggestion.chars().next()?;
    Some((problem.split(quote).nth(1)?, suggestion.split(quote).nth(1)?))
}

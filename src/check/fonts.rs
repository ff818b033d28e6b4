//! Warns of text that a level shows and that no font on this machine can draw.

use std::path::Path;

use crate::source::lexer::{self, Kind, Token};
use crate::source::{Bundle, Diagnostic, FileId, Span};
use crate::ui;

/// Each warning searches the system's fonts, and more than this would tell the author nothing new.
const MAX_WARNINGS: usize = 20;
/// A warning lists at most this many characters.
const MAX_LISTED: usize = 12;

pub fn warnings(bundle: &Bundle) -> Vec<Diagnostic> {
    let root = bundle.root();
    let file_name = Path::new(bundle.name(root)).file_stem().unwrap_or_default().to_string_lossy();
    let in_name = warning(bundle, Span::start_of(root), &file_name, "the file's name");
    let shown = bundle.files().flat_map(|file| shown_strings(bundle, file));
    let in_text = shown.filter_map(|(span, text)| warning(bundle, span, &text, "this text"));
    in_name.into_iter().chain(in_text).take(MAX_WARNINGS).collect()
}

fn warning(bundle: &Bundle, span: Span, text: &str, what: &str) -> Option<Diagnostic> {
    let missing = ui::missing_characters(text);
    let first = *missing.first()?;
    let listed: String = missing.into_iter().take(MAX_LISTED).collect();
    let message = format!("no font on this machine has `{listed}`, so {what} will show empty boxes");
    let help = format!("install a font that has U+{:04X}; players need one too", u32::from(first));
    Some(Diagnostic::warning(message).at(bundle.place(span)).with_help(help))
}

/// The strings of `Title` and `Hint`, and the `name` of the level and of each boss. Going by tokens gives their
/// places, and finds them in a file that does not load.
fn shown_strings(bundle: &Bundle, file: FileId) -> Vec<(Span, String)> {
    let text = bundle.text(file);
    let (mut shown, mut previous) = (Vec::new(), ["", ""]);
    // What stands before each open bracket. A `Look` has a `name` too, but that is a reference.
    let mut openers = Vec::new();
    for token in lexer::tokens(text) {
        let Token { kind, ref bytes } = token;
        match (kind, previous) {
            (Kind::Open, [_, opener]) => openers.push(opener),
            (Kind::Close, _) => _ = openers.pop(),
            (Kind::Text, ["Title" | "Hint", "("] | ["name", ":"]) if openers.last() != Some(&"Look") => {
                shown.extend(token.string(text).map(|string| (Span::new(file, bytes.clone()), string)));
            }
            _ => {}
        }
        previous = [previous[1], token.text(text)];
    }
    shown
}

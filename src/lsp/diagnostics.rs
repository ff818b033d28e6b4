//! Runs `check` on the open documents after each edit, and publishes what has changed.

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::mpsc::Receiver;
use std::time::Duration;

use lsp_server::Notification;
use serde_json::json;

use super::narrow;
use super::protocol::{Diagnostic, Location, Range, Related, Uri, severity};
use super::syntax::Tree;
use super::text::Lines;
use super::workspace::Workspace;
use crate::check;
use crate::source::{self, Bundle, Place, Severity};

/// Edits that follow each other this closely, as in a paste or a macro, are checked as one.
const SETTLE: Duration = Duration::from_millis(30);

/// Checks the latest state of the workspace until the sender is dropped.
pub fn publish_each(states: &Receiver<Workspace>, send: impl Fn(Notification)) {
    let mut checker = Checker::default();
    let mut published = BTreeMap::new();
    while let Ok(mut workspace) = states.recv() {
        while let Ok(later) = states.recv_timeout(SETTLE) {
            workspace = later;
        }
        let mut found = checker.check(&workspace);
        // An editor keeps a file's diagnostics until it is sent an empty list.
        for uri in workspace.documents.keys().chain(published.keys()) {
            found.entry(uri.clone()).or_default();
        }
        for (uri, diagnostics) in found {
            let latest = (workspace.documents.get(&uri).and_then(|document| document.version), diagnostics);
            if published.get(&uri) != Some(&latest) {
                let mut params = json!({"uri": uri, "diagnostics": latest.1});
                if let Some(version) = latest.0 {
                    params["version"] = version.into();
                }
                send(Notification::new("textDocument/publishDiagnostics".into(), params));
                published.insert(uri, latest);
            }
        }
    }
}

/// Remembers each root's text and what was found in it, so that an edit checks only the levels that it touches.
#[derive(Default)]
struct Checker {
    checked: BTreeMap<PathBuf, (Option<Bundle>, Vec<source::Diagnostic>)>,
}

impl Checker {
    fn check(&mut self, workspace: &Workspace) -> BTreeMap<Uri, Vec<Diagnostic>> {
        let roots: BTreeSet<_> = workspace.unsaved.keys().map(|path| workspace.root_of(path)).collect();
        let mut before = std::mem::take(&mut self.checked);
        let mut found: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for root in roots {
            let bundle = Bundle::open_unsaved(&root, &workspace.unsaved).ok();
            let diagnostics = match before.remove(&root) {
                Some((old, diagnostics)) if old.is_some() && old == bundle => diagnostics,
                _ => check::file(&root, &workspace.unsaved).diagnostics,
            };
            let files = Files::new(workspace, &root, bundle.as_ref());
            for (uri, diagnostic) in diagnostics.iter().map(|diagnostic| files.convert(diagnostic)) {
                // Two levels may include the same file.
                let list = found.entry(uri).or_default();
                if !list.contains(&diagnostic) {
                    list.push(diagnostic);
                }
            }
            self.checked.insert(root, (bundle, diagnostics));
        }
        found
    }
}

/// A level's files, by the names that diagnostics call them.
struct Files<'a> {
    workspace: &'a Workspace,
    root: &'a Path,
    by_name: BTreeMap<&'a str, File<'a>>,
}

struct File<'a> {
    /// An embedded file has none.
    path: Option<&'a Path>,
    text: &'a str,
    /// Only a file with diagnostics is parsed.
    parsed: OnceCell<(Tree<'a>, Lines<'a>)>,
}

impl<'a> Files<'a> {
    fn new(workspace: &'a Workspace, root: &'a Path, bundle: Option<&'a Bundle>) -> Self {
        let files = bundle.into_iter().flat_map(|bundle| {
            bundle.files().map(|file| {
                (
                    bundle.name(file),
                    File { path: bundle.path(file), text: bundle.text(file), parsed: OnceCell::new() },
                )
            })
        });
        Self { workspace, root, by_name: files.collect() }
    }

    fn convert(&self, found: &source::Diagnostic) -> (Uri, Diagnostic) {
        let mut message = found.message.clone();
        message.extend(found.help.as_ref().map(|help| format!("\nhelp: {help}")));
        let mut related: Vec<_> =
            found.related.iter().map(|(label, place)| (label.as_str(), place)).collect();
        let editable = found
            .place
            .as_ref()
            .filter(|place| self.by_name.get(place.file.as_str()).is_some_and(|file| file.path.is_some()));
        // What a level breaks in one of the game's own files is shown at the top of that level.
        if let (None, Some(place)) = (editable, &found.place) {
            message = format!("{place}: {message}");
            related.push(("it is found here", place));
        }
        let top = || Location { uri: self.workspace.uri(self.root), range: Range::default() };
        let Location { uri, range } =
            editable.and_then(|place| self.locate(place, &found.message)).unwrap_or_else(top);
        let link = |(label, place): (&str, _)| {
            Some(Related { location: self.locate(place, label)?, message: label.to_owned() })
        };
        let severity = match found.severity {
            Severity::Error => severity::ERROR,
            Severity::Warning => severity::WARNING,
        };
        let related_information = related.into_iter().filter_map(link).collect();
        (uri, Diagnostic { range, severity, source: "facetfall", message, related_information })
    }

    fn locate(&self, place: &Place, message: &str) -> Option<Location> {
        let file = self.by_name.get(place.file.as_str())?;
        let (tree, lines) = file.parsed.get_or_init(|| (Tree::parse(file.text), Lines::new(file.text)));
        // `check` reads the disk again, where the file may have changed in the meantime.
        file.text.get(place.bytes.clone())?;
        let range = lines.range(narrow::range(tree, place.bytes.clone(), message));
        Some(Location { uri: self.workspace.file_uri(file.path, &place.file)?, range })
    }
}

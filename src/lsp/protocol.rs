//! The few structures of the Language Server Protocol that the server uses. The crates that hold all of the
//! protocol's types derive serde for hundreds of them, which every build of the game would have to wait for.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Position {
    /// Lines count from 0.
    pub line: usize,
    /// Columns count UTF-16 code units, from 0.
    pub character: usize,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Range {
    pub start: Position,
    pub end: Position,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Location {
    pub uri: Uri,
    pub range: Range,
}

/// The parameters of every request and notification about one document, each of which fills in its own part.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct DocumentParams {
    pub text_document: Document,
    #[serde(default)]
    pub position: Position,
    #[serde(default)]
    pub content_changes: Vec<Change>,
    #[serde(default)]
    pub context: RequestContext,
}

#[derive(Deserialize)]
pub struct Document {
    pub uri: Uri,
    pub version: Option<i32>,
    pub text: Option<String>,
}

/// The server asks for the whole text with each change.
#[derive(Deserialize)]
pub struct Change {
    pub text: String,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct RequestContext {
    pub include_declaration: bool,
    pub diagnostics: Vec<Reported>,
}

/// A diagnostic as the editor hands it back.
#[derive(Deserialize)]
pub struct Reported {
    pub range: Range,
    pub message: String,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Diagnostic {
    pub range: Range,
    pub severity: u8,
    pub source: &'static str,
    pub message: String,
    pub related_information: Vec<Related>,
}

pub mod severity {
    pub const ERROR: u8 = 1;
    pub const WARNING: u8 = 2;
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Related {
    pub location: Location,
    pub message: String,
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct CompletionItem {
    pub label: String,
    pub kind: u8,
    pub detail: String,
    pub documentation: Markdown,
    pub sort_text: String,
    pub insert_text_format: u8,
    pub text_edit: TextEdit,
}

pub mod item_kind {
    pub const FUNCTION: u8 = 3;
    pub const FIELD: u8 = 5;
    pub const VARIABLE: u8 = 6;
    pub const VALUE: u8 = 12;
    pub const FILE: u8 = 17;
    pub const REFERENCE: u8 = 18;
    pub const ENUM_MEMBER: u8 = 20;
    pub const STRUCT: u8 = 22;
}

pub mod text_format {
    pub const PLAIN: u8 = 1;
    pub const SNIPPET: u8 = 2;
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct TextEdit {
    pub range: Range,
    pub new_text: String,
}

#[derive(Debug, Serialize)]
#[serde(tag = "kind", rename = "markdown")]
pub struct Markdown {
    pub value: String,
}

#[derive(Debug, Serialize)]
pub struct Hover {
    pub contents: Markdown,
    pub range: Range,
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct SignatureHelp {
    pub signatures: [Signature; 1],
    pub active_parameter: usize,
}

#[derive(Debug, Serialize)]
pub struct Signature {
    pub label: String,
    pub documentation: Markdown,
    pub parameters: Vec<Parameter>,
}

#[derive(Debug, Serialize)]
pub struct Parameter {
    /// Its start and end in the signature's label, in UTF-16 code units.
    pub label: [usize; 2],
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct CodeAction {
    pub title: String,
    pub kind: &'static str,
    pub is_preferred: bool,
    pub edit: WorkspaceEdit,
}

#[derive(Debug, Serialize)]
pub struct WorkspaceEdit {
    pub changes: BTreeMap<Uri, [TextEdit; 1]>,
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Symbol {
    pub name: String,
    pub kind: u8,
    pub range: Range,
    pub selection_range: Range,
    pub children: Vec<Symbol>,
}

pub mod symbol_kind {
    pub const NAMESPACE: u8 = 3;
    pub const OBJECT: u8 = 19;
    pub const EVENT: u8 = 24;
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Uri(pub String);

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b':').remove(b'-').remove(b'.').remove(b'_').remove(b'~');

impl Uri {
    pub fn from_path(path: &Path) -> Self {
        let mut path = path.to_string_lossy().into_owned();
        if cfg!(windows) {
            // Resolving links gives a path of the form `\\?\C:\folder` or `\\?\UNC\host\folder`.
            path = path.replace(r"\\?\UNC", r"\").replace(r"\\?\", "").replace('\\', "/");
        }
        let lead = ["file:///", "file://", "file:"][path.bytes().take(2).take_while(|c| *c == b'/').count()];
        Self(format!("{lead}{}", utf8_percent_encode(&path, ESCAPED)))
    }

    /// Gives nothing for a document that is not a file, such as an editor's untitled one.
    pub fn to_path(&self) -> Option<PathBuf> {
        let path = percent_decode_str(self.0.strip_prefix("file:")?).decode_utf8().ok()?;
        let local = path.strip_prefix("//localhost").or(path.strip_prefix("//"));
        let path = local.filter(|local| local.starts_with('/')).unwrap_or(&path);
        let has_drive = cfg!(windows) && path.starts_with('/') && path.as_bytes().get(2) == Some(&b':');
        Some(path[usize::from(has_drive)..].into())
    }
}

//! The language server, `facetfall lsp`. `docs/editors.md` is its manual.
//!
//! Diagnostics are those of `check`, found on a thread of their own (`diagnostics`). Requests have to work on
//! text that does not parse, so they take another way: `syntax` builds a tree of whatever is there, `cursor`
//! follows that tree and the format's `schema` to the position, and `completion`, `hover` and `navigation`
//! answer from what belongs there and from the `names` that the level defines.

mod completion;
mod cursor;
mod describe;
mod diagnostics;
mod formula;
mod hover;
mod names;
mod narrow;
mod navigation;
mod protocol;
mod quick_fix;
mod schema;
mod signature;
mod snippet;
mod syntax;
#[cfg(test)]
mod tests;
mod text;
mod tokens;
mod workspace;

use std::path::PathBuf;
use std::sync::mpsc;
use std::{io, thread};

use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, json};

use protocol::DocumentParams;
use workspace::{View, Workspace};

/// Checking recurses as deeply as it does under `facetfall check`, so it gets the stack of a main thread.
const CHECK_STACK_BYTES: usize = 8 << 20;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("the editor broke the language server protocol: {0}")]
    Protocol(#[from] lsp_server::ProtocolError),
    #[error("the connection to the editor failed: {0}")]
    Io(#[from] io::Error),
    #[error("the editor went away without shutting the language server down")]
    Disconnected,
    #[error("the thread that checks files has stopped")]
    CheckStopped,
}

/// Serves one editor on standard input and output. Copies of shipped files are written to `shipped_folder`,
/// for the editor to jump into.
pub fn serve(shipped_folder: PathBuf) -> Result<(), Error> {
    let (connection, threads) = Connection::stdio();
    let result = run(connection, shipped_folder);
    // After any other error the input may still be open, and its thread would never end.
    if matches!(result, Ok(()) | Err(Error::Disconnected)) {
        threads.join()?;
    }
    result
}

fn run(connection: Connection, shipped_folder: PathBuf) -> Result<(), Error> {
    let (id, client) = connection.initialize_start()?;
    connection.initialize_finish(id, introduction())?;
    let supports = |capability| client["capabilities"].pointer(capability) == Some(&json!(true));
    let mut server = Server {
        workspace: Workspace::new(shipped_folder),
        snippets: supports("/textDocument/completion/completionItem/snippetSupport"),
    };
    let send = |message: Message| {
        connection.sender.send(message).map_err(|_| io::Error::from(io::ErrorKind::BrokenPipe))
    };
    if supports("/workspace/didChangeWatchedFiles/dynamicRegistration") {
        send(watch_request().into())?;
    }

    let (edits, pending) = mpsc::channel();
    let sender = connection.sender.clone();
    thread::Builder::new().name("check".into()).stack_size(CHECK_STACK_BYTES).spawn(move || {
        diagnostics::publish_each(&pending, |notification| _ = sender.send(notification.into()));
    })?;

    for message in &connection.receiver {
        match message {
            Message::Request(request) if connection.handle_shutdown(&request)? => return Ok(()),
            Message::Request(request) => send(server.answer(request).into())?,
            Message::Notification(notification) => {
                if server.take_notice(notification) {
                    edits.send(server.workspace.clone()).map_err(|_| Error::CheckStopped)?;
                }
            }
            Message::Response(_) => {}
        }
    }
    Err(Error::Disconnected)
}

fn introduction() -> Value {
    const WHOLE_TEXT: u8 = 1;
    json!({
        "serverInfo": {"name": "facetfall", "version": env!("CARGO_PKG_VERSION")},
        "capabilities": {
            "textDocumentSync": {"openClose": true, "change": WHOLE_TEXT, "save": true},
            "completionProvider": {"triggerCharacters": ["\"", "(", "[", "/"]},
            "hoverProvider": true,
            "signatureHelpProvider": {"triggerCharacters": ["(", ","]},
            "codeActionProvider": true,
            "definitionProvider": true,
            "referencesProvider": true,
            "documentSymbolProvider": true,
        },
    })
}

/// Asks to be told when an include changes outside the editor.
fn watch_request() -> Request {
    let watch = json!({
        "id": "includes",
        "method": "workspace/didChangeWatchedFiles",
        "registerOptions": {"watchers": [{"globPattern": "**/*.ron"}]},
    });
    Request::new(0.into(), "client/registerCapability".into(), json!({"registrations": [watch]}))
}

struct Server {
    workspace: Workspace,
    /// Whether the editor can fill in a completion's placeholders.
    snippets: bool,
}

impl Server {
    fn answer(&self, Request { id, method, params }: Request) -> Response {
        type Handler = fn(&Server, &View, &DocumentParams) -> Value;
        let handler: Handler = match method.as_str() {
            "textDocument/completion" => |server, view, _| json!(completion::at(view, server.snippets)),
            "textDocument/hover" => |_, view, _| json!(hover::at(view)),
            "textDocument/signatureHelp" => |_, view, _| json!(signature::at(view)),
            "textDocument/codeAction" => |_, view, params| {
                json!(quick_fix::for_all(view, &params.text_document.uri, &params.context.diagnostics))
            },
            "textDocument/definition" => |_, view, _| json!(navigation::definition(view)),
            "textDocument/references" => {
                |_, view, params| json!(navigation::references(view, params.context.include_declaration))
            }
            "textDocument/documentSymbol" => |_, view, _| json!(navigation::symbols(view)),
            _ => {
                let message = format!("{method} is not supported");
                return Response::new_err(id, ErrorCode::MethodNotFound as i32, message);
            }
        };
        match serde_json::from_value::<DocumentParams>(params) {
            Ok(params) => {
                let view = self.workspace.view(&params.text_document.uri, params.position);
                Response::new_ok(id, view.map(|view| handler(self, &view, &params)))
            }
            Err(cause) => Response::new_err(id, ErrorCode::InvalidParams as i32, cause.to_string()),
        }
    }

    /// Says whether the diagnostics may have changed.
    fn take_notice(&mut self, Notification { method, params }: Notification) -> bool {
        let Ok(DocumentParams { text_document: document, mut content_changes, .. }) =
            serde_json::from_value(params)
        else {
            return method == "workspace/didChangeWatchedFiles";
        };
        match (method.as_str(), content_changes.pop().map(|change| change.text).or(document.text)) {
            ("textDocument/didOpen" | "textDocument/didChange", Some(text)) => {
                self.workspace.set(document.uri, document.version, &text);
            }
            ("textDocument/didClose", _) => self.workspace.close(&document.uri),
            ("textDocument/didSave", _) => {}
            _ => return false,
        }
        true
    }
}

//! The protocol, through a connection in memory.

use std::fs;
use std::path::Path;
use std::thread::{self, JoinHandle};
use std::time::Duration;

use lsp_server::{Connection, Message, Notification, Request, ResponseError};
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::lsp::protocol::Uri;
use crate::lsp::{Error, run};

struct Editor {
    folder: TempDir,
    connection: Connection,
    server: JoinHandle<Result<(), Error>>,
}

impl Editor {
    fn start() -> Self {
        let (folder, (connection, theirs)) = (TempDir::new().unwrap(), Connection::memory());
        fs::create_dir_all(folder.path().join("my/own/parts")).unwrap();
        let data = folder.path().join("data");
        let editor = Self { folder, connection, server: thread::spawn(move || run(theirs, data)) };
        editor.request("initialize", json!({"capabilities": {}})).unwrap();
        editor.notify("initialized", json!({}));
        editor
    }

    fn path(&self, name: &str) -> std::path::PathBuf {
        self.folder.path().canonicalize().unwrap().join("my/own").join(name)
    }

    fn uri(&self, name: &str) -> Uri {
        Uri::from_path(&self.path(name))
    }

    fn notify(&self, method: &str, params: Value) {
        self.connection.sender.send(Notification::new(method.into(), params).into()).unwrap();
    }

    fn open(&self, uri: &Uri, text: &str) {
        self.notify(
            "textDocument/didOpen",
            json!({"textDocument": {"uri": uri, "version": 1, "text": text}}),
        );
    }

    fn wait<T>(&self, wanted: impl Fn(Message) -> Option<T>) -> T {
        let next =
            || self.connection.receiver.recv_timeout(Duration::from_secs(60)).expect("the server went quiet");
        std::iter::repeat_with(next).find_map(wanted).unwrap()
    }

    fn request(&self, method: &str, params: Value) -> Result<Value, ResponseError> {
        self.connection.sender.send(Request::new(1.into(), method.into(), params).into()).unwrap();
        self.wait(|message| {
            if let Message::Response(response) = message { Some(response.response_result) } else { None }
        })
    }

    /// Waits until a file has this many diagnostics.
    fn diagnostics(&self, uri: &Uri, count: usize) -> Vec<Value> {
        self.wait(|message| match message {
            Message::Notification(Notification { params, .. }) if params["uri"] == uri.0 => {
                params["diagnostics"].as_array().filter(|list| list.len() == count).cloned()
            }
            _ => None,
        })
    }
}

fn range(line: usize, start: usize, end: usize) -> Value {
    json!({"start": {"line": line, "character": start}, "end": {"line": line, "character": end}})
}

#[test]
fn diagnostics_follow_the_unsaved_text_of_a_level_and_of_its_include() {
    let editor = Editor::start();
    let (level, part) = (editor.uri("level.ron"), editor.uri("parts/a.ron"));
    fs::write(editor.path("parts/a.ron"), "(version: 1)").unwrap();
    editor.open(&level, "(version: 1, include: [\"parts/a.ron\"],\r\n/*😀é*/timeline: [Section(\"intro\")])");
    let [unknown] = &editor.diagnostics(&level, 1)[..] else { unreachable!() };
    assert_eq!((&unknown["range"], &unknown["severity"]), (&range(1, 26, 33), &json!(1)));
    assert!(unknown["message"].as_str().unwrap().contains("`intro`"));

    editor.open(&part, "(version: 1, sections: {\"intro\": [Music(\"dwan\")]})");
    editor.diagnostics(&level, 0);
    let misspelt = editor.diagnostics(&part, 1).remove(0);
    assert_eq!(misspelt["range"], range(0, 40, 46));
    assert!(misspelt["message"].as_str().unwrap().contains("did you mean `dawn`?"));

    editor.notify("textDocument/didClose", json!({"textDocument": {"uri": part}}));
    editor.diagnostics(&level, 1);
    editor.diagnostics(&part, 0);

    fs::write(editor.path("parts/a.ron"), "(version: 1, sections: {\"intro\": []})").unwrap();
    editor.notify("workspace/didChangeWatchedFiles", json!({"changes": []}));
    editor.diagnostics(&level, 0);
}

#[test]
fn a_clash_of_includes_is_a_warning_that_links_to_the_other_place() {
    let editor = Editor::start();
    for name in ["a", "b"] {
        let text = format!("(version: 1, sections: {{\"core\": [Hint(\"{name}\")]}})");
        fs::write(editor.path(&format!("{name}.ron")), text).unwrap();
    }
    editor.open(&editor.uri("level.ron"), r#"(version: 1, include: ["a.ron", "b.ron"], timeline: [])"#);
    let warning = editor.diagnostics(&editor.uri("b.ron"), 1).remove(0);
    assert_eq!(warning["severity"], 2);
    assert_eq!(
        warning["relatedInformation"][0]["location"],
        json!({"uri": editor.uri("a.ron"), "range": range(0, 24, 30)})
    );
}

#[test]
fn a_number_out_of_range_is_underlined_alone() {
    let editor = Editor::start();
    let level = "(version: 1, looks: {\"a\": (sun: (heading: 9),\n sky: (planet: (size: 9, heading: 999)))},
timeline: [Meteors(\ncount: 30, radius: (2, 30))])";
    editor.open(&editor.uri("level.ron"), level);
    let ranges: Vec<_> =
        editor.diagnostics(&editor.uri("level.ron"), 2).iter().map(|each| each["range"].clone()).collect();
    assert_eq!(ranges, [range(1, 34, 37), range(3, 23, 25)]);
}

#[test]
fn each_suggestion_is_a_quick_fix() {
    let (editor, uri) = (Editor::start(), Uri("untitled:1".into()));
    let level = r#"(version: 1, include: ["shared/enemis.ron"], patterns: {"a": [Fier(sped: "1 + rnak")]})"#;
    editor.open(&uri, level);
    let params =
        json!({"textDocument": {"uri": uri}, "context": {"diagnostics": editor.diagnostics(&uri, 4)}});
    let mut mended = level.to_owned();
    for action in editor.request("textDocument/codeAction", params).unwrap().as_array().unwrap().iter().rev()
    {
        let edit = &action["edit"]["changes"][&uri.0][0];
        let [start, end] =
            ["start", "end"].map(|end| edit["range"][end]["character"].as_u64().unwrap() as usize);
        mended.replace_range(start..end, edit["newText"].as_str().unwrap());
    }
    assert_eq!(
        mended,
        r#"(version: 1, include: ["shared/enemies.ron"], patterns: {"a": [Fire(speed: "1 + rank")]})"#
    );
}

#[test]
fn songs_and_untitled_documents_are_checked_too() {
    let (editor, untitled) = (Editor::start(), Uri("untitled:Untitled-1".into()));
    editor.open(&untitled, "(version: 1, timeline: [Boss(\"x\")])");
    assert_eq!(editor.diagnostics(&untitled, 1)[0]["range"], range(0, 29, 32));
    let song =
        r#"(bpm: 900, tracks: {"kick": (notes: "x...")}, sections: {"a": (play: "kick")}, repeat: "a")"#;
    editor.open(&editor.uri("song.ron"), song);
    assert_eq!(editor.diagnostics(&editor.uri("song.ron"), 1)[0]["range"], range(0, 6, 9));
}

#[test]
fn bad_requests_get_errors_and_the_server_goes_on_until_it_is_shut_down() {
    let editor = Editor::start();
    assert_eq!(editor.request("textDocument/rename", json!({})).unwrap_err().code, -32601);
    assert_eq!(editor.request("textDocument/hover", json!({"position": 3})).unwrap_err().code, -32602);
    editor.notify("textDocument/didChange", json!(7));
    let never_opened =
        json!({"textDocument": {"uri": editor.uri("a.ron")}, "position": {"line": 9, "character": 9}});
    assert_eq!(editor.request("textDocument/hover", never_opened).unwrap(), Value::Null);
    editor.request("shutdown", Value::Null).unwrap();
    editor.notify("exit", Value::Null);
    editor.server.join().unwrap().unwrap();

    let Editor { connection, server, .. } = Editor::start();
    drop(connection);
    assert!(matches!(server.join().unwrap(), Err(Error::Disconnected)));
}

#[test]
#[cfg(unix)]
fn paths_and_addresses_convert_both_ways() {
    let (path, uri) = (Path::new("/my lévels/#1.ron"), Uri("file:///my%20l%C3%A9vels/%231.ron".into()));
    assert_eq!((Uri::from_path(path), uri.to_path().unwrap().as_path()), (uri.clone(), path));
    assert_eq!(Uri("file://localhost/a.ron".into()).to_path().unwrap(), Path::new("/a.ron"));
    assert_eq!(Uri("untitled:1".into()).to_path(), None);
}

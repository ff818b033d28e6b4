//! The commands that need no window, through the real binary, each run from an empty folder.

mod authoring;
// Only Linux lets a variable move the player's folders.
#[cfg(target_os = "linux")]
mod doctor;
mod editor;
mod picture;
mod replay;
mod simulate;
mod sound;

use std::path::Path;
use std::process::{Command, Output};

use serde_json::Value;

fn facetfall(folder: &Path, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_facetfall"));
    command.current_dir(folder).args(arguments.split_whitespace());
    command
}

fn run(folder: &Path, arguments: &str) -> Output {
    facetfall(folder, arguments).output().unwrap()
}

/// What a run that must succeed has printed.
fn json(output: Output) -> Value {
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

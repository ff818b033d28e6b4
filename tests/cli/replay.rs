//! Recording and verifying through the real binary.

use std::fs;
use std::process::Output;

use tempfile::tempdir;

use crate::{facetfall, json};

const LEVEL: &str = include_str!("../data/skirmish.ron");
const STORED: &[u8] = include_bytes!("../data/skirmish.replay");

/// With no display and a backend that finds no adapter, in a folder that holds only the replay.
fn verify(replay: &[u8]) -> Output {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("run.replay"), replay).unwrap();
    let mut command = facetfall(folder.path(), "replay run.replay --verify --json");
    command.env("WGPU_BACKEND", "noop").env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").output().unwrap()
}

#[test]
fn the_stored_replays_still_verify() {
    for replay in [STORED, include_bytes!("../data/belt.replay")] {
        let output = verify(replay);
        assert!(output.status.success(), "see \"Changing the rules\" in docs/files.md: {output:?}");
        let run = json(output);
        assert!(run["ticks"].as_u64() > Some(540) && run["score"].as_u64() > Some(0), "{run}");
    }
}

#[test]
fn a_recorded_run_verifies_without_its_level_or_a_gpu() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("level.ron"), LEVEL).unwrap();
    let simulate =
        "simulate level.ron --autopilot --difficulty insane --seed 3 --ticks 300 --json --record run.replay";
    let played = json(facetfall(folder.path(), simulate).output().unwrap());

    let verified = json(verify(&fs::read(folder.path().join("run.replay")).unwrap()));
    for key in ["outcome", "ticks", "score", "hits_taken", "bullets_peak", "hash"] {
        assert_eq!(verified[key], played[key], "{key}");
    }
    assert!(played["bullets_peak"].as_u64() > Some(0));
}

#[test]
fn each_kind_of_bad_replay_has_its_own_message() {
    let changed = |at: usize| {
        let mut bytes = STORED.to_vec();
        bytes[at] ^= 2;
        bytes
    };
    let cases = [
        (LEVEL.as_bytes().to_vec(), "run.replay: this is not a Facetfall replay"),
        (Vec::new(), "run.replay: the replay is cut short"),
        (STORED[..STORED.len() - 1].to_vec(), "run.replay: the replay is cut short"),
        ([STORED, b"\n"].concat(), "altered or damaged"),
        (changed(STORED.len() - 100), "altered or damaged"),
        (changed(8), "format 3, from a newer Facetfall"),
    ];
    for (bytes, expected) in cases {
        let output = verify(&bytes);
        assert_eq!(output.status.code(), Some(1));
        assert!(String::from_utf8_lossy(&output.stderr).contains(expected), "{output:?}");
    }
}

//! `simulate`, `new` and `check --playable`.

use std::fs;
use std::process::Output;

use serde_json::Value;
use tempfile::tempdir;

use crate::{facetfall, json, run};

fn simulate(arguments: &str) -> Value {
    json(run(tempdir().unwrap().path(), &format!("simulate --json {arguments}")))
}

fn failure(output: &Output) -> String {
    assert_eq!(output.status.code(), Some(1), "{output:?}");
    String::from_utf8_lossy(&output.stderr).into_owned()
}

#[test]
fn the_autopilot_repeats_its_run_and_another_seed_differs() {
    let [first, again, other] =
        [1, 1, 2].map(|seed| simulate(&format!("02 --autopilot --from rapids --ticks 300 --seed {seed}")));
    assert_eq!(first, again);
    assert_ne!(first["hash"], other["hash"]);
    assert_eq!((&first["outcome"], &first["ticks"]), (&"stopped".into(), &300.into()));
    for key in ["shots_fired", "particles_peak"] {
        assert!(first[key].as_u64() > Some(0), "{key} in {first}");
    }
}

#[test]
fn a_ship_that_does_nothing_is_hit_until_the_game_is_over() {
    let run = simulate("01 --from boss --difficulty insane");
    assert_eq!((&run["outcome"], &run["hits_taken"]), (&"game_over".into(), &3.into()));
    assert!(run["bullets_peak"].as_u64() > Some(10) && run["shots_fired"] == 0, "{run}");
}

#[test]
fn with_no_adapter_it_says_what_to_install() {
    let mut command = facetfall(&std::env::temp_dir(), "simulate 01");
    let message = failure(&command.env("WGPU_BACKEND", "noop").output().unwrap());
    assert!(message.contains("no graphics adapter") && message.contains("driver"), "{message}");
}

#[test]
fn an_unknown_bookmark_is_refused_with_those_that_there_are() {
    let message = failure(&run(tempdir().unwrap().path(), "simulate 01 --from bos"));
    assert!(message.contains("\"bos\"") && message.contains("mid-boss"), "{message}");
}

#[test]
fn a_new_level_passes_the_check_and_is_never_overwritten() {
    let folder = tempdir().unwrap();
    assert!(run(folder.path(), "new mine.ron").status.success());
    assert!(run(folder.path(), "check mine.ron").status.success());
    fs::write(folder.path().join("mine.ron"), "precious").unwrap();
    assert!(failure(&run(folder.path(), "new mine.ron")).contains("exists already"));
    assert_eq!(fs::read_to_string(folder.path().join("mine.ron")).unwrap(), "precious");
}

#[test]
fn a_level_that_cannot_be_survived_fails_the_playable_check_with_where_the_ship_died() {
    let folder = tempdir().unwrap();
    let level = r#"(version: 1,
        patterns: {"doom": [Wall(count: 9, width: 40, heading: 180, of: Laser(width: 8, warning: 0.1, lasting: 60))]},
        timeline: [Terrain("space"), Bookmark("doom"), Storm(pattern: "doom", at: (0, 19), over: 60), Wait(60)])"#;
    fs::write(folder.path().join("doom.ron"), level).unwrap();
    let output = run(folder.path(), "check doom.ron --playable");
    failure(&output);
    let report = String::from_utf8_lossy(&output.stdout);
    assert_eq!(report.matches("it died at").count(), 3, "{report}");
    assert!(report.contains("bookmark \"doom\"") && report.contains("bullets at the peak"), "{report}");
}

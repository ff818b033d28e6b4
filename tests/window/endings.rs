//! However the game ends, the run's score and replay are kept.

use std::fs;

use serde_json::Value;

use crate::desktop::{Desktop, GAME, Game, number, wait_for_file};

/// Its bullets pass close by the ship, which scores by grazing them.
const GRAZING: &str = r#"(version: 1, name: "Grazing",
    patterns: {"rain": [Repeat(9000, [Fire(speed: 40, heading: 180), Wait(0.1)])]},
    timeline: [Storm(pattern: "rain", at: (0.9, 0), over: 900), Wait(900)])"#;

/// Starts that level from the menu, and plays until it has a score and is long enough to be saved.
fn scored_run(desktop: &Desktop) -> Game {
    desktop.write("facetfall/levels/grazing.ron", GRAZING);
    // A shell may have left these signals ignored.
    let mut game = desktop.start(desktop.command("env").args(["--default-signal=HUP,INT", GAME]), "");
    desktop.xdotool("key Down Down Down Down Return Return Return");
    game.until("a score", |line| number(line, "tick") > 180.0 && number(line, "score") > 0.0);
    game
}

/// Asserts that there is one replay, that it verifies, and that its score is in the table.
fn assert_saved(desktop: &Desktop) {
    let data = desktop.home.path().join("facetfall");
    let replays: Vec<_> =
        data.join("replays").read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    assert_eq!(replays.len(), 1);
    let verify = Game::spawn(desktop.command(GAME).arg("replay").arg(&replays[0]), "--verify --json");
    let run: Value = serde_json::from_str(&verify.finish()).unwrap();
    let scores = fs::read_to_string(data.join("scores.ron")).unwrap();
    assert!(scores.contains(&format!("score: {},", run["score"])), "{run} is not in {scores}");
    assert!(!data.join("running").exists());
}

fn crash_log(desktop: &Desktop) -> Option<String> {
    fs::read_to_string(desktop.home.path().join("facetfall/crash.log")).ok()
}

#[test]
fn ctrl_c_and_a_logout_save_the_run() {
    for signal in ["INT", "TERM", "HUP"] {
        let desktop = Desktop::new();
        let game = scored_run(&desktop);
        game.signal(signal);
        game.finish();
        assert_saved(&desktop);
        assert_eq!(crash_log(&desktop), None);
    }
}

#[test]
fn a_panic_saves_the_run_and_leaves_a_log() {
    let desktop = Desktop::new();
    let game = scored_run(&desktop);
    desktop.xdotool("key F1 F9");
    let exit = game.exit();
    assert!(exit.code == Some(101) && exit.log.contains("facetfall/crash.log"), "{}", exit.log);
    assert_saved(&desktop);
    let log = crash_log(&desktop).unwrap();
    for fact in
        [env!("CARGO_PKG_VERSION"), ", driver ", "F9 asked for a crash", "handle_window_key", "in Grazing"]
    {
        assert!(log.contains(fact), "no {fact:?} in {log}");
    }
}

#[test]
fn the_next_start_saves_the_run_of_a_game_that_was_killed() {
    let desktop = Desktop::new();
    let game = scored_run(&desktop);
    wait_for_file(&desktop.home.path().join(format!("facetfall/running/{}/run.replay", game.id())));
    game.signal("KILL");
    assert_eq!(game.exit().code, None);

    desktop.write("calm.ron", crate::CALM);
    let log = Game::spawn(&mut desktop.command(GAME), crate::SHORT_RUN).exit().expect_code(0).log;
    assert!(log.contains("Your run was saved"), "{log}");
    assert_saved(&desktop);
    assert!(crash_log(&desktop).unwrap().contains(", driver "));
}

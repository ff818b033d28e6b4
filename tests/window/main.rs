//! Drives the real window under Xvfb and Weston, with xdotool's keys and with a virtual gamepad.

#![cfg(target_os = "linux")]

mod adapters;
mod desktop;
mod driver_faults;
mod endings;
mod presentation;

use desktop::{Desktop, GAME, Game, number};
use serde_json::Value;

const CALM: &str = r#"(version: 1, name: "Calm", timeline: [Wait(3000)])"#;
/// Plays a few frames of `CALM`, and exits.
const SHORT_RUN: &str = "play calm.ron --ticks 12 --size 96x54 --verbose";

fn play_calm(desktop: &Desktop, arguments: &str) -> Game {
    desktop.write("calm.ron", CALM);
    desktop.start(&mut desktop.command(GAME), &format!("play calm.ron {arguments}"))
}

/// Quits from the top row of the pause menu.
fn quit(desktop: &Desktop, game: Game) -> String {
    desktop.xdotool("key Up Return Down Return");
    game.finish()
}

#[test]
fn keys_fly_the_ship_on_a_machine_without_sound() {
    let desktop = Desktop::new();
    let mut game = play_calm(&desktop, "--json");
    desktop.xdotool("keydown Right keydown z key 4");
    game.until("flight to the right", |line| number(line, "x") > 5.0 && line.contains("weapon=Blade"));
    desktop.xdotool("keyup Right keyup z keydown a keydown space key 1");
    game.until("flight to the left", |line| number(line, "x") < -5.0 && number(line, "shots") > 0.0);
    desktop.xdotool("keyup a keyup space key Escape");
    let paused_at = number(&game.sees("Pause"), "tick");
    assert!(game.log.iter().any(|line| line.contains("without sound")));
    let summary: Value = serde_json::from_str(&quit(&desktop, game)).unwrap();
    assert_eq!(
        (summary["outcome"].as_str(), summary["ticks"].as_f64()),
        (Some("stopped"), Some(paused_at.into()))
    );
}

#[test]
fn the_window_plays_the_same_run_as_simulate() {
    let desktop = Desktop::new();
    let run = |words: &str| {
        let shared = "01 --autopilot --from boss --seed 3 --ticks 150 --json".split(' ');
        let output = desktop.command(GAME).args(words.split(' ')).args(shared).output().unwrap();
        let log = String::from_utf8_lossy(&output.stderr).into_owned();
        (serde_json::from_slice::<Value>(&output.stdout).expect(&log), log)
    };
    let ((played, log), (simulated, _)) = (run("play --size 96x54 --stats"), run("simulate"));
    assert_eq!(played["ticks"], 150);
    assert_eq!(played, simulated);
    assert!(log.contains("p99"), "{log}");
}

#[test]
fn the_title_leads_into_the_campaign_and_back() {
    let desktop = Desktop::new();
    let mut game = desktop.start(&mut desktop.command(GAME), "");
    desktop.xdotool("key Return Up Return");
    game.plays_on();
    desktop.xdotool("key Escape Up Return Down Return");
    game.sees("Main");
    desktop.xdotool("key Escape Return");
    game.finish();
    let settings = std::fs::read_to_string(desktop.home.path().join("facetfall/settings.ron")).unwrap();
    assert!(settings.contains("difficulty: Easy"), "{settings}");
}

#[test]
fn play_survives_losing_the_focus_its_size_the_surface_and_the_device() {
    let desktop = Desktop::new();
    let mut game = play_calm(&desktop, "");
    let window = game.window.clone();
    desktop.xdotool("keydown Up");
    let start = number(&game.log[game.log.len() - 1], "y");
    game.until("flight", |line| number(line, "y") > start);
    desktop.xdotool(&format!("windowunmap --sync {window}"));
    let height = number(&game.sees("Pause"), "y");
    desktop.xdotool(&format!(
        "keyup Up windowsize {window} 1 1 windowmap --sync {window} windowfocus --sync {window} key Escape"
    ));
    assert_eq!(number(&game.plays_on(), "y"), height, "the key came up unseen, and must not stay held");

    desktop.xdotool(&format!("windowsize {window} 161 93 key F1 F7"));
    game.sees("surface");
    let before = number(&game.plays_on(), "tick");
    desktop.xdotool("key F8");
    game.sees("device was lost");
    assert!(number(&game.sees("Pause"), "tick") >= before);
    desktop.xdotool("key Escape");
    game.plays_on();
    desktop.xdotool("key Escape");
    quit(&desktop, game);
}

#[test]
fn a_watched_level_shows_its_errors_and_reloads() {
    let desktop = Desktop::new();
    let mut game = play_calm(&desktop, "--watch");
    desktop.write("calm.ron", &CALM.replace("Wait", "Wiat"));
    game.sees("Calm (level broken)");
    game.plays_on();
    desktop.write("calm.ron", &CALM.replace("Calm", "Mended"));
    game.sees("Fight in Mended,");
    desktop.xdotool("key Escape");
    quit(&desktop, game);
}

#[test]
fn with_no_display_it_says_what_to_do() {
    let mut command = std::process::Command::new(GAME);
    let output = command
        .env_remove("DISPLAY")
        .env_remove("WAYLAND_DISPLAY")
        .env_remove("WAYLAND_SOCKET")
        .output()
        .unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(1));
    assert!(message.contains("xvfb-run") && !message.contains(".rs:"), "{message}");
}

#[test]
#[ignore = "needs the virtual gamepad, whose path FACETFALL_VIRTUAL_PAD gives"]
fn a_gamepad_alone_plays_and_can_be_unplugged() {
    let (desktop, tool) = (Desktop::new(), std::env::var("FACETFALL_VIRTUAL_PAD").unwrap());
    let tool = std::fs::canonicalize(tool).unwrap();
    let try_pad = |words: &str| {
        desktop.command(&tool).arg("pad").args(words.split(' ')).output().unwrap().status.success()
    };
    // Sending fails until the game has opened a pad that was just plugged in.
    let pad = |words: &str| assert!((0..600).any(|_| try_pad(words)), "virtual-pad {words}");
    pad("plug");
    let doctor =
        Game::spawn(desktop.command(&tool).args(["pad", "run", GAME]), "doctor --adapter none").exit();
    assert!(doctor.printed.contains("layout, rumble"), "{}", doctor.printed);
    pad("unplug");

    desktop.write("calm.ron", CALM);
    let mut game = desktop.start(desktop.command(&tool).args(["pad", "run", GAME]), "play calm.ron");

    ["plug", "axis lx 0.1", "press a", "tap rb", "tap b"].into_iter().for_each(pad);
    game.until("fire", |line| {
        line.contains("Pad") && line.contains("weapon=Fan") && number(line, "shots") > 0.0
    });
    assert_eq!(number(&game.plays_on(), "x"), 0.0, "a tilt inside the dead zone moves nothing");
    let rumble = desktop.home.path().join("pad/rumble.log");
    game.until("rumble", |_| {
        std::fs::read_to_string(&rumble).is_ok_and(|log| log.lines().any(|line| line != "0 0"))
    });
    pad("axis lx -0.4");
    game.until("flight by stick", |line| number(line, "x") < -1.0);

    pad("unplug");
    let paused = game.sees("Pause");
    ["plug", "tap start"].into_iter().for_each(pad);
    let resumed = game.plays_on();
    assert_eq!(
        ["x", "shots"].map(|name| number(&resumed, name)),
        ["x", "shots"].map(|name| number(&paused, name))
    );
    pad("axis dx 1");
    game.until("flight by D-pad", |line| number(line, "x") > 5.0);

    ["axis dx 0", "tap start"].into_iter().for_each(pad);
    game.sees("Pause[0]");
    pad("axis ly -1");
    game.sees("Pause[4]");
    ["axis ly 0", "tap b"].into_iter().for_each(pad);
    game.plays_on();

    let window = game.window.clone();
    desktop.xdotool(&format!("windowunmap --sync {window}"));
    let paused_at = number(&game.sees("Pause[0]"), "tick");
    pad("tap a");
    // The state is logged twice a second, so four lines on the press has long been read.
    let later = [(); 4].map(|()| game.sees("tick="));
    assert_eq!(number(&later[3], "tick"), paused_at, "A must not resume a window that lacks the focus");
    desktop.xdotool(&format!("windowmap --sync {window} windowfocus --sync {window} key Down"));
    game.sees("Pause[1]");
    pad("tap start");
    game.plays_on();
}

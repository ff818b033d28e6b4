//! Files from earlier releases, which stand for those that players have. They are never edited or re-recorded.

use std::collections::BTreeSet;
use std::fs;

use super::*;
use crate::controls::{Controls, Switch, Weapon};
use crate::level::migration::cosmetics;
use crate::level::migration::document::{Document, Node};
use crate::report::Report;
use crate::session;

fn released(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/released").join(path)
}

fn stored(name: &str) -> Replay {
    Replay::read(&released(&format!("replays/{name}.replay"))).unwrap()
}

/// The same replay, with a piece of text replaced in each of its files.
fn edited(mut replay: Replay, edit: impl Fn(&str) -> String) -> Replay {
    let original = replay.setup.bundle.clone();
    for file in original.files().chain([original.tuning()]) {
        replay.setup.bundle = replay.setup.bundle.with_text(file, edit(original.text(file)));
    }
    assert!(replay.setup.bundle != original, "the edit changed nothing");
    replay
}

fn assert_verifies(name: &str) {
    let replay = stored(name);
    let game = replay.verify().unwrap();
    let expected: serde_json::Value =
        serde_json::from_slice(&fs::read(released(&format!("replays/{name}.json"))).unwrap()).unwrap();
    assert_eq!(serde_json::to_value(session::Summary::of(&game, replay.summary.ticks)).unwrap(), expected);
}

macro_rules! whole_runs {
    ($($test:ident: $name:literal,)*) => {
        const RUNS: &[&str] = &[$($name),*];
        $(
            #[test]
            fn $test() {
                assert_verifies($name);
            }
        )*
    };
}

whole_runs! {
    stage_1_verifies: "01-normal",
    stage_2_verifies: "02-normal",
    stage_3_verifies: "03-normal",
    stage_4_verifies: "04-normal",
    stage_5_verifies: "05-normal",
    stage_6_verifies: "06-normal",
    siege_verifies: "siege-normal",
    a_lost_keyboard_run_verifies: "keyboard-02-hard",
    a_run_from_a_bookmark_verifies: "02-from-rapids",
}

#[test]
fn between_them_the_runs_fire_all_six_weapons() {
    let mut fired = BTreeSet::new();
    for name in RUNS {
        let mut playhead = stored(name).tape.play();
        while let Ok(tick) = playhead.advance() {
            if let Controls { switch: Some(Switch::To(weapon)), fire: true, .. } = tick.controls {
                fired.insert(weapon);
            }
        }
    }
    assert_eq!(fired.len(), 6, "{fired:?}");
}

#[test]
fn the_released_starter_level_and_manual_examples_load_and_run() {
    let files: Vec<_> =
        fs::read_dir(released("levels")).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(files.len() >= 19);
    for file in files {
        let level = Level::open(&file).unwrap_or_else(|error| panic!("{error}"));
        let mut game = Game::without_cosmetics(level, Options::default()).unwrap();
        (0..120).for_each(|_| game.tick(Controls::default(), &Report::default()).unwrap());
    }
}

#[test]
fn a_replay_outlives_a_renamed_song_and_dropped_cosmetic_fields() {
    let replay = edited(stored("keyboard-02-hard"), |text| {
        text.replace("Music(\"belt\")", "Music(\"since-renamed\")")
            .replace("sun: (", "sun: (since_dropped: (by: 1), ")
            .replace("hit_flash:", "since_dropped: 1, hit_flash:")
            .replace("WeaponSwitched:", "SinceDropped:")
    });
    assert!(Level::load(replay.setup.bundle.clone()).is_err());
    assert_eq!(replay.verify().unwrap().hash(), 0xda8f_7e4d_3bcb_2f86);

    let look = |replay: &Replay| {
        let (level, options, _) = replay.start().unwrap();
        Game::new(level, options).unwrap().scene(1.0).look
    };
    assert_eq!(look(&replay), look(&stored("keyboard-02-hard")), "the rest of the look is kept");
    assert_ne!(look(&replay), crate::scene::Look::default());
}

#[test]
fn a_fault_in_what_play_reads_is_never_passed_over() {
    let replay =
        edited(stored("keyboard-02-hard"), |text| text.replace("chasers:", "since_dropped: 1, chasers:"));
    assert!(replay.verify().err().unwrap().to_string().contains("since_dropped"));
}

/// To a release with a seventh weapon, today's tunings look as this one does today.
#[test]
fn a_tuning_that_lacks_a_weapon_loads_and_switching_passes_it_over() {
    let replay = edited(stored("keyboard-02-hard"), |text| {
        let mut document = Document { text: text.into() };
        document.remove("weapons.Bulwark");
        document.text
    });
    let (level, options, _) = replay.start().unwrap();
    let mut game = Game::new(level, options).unwrap();
    let held = [Switch::Previous, Switch::To(Weapon::Bulwark), Switch::Next].map(|switch| {
        game.tick(Controls { switch: Some(switch), fire: true, ..Controls::default() }, &Report::default())
            .unwrap();
        game.status().weapon
    });
    assert_eq!(held, [Weapon::Prism, Weapon::Prism, Weapon::Needle]);
}

/// Under the latest rules, the stored input and reports of a stage full of rocks and wrecks are given to two
/// games. One has no presentation, wreckage, props, looks or camera cues, and other numbers for the camera and
/// the ship's bank.
#[test]
fn a_run_with_all_cosmetics_off_has_the_same_hash() {
    let replay = stored("02-normal");
    let (level, options, mut playhead) = replay.start().unwrap();
    let options = Options { rules: Rules::LATEST, invulnerable: true, ..options };
    let mut bare = replay.clone();
    bare.setup.bundle = crate::level::migration::upgrade(cosmetics::remove_all(&level.bundle));
    let bare = edited(bare, |text| {
        let mut document = Document { text: text.into() };
        let root = Node::parse(text);
        let props = root.descendants().into_iter().filter(|node| node.tag.as_deref() == Some("Prop"));
        props.for_each(|prop| document.blank(prop.whole.clone()));
        document.set("show.margin", "9");
        document.set("ship.bank", "0");
        document.text
    });

    let mut shown = Game::new(level, options.clone()).unwrap();
    let mut unseen = Game::without_cosmetics(bare.start().unwrap().0, options).unwrap();
    let mut most_wreckage = 0;
    for number in 0..4000 {
        let tick = playhead.advance().unwrap();
        [&mut shown, &mut unseen]
            .into_iter()
            .for_each(|game| game.tick(tick.controls, &tick.report).unwrap());
        assert_eq!(shown.hash(), unseen.hash(), "at tick {number}");
        assert_eq!((unseen.world_counters().debris, unseen.orders().bursts.len()), (0, 0));
        most_wreckage = most_wreckage.max(shown.world_counters().debris);
    }
    assert!(most_wreckage > 10 && shown.stats().cuts > 5, "{most_wreckage}, {:?}", shown.stats());
}

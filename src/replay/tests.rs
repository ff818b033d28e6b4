use std::fs;

use glam::Vec2;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg32;
use tempfile::tempdir;

use super::bytes::{compress, put_part};
use super::library::AUTOMATIC_KEPT;
use super::*;
use crate::controls::{Controls, Hue, Stick, Sweep, Switch, Weapon};
use crate::gpu::Gpu;
use crate::report::{Hit, PoolReport, Report};
use crate::session::Session;

fn level() -> Arc<Level> {
    let text = include_str!("../../tests/data/skirmish.ron");
    Arc::new(Level::load(Bundle::from_text(text)).unwrap())
}

fn weaving(tick: u32) -> Controls {
    let across = if tick % 40 < 20 { 1.0 } else { -1.0 };
    Controls { stick: Stick::new(Vec2::new(across, 0.0)), fire: true, ..Controls::default() }
}

/// A run of the rules alone. `recorded` may put other controls on the tape than those played.
fn record(ticks: u32, recorded: impl Fn(u32) -> Controls) -> Replay {
    let mut game = Game::new(level(), Options { seed: 5, ..Options::default() }).unwrap();
    let mut tape = Tape::default();
    for tick in 1..=ticks {
        game.tick(weaving(tick), &Report::default()).unwrap();
        tape.record(recorded(tick), &Report::default(), game.hash());
    }
    Replay::new(&game, &tape)
}

fn any_controls(rng: &mut Pcg32) -> Controls {
    let switches = [
        None,
        Some(Switch::Next),
        Some(Switch::Previous),
        Some(Switch::To(Weapon::ALL[rng.random_range(0..6)])),
    ];
    let sweeps = [None, Some(Sweep::Fullest), Some(Sweep::Of(Hue::ALL[rng.random_range(0..3)]))];
    Controls {
        stick: Stick::from_bytes(rng.random()),
        fire: rng.random(),
        focus: rng.random(),
        resume: rng.random(),
        switch: switches[rng.random_range(0..4)],
        sweep: sweeps[rng.random_range(0..3)],
    }
}

/// Numbers of every size, up to the largest.
fn any_report(rng: &mut Pcg32) -> Report {
    let mut number = || (u32::MAX - rng.random::<u32>() / 2) >> rng.random_range(0..32);
    let mut pool = || PoolReport {
        hits: (0..number() % 4)
            .map(|_| Hit { target: number() as u16, bullets: number(), damage: number() })
            .collect(),
        live: number(),
        blocked: number(),
        grazes: number(),
    };
    Report { bullets: pool(), shots: pool() }
}

#[test]
fn a_tape_gives_back_every_tick_across_many_blocks() {
    let mut rng = Pcg32::seed_from_u64(1);
    let ticks: Vec<_> =
        (0..2000).map(|_| (any_controls(&mut rng), any_report(&mut rng), rng.random())).collect();
    let mut tape = Tape::default();
    ticks.iter().for_each(|(controls, report, hash)| tape.record(*controls, report, *hash));

    let mut playhead = tape.play();
    for (number, (controls, report, hash)) in (1..).zip(&ticks) {
        let tick = playhead.advance().unwrap();
        assert_eq!((&tick.controls, &tick.report), (controls, report));
        assert!(tick.check_hash(*hash).is_ok() && tick.check_hash(hash ^ 1).is_err());
        assert_eq!(tick.check_hash(hash ^ 1 << 63).is_err(), number % 60 == 0);
    }
    assert!(matches!(playhead.advance(), Err(Fault::Ended(2000))));
    assert_eq!(playhead.at(1234).unwrap().advance().unwrap().report, ticks[1234].1);
}

#[test]
fn thirty_busy_minutes_take_under_two_megabytes() {
    let mut rng = Pcg32::seed_from_u64(2);
    let mut tape = Tape::default();
    for tick in 0..30 * 60 * 60 {
        let mut pool = |live: u32| PoolReport {
            hits: vec![Hit { target: rng.random_range(0..4), bullets: rng.random_range(1..9), damage: 3 }],
            live: live + rng.random_range(0..200),
            blocked: rng.random_range(0..50),
            grazes: 0,
        };
        let report = Report { bullets: pool(50_000), shots: pool(0) };
        tape.record(weaving(tick), &report, rng.random());
    }
    let mut bytes = Vec::new();
    tape.write(&mut bytes);
    assert!(bytes.len() < 2_000_000, "{}", bytes.len());
}

#[test]
fn verifying_names_the_very_tick_that_differs() {
    assert!(file::decode(&file::encode(&record(100, weaving)).unwrap()).unwrap().verify().is_ok());
    for wrong in [1, 60, 77, 100] {
        let replay = record(100, |tick| if tick == wrong { weaving(tick + 20) } else { weaving(tick) });
        assert!(matches!(replay.verify(), Err(Fault::Differs(tick)) if tick == wrong), "{wrong}");
    }
}

#[test]
fn a_summary_that_claims_more_than_the_run_fails_to_verify() {
    let mut replay = record(10, weaving);
    replay.summary.score += 1;
    assert!(matches!(replay.verify(), Err(Fault::Altered(_))));
}

#[test]
fn a_cut_or_a_changed_bit_anywhere_is_refused() {
    let bytes = file::encode(&record(70, weaving)).unwrap();
    for at in (0..64).chain((64..bytes.len()).step_by(97)).chain(bytes.len() - 16..bytes.len()) {
        assert!(matches!(file::decode(&bytes[..at]), Err(Fault::Truncated)), "cut at {at}");
        let mut changed = bytes.clone();
        changed[at] ^= 0x10;
        let fault = file::decode(&changed).err().unwrap();
        match at {
            0..8 => assert!(matches!(fault, Fault::NotAReplay)),
            8..12 => assert!(matches!(fault, Fault::NewerFormat(_))),
            16..20 => assert!(matches!(fault, Fault::Truncated | Fault::Altered(_))),
            _ => assert!(matches!(fault, Fault::Altered(_)), "{fault} at {at}"),
        }
    }
}

#[test]
fn a_sound_file_from_other_rules_is_told_apart_from_a_damaged_one() {
    let message = file::decode(&file::wrap(b"", Rules::LATEST.version() + 1)).err().unwrap().to_string();
    assert!(message.contains(&format!("version {} of the rules", Rules::LATEST.version() + 1)), "{message}");
}

#[test]
fn a_block_that_unpacks_without_end_is_refused() {
    let mut body = Vec::new();
    put_part(&mut body, &compress(&vec![0; 2 << 20]));
    let fault = Tape::read(bytes::Reader(&body), 1).unwrap().play().advance().unwrap_err();
    assert!(fault.to_string().contains("unpacks to more"), "{fault}");
}

#[test]
fn no_controls_or_reports_on_a_tape_upset_the_rules() {
    let mut rng = Pcg32::seed_from_u64(3);
    let mut game = Game::new(level(), Options { invulnerable: true, ..Options::default() }).unwrap();
    let mut tape = Tape::default();
    for _ in 0..400 {
        let (controls, report) = (any_controls(&mut rng), any_report(&mut rng));
        game.tick(controls, &report).unwrap();
        tape.record(controls, &report, game.hash());
    }
    assert_eq!(Replay::new(&game, &tape).verify().unwrap().hash(), game.hash());
}

#[test]
fn only_the_oldest_automatic_replays_are_pruned() {
    let root = tempdir().unwrap();
    let folder = root.path().join("replays");
    let replay = record(3, weaving);
    let renamed = folder.join("auto-00001-best.replay");
    fs::rename(replay.keep(&folder).unwrap(), &renamed).unwrap();
    fs::write(folder.join("notes.txt"), "not a replay").unwrap();

    let kept: Vec<_> = (0..AUTOMATIC_KEPT + 2).map(|_| replay.keep(&folder).unwrap()).collect();
    let expected: Vec<_> = kept[2..].iter().rev().chain([&renamed]).collect();
    let listed = list(&folder);
    assert_eq!(listed.iter().map(|(path, _)| path).collect::<Vec<_>>(), expected);
    assert_eq!((listed[0].1.level.as_str(), listed[0].1.ticks), ("Skirmish", 3));
    assert!(folder.join("notes.txt").exists());
}

#[test]
fn watching_ignores_the_viewers_controls_and_survives_a_seek_and_a_new_device() {
    let gpu = Gpu::for_tests();
    let mut played = Session::new(&gpu, level(), Options::default()).unwrap();
    let hashes: Vec<_> = (0..90)
        .map(|tick| played.tick(weaving(tick)).map(drop).map(|()| played.game().hash()).unwrap())
        .collect();

    let mut watched = Session::watch(&gpu, &played.replay()).unwrap();
    watched.seek(70).unwrap();
    watched.seek(40).unwrap();
    watched.rebuild(&gpu).unwrap();
    for hash in &hashes[40..] {
        watched.tick(Controls::default()).unwrap();
        assert_eq!(watched.game().hash(), *hash);
    }
    assert_eq!(watched.tick(Controls::default()).unwrap_err().to_string(), "the replay ends at tick 90");
}

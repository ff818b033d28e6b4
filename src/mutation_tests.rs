//! Levels and BulletML come from strangers. These tests damage valid files in seeded ways, and whatever comes of
//! that must either be refused with a message or play without a panic or a hang.

use std::sync::Arc;

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

use crate::bulletml;
use crate::controls::Controls;
use crate::game::{Game, Options};
use crate::level::Level;
use crate::report::Report;
use crate::source::{self, Bundle, shipped};

const PATTERNS: &str = r#"(version: 1, patterns: {
    "burst(count, speed = 7)": [Ring(count: "count", gap: 1, radius: 2, speed: "speed", life: 2), Wait(0.05)],
    "main": [Style("dart"), During(3, [Mirror([Every(0.1, [
        Let("a", "aim + 10 * sin(i * 30) % 7"),
        Fan(count: "2 + rank * 3", spread: 40, heading: "a", of: Line(count: 2, up_to: 12, speed: Relative("k"))),
        Wall(count: 9, width: 8, gap: 2, gap_at: "rand", at: (0, 5), then: [
            Turn(by: 30, over: 0.2), Speed(to: 3, over: 1), Drift(y: -2), Wait(0.1), Home(rate: 50, over: 1)]),
        Fire(heading: Sequence(9), then: [Repeat(2, [Run("burst(4, speed = 3)")]), Vanish]),
        Parallel([[Spiral(arms: 2, turn: 5, every: 0.02, lasting: 0.1)], [If("i < 1", [Laser(warning: 0.1), Warn(lasting: 0.1)])]]),
    ])])])],
})"#;

const BULLETML: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE bulletml SYSTEM "bulletml.dtd">
<bulletml type="horizontal">
<action label="top"><repeat><times>3+$rank*4</times><action>
    <fireRef label="shot"><param>$rand*9%4</param></fireRef><wait>2</wait>
    <changeSpeed><speed type="sequence">0.1</speed><term>5</term></changeSpeed>
</action></repeat></action>
<fire label="shot"><direction type="sequence">$1</direction><bulletRef label="b"><param>$1+1</param></bulletRef></fire>
<bullet label="b"><speed>$1</speed>
    <action><accel><horizontal>1</horizontal><vertical type="relative">-1</vertical><term>9</term></accel></action>
    <actionRef label="end"/>
</bullet>
<action label="end">
    <changeDirection><direction type="absolute">90</direction><term>3</term></changeDirection>
    <wait>4</wait><fire><bullet/></fire><vanish/>
</action>
</bulletml>"#;

const NUMBERS: &[&str] =
    &["0", "-1", "0.0001", "1e-30", "255", "65536", "999999999", "-999999999", "4294967296", "1e39", "NaN"];

#[derive(Clone, Debug)]
enum Damage {
    /// Leaves the file well formed, and so reaches the checks of meaning and the game itself.
    Number(&'static str),
    /// Puts another of the file's words in place of one.
    Word(Index),
    Remove(usize),
    Double(usize),
    Byte(u8),
}

fn damages() -> impl Strategy<Value = Vec<(Index, Damage)>> {
    let damage = prop_oneof![
        8 => select(NUMBERS).prop_map(Damage::Number),
        2 => any::<Index>().prop_map(Damage::Word),
        1 => (1..80_usize).prop_map(Damage::Remove),
        1 => (1..80_usize).prop_map(Damage::Double),
        1 => any::<u8>().prop_map(Damage::Byte),
    ];
    prop::collection::vec((any::<Index>(), damage), 1..3)
}

/// Where each run of bytes of a class lies.
fn runs(bytes: &[u8], class: fn(&u8) -> bool) -> Vec<std::ops::Range<usize>> {
    let mut end = 0;
    let chunks = bytes.chunk_by(|a, b| class(a) == class(b)).map(|chunk| {
        end += chunk.len();
        end - chunk.len()..end
    });
    chunks.filter(|run| class(&bytes[run.start])).collect()
}

fn damaged(original: &[u8], damages: &[(Index, Damage)]) -> Vec<u8> {
    let mut bytes = original.to_vec();
    for (place, damage) in damages {
        let at = place.index(bytes.len());
        let stretch = |length: usize| at..bytes.len().min(at + length);
        let (range, replacement) = match damage {
            Damage::Number(number) => {
                let numbers = runs(&bytes, |byte| byte.is_ascii_digit() || *byte == b'.');
                (place.get(&numbers).clone(), number.as_bytes().to_vec())
            }
            Damage::Word(other) => {
                let words = runs(&bytes, u8::is_ascii_alphabetic);
                (place.get(&words).clone(), bytes[other.get(&words).clone()].to_vec())
            }
            Damage::Remove(length) => (stretch(*length), Vec::new()),
            Damage::Double(length) => (at..at, bytes[stretch(*length)].to_vec()),
            Damage::Byte(byte) => (stretch(1), vec![*byte]),
        };
        bytes.splice(range, replacement);
    }
    bytes
}

fn play(level: &[u8], ticks: u32) -> Result<(), source::Error> {
    let level = Level::load(Bundle::from_text(&String::from_utf8_lossy(level)))?;
    let mut game = Game::new(Arc::new(level), Options::default())?;
    (0..ticks).try_for_each(|_| game.tick(Controls::default(), &Report::default()))
}

fn import_and_play(xml: &[u8]) -> Result<(), source::Error> {
    play(bulletml::import("level.xml", xml, None)?.as_bytes(), 30)
}

/// A refusal must say where.
fn assert_explained(result: Result<(), source::Error>) {
    if let Err(error) = result {
        let text = error.to_string();
        assert!(
            text.starts_with("error") && [".ron", ".xml"].iter().any(|file| text.contains(file)),
            "{text}"
        );
    }
}

/// `PROPTEST_CASES` asks for a longer search.
fn seeded() -> Config {
    let cases = if std::env::var_os("PROPTEST_CASES").is_some() { Config::default().cases } else { 40 };
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

#[test]
fn the_originals_are_valid() {
    play(PATTERNS.as_bytes(), 30).unwrap();
    import_and_play(BULLETML.as_bytes()).unwrap();
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn damaged_levels_are_refused_or_play(file in any::<Index>(), damages in damages()) {
        let paths: Vec<_> = shipped::paths().filter(|path| path.starts_with("levels/")).collect();
        assert_explained(play(&damaged(shipped::get(paths[file.index(paths.len())]).unwrap(), &damages), 30));
    }

    #[test]
    fn damaged_patterns_are_refused_or_play(damages in damages()) {
        assert_explained(play(&damaged(PATTERNS.as_bytes(), &damages), 30));
    }

    #[test]
    fn damaged_bulletml_is_refused_or_plays(damages in damages()) {
        assert_explained(import_and_play(&damaged(BULLETML.as_bytes(), &damages)));
    }
}

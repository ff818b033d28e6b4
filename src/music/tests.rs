use proptest::prelude::*;

use super::notation::NotePattern;
use super::*;
use crate::controls::{Hue, Weapon};
use crate::event::EventKind;
use crate::source::shipped;

pub fn song(text: &str) -> Song {
    read_song("song.ron", text.as_bytes()).unwrap()
}

fn notes(pattern: &str, chord: &str) -> Vec<Vec<i32>> {
    let (parsed, chord) = (NotePattern::parse(pattern, 1).unwrap(), Chord::parse(chord).unwrap());
    (0..pattern.split(' ').count()).map(|step| parsed.at(step).unwrap().semitones(chord).collect()).collect()
}

#[test]
fn letters_are_fixed_and_digits_follow_the_chord() {
    assert_eq!(notes("C F# Bb, E''", "Dm"), [[0], [6], [-2], [28]]);
    assert_eq!(notes("1 3 5 7 8 5,", "Dm"), [[2], [5], [9], [12], [14], [-3]]);
    assert_eq!(notes("x 3 7", "Abmaj7"), [[-4], [0], [7]]);
    assert_eq!(notes("*", "G7"), [[-5, -1, 2, -7]]);
}

#[test]
fn holds_marks_and_steps_shape_a_note() {
    let pattern = NotePattern::parse("A!~--. o", 2).unwrap();
    let (first, second) = (pattern.at(0).unwrap(), pattern.at(8).unwrap());
    assert_eq!((first.steps, first.velocity, first.slides), (6, Velocity::Accent, true));
    assert_eq!((second.steps, second.velocity, second.slides), (2, Velocity::Soft, false));
    assert_eq!((0..20).filter(|&step| pattern.at(step).is_some()).collect::<Vec<_>>(), [0, 8, 10, 18]);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(8), ..ProptestConfig::with_cases(300) })]

    #[test]
    fn any_notation_is_refused_or_stays_in_range(text in "[A-H1-9xo*.|#b',!?~é -]{0,12}", chord in "[A-Hé][#bé]?m?") {
        if let (Ok(pattern), Ok(chord)) = (NotePattern::parse(&text, 1), Chord::parse(&chord)) {
            for note in (0..12).filter_map(|step| pattern.at(step)) {
                prop_assert!(note.semitones(chord).all(|semitones| semitones.abs() <= 72));
            }
        }
    }
}

/// Replaces `right` with `wrong` in a sound text, where `^` marks the place at which the error must point.
fn assert_reported<T: std::fmt::Debug>(
    read: fn(&str, &[u8]) -> Result<T, Error>,
    good: &str,
    mistakes: &[(&str, &str, &str)],
) {
    read("a.ron", good.as_bytes()).unwrap();
    for (right, wrong, expected) in mistakes {
        let marked = good.replacen(right, wrong, 1);
        let (before, _) = marked.split_once('^').unwrap();
        let (line, column) = (before.split('\n').count(), before.rsplit('\n').next().unwrap().len() + 1);
        let message = read("a.ron", marked.replace('^', "").as_bytes()).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
        assert!(message.contains(&format!("a.ron:{line}:{column}\n")), "not at {line}:{column}: {message}");
        assert_eq!(message.matches("error: ").count(), 1, "{message}");
    }
}

const SONG: &str = r#"(bpm: 120, instruments: {"beep": [(), (decay: 0.5)]},
    tracks: {"kick": (notes: "x...", pan: 0)},
    sections: {"a": (bars: 2, chords: "Am F", play: "kick")},
    repeat: "a")"#;

#[test]
fn a_mistake_in_a_song_is_reported_at_its_line_and_column() {
    let too_long = format!("{}^x", "x".repeat(512));
    let mistakes = [
        ("bpm: 120", "bpm: ^0", "`bpm` is 0, but must be from 40 to 240"),
        ("bpm: 120", "version: ^2", "format version 2, but this game reads 1"),
        ("decay: 0.5", "^decay: -1", "`decay` is -1"),
        ("decay: 0.5", "^sustain: 1", "`sustain` needs a `release`"),
        ("notes:", "instrument: ^\"beap\", notes:", "did you mean `beep`?"),
        ("pan: 0", "pan: ^2", "`pan` is 2"),
        ("pan: 0", "step: ^0", "`step` is 0"),
        ("x...", "x...............|^x", "bar 2 lasts 1 sixteenths"),
        ("x...", "x.^-.", "`-` must follow a note"),
        ("x...", "x.^H.", "`H` is not a note"),
        ("x...", "x,,,,^,", "more than four octaves"),
        ("x...", &too_long, "at most 32 bars"),
        ("bars: 2", "bars: ^4000000000", "`bars` is 4000000000"),
        ("Am F", "Am ^H", "`H` is not a chord"),
        ("play: \"kick", "play: \"kick ^kik", "did you mean `kick`?"),
        ("play: \"kick", "play: \"kick.^fill", "unknown variation `fill`"),
        ("repeat: \"a", "repeat: \"a ^b", "unknown section `b`"),
        ("repeat: \"a", "repeat: ^\"", "must last from one bar to 15 minutes"),
    ];
    assert_reported(read_song, SONG, &mistakes);
}

#[test]
fn an_empty_song_is_reported_at_its_start() {
    let message = read_song("a.ron", b"()").unwrap_err().to_string();
    assert!(message.contains("there are 0 tracks") && message.matches("a.ron:1:1").count() == 2, "{message}");
}

#[test]
fn one_report_holds_every_mistake_in_a_song() {
    let text = SONG.replace("120", "1").replace("x...", "?").replace("Am", "Hm").replace("pan", "pam");
    assert_eq!(read_song("a.ron", text.as_bytes()).unwrap_err().to_string().matches("error: ").count(), 4);
}

#[test]
fn a_mistake_in_the_sounds_or_instruments_is_reported_at_its_line_and_column() {
    let sounds = "(version: 1,\n game: {Cut: (gap: 0.1, notes: [0], layers: [(hz: 90)])},\n menu: {Tally: (layers: [()])})";
    let mistakes = [
        ("version: 1", "version: ^2", "format version 2"),
        ("gap: 0.1", "gap: ^-1", "`gap` is -1"),
        ("notes: [0]", "^notes: []", "there are 0 notes"),
        ("hz: 90", "^hz: 9", "`hz` is 9"),
        ("layers: [()]", "^gap: 1", "needs at least one layer"),
    ];
    assert_reported(read_sounds, sounds, &mistakes);
    let instruments = "(version: 1,\n instruments: {\"beep\": [(drive: 1)]})";
    assert_reported(read_instruments, instruments, &[("drive: 1", "^drive: 99", "`drive` is 99")]);
}

#[test]
fn every_shipped_song_passes_its_check() {
    assert_eq!(shipped_songs().count(), 13);
    for name in shipped_songs() {
        let path = format!("assets/music/{name}.ron");
        assert_eq!(shipped_song(name), Some(&read_song(&path, shipped::get(&path).unwrap()).unwrap()));
    }
}

#[test]
fn the_songs_in_the_manual_pass_their_check() {
    let examples = include_str!("../../docs/music.md").split("```ron").skip(1);
    let songs = examples.filter(|text| text.contains("bpm:")).filter_map(|text| text.split("```").next());
    assert!(songs.map(song).count() > 0);
}

/// An enum's variants, read from serde so that a new variant cannot be forgotten here.
fn variants<T: serde::de::DeserializeOwned + std::fmt::Debug>() -> &'static [&'static str] {
    match ron::from_str::<T>("Unheard").unwrap_err().code {
        ron::Error::NoSuchEnumVariant { expected, .. } => expected,
        other => panic!("{other}"),
    }
}

#[test]
fn every_event_and_menu_sound_has_a_sound_effect() {
    let sounds: Vec<SoundId> = shipped_sounds().unwrap().into_effects().map(|(sound, _)| sound).collect();
    // The variants that hold a value do not parse alone. They are listed by hand below.
    let events =
        variants::<EventKind>().iter().filter_map(|name| ron::from_str(name).ok()).map(SoundId::Game);
    let menu = variants::<MenuSound>().iter().map(|name| SoundId::Menu(ron::from_str(name).unwrap()));
    assert_eq!(events.clone().count() + 3, variants::<EventKind>().len());
    for sound in events.chain(menu) {
        assert!(sounds.contains(&sound), "{sound:?} has no sound");
    }
    let by_hue = [EventKind::Crystal, EventKind::Sweep].into_iter().flat_map(|kind| Hue::ALL.map(kind));
    for kind in by_hue.chain(Weapon::ALL.map(EventKind::Fired)) {
        assert!(sounds.contains(&SoundId::Game(kind)), "{kind:?} has no sound");
    }
}

use proptest::prelude::*;

use super::notation::{Chord, Force, Pattern};
use super::shipped::shipped_instruments;
use super::*;
use crate::audio::limiter::{CEILING, peak};
use crate::audio::patch::check_layers;
use crate::audio::tests::{song, strength, tone_song, window};
use crate::audio::{Levels, SAMPLE_RATE, parse_asset};

fn notes(pattern: &str, chord: &str) -> Vec<Vec<i32>> {
    let (parsed, chord) = (Pattern::parse(pattern, 1).unwrap(), Chord::parse(chord).unwrap());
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
    let pattern = Pattern::parse("A!~--. o", 2).unwrap();
    let (first, second) = (pattern.at(0).unwrap(), pattern.at(8).unwrap());
    assert_eq!((first.steps, first.force, first.slides), (6, Force::Accent, true));
    assert_eq!((second.steps, second.force, second.slides), (2, Force::Soft, false));
    assert_eq!((0..20).filter(|&step| pattern.at(step).is_some()).collect::<Vec<_>>(), [0, 8, 10, 18]);
}

#[test]
fn a_mistake_is_named_with_its_place() {
    let good = r#"(bpm: 120, instruments: {"beep": [(decay: 0.5)]}, tracks: {"kick": (notes: "x...")},
        sections: {"a": (bars: 2, chords: "Am", play: "kick")}, repeat: "a")"#;
    assert_eq!(song(good).check(), Ok(()));
    let mistakes = [
        ("bpm: 120", "bpm: 0", "`bpm` is 0, but must be from 40 to 240"),
        ("bpm: 120", "version: 2", "`version` 1, not 2"),
        ("decay: 0.5", "decay: -1", "instrument `beep`: layer 1: `decay`"),
        ("decay: 0.5", "sustain: 1", "`sustain` needs a `release`"),
        ("notes:", "instrument: \"kazoo\", notes:", "track `kick`: there is no instrument `kazoo`"),
        ("x...", "x... | x", "track `kick`: its `notes`: bar 1 lasts 4 sixteenths"),
        ("x...", "x.-.", "`-` makes no sense here"),
        ("x...", &"x".repeat(513), "at most 32 bars"),
        ("bars: 2", "bars: 4000000000", "section `a`: `bars`"),
        ("\"Am\"", "\"H\"", "`H` is not a chord"),
        ("play: \"kick\"", "play: \"kick.fill\"", "track `kick`: there is no variation `fill`"),
        ("repeat: \"a\"", "repeat: \"b\"", "there is no section `b` among [a]"),
        ("repeat: \"a\"", "repeat: \"\"", "must last from one bar to 15 minutes"),
    ];
    for (right, wrong, expected) in mistakes {
        let message = song(&good.replace(right, wrong)).check().unwrap_err();
        assert!(message.contains(expected), "{message}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(8), ..ProptestConfig::with_cases(300) })]

    #[test]
    fn any_notation_is_refused_or_stays_in_range(text in "[A-H1-9xo*.|#b',!?~é -]{0,12}", chord in "[A-Hé][#bé]?m?") {
        if let (Ok(pattern), Ok(chord)) = (Pattern::parse(&text, 1), Chord::parse(&chord)) {
            for hit in (0..12).filter_map(|step| pattern.at(step)) {
                prop_assert!(hit.semitones(chord).all(|semitones| semitones.abs() <= 72));
            }
        }
    }
}

/// The times at which sound follows at least 20 ms of silence.
fn onsets(frames: &[Frame]) -> Vec<f32> {
    let mut last_heard = None;
    let mut onsets = Vec::new();
    for (index, _) in frames.iter().enumerate().filter(|(_, frame)| frame.left.abs() > 0.001) {
        if last_heard.replace(index).is_none_or(|last| index - last > SAMPLE_RATE as usize / 50) {
            onsets.push(index as f32 / SAMPLE_RATE as f32);
        }
    }
    onsets
}

#[test]
fn notes_fall_on_the_swung_grid_and_fills_and_repeats_take_their_turn() {
    // At 240 beats a minute a bar lasts one second.
    let song = song(
        r#"(bpm: 240, swing: 0.32, instruments: {"tick": [(decay: 0.01)]},
        tracks: {"tick": (notes: "x...............", variations: {"late": "...x............", "half": "........x......."})},
        sections: {"a": (bars: 1, play: "tick.late"), "b": (bars: 3, play: "tick", first: "tick.rest", last: "tick.half")},
        start: "a", repeat: "b")"#,
    );
    let found = onsets(&song.render(0.0, 5.5).unwrap());
    let expected = [3.32 / 16.0, 2.0, 3.5, 5.0];
    assert_eq!(found.len(), expected.len(), "{found:?}");
    assert!(
        found.iter().zip(expected).all(|(found, expected)| (found - expected).abs() < 0.002),
        "{found:?}"
    );
}

#[test]
fn a_layer_follows_the_intensity_gradually() {
    let mut sequencer = Sequencer::new(&tone_song("A", "intensity: 0.5"), 0.4).unwrap();
    assert!(peak(&sequencer.render(0.99)) < 1e-6);
    sequencer.intensity = 0.6;
    let frames = sequencer.render(1.5);
    let [half, full] = [0.45, 1.2].map(|from| strength(window(&frames, from, from + 0.1), 440.0));
    assert!((full - 0.316).abs() < 0.01 && (half / full - 0.5).abs() < 0.05, "{half} then {full}");
}

#[test]
fn a_pumping_track_ducks_the_others_and_lets_them_back() {
    let mut song = tone_song("A", "duck: 0.8");
    let kick = song::Track {
        instrument: Some("kick".into()),
        notes: "........x.......".into(),
        ..Default::default()
    };
    song.tracks.insert("kick".into(), song::Track { pumps: true, volume: -60.0, ..kick });
    song.sections.values_mut().for_each(|section| section.play += " kick");
    let frames = song.render(0.0, 0.9).unwrap();
    let [before, during, after] = [0.4, 0.53, 0.8].map(|from| peak(window(&frames, from, from + 0.005)));
    assert!(during < 0.35 * before && after > 0.98 * before, "{before}, {during}, {after}");
}

#[test]
fn a_note_that_rings_across_the_loop_point_does_not_click() {
    let mut song = tone_song("A,,", "reverb: 0.3, echo: 0.3");
    song.instruments.values_mut().for_each(|layers| (layers[0].attack, layers[0].release) = (0.1, Some(1.0)));
    let frames = song.render(0.0, 1.1).unwrap();
    let seam = window(&frames, 0.95, 1.05);
    // The second difference of a 110 Hz sine is (2π 110 / 48000)² = 0.0002 of its height. A click's is near 1.
    let kink = seam.windows(3).map(|x| (x[0].left - 2.0 * x[1].left + x[2].left).abs()).fold(0.0, f32::max);
    assert!(peak(seam) > 0.2 && kink < 0.001 * peak(seam), "{kink} in {}", peak(seam));
}

#[test]
fn a_song_with_no_repeat_fades_to_silence_and_ends() {
    let mut song = tone_song("A", "reverb: 1");
    std::mem::swap(&mut song.start, &mut song.repeat);
    let mut sequencer = Sequencer::new(&song, 0.0).unwrap();
    assert_eq!(sequencer.seconds(), 3.0);
    assert!(peak(window(&sequencer.render(2.99), 2.9, 2.98)) < 0.001 && !sequencer.finished());
    sequencer.render(0.02);
    assert!(sequencer.finished());
}

fn shipped() -> impl Iterator<Item = (&'static str, Song)> {
    shipped_songs().map(|name| (name, parse_asset(&format!("assets/music/{name}.ron")).unwrap()))
}

#[test]
fn every_shipped_song_and_instrument_passes_its_check() {
    assert_eq!(shipped().count(), 13);
    for (name, song) in shipped() {
        assert_eq!(song.check(), Ok(()), "{name}");
        assert_eq!(shipped_song(name), Some(&song));
    }
    for (name, layers) in shipped_instruments().unwrap() {
        assert_eq!(check_layers(layers), Ok(()), "{name}");
    }
}

#[test]
fn every_shipped_drop_is_about_as_loud_as_the_others_and_needs_no_limiter() {
    for (name, mut song) in shipped() {
        song.keep_section("drop").unwrap();
        let frames = song.render(1.0, 2.0).unwrap();
        let Levels { loudness, peak: decibels } = Levels::of(&frames);
        assert!(
            (loudness + 17.0).abs() < 1.5 && peak(&frames) < CEILING,
            "{name}: {loudness} LUFS, {decibels} dB"
        );
    }
}

#[test]
#[ignore = "renders twenty-five minutes of music"]
fn every_shipped_song_is_even_and_needs_no_limiter_from_start_to_loop_point() {
    for (name, song) in shipped() {
        let frames = song.render(1.0, song.seconds().unwrap() + 1.0).unwrap();
        let levels = Levels::of(&frames);
        assert!((levels.loudness + 17.7).abs() < 1.0 && peak(&frames) < CEILING, "{name}: {levels:?}");
    }
}

#[test]
fn the_songs_in_the_manual_pass_their_check() {
    let examples = include_str!("../../../docs/music.md").split("```ron").skip(1);
    let songs: Vec<_> =
        examples.filter(|text| text.contains("bpm:")).filter_map(|text| text.split("```").next()).collect();
    assert!(!songs.is_empty());
    songs.into_iter().for_each(|text| assert_eq!(song(text).check(), Ok(())));
}

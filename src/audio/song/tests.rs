use super::*;
use crate::audio::limiter::{CEILING, peak};
use crate::audio::tests::{strength, tone_song, window};
use crate::audio::{Loudness, SAMPLE_RATE};
use crate::music::tests::song;
use crate::music::{Song, shipped_song, shipped_songs};

fn arrange(song: &Song) -> Arrangement {
    song.arrangement().unwrap()
}

fn render(song: &Song, intensity: f32, seconds: f32) -> Vec<Frame> {
    render_song(arrange(song), intensity, seconds)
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
    let found = onsets(&render(&song, 0.0, 5.5));
    let expected = [3.32 / 16.0, 2.0, 3.5, 5.0];
    assert_eq!(found.len(), expected.len(), "{found:?}");
    assert!(
        found.iter().zip(expected).all(|(found, expected)| (found - expected).abs() < 0.002),
        "{found:?}"
    );
}

#[test]
fn a_track_follows_the_intensity_gradually() {
    let mut sequencer = Sequencer::new(arrange(&tone_song("A", "intensity: 0.5")), 0.4);
    assert!(peak(&sequencer.render(0.99)) < 1e-6);
    sequencer.intensity = 0.6;
    let frames = sequencer.render(1.5);
    let [half, full] = [0.45, 1.2].map(|from| strength(window(&frames, from, from + 0.1), 440.0));
    assert!((full - 0.316).abs() < 0.01 && (half / full - 0.5).abs() < 0.05, "{half} then {full}");
}

#[test]
fn a_pumping_track_ducks_the_others_and_lets_them_back() {
    let song = song(
        r#"(bpm: 240, instruments: {"tone": [(sustain: 1, release: 0.05, attack: 0.02)]},
        tracks: {"tone": (step: 16, notes: "A", duck: 0.8), "kick": (notes: "........x.......", pumps: true, volume: -60)},
        sections: {"a": (bars: 1, play: "tone kick")}, repeat: "a")"#,
    );
    let frames = render(&song, 0.0, 0.9);
    let [before, during, after] = [0.4, 0.53, 0.8].map(|from| peak(window(&frames, from, from + 0.005)));
    assert!(during < 0.35 * before && after > 0.98 * before, "{before}, {during}, {after}");
}

#[test]
fn a_note_that_rings_across_the_loop_point_does_not_click() {
    let mut song = tone_song("A,,", "reverb: 0.3, echo: 0.3");
    let layer = &mut song.instruments.get_mut("tone").unwrap().value[0].value;
    (layer.attack, layer.release) = (0.1, Some(1.0));
    let frames = render(&song, 0.0, 1.1);
    let seam = window(&frames, 0.95, 1.05);
    // The second difference of a 110 Hz sine is (2π 110 / 48000)² = 0.0002 of its height. A click's is near 1.
    let kink = seam.windows(3).map(|x| (x[0].left - 2.0 * x[1].left + x[2].left).abs()).fold(0.0, f32::max);
    assert!(peak(seam) > 0.2 && kink < 0.001 * peak(seam), "{kink} in {}", peak(seam));
}

#[test]
fn a_song_with_no_repeat_fades_to_silence_and_ends() {
    let mut song = tone_song("A", "reverb: 1");
    std::mem::swap(&mut song.start, &mut song.repeat);
    let mut sequencer = Sequencer::new(arrange(&song), 0.0);
    assert_eq!(song_seconds(&arrange(&song)), 3.0);
    assert!(peak(window(&sequencer.render(2.99), 2.9, 2.98)) < 0.001 && !sequencer.finished());
    sequencer.render(0.02);
    assert!(sequencer.finished());
}

fn shipped() -> impl Iterator<Item = (&'static str, Song)> {
    shipped_songs().map(|name| (name, shipped_song(name).unwrap().clone()))
}

#[test]
fn every_shipped_drop_is_about_as_loud_as_the_others_and_needs_no_limiter() {
    for (name, mut song) in shipped() {
        song.keep_section("drop").unwrap();
        let frames = render(&song, 1.0, 2.0);
        let Loudness { lufs, peak: decibels } = Loudness::of(&frames);
        assert!((lufs + 17.0).abs() < 1.5 && peak(&frames) < CEILING, "{name}: {lufs} LUFS, {decibels} dB");
    }
}

/// Both renders start a beat before the loop point. In one the repeat is written out, so it has no loop there.
#[test]
fn every_shipped_song_crosses_its_loop_point_as_if_the_repeat_were_written_out() {
    let looping: Vec<_> = shipped().filter(|(_, song)| !song.repeat.is_empty()).collect();
    assert_eq!(looping.len(), 11);
    for (name, song) in looping {
        let written_out = Song { start: format!("{} {}", song.start, song.repeat).into(), ..song.clone() };
        let Arrangement { step_seconds, .. } = arrange(&song);
        let [looped, straight] = [&song, &written_out].map(|played| {
            let mut sequencer = Sequencer::new(arrange(played), 1.0);
            sequencer.skip(arrange(&song).steps() - 4);
            sequencer.render(6.0 * step_seconds)
        });
        assert!(peak(&looped[looped.len() * 2 / 3..]) > 0.01, "{name} falls silent");
        assert!(looped == straight, "{name} has a seam");
    }
}

#[test]
#[ignore = "renders twenty-five minutes of music"]
fn every_shipped_song_is_even_needs_no_limiter_and_does_not_leap_at_its_loop_point() {
    for (name, song) in shipped() {
        let seconds = song_seconds(&arrange(&song));
        let frames = render(&song, 1.0, seconds + 1.0);
        let loudness = Loudness::of(&frames);
        assert!((loudness.lufs + 17.7).abs() < 1.0 && peak(&frames) < CEILING, "{name}: {loudness:?}");
        let leap =
            |frames: &[Frame]| frames.windows(2).map(|x| (x[1].left - x[0].left).abs()).fold(0.0, f32::max);
        let at_seam = leap(window(&frames, seconds - 0.005, seconds + 0.005));
        assert!(at_seam <= leap(window(&frames, 0.0, seconds - 0.005)), "{name}");
    }
}

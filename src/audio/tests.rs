//! The whole mix, heard through kira as a device would hear it.

use std::f64::consts::TAU;
use std::time::Duration;

use glam::Vec2;
use kira::Frame;
use kira::backend::Renderer;

use super::limiter::{CEILING, peak};
use super::mixer::Mixer;
use super::*;
use crate::controls::Weapon;
use crate::event::EventKind;
use crate::field::FIELD;
use crate::music::tests::song;
use crate::music::{shipped_song, shipped_songs, shipped_sounds};

pub fn window(frames: &[Frame], from_seconds: f32, to_seconds: f32) -> &[Frame] {
    let index = |seconds: f32| (seconds * SAMPLE_RATE as f32).round() as usize;
    &frames[index(from_seconds)..index(to_seconds)]
}

/// The amplitude of one frequency in the left channel.
pub fn strength(frames: &[Frame], hz: f32) -> f32 {
    let (mut real, mut imaginary) = (0.0, 0.0);
    for (index, frame) in frames.iter().enumerate() {
        let (sin, cos) = (TAU * f64::from(hz) * index as f64 / f64::from(SAMPLE_RATE)).sin_cos();
        real += cos * f64::from(frame.left);
        imaginary += sin * f64::from(frame.left);
    }
    (2.0 * f64::hypot(real, imaginary) / frames.len() as f64) as f32
}

/// A sine at -10 dB, struck once a second.
pub fn tone_song(note: &str, track_fields: &str) -> Song {
    song(&format!(
        r#"(bpm: 240, instruments: {{"tone": [(sustain: 1, release: 0.05, attack: 0.02)]}},
        tracks: {{"tone": (step: 16, notes: "{note}", {track_fields})}},
        sections: {{"a": (bars: 1, play: "tone")}}, repeat: "a")"#
    ))
}

const FULL: Volumes = Volumes { master: 1.0, music: 1.0, effects: 1.0 };
const TICK: Duration = Duration::from_micros(16_667);

/// A mixer, with the test in the place of the device.
struct Rig {
    mixer: Mixer,
    renderer: Mutex<Renderer>,
    now: Duration,
    /// How many blocks of memory the device's side has allocated, and how many it has freed.
    heap_use: (u64, u64),
}

impl Rig {
    fn new(sample_rate: u32) -> Self {
        let (mixer, renderer) = Mixer::new(FULL).unwrap();
        let renderer = Mutex::new(renderer);
        renderer.lock().unwrap().on_change_sample_rate(sample_rate);
        Self { mixer, renderer, now: Duration::ZERO, heap_use: (0, 0) }
    }

    fn with_effects() -> Self {
        let mut rig = Self::new(SAMPLE_RATE);
        rig.mixer.load_effects().unwrap();
        rig
    }

    /// Plays the same events on every tick.
    fn listen(&mut self, ticks: usize, events: &[Event]) -> Vec<Frame> {
        let mut frames = Vec::new();
        for _ in 0..ticks {
            effects::for_events(events).for_each(|(sound, pan)| self.mixer.play(sound, pan, self.now));
            let mut samples = [0.0; 2 * SAMPLE_RATE as usize / 60];
            let heap = allocation_counter::measure(|| output::fill(&self.renderer, &mut samples, 2));
            self.heap_use.0 += heap.count_total;
            self.heap_use.1 += heap.count_total.saturating_add_signed(-heap.count_current);
            frames.extend(samples.chunks(2).map(|pair| Frame::new(pair[0], pair[1])));
            self.now += TICK;
        }
        frames
    }
}

fn playing(song: Song) -> MixState {
    MixState { volumes: FULL, song: Some(Arc::new(song)), ..MixState::default() }
}

fn event(kind: EventKind, x: f32) -> Event {
    Event { kind, at: Vec2::new(x, 0.0) }
}

fn every_event() -> Vec<Event> {
    let sounds = shipped_sounds().unwrap().into_effects();
    let events = sounds.filter_map(|(sound, _)| match sound {
        SoundId::Game(kind) => Some(event(kind, 15.0)),
        SoundId::Menu(_) => None,
    });
    events.collect()
}

#[test]
fn the_audio_thread_neither_allocates_nor_frees() {
    let mut rig = Rig::with_effects();
    for (index, name) in shipped_songs().enumerate() {
        let mut song = shipped_song(name).unwrap().clone();
        song.keep_section("drop").unwrap();
        rig.mixer.apply(MixState { intensity: 1.0, paused: index % 2 == 1, ..playing(song) });
        assert!(peak(&rig.listen(3, &[])) > 0.01, "{name}");
    }
    // This song asks for more voices than a track has, loops after a second, and is then replaced by one that ends.
    let crowded = r#"(bpm: 240, instruments: {"long": [(decay: 9), (decay: 9), (decay: 9)]},
        tracks: {"long": (notes: "*", reverb: 1, echo: 1)}, sections: {"a": (bars: 1, play: "long")}, repeat: "a")"#;
    rig.mixer.apply(playing(song(crowded)));
    rig.listen(5, &every_event());
    rig.listen(60, &[]);
    let mut ending = tone_song("A", "");
    std::mem::swap(&mut ending.start, &mut ending.repeat);
    rig.mixer.apply(playing(ending));
    // Every song and sound effect finishes within this time, so the mixer has let go of them all.
    assert!(peak(window(&rig.listen(310, &[]), 5.1, 5.15)) < 1e-6);
    assert_eq!(rig.heap_use, (0, 0));
}

#[test]
fn every_effect_is_short_has_no_offset_and_ends_without_a_click() {
    for (sound, effect) in shipped_sounds().unwrap().into_effects() {
        let frames = effects::render(&effect);
        let offset = frames.iter().map(|frame| frame.left).sum::<f32>() / frames.len() as f32;
        assert!(frames.len() < 5 * SAMPLE_RATE as usize, "{sound:?}");
        assert!(offset.abs() < 0.005 && peak(&frames[frames.len() - 1..]) < 0.001, "{sound:?}");
    }
}

#[test]
fn a_hundred_of_everything_at_once_does_not_clip() {
    let mut rig = Rig::with_effects();
    rig.mixer.apply(playing(shipped_song("boss").unwrap().clone()));
    let loudest = peak(&rig.listen(45, &every_event().repeat(100)));
    assert!(loudest > 0.8 && loudest < CEILING + 0.001, "{loudest}");
}

#[test]
fn effects_are_panned_and_constant_fire_stays_well_under_the_music() {
    let mut rig = Rig::with_effects();
    for (x, expected) in [(-FIELD.x, 1.7 / 0.3), (0.0, 1.0), (10.0 * FIELD.x, 0.3 / 1.7)] {
        let frames = rig.listen(2, &[event(EventKind::Blocked, x)]);
        let power = |side: fn(&Frame) -> f32| frames.iter().map(|frame| side(frame).powi(2)).sum::<f32>();
        let left_over_right = power(|frame| frame.left) / power(|frame| frame.right);
        assert!((left_over_right / expected - 1.0).abs() < 0.01, "{left_over_right} at {x}");
        rig.listen(10, &[]);
    }
    for weapon in Weapon::ALL {
        let loudness = Loudness::of(&rig.listen(40, &[event(EventKind::Fired(weapon), 0.0)])).lufs;
        assert!((-38.0..-26.0).contains(&loudness), "{weapon:?}: {loudness} LUFS");
    }
    // Its gap is half a second, and it lasts a third of that.
    rig.listen(30, &[]);
    let frames = rig.listen(40, &[event(EventKind::Countdown, 0.0)]);
    let heard = [0.0, 0.3, 0.5].map(|from| peak(window(&frames, from, from + 0.15)) > 0.01);
    assert_eq!(heard, [true, false, true]);
}

#[test]
fn songs_cross_fade_and_stop() {
    let mut rig = Rig::new(SAMPLE_RATE);
    rig.mixer.apply(playing(tone_song("A", "")));
    rig.listen(60, &[]);
    rig.mixer.apply(playing(tone_song("A'", "")));
    let frames = rig.listen(90, &[]);
    let both = |from: f32| {
        [440.0, 880.0].map(|hz| (strength(window(&frames, from, from + 0.1), hz) / 0.0316).round())
    };
    assert_eq!([both(0.55), both(1.3)], [[5.0, 10.0], [0.0, 10.0]]);

    rig.mixer.apply(MixState { volumes: FULL, ..MixState::default() });
    assert_eq!(peak(window(&rig.listen(80, &[]), 1.25, 1.3)), 0.0);
}

#[test]
fn volumes_and_pausing_turn_the_music_down() {
    let heard = |note: &str, hz: f32, volumes: Volumes, paused: bool| {
        let mut rig = Rig::new(SAMPLE_RATE);
        rig.mixer.apply(MixState { volumes, paused, ..playing(tone_song(note, "")) });
        strength(window(&rig.listen(20, &[]), 0.2, 0.3), hz) / 0.316
    };
    assert!(
        (heard("A", 440.0, Volumes { master: 0.5, music: 0.8, effects: 0.0 }, false) - 0.16).abs() < 0.005
    );
    assert_eq!(heard("A", 440.0, Volumes { music: 0.0, ..FULL }, false), 0.0);
    assert_eq!(heard("A", 440.0, Volumes { master: f32::NAN, ..FULL }, false), 0.0);
    assert!(heard("A,,", 110.0, FULL, true) > 0.45 && heard("A'''", 3520.0, FULL, true) < 0.03);
}

#[test]
fn music_is_in_tune_on_a_device_with_another_sample_rate() {
    let mut rig = Rig::new(SAMPLE_RATE / 4 * 3);
    rig.mixer.apply(playing(tone_song("A", "")));
    // `strength` takes the frames to be at our own rate, which makes them a third faster.
    assert!((strength(window(&rig.listen(24, &[]), 0.1, 0.4), 440.0 * 4.0 / 3.0) - 0.316).abs() < 0.005);
}

#[test]
fn loudness_matches_the_standards_reference_tone() {
    // A 997 Hz sine at -23 dB in both channels is -23 LUFS, and silence after it changes little.
    let sine = |index| amplitude(-23.0) * (TAU * 997.0 * f64::from(index) / 48_000.0).sin() as f32;
    let mut frames: Vec<_> = (0..3 * SAMPLE_RATE).map(|index| Frame::from_mono(sine(index))).collect();
    assert!((Loudness::of(&frames).lufs + 23.0).abs() < 0.02);
    frames.resize(2 * frames.len(), Frame::ZERO);
    assert!((Loudness::of(&frames).lufs + 23.0).abs() < 0.3);
}

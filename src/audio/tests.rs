//! The whole mix, heard through kira with a backend that hands its output to the test.

use std::convert::Infallible;
use std::f64::consts::TAU;
use std::sync::mpsc::Sender;
use std::time::Duration;

use glam::Vec2;
use kira::Frame;
use kira::backend::{Backend, Renderer};

use super::limiter::{CEILING, peak};
use super::*;
use crate::controls::{Hue, Weapon};
use crate::event::EventKind;
use crate::field::FIELD;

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

pub fn song(text: &str) -> Song {
    source::parse("song.ron", text.as_bytes()).unwrap()
}

/// A sine at -10 dB, struck once a second.
pub fn tone_song(note: &str, track_fields: &str) -> Song {
    song(&format!(
        r#"(bpm: 240, instruments: {{"tone": [(sustain: 1, release: 0.05, attack: 0.02)]}},
        tracks: {{"tone": (step: 16, notes: "{note}", {track_fields})}},
        sections: {{"a": (bars: 1, play: "tone")}}, repeat: "a")"#
    ))
}

struct Capture(Sender<Renderer>);

impl Backend for Capture {
    type Settings = (Sender<Renderer>, u32);
    type Error = Infallible;

    fn setup((sender, sample_rate): Self::Settings, _: usize) -> Result<(Self, u32), Infallible> {
        Ok((Self(sender), sample_rate))
    }

    fn start(&mut self, renderer: Renderer) -> Result<(), Infallible> {
        self.0.send(renderer).unwrap();
        Ok(())
    }
}

const FULL: Volumes = Volumes { master: 1.0, music: 1.0, effects: 1.0 };
const TICK: Duration = Duration::from_micros(16_667);

struct Desk {
    mixer: Mixer<Capture>,
    renderer: Renderer,
    now: Duration,
}

impl Desk {
    fn new(sample_rate: u32) -> Self {
        let (sender, receiver) = mpsc::channel();
        let mixer = Mixer::open((sender, sample_rate), FULL).unwrap();
        Self { mixer, renderer: receiver.recv().unwrap(), now: Duration::ZERO }
    }

    fn with_effects() -> Self {
        let mut desk = Self::new(SAMPLE_RATE);
        desk.mixer.render_effects().unwrap();
        desk
    }

    /// Plays the same events on every tick.
    fn listen(&mut self, ticks: usize, events: &[Event]) -> Vec<Frame> {
        let mut frames = Vec::new();
        for _ in 0..ticks {
            cue::gather(events).for_each(|(cue, pan)| self.mixer.play(cue, pan, self.now));
            let mut samples = [0.0; 2 * SAMPLE_RATE as usize / 60];
            self.renderer.on_start_processing();
            self.renderer.process(&mut samples, 2);
            frames.extend(samples.chunks(2).map(|pair| Frame::new(pair[0], pair[1])));
            self.now += TICK;
        }
        frames
    }
}

fn wishing(song: Song) -> Wishes {
    Wishes { volumes: FULL, song: Some(Arc::new(song)), ..Wishes::default() }
}

fn event(kind: EventKind, x: f32) -> Event {
    Event { kind, at: Vec2::new(x, 0.0) }
}

/// Read from serde, so that a new variant cannot be forgotten here.
fn variants<T: serde::de::DeserializeOwned + std::fmt::Debug>() -> &'static [&'static str] {
    match ron::from_str::<T>("Unheard").unwrap_err().code {
        ron::Error::NoSuchEnumVariant { expected, .. } => expected,
        other => panic!("{other}"),
    }
}

#[test]
fn every_event_and_menu_sound_has_a_recipe() {
    let cues: Vec<Cue> = cue::recipes().unwrap().into_iter().map(|(cue, _)| cue).collect();
    let names: Vec<_> = cues.iter().map(|cue| format!("{cue:?}")).collect();
    for (group, variants) in [("Game", variants::<EventKind>()), ("Menu", variants::<MenuSound>())] {
        for variant in variants {
            let is_it = |name: &String| name.split(['(', ')']).take(2).eq([group, variant]);
            assert!(names.iter().any(is_it), "{variant} has no sound");
        }
    }
    let by_hue = [EventKind::Crystal, EventKind::Sweep].into_iter().flat_map(|kind| Hue::ALL.map(kind));
    for kind in by_hue.chain(Weapon::ALL.map(EventKind::Fired)) {
        assert!(cues.contains(&Cue::Game(kind)), "{kind:?} has no sound");
    }
}

#[test]
fn every_effect_is_short_has_no_offset_and_ends_without_a_click() {
    for (cue, recipe) in cue::recipes().unwrap() {
        let frames = recipe.render();
        let offset = frames.iter().map(|frame| frame.left).sum::<f32>() / frames.len() as f32;
        assert!(frames.len() < 5 * SAMPLE_RATE as usize, "{cue:?}");
        assert!(offset.abs() < 0.005 && peak(&frames[frames.len() - 1..]) < 0.001, "{cue:?}");
    }
}

#[test]
fn a_hundred_of_everything_at_once_does_not_clip() {
    let kinds = cue::recipes().unwrap().into_iter().filter_map(|(cue, _)| match cue {
        Cue::Game(kind) => Some([event(kind, 15.0); 100]),
        Cue::Menu(_) => None,
    });
    let mut desk = Desk::with_effects();
    desk.mixer.follow(wishing(shipped_song("boss").unwrap().clone()));
    let loudest = peak(&desk.listen(45, &kinds.flatten().collect::<Vec<_>>()));
    assert!(loudest > 0.8 && loudest < CEILING + 0.001, "{loudest}");
}

#[test]
fn effects_are_panned_and_constant_fire_stays_well_under_the_music() {
    let mut desk = Desk::with_effects();
    for (x, expected) in [(-FIELD.x, 1.7 / 0.3), (0.0, 1.0), (10.0 * FIELD.x, 0.3 / 1.7)] {
        let frames = desk.listen(2, &[event(EventKind::Blocked, x)]);
        let power = |side: fn(&Frame) -> f32| frames.iter().map(|frame| side(frame).powi(2)).sum::<f32>();
        let left_over_right = power(|frame| frame.left) / power(|frame| frame.right);
        assert!((left_over_right / expected - 1.0).abs() < 0.01, "{left_over_right} at {x}");
        desk.listen(10, &[]);
    }
    for weapon in Weapon::ALL {
        let loudness = Levels::of(&desk.listen(40, &[event(EventKind::Fired(weapon), 0.0)])).loudness;
        assert!((-38.0..-26.0).contains(&loudness), "{weapon:?}: {loudness} LUFS");
    }
    // Its gap is half a second, and it lasts a third of that.
    desk.listen(30, &[]);
    let frames = desk.listen(40, &[event(EventKind::Countdown, 0.0)]);
    let heard = [0.0, 0.3, 0.5].map(|from| peak(window(&frames, from, from + 0.15)) > 0.01);
    assert_eq!(heard, [true, false, true]);
}

#[test]
fn songs_cross_fade_and_stop() {
    let mut desk = Desk::new(SAMPLE_RATE);
    desk.mixer.follow(wishing(tone_song("A", "")));
    desk.listen(60, &[]);
    desk.mixer.follow(wishing(tone_song("A'", "")));
    let frames = desk.listen(90, &[]);
    let both = |from: f32| {
        [440.0, 880.0].map(|hz| (strength(window(&frames, from, from + 0.1), hz) / 0.0316).round())
    };
    assert_eq!([both(0.55), both(1.3)], [[5.0, 10.0], [0.0, 10.0]]);

    desk.mixer.follow(Wishes { volumes: FULL, ..Wishes::default() });
    assert_eq!(peak(window(&desk.listen(80, &[]), 1.25, 1.3)), 0.0);
}

#[test]
fn volumes_and_pausing_turn_the_music_down() {
    let heard = |note: &str, hz: f32, volumes: Volumes, paused: bool| {
        let mut desk = Desk::new(SAMPLE_RATE);
        desk.mixer.follow(Wishes { volumes, paused, ..wishing(tone_song(note, "")) });
        strength(window(&desk.listen(20, &[]), 0.2, 0.3), hz) / 0.316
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
    let mut desk = Desk::new(SAMPLE_RATE / 4 * 3);
    desk.mixer.follow(wishing(tone_song("A", "")));
    // `strength` takes the frames to be at our own rate, which makes them a third faster.
    assert!((strength(window(&desk.listen(24, &[]), 0.1, 0.4), 440.0 * 4.0 / 3.0) - 0.316).abs() < 0.005);
}

#[test]
fn loudness_matches_the_standards_reference_tone() {
    // A 997 Hz sine at -23 dB in both channels is -23 LUFS, and silence after it changes little.
    let sine = |index| amplitude(-23.0) * (TAU * 997.0 * f64::from(index) / 48_000.0).sin() as f32;
    let mut frames: Vec<_> = (0..3 * SAMPLE_RATE).map(|index| Frame::from_mono(sine(index))).collect();
    assert!((Levels::of(&frames).loudness + 23.0).abs() < 0.02);
    frames.resize(2 * frames.len(), Frame::ZERO);
    assert!((Levels::of(&frames).loudness + 23.0).abs() < 0.3);
}

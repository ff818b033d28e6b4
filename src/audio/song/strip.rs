//! A channel strip: one track's voices, then its filter and fader, which the section and the intensity move.

use std::f32::consts::TAU;

use crate::audio::amplitude;
use crate::audio::synth::{BLOCK, BLOCK_SECONDS, Block, Note, Svf, Voice, fade};
use crate::music::{Channel, Chord, Filter, FilterSweep, NoteEvent, Part, STEPS_PER_BAR, Velocity};

/// A track's polyphony. A note that would need more voices is left out, so that the audio thread never allocates
/// or falls behind.
const MAX_VOICES: usize = 24;
const MIDDLE_C_HZ: f32 = 261.6256;
/// A note is let go this share of a sixteenth early, so that repeated notes are heard apart.
const EARLY_RELEASE: f32 = 0.15;
const OPEN: Filter = Filter::Low(20_000.0);
/// A closed filter is this far below `OPEN`, at 310 Hz.
const SWEEP_OCTAVES: f32 = 6.0;
const SWELL_DECIBELS: f32 = 22.0;
/// Tracks arrive quickly and leave slowly, so that a flickering intensity is not heard.
const ENTRY_SECONDS: f32 = 1.0;
const EXIT_SECONDS: f32 = 5.0;
/// The share of the way to its target that a control moves in a block, which takes about 10 ms in all.
const SMOOTHING: f32 = 0.07;

/// What a note needs to know about the sixteenth on which it starts.
#[derive(Clone, Copy)]
pub struct StepContext {
    pub chord: Chord,
    /// Sixteenths since the song began.
    pub step: usize,
    pub step_seconds: f32,
}

pub struct ChannelStrip {
    voices: Vec<Voice>,
    /// The pitch of the last note, from which a slide starts.
    last_semitones: i32,
    /// How far the fight's intensity has brought this track in, 0 to 1.
    presence: f32,
    /// The gain that the section asks for.
    swell: f32,
    /// The filter's frequency that the section asks for, in octaves from `OPEN`.
    wanted_octaves: f32,
    /// The smoothed gain and filter frequency, or `None` while nothing sounds.
    controls: Option<(f32, f32)>,
    filters: [Svf; 2],
}

impl ChannelStrip {
    pub fn new(channel: &Channel, intensity: f32) -> Self {
        Self {
            voices: Vec::with_capacity(MAX_VOICES),
            last_semitones: 0,
            presence: if intensity >= *channel.track.intensity { 1.0 } else { 0.0 },
            swell: 1.0,
            wanted_octaves: 0.0,
            controls: None,
            filters: Default::default(),
        }
    }

    pub fn note_on(&mut self, channel: &Channel, event: NoteEvent, context: StepContext) {
        let track = &channel.track;
        let (gain, accent) = match event.velocity {
            Velocity::Soft => (0.45, -0.3),
            Velocity::Plain => (1.0, 0.0),
            Velocity::Accent => (1.3, 0.6),
        };
        let (octaves, bars) = *track.drift;
        let drift = octaves * (0.5 - 0.5 * (TAU * context.step as f32 / (bars * STEPS_PER_BAR as f32)).cos());
        for semitones in event.semitones(context.chord) {
            if self.presence == 0.0 || self.voices.len() + channel.layers.len() > MAX_VOICES {
                return;
            }
            let note = Note {
                hz: MIDDLE_C_HZ * (semitones as f32 / 12.0 + (*track.octave - 4) as f32).exp2(),
                seconds: (event.steps as f32 - EARLY_RELEASE) * context.step_seconds,
                gain,
                brightness: accent + drift,
                slide: if event.slides { (self.last_semitones - semitones) as f32 } else { 0.0 },
                seed: 0,
            };
            for layer in &channel.layers {
                let seed = (context.step * MAX_VOICES + self.voices.len()) as u32;
                self.voices.push(Voice::new(*layer, Note { seed, ..note }));
            }
            self.last_semitones = semitones;
        }
    }

    /// `progress` is how far through its section the song is, 0 to 1. A track that sits the section out keeps
    /// its settings, so that its last notes do not leap out as they die away.
    pub fn arrange(&mut self, part: &Part, progress: f32) {
        if part.play.or(part.first).or(part.last).is_some() {
            self.swell = if part.swells { amplitude(SWELL_DECIBELS * (progress - 1.0)) } else { 1.0 };
            self.wanted_octaves = match part.sweep {
                Some(FilterSweep::Open) => SWEEP_OCTAVES * (progress.powf(1.5) - 1.0),
                Some(FilterSweep::Close) => SWEEP_OCTAVES * ((1.0 - progress).powf(1.5) - 1.0),
                None => 0.0,
            };
        }
    }

    /// The next block, unless the track is silent. `pump` is how far a fully ducked track is down, 0 to 1.
    pub fn play(&mut self, channel: &Channel, intensity: f32, pump: f32) -> Option<Block> {
        let track = &channel.track;
        let seconds = if intensity >= *track.intensity { ENTRY_SECONDS } else { -EXIT_SECONDS };
        self.presence = (self.presence + BLOCK_SECONDS / seconds).clamp(0.0, 1.0);
        if self.voices.is_empty() {
            (self.controls, self.filters) = Default::default();
            return None;
        }
        let mut block = Block::default();
        self.voices.retain_mut(|voice| voice.play(&mut block));

        let wanted_gain = amplitude(*track.volume) * self.presence * self.swell * (1.0 - *track.duck * pump);
        let (old_gain, old_octaves) = self.controls.unwrap_or((wanted_gain, self.wanted_octaves));
        let gain = old_gain + (wanted_gain - old_gain) * SMOOTHING;
        // This stops short of zero, near which it would dwindle into slow denormal numbers.
        let octaves = (old_octaves + (self.wanted_octaves - old_octaves) * SMOOTHING).min(-1e-6);
        self.controls = Some((gain, octaves));

        let resonance = 0.4 * (-octaves).min(1.0);
        let sides = [(&mut block.left, 1.0 - *track.pan), (&mut block.right, 1.0 + *track.pan)];
        for ((samples, power), svf) in sides.into_iter().zip(&mut self.filters) {
            if octaves < -0.01 {
                svf.run(samples, OPEN, octaves, resonance);
            } else {
                *svf = Svf::passing(samples[BLOCK - 1]);
            }
            fade(samples, old_gain * power.sqrt(), gain * power.sqrt());
        }
        Some(block)
    }
}

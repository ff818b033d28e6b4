//! The layers that instruments and sound effects are made of. Each is an oscillator, a filter and an envelope.
//!
//! Every decay is exponential, and its time is how long it takes to fall by 60 dB, to a thousandth.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use serde::Deserialize;

use super::{check_count, check_range, check_version, derived};
use crate::source::{Name, Problems, Spanned};

pub const MAX_UNISON: usize = 7;
const MAX_LAYERS: usize = 6;
const AUDIBLE_HZ: RangeInclusive<f32> = 20.0..=20_000.0;
const DECAY_SECONDS: RangeInclusive<f32> = 0.005..=20.0;

/// The instruments that any song may name, as in `assets/instruments.ron`.
#[derive(Debug, Deserialize)]
#[serde(rename = "File")]
pub struct InstrumentsFile {
    /// The version of the format, which is 1.
    version: Spanned<u32>,
    /// Each instrument's name, and the one to six layers that sound together for each of its notes.
    pub instruments: BTreeMap<Name, Spanned<Vec<Spanned<Layer>>>>,
}

/// One wave, sent through a filter, an envelope and a soft clipper.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Layer {
    /// The oscillator's waveform.
    pub wave: Waveform,
    /// A fixed pitch in hertz, 20 to 20,000, as for a drum. By default the layer follows the note.
    pub hz: Option<f32>,
    /// Semitones added to the pitch, -48 to 48.
    pub transpose: f32,
    /// The gain in decibels, -60 to 24.
    pub volume: f32,
    /// Seconds from the start of the note to the start of this layer, up to 4.
    pub after: f32,
    /// Seconds that the rise to full level takes, up to 8.
    pub attack: f32,
    /// Seconds that the fall to `sustain` takes, 0.005 to 20.
    pub decay: f32,
    /// The level, 0 to 1, at which the decay stops while the note is held. It needs a `release`.
    pub sustain: f32,
    /// Seconds that the fall takes once the note is let go, 0.005 to 20. By default the layer rings out,
    /// however short the note.
    pub release: Option<f32>,
    /// `(semitones, seconds)`: the layer starts up to 72 semitones off its pitch, and settles.
    pub bend: Decay,
    /// Semitones a second by which the pitch moves for as long as the layer sounds, -500 to 500.
    pub glide: f32,
    /// `(hertz, semitones)`: the vibrato's rate, up to 100, and its depth, up to 24.
    pub vibrato: (f32, f32),
    /// `(copies, cents)`: up to 7 copies spread in stereo, the outermost detuned by up to 100 cents.
    pub unison: (usize, f32),
    /// Phase modulation by a sine.
    pub fm: Option<Fm>,
    /// The filter, and its frequency.
    pub filter: Option<Filter>,
    /// `(octaves, seconds)`: the filter starts up to 8 octaves off its frequency, and settles.
    pub sweep: Decay,
    /// The filter's resonance, from 0 (flat) to 1 (a peak of 23 dB).
    pub resonance: f32,
    /// The gain into the soft clipper, from 0 (clean) to 20.
    pub drive: f32,
}

/// The shape of an oscillator's wave.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
pub enum Waveform {
    /// A pure tone.
    Sine,
    /// A soft tone, with weak odd harmonics.
    Triangle,
    /// A bright tone, with every harmonic.
    Saw,
    /// A hollow tone, with odd harmonics.
    Square,
    /// A square that is high for this share of each cycle, 0.05 to 0.95, as in `Pulse(0.3)`.
    Pulse(f32),
    /// White noise.
    Noise,
    /// Six squares at clashing pitches, for cymbals.
    Metal,
}

/// An amount, and the seconds (0.005 to 20) in which it falls to a thousandth.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename = "Fading")]
pub struct Decay(pub f32, pub f32);

/// Phase modulation by a sine.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Fm {
    /// The sine's pitch as a multiple of the layer's, 0.1 to 20. Whole ratios sound like reeds and keys, and
    /// others like bells.
    pub ratio: f32,
    /// The depth of the modulation in radians, up to 20.
    pub depth: f32,
    /// Seconds in which the depth falls to a thousandth, 0.005 to 1,000.
    pub decay: f32,
}

/// A two-pole filter.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
pub enum Filter {
    /// Passes what is below this many hertz, 20 to 20,000, as in `Low(2000)`.
    Low(f32),
    /// Passes what is near this many hertz, 20 to 20,000, as in `Band(800)`.
    Band(f32),
    /// Passes what is above this many hertz, 20 to 20,000, as in `High(6000)`.
    High(f32),
}

impl Filter {
    pub fn hz(self) -> f32 {
        let (Self::Low(hz) | Self::Band(hz) | Self::High(hz)) = self;
        hz
    }
}

impl Decay {
    /// What is left of the amount after some seconds.
    pub fn at(self, seconds: f32) -> f32 {
        let Self(amount, time) = self;
        // It is cut off long after it is inaudible, because denormal numbers are slow.
        if amount == 0.0 || seconds > 3.0 * time { 0.0 } else { amount * 0.001f32.powf(seconds / time) }
    }
}

impl Default for Layer {
    fn default() -> Self {
        Self {
            wave: Waveform::Sine,
            hz: None,
            transpose: 0.0,
            volume: 0.0,
            after: 0.0,
            attack: 0.002,
            decay: 0.3,
            sustain: 0.0,
            release: None,
            bend: Decay(0.0, 1.0),
            glide: 0.0,
            vibrato: (0.0, 0.0),
            unison: (1, 0.0),
            fm: None,
            filter: None,
            sweep: Decay(0.0, 1.0),
            resonance: 0.0,
            drive: 0.0,
        }
    }
}

impl InstrumentsFile {
    pub fn check(&self, problems: &mut Problems) {
        check_version(self.version, problems);
        self.instruments.values().for_each(|layers| check_layers(layers, problems));
    }
}

pub fn check_layers(layers: &Spanned<Vec<Spanned<Layer>>>, problems: &mut Problems) {
    check_count("layers", derived(layers, Vec::len), 1..=MAX_LAYERS, problems);
    layers.iter().for_each(|layer| check_layer(layer, problems));
}

/// The synthesiser copies a layer into each voice, so its fields are plain numbers, and a mistake in one is
/// reported at the layer.
fn check_layer(layer: &Spanned<Layer>, problems: &mut Problems) {
    let width = if let Waveform::Pulse(width) = layer.wave { Some(width) } else { None };
    let optional = [
        ("wave: Pulse", width, 0.05..=0.95),
        ("hz", layer.hz, AUDIBLE_HZ),
        ("release", layer.release, DECAY_SECONDS),
        ("filter", layer.filter.map(Filter::hz), AUDIBLE_HZ),
        ("fm: ratio", layer.fm.map(|fm| fm.ratio), 0.1..=20.0),
        ("fm: depth", layer.fm.map(|fm| fm.depth), 0.0..=20.0),
        ("fm: decay", layer.fm.map(|fm| fm.decay), 0.005..=1000.0),
    ];
    let numbers = [
        ("transpose", layer.transpose, -48.0..=48.0),
        ("volume", layer.volume, -60.0..=24.0),
        ("after", layer.after, 0.0..=4.0),
        ("attack", layer.attack, 0.0..=8.0),
        ("decay", layer.decay, DECAY_SECONDS),
        ("sustain", layer.sustain, 0.0..=1.0),
        ("bend: semitones", layer.bend.0, -72.0..=72.0),
        ("bend: seconds", layer.bend.1, DECAY_SECONDS),
        ("glide", layer.glide, -500.0..=500.0),
        ("vibrato: hertz", layer.vibrato.0, 0.0..=100.0),
        ("vibrato: semitones", layer.vibrato.1, 0.0..=24.0),
        ("unison: copies", layer.unison.0 as f32, 1.0..=MAX_UNISON as f32),
        ("unison: cents", layer.unison.1, 0.0..=100.0),
        ("sweep: octaves", layer.sweep.0, -8.0..=8.0),
        ("sweep: seconds", layer.sweep.1, DECAY_SECONDS),
        ("resonance", layer.resonance, 0.0..=1.0),
        ("drive", layer.drive, 0.0..=20.0),
    ];
    let given = optional.into_iter().filter_map(|(field, value, range)| Some((field, value?, range)));
    for (field, value, range) in given.chain(numbers) {
        check_range(field, Spanned { value, span: layer.span }, range, problems);
    }
    if layer.sustain > 0.0 && layer.release.is_none() {
        problems.error(layer.span, "`sustain` needs a `release`, or the note would never end");
    }
}

//! The recipe for a sound, shared by instruments and effects: a few layers, each an oscillator, a filter and
//! an envelope.
//!
//! Everything that dies away does so exponentially, and its time is how long it takes to fall to a thousandth.

use std::ops::RangeInclusive;

use serde::Deserialize;

use crate::source::within;

pub const MAX_UNISON: usize = 7;
const MAX_LAYERS: usize = 6;
const AUDIBLE_HZ: RangeInclusive<f32> = 20.0..=20_000.0;
const FALL_SECONDS: RangeInclusive<f32> = 0.005..=20.0;

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Layer {
    pub wave: Wave,
    /// A fixed pitch, as for a drum. Without it the layer follows the note.
    pub hz: Option<f32>,
    /// Semitones.
    pub transpose: f32,
    /// Decibels.
    pub volume: f32,
    /// Seconds between the note and the start of this layer.
    pub after: f32,
    pub attack: f32,
    pub decay: f32,
    /// The level, 0 to 1, at which the decay stops while the note is held.
    pub sustain: f32,
    /// Without it the layer rings out, however short the note.
    pub release: Option<f32>,
    /// Starts this many semitones off and settles on the pitch.
    pub bend: Fading,
    /// Semitones a second, for as long as the layer sounds.
    pub glide: f32,
    /// Hertz and semitones.
    pub vibrato: (f32, f32),
    /// How many detuned copies are spread across the stereo field, and the cents by which the outermost is off.
    pub unison: (usize, f32),
    pub fm: Option<Fm>,
    pub filter: Option<Filter>,
    /// Starts the filter this many octaves off and settles on its frequency.
    pub sweep: Fading,
    /// 0 to 1.
    pub resonance: f32,
    /// The gain into a soft clipper; 0 is clean.
    pub drive: f32,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
pub enum Wave {
    Sine,
    Triangle,
    Saw,
    Square,
    /// High for this share of each cycle.
    Pulse(f32),
    Noise,
    /// Six squares at clashing pitches, for cymbals.
    Metal,
}

/// An amount and the seconds in which it dies away.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
pub struct Fading(pub f32, pub f32);

/// Phase modulation by a sine at `ratio` times the pitch. Whole ratios sound like reeds and keys, others like bells.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Fm {
    pub ratio: f32,
    /// Radians.
    pub depth: f32,
    pub decay: f32,
}

/// What passes, and the frequency in hertz.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
pub enum Filter {
    Low(f32),
    Band(f32),
    High(f32),
}

impl Filter {
    pub fn hz(self) -> f32 {
        let (Self::Low(hz) | Self::Band(hz) | Self::High(hz)) = self;
        hz
    }
}

impl Fading {
    pub fn at(self, seconds: f32) -> f32 {
        let Self(amount, time) = self;
        // Cut off long after it is inaudible, before it becomes a slow denormal number.
        if amount == 0.0 || seconds > 3.0 * time { 0.0 } else { amount * 0.001f32.powf(seconds / time) }
    }
}

impl Default for Layer {
    fn default() -> Self {
        Self {
            wave: Wave::Sine,
            hz: None,
            transpose: 0.0,
            volume: 0.0,
            after: 0.0,
            attack: 0.002,
            decay: 0.3,
            sustain: 0.0,
            release: None,
            bend: Fading(0.0, 1.0),
            glide: 0.0,
            vibrato: (0.0, 0.0),
            unison: (1, 0.0),
            fm: None,
            filter: None,
            sweep: Fading(0.0, 1.0),
            resonance: 0.0,
            drive: 0.0,
        }
    }
}

impl Layer {
    fn check(&self) -> Result<(), String> {
        let width = if let Wave::Pulse(width) = self.wave { Some(width) } else { None };
        let optional = [
            ("wave: Pulse", width, 0.05..=0.95),
            ("hz", self.hz, AUDIBLE_HZ),
            ("release", self.release, FALL_SECONDS),
            ("filter", self.filter.map(Filter::hz), AUDIBLE_HZ),
            ("fm: ratio", self.fm.map(|fm| fm.ratio), 0.1..=20.0),
            ("fm: depth", self.fm.map(|fm| fm.depth), 0.0..=20.0),
            ("fm: decay", self.fm.map(|fm| fm.decay), 0.005..=1000.0),
        ];
        for (field, value, range) in optional {
            value.map_or(Ok(()), |value| within(field, value, range))?;
        }
        within("transpose", self.transpose, -48.0..=48.0)?;
        within("volume", self.volume, -60.0..=24.0)?;
        within("after", self.after, 0.0..=4.0)?;
        within("attack", self.attack, 0.0..=8.0)?;
        within("decay", self.decay, FALL_SECONDS)?;
        within("sustain", self.sustain, 0.0..=1.0)?;
        within("bend: semitones", self.bend.0, -72.0..=72.0)?;
        within("bend: seconds", self.bend.1, FALL_SECONDS)?;
        within("glide", self.glide, -500.0..=500.0)?;
        within("vibrato: hertz", self.vibrato.0, 0.0..=100.0)?;
        within("vibrato: semitones", self.vibrato.1, 0.0..=24.0)?;
        within("unison: copies", self.unison.0 as f32, 1.0..=MAX_UNISON as f32)?;
        within("unison: cents", self.unison.1, 0.0..=100.0)?;
        within("sweep: octaves", self.sweep.0, -8.0..=8.0)?;
        within("sweep: seconds", self.sweep.1, FALL_SECONDS)?;
        within("resonance", self.resonance, 0.0..=1.0)?;
        within("drive", self.drive, 0.0..=20.0)?;
        if self.sustain > 0.0 && self.release.is_none() {
            return Err("`sustain` needs a `release`, or the note would never end".into());
        }
        Ok(())
    }
}

pub fn check_layers(layers: &[Layer]) -> Result<(), String> {
    within("layers", layers.len() as f32, 1.0..=MAX_LAYERS as f32)?;
    (1..).zip(layers).try_for_each(|(n, layer)| layer.check().map_err(|cause| format!("layer {n}: {cause}")))
}

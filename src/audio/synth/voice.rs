//! One layer of one note as it sounds.

use std::f32::consts::TAU;

use super::oscillator::{Oscillator, next_random};
use super::{BLOCK, BLOCK_SECONDS, Block, Samples, Svf, fade};
use crate::audio::amplitude;
use crate::music::{Decay, Layer, MAX_UNISON, Waveform};

/// The pitches of `Metal`'s squares. No two are near a simple ratio, so together they have no pitch.
const METAL_RATIOS: [f32; 6] = [1.0, 1.483, 1.801, 2.546, 2.631, 3.897];
const SLIDE_SECONDS: f32 = 0.25;
/// Vibrato grows over this long, as a musician's does, so short notes stay in tune.
const VIBRATO_ONSET_SECONDS: f32 = 0.25;
/// A voice ends once its envelope falls below this, which is -54 dB.
const INAUDIBLE: f32 = 0.002;

#[derive(Clone, Copy, Debug)]
pub struct Note {
    pub hz: f32,
    /// How long the note is held.
    pub seconds: f32,
    pub gain: f32,
    /// Octaves added to the filter's frequency.
    pub brightness: f32,
    /// How many semitones off its pitch the note starts.
    pub slide: f32,
    /// The seed of the noise, and of the phases of unison copies.
    pub seed: u32,
}

pub struct Voice {
    layer: Layer,
    note: Note,
    /// Blocks since the layer began. It is negative while the layer waits to begin.
    age: i32,
    level: f32,
    /// The unison copies, each with its pitch as a multiple of the note's.
    oscillators: [(Oscillator, f32); MAX_UNISON],
    copies: usize,
    modulator: Oscillator,
    filters: [Svf; 2],
}

impl Voice {
    pub fn new(layer: Layer, mut note: Note) -> Self {
        let (unison, cents) = layer.unison;
        let copies = if layer.wave == Waveform::Metal { METAL_RATIOS.len() } else { unison };
        let mut oscillators = [(Oscillator::default(), 1.0); MAX_UNISON];
        // A lone wave starts at phase zero, so that every kick and bass note has the same punch.
        if copies > 1 || layer.wave == Waveform::Noise {
            for (index, (oscillator, ratio)) in oscillators[..copies].iter_mut().enumerate() {
                note.seed = next_random(note.seed).rotate_left(13);
                oscillator.phase = note.seed;
                let spread = 2.0 * index as f32 / (copies - 1).max(1) as f32 - 1.0;
                let detuned = (spread * cents / 1200.0).exp2();
                *ratio = if layer.wave == Waveform::Metal { METAL_RATIOS[index] } else { detuned };
            }
        }
        note.gain *= amplitude(layer.volume);
        let age = -(layer.after / BLOCK_SECONDS).round() as i32;
        let (modulator, filters) = Default::default();
        Self { layer, note, age, level: 0.0, oscillators, copies, modulator, filters }
    }

    /// Adds the next block to `out`, and says whether there is more to come.
    pub fn play(&mut self, out: &mut Block) -> bool {
        let time = self.age as f32 * BLOCK_SECONDS;
        self.age += 1;
        if time < 0.0 {
            return true;
        }
        let level = self.envelope(time + BLOCK_SECONDS);
        let ended = level < INAUDIBLE && time > self.layer.attack;
        let level = if ended { 0.0 } else { level };

        let mut sides = self.oscillate(time);
        let used = self.copies.min(2);
        for (samples, svf) in sides[..used].iter_mut().zip(&mut self.filters) {
            if let Some(filter) = self.layer.filter {
                svf.run(
                    samples,
                    filter,
                    self.layer.sweep.at(time) + self.note.brightness,
                    self.layer.resonance,
                );
            }
            fade(samples, self.level, level);
            soft_clip(samples, self.layer.drive);
        }
        let [left, right] = if used == 1 { [sides[0]; 2] } else { sides };
        out.add(&Block { left, right }, self.note.gain);
        self.level = level;
        !ended
    }

    fn envelope(&self, time: f32) -> f32 {
        let Layer { attack, decay, sustain, release, .. } = self.layer;
        let held = |time: f32| {
            if time < attack {
                time / attack
            } else {
                sustain + Decay(1.0 - sustain, decay).at(time - attack)
            }
        };
        match release {
            Some(release) if time > self.note.seconds => {
                Decay(held(self.note.seconds), release).at(time - self.note.seconds)
            }
            _ => held(time),
        }
    }

    fn pitch(&self, time: f32) -> f32 {
        let layer = &self.layer;
        let (rate, depth) = layer.vibrato;
        let vibrato = depth * (time / VIBRATO_ONSET_SECONDS).min(1.0) * (TAU * rate * time).sin();
        let slide = Decay(self.note.slide, SLIDE_SECONDS).at(time);
        let semitones = layer.transpose + layer.bend.at(time) + layer.glide * time + vibrato + slide;
        layer.hz.unwrap_or(self.note.hz) * (semitones / 12.0).exp2()
    }

    /// The left and right channels before the filter. A single copy fills only the left.
    fn oscillate(&mut self, time: f32) -> [Samples; 2] {
        let hz = self.pitch(time);
        let phase_offsets = self.layer.fm.map(|fm| {
            let mut phase_offsets = [0.0; BLOCK];
            self.modulator.add(&mut phase_offsets, Waveform::Sine, hz * fm.ratio, None);
            let depth = Decay(fm.depth / TAU, fm.decay);
            fade(&mut phase_offsets, depth.at(time), depth.at(time + BLOCK_SECONDS));
            phase_offsets
        });
        let mut sides = [[0.0; BLOCK]; 2];
        for (index, (oscillator, ratio)) in self.oscillators[..self.copies].iter_mut().enumerate() {
            oscillator.add(&mut sides[index % 2], self.layer.wave, hz * *ratio, phase_offsets.as_ref());
        }
        if self.copies > 1 {
            widen(&mut sides, self.copies);
        }
        sides
    }
}

/// Evens out the power of the two sides, however many copies each got, and leaks some of each into the other,
/// since sides with nothing in common sound hollow.
fn widen([left, right]: &mut [Samples; 2], copies: usize) {
    const OWN: f32 = 0.93;
    const OTHER: f32 = 0.37;
    let [left_gain, right_gain] = [copies.div_ceil(2), copies / 2].map(|count| (count as f32).sqrt().recip());
    for i in 0..BLOCK {
        let (l, r) = (left[i] * left_gain, right[i] * right_gain);
        (left[i], right[i]) = (OWN * l + OTHER * r, OWN * r + OTHER * l);
    }
}

/// A soft clipper scaled so that full level stays full level.
fn soft_clip(samples: &mut Samples, drive: f32) {
    if drive > 0.0 {
        let make_up = (1.0 + drive * drive).sqrt();
        for sample in samples {
            let driven = *sample * drive;
            *sample *= make_up / (1.0 + driven * driven).sqrt();
        }
    }
}

//! Chooses the sound effects for a tick's events, and renders a sound effect to samples.

use kira::Frame;
use kira::info::MockInfoBuilder;

use super::amplitude;
use super::limiter::peak;
use super::synth::{Block, Note, Reverb, Voice};
use crate::event::{Event, EventKind};
use crate::field::FIELD;
use crate::music::{Layer, SoundEffect, SoundId};

const REVERB_SIZE: f32 = 0.4;

/// One sound for each kind among `events`, with their average position, from -1 at the field's left to 1.
pub fn for_events(events: &[Event]) -> impl Iterator<Item = (SoundId, f32)> {
    let mut kinds: Vec<(EventKind, f32, f32)> = Vec::new();
    for event in events {
        match kinds.iter_mut().find(|(kind, ..)| *kind == event.kind) {
            Some((_, sum, count)) => (*sum, *count) = (*sum + event.at.x, *count + 1.0),
            None => kinds.push((event.kind, event.at.x, 1.0)),
        }
    }
    kinds.into_iter().map(|(kind, sum, count)| (SoundId::Game(kind), sum / count / FIELD.x))
}

/// The whole sound, scaled so that its peak is at its `volume`.
pub fn render(effect: &SoundEffect) -> Vec<Frame> {
    let mut voices = voices(effect);
    let mut reverb = (*effect.reverb > 0.0).then(|| Reverb::new(REVERB_SIZE));
    let info = MockInfoBuilder::new().build();
    let mut frames = Vec::new();
    while !voices.is_empty() || (reverb.is_some() && !has_died_away(&frames)) {
        let mut block = Block::default();
        voices.retain_mut(|voice| voice.play(&mut block));
        if let Some(reverb) = &mut reverb {
            block.add(&reverb.run(&block, &info), *effect.reverb);
        }
        frames.extend(block.frames());
    }
    // A note that is released before its attack begins is silent, and has no peak to scale.
    let gain = amplitude(*effect.volume) / peak(&frames).max(1e-9);
    frames.into_iter().map(|frame| frame * gain).collect()
}

fn voices(effect: &SoundEffect) -> Vec<Voice> {
    let mut voices = Vec::new();
    for (index, semitones) in effect.notes.iter().enumerate() {
        for layer in effect.layers.iter() {
            let (hz, seed) = (440.0 * (semitones / 12.0).exp2(), voices.len() as u32);
            let note = Note { hz, seconds: *effect.hold, gain: 1.0, brightness: 0.0, slide: 0.0, seed };
            let after = layer.after + index as f32 * *effect.step;
            voices.push(Voice::new(Layer { after, ..layer.value }, note));
        }
    }
    voices
}

/// Looks at several frames, since one may be a zero crossing.
fn has_died_away(frames: &[Frame]) -> bool {
    peak(&frames[frames.len().saturating_sub(128)..]) < 0.001
}

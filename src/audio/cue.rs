//! Sound effects: what can be cued, and the recipes in `assets/sounds.ron` that are rendered for each.

use std::collections::HashMap;

use kira::Frame;
use serde::Deserialize;

use super::amplitude;
use super::limiter::peak;
use super::patch::{Layer, check_layers};
use super::synth::{Block, Note, Reverb, Voice};
use crate::event::{Event, EventKind};
use crate::field::FIELD;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize)]
pub enum MenuSound {
    /// The cursor moves.
    Move,
    /// A slider or a choice changes.
    Adjust,
    Confirm,
    Back,
    Refuse,
    /// The dive from the title into a stage.
    Start,
    Pause,
    /// One step of a number that counts up.
    Tally,
    /// A grade or a new record is stamped on the screen.
    Award,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Cue {
    Game(EventKind),
    Menu(MenuSound),
}

/// One cue for each kind among `events`, with their average place, from -1 at the field's left to 1.
pub fn gather(events: &[Event]) -> impl Iterator<Item = (Cue, f32)> {
    let mut kinds: Vec<(EventKind, f32, f32)> = Vec::new();
    for event in events {
        match kinds.iter_mut().find(|(kind, ..)| *kind == event.kind) {
            Some((_, sum, count)) => (*sum, *count) = (*sum + event.at.x, *count + 1.0),
            None => kinds.push((event.kind, event.at.x, 1.0)),
        }
    }
    kinds.into_iter().map(|(kind, sum, count)| (Cue::Game(kind), sum / count / FIELD.x))
}

#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Recipe {
    /// The peak, in decibels below full scale.
    pub volume: f32,
    /// The least seconds between two plays.
    pub gap: f32,
    /// Each play is up to this many semitones off, so that a stream of them does not drone.
    pub vary: f32,
    /// Decibels by which the music dips.
    pub duck: f32,
    /// The share sent to the reverb.
    reverb: f32,
    /// Semitones above the A at 440 Hz, played `step` seconds apart and each held for `hold` seconds.
    notes: Vec<f32>,
    step: f32,
    hold: f32,
    layers: Vec<Layer>,
}

impl Default for Recipe {
    fn default() -> Self {
        let (notes, layers) = (vec![0.0], Vec::new());
        Self {
            volume: -12.0,
            gap: 0.06,
            vary: 0.0,
            duck: 0.0,
            reverb: 0.0,
            notes,
            step: 0.06,
            hold: 0.1,
            layers,
        }
    }
}

#[derive(Deserialize)]
struct SoundsFile {
    #[serde(rename = "version")]
    _version: u32,
    game: HashMap<EventKind, Recipe>,
    menu: HashMap<MenuSound, Recipe>,
}

pub fn recipes() -> Result<Vec<(Cue, Recipe)>, String> {
    let file: SoundsFile = super::parse_asset("assets/sounds.ron")?;
    let game = file.game.into_iter().map(|(kind, recipe)| (Cue::Game(kind), recipe));
    let menu = file.menu.into_iter().map(|(sound, recipe)| (Cue::Menu(sound), recipe));
    let checked = |(cue, recipe): (Cue, Recipe)| match check_layers(&recipe.layers) {
        Ok(()) => Ok((cue, recipe)),
        Err(cause) => Err(format!("the sound for {cue:?}: {cause}")),
    };
    game.chain(menu).map(checked).collect()
}

impl Recipe {
    pub fn render(&self) -> Vec<Frame> {
        let mut voices = self.voices();
        let mut reverb = (self.reverb > 0.0).then(|| Reverb::new(0.4));
        let mut frames = Vec::new();
        while !voices.is_empty() || (reverb.is_some() && !has_died_away(&frames)) {
            let mut block = Block::default();
            voices.retain_mut(|voice| voice.play(&mut block));
            if let Some(reverb) = &mut reverb {
                block.add(&reverb.run(&block), self.reverb);
            }
            frames.extend(block.frames());
        }
        let gain = amplitude(self.volume) / peak(&frames);
        frames.into_iter().map(|frame| frame * gain).collect()
    }

    fn voices(&self) -> Vec<Voice> {
        let mut voices = Vec::new();
        for (index, semitones) in self.notes.iter().enumerate() {
            for layer in &self.layers {
                let (hz, seed) = (440.0 * (semitones / 12.0).exp2(), voices.len() as u32);
                let note = Note { hz, seconds: self.hold, gain: 1.0, brightness: 0.0, slide: 0.0, seed };
                voices.push(Voice::new(
                    Layer { after: layer.after + index as f32 * self.step, ..*layer },
                    note,
                ));
            }
        }
        voices
    }
}

/// Looks at several frames, since one may be a zero crossing.
fn has_died_away(frames: &[Frame]) -> bool {
    peak(&frames[frames.len().saturating_sub(128)..]) < 0.001
}

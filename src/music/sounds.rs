//! The sound effects, as in `assets/sounds.ron`.

use std::collections::HashMap;

use serde::Deserialize;

use super::layer::{Layer, check_layers};
use super::{check_count, check_range, check_version, derived};
use crate::event::EventKind;
use crate::source::{Problems, Spanned};

/// The game's sound effects. An event that has none is silent.
#[derive(Debug, Deserialize)]
pub struct SoundsFile {
    /// The version of the format, which is 1.
    version: Spanned<u32>,
    /// The sound effect for each event in play.
    game: HashMap<EventKind, Spanned<SoundEffect>>,
    /// The sound effect for each event in the menus.
    menu: HashMap<MenuSound, Spanned<SoundEffect>>,
}

/// An event in the menus that makes a sound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize)]
pub enum MenuSound {
    /// The cursor moves.
    Move,
    /// A slider or a choice changes.
    Adjust,
    /// A row is chosen.
    Confirm,
    /// A screen closes.
    Back,
    /// The chosen row is disabled.
    Refuse,
    /// The camera dives from the title into a stage.
    Start,
    /// The game pauses.
    Pause,
    /// A number that counts up takes one step.
    #[serde(rename = "Tally")]
    Count,
    /// A grade or a new record is stamped on the screen.
    Award,
}

/// Names one sound effect.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SoundId {
    Game(EventKind),
    Menu(MenuSound),
}

/// How one sound effect is synthesised and played.
#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields, rename = "Recipe")]
pub struct SoundEffect {
    /// The one to six layers that sound together for each note.
    pub layers: Spanned<Vec<Spanned<Layer>>>,
    /// The peak in decibels relative to full scale, -120 to 24.
    pub volume: Spanned<f32>,
    /// The pitch of each of up to 64 notes, in semitones above the A at 440 Hz.
    pub notes: Spanned<Vec<f32>>,
    /// Seconds from the start of one note to the start of the next, up to 10.
    pub step: Spanned<f32>,
    /// Seconds for which each note is held, up to 20.
    pub hold: Spanned<f32>,
    /// The share sent to a reverb, 0 to 1.
    pub reverb: Spanned<f32>,
    /// The least seconds between two plays, up to 3,600.
    pub gap: Spanned<f32>,
    /// Each play is detuned at random by up to this many semitones (at most 48), so that repeats do not drone.
    pub vary: Spanned<f32>,
    /// Decibels by which the music dips when this plays, up to 120.
    pub duck: Spanned<f32>,
}

impl Default for SoundEffect {
    fn default() -> Self {
        Self {
            layers: Vec::new().into(),
            volume: (-12.0).into(),
            notes: vec![0.0].into(),
            step: 0.06.into(),
            hold: 0.1.into(),
            reverb: 0.0.into(),
            gap: 0.06.into(),
            vary: 0.0.into(),
            duck: 0.0.into(),
        }
    }
}

impl SoundsFile {
    pub fn check(&self, problems: &mut Problems) {
        check_version(self.version, problems);
        self.game.values().chain(self.menu.values()).for_each(|effect| check_effect(effect, problems));
    }

    pub fn into_effects(self) -> impl Iterator<Item = (SoundId, SoundEffect)> {
        let game = self.game.into_iter().map(|(kind, effect)| (SoundId::Game(kind), effect.value));
        game.chain(self.menu.into_iter().map(|(sound, effect)| (SoundId::Menu(sound), effect.value)))
    }
}

fn check_effect(effect: &Spanned<SoundEffect>, problems: &mut Problems) {
    if effect.layers.is_empty() {
        problems.error(effect.span, "a sound effect needs at least one layer in `layers`");
    } else {
        check_layers(&effect.layers, problems);
    }
    check_count("notes", derived(&effect.notes, Vec::len), 1..=64, problems);
    for &value in effect.notes.iter() {
        check_range("notes", Spanned { value, span: effect.notes.span }, -96.0..=96.0, problems);
    }
    check_range("volume", effect.volume, -120.0..=24.0, problems);
    check_range("step", effect.step, 0.0..=10.0, problems);
    check_range("hold", effect.hold, 0.0..=20.0, problems);
    check_range("reverb", effect.reverb, 0.0..=1.0, problems);
    check_range("gap", effect.gap, 0.0..=3600.0, problems);
    check_range("vary", effect.vary, 0.0..=48.0, problems);
    check_range("duck", effect.duck, 0.0..=120.0, problems);
}

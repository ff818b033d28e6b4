//! The player's options, as they are stored in `settings.ron`.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use crate::audio::Volumes;
use crate::save::{Document, Folder, Scores};
use crate::status::Difficulty;
use crate::{input, render};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub input: input::Settings,
    pub volumes: Volumes,
    pub picture: render::Settings,
    /// Whether the player has picked a quality preset. Until then the preset depends on the adapter.
    pub quality_chosen: bool,
    pub fullscreen: bool,
    pub vsync: bool,
    /// The tick rate, as a fraction of the normal one. Scores are marked with it.
    pub game_speed: f32,
    pub aim_assist: bool,
    pub damage_numbers: bool,
    /// The difficulty that was chosen last, where the menu's cursor starts.
    pub difficulty: Difficulty,
    /// The initials that were entered last.
    pub initials: [char; Scores::INITIALS],
}

impl Settings {
    pub const GAME_SPEEDS: RangeInclusive<f32> = 0.5..=1.0;

    pub fn apply_adapter_default(&mut self, software: bool) {
        if !self.quality_chosen {
            self.picture.quality = if software { render::Quality::Low } else { render::Quality::High };
        }
    }

    pub fn choose_quality(&mut self, quality: render::Quality) {
        self.quality_chosen = true;
        self.picture.quality = quality;
        self.picture.switches.clear();
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            input: input::Settings::default(),
            volumes: Volumes::default(),
            picture: render::Settings::default(),
            quality_chosen: false,
            fullscreen: false,
            vsync: true,
            game_speed: 1.0,
            aim_assist: false,
            damage_numbers: false,
            difficulty: Difficulty::default(),
            initials: ['A'; Scores::INITIALS],
        }
    }
}

impl Document for Settings {
    const FILE: &'static str = "settings.ron";
    const FOLDER: Folder = Folder::Config;
    const VERSION: u32 = 1;

    fn check(&self) -> Result<(), String> {
        let numbers = [
            ("game_speed", self.game_speed, Self::GAME_SPEEDS),
            ("input.dead_zone", self.input.dead_zone, input::Settings::DEAD_ZONES),
            ("input.rumble", self.input.rumble, 0.0..=1.0),
            ("volumes.master", self.volumes.master, 0.0..=1.0),
            ("volumes.music", self.volumes.music, 0.0..=1.0),
            ("volumes.effects", self.volumes.effects, 0.0..=1.0),
        ];
        numbers.into_iter().try_for_each(|(name, value, range)| crate::source::within(name, value, range))
    }
}

//! The player's options, as they are stored in `settings.ron`.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};
use wgpu::DeviceType;

use crate::audio::Volumes;
use crate::render::Quality;
use crate::save::{Document, Folder, Layout, Scores};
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

    /// Sets the preset that suits an adapter, unless the player has chosen one.
    pub fn apply_adapter_default(&mut self, adapter: DeviceType) {
        if !self.quality_chosen {
            self.picture.quality = match adapter {
                DeviceType::Cpu => Quality::Low,
                DeviceType::IntegratedGpu | DeviceType::VirtualGpu => Quality::Medium,
                // OpenGL reports a discrete card as `Other`.
                DeviceType::DiscreteGpu | DeviceType::Other => Quality::High,
            };
        }
    }

    /// The next step down in video memory, if there is one, and the words for what it lowers.
    pub fn cheaper_picture(&self) -> Option<(render::Settings, String)> {
        /// A smaller scale would save little, since enemy bullets are always drawn at the window's size.
        const LAST_SCALE: f32 = 0.5;
        let mut picture = self.picture.clone();
        // An effect that was switched on by hand would otherwise keep its memory.
        picture.switches.retain(|_, on| !*on);
        let lower = Quality::ALL.into_iter().rfind(|quality| *quality < picture.quality);
        picture.render_scale = match lower {
            _ if picture.render_scale > 1.0 => 1.0,
            Some(quality) => {
                return Some((
                    render::Settings { quality, ..picture },
                    format!("the quality to {quality:?}"),
                ));
            }
            None if picture.render_scale > LAST_SCALE => LAST_SCALE,
            None => return None,
        };
        let change = format!("the render scale to {:.0}%", picture.render_scale * 100.0);
        Some((picture, change))
    }

    pub fn choose_quality(&mut self, quality: Quality) {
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

impl Layout for Settings {
    const VERSION: u32 = 1;
    type Previous = Self;
}

impl Document for Settings {
    const FILE: &'static str = "settings.ron";
    const FOLDER: Folder = Folder::Config;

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

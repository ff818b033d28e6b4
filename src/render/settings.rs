//! The player's choices about the picture. None of them changes play.

use std::collections::BTreeMap;

use clap::ValueEnum;
use glam::{Mat3, Vec3};
use serde::{Deserialize, Serialize};

use super::Effect;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub quality: Quality,
    /// The world is drawn at this multiple of the window's size. Enemy bullets and the HUD never are.
    pub render_scale: f32,
    /// Effects switched on or off against the preset.
    pub switches: BTreeMap<Effect, bool>,
    /// Scales full-screen flashes, 0 to 1.
    pub flash: f32,
    /// Scales camera shake, 0 to 1.
    pub shake: f32,
    pub palette: Palette,
    /// Darkens terrain, water and sky, 0 to 1.
    pub background_dimming: f32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, ValueEnum)]
pub enum Quality {
    Low,
    Medium,
    High,
}

/// Moves the colour differences that a player cannot see to where they can.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Palette {
    #[default]
    Standard,
    Protanopia,
    Deuteranopia,
    Tritanopia,
}

impl Default for Settings {
    fn default() -> Self {
        Self::preset(Quality::High)
    }
}

impl Settings {
    pub const RENDER_SCALES: std::ops::RangeInclusive<f32> = 0.25..=2.0;

    pub fn preset(quality: Quality) -> Self {
        Self {
            quality,
            render_scale: 1.0,
            switches: BTreeMap::new(),
            flash: 1.0,
            shake: 1.0,
            palette: Palette::Standard,
            background_dimming: 0.0,
        }
    }

    pub fn is_on(&self, effect: Effect) -> bool {
        self.switches.get(&effect).copied().unwrap_or(self.quality >= effect.info().lowest_preset)
    }

    pub fn switch(&mut self, effect: Effect, on: bool) {
        self.switches.insert(effect, on);
    }

    /// Returns a copy with every number in its range, whatever a settings file held.
    pub(super) fn clamped(&self) -> Self {
        let within =
            |value: f32, least, most, usual| if value.is_nan() { usual } else { value.clamp(least, most) };
        let (smallest, largest) = Self::RENDER_SCALES.into_inner();
        Self {
            render_scale: within(self.render_scale, smallest, largest, 1.0),
            flash: within(self.flash, 0.0, 1.0, 0.0),
            shake: within(self.shake, 0.0, 1.0, 0.0),
            background_dimming: within(self.background_dimming, 0.0, 1.0, 0.0),
            ..self.clone()
        }
    }
}

impl Quality {
    pub const ALL: [Self; 3] = [Self::Low, Self::Medium, Self::High];

    /// Returns whichever of the three values belongs to this preset.
    pub fn pick<T>(self, low: T, medium: T, high: T) -> T {
        match self {
            Self::Low => low,
            Self::Medium => medium,
            Self::High => high,
        }
    }
}

impl Palette {
    pub const ALL: [Self; 4] = [Self::Standard, Self::Protanopia, Self::Deuteranopia, Self::Tritanopia];

    /// Acts on linear RGB and leaves greys alone. It adds the difference that is lost (red against green, or
    /// blue against the two) to channels that are still seen.
    pub fn matrix(self) -> Mat3 {
        let red_against_green = Vec3::new(1.0, -1.0, 0.0);
        let (lost, shown_as) = match self {
            Self::Standard => return Mat3::IDENTITY,
            Self::Protanopia => (red_against_green, Vec3::new(0.0, 0.2, 0.55)),
            Self::Deuteranopia => (red_against_green, Vec3::new(0.0, 0.0, 0.55)),
            Self::Tritanopia => (Vec3::new(0.0, -1.0, 1.0), Vec3::new(0.4, -0.1, 0.0)),
        };
        Mat3::IDENTITY + Mat3::from_cols(shown_as * lost.x, shown_as * lost.y, shown_as * lost.z)
    }
}

//! The one input value of a tick. Keyboard, gamepad, autopilot and replays all speak through it.

use glam::Vec2;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Controls {
    pub stick: Stick,
    pub fire: bool,
    pub focus: bool,
    /// Set for one tick for each press.
    pub switch: Option<Switch>,
    /// Set for one tick for each press.
    pub sweep: Option<Sweep>,
    /// Spends a continue. Only heard while the game is over.
    pub resume: bool,
}

/// A direction of length at most 1, in whole steps so that a replay stores it exactly.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Stick(i8, i8);

impl Stick {
    const STEPS: f32 = i8::MAX as f32;

    pub fn new(direction: Vec2) -> Self {
        let steps = (direction.clamp_length_max(1.0) * Self::STEPS).round();
        Self(steps.x as i8, steps.y as i8)
    }

    pub fn direction(self) -> Vec2 {
        (Vec2::new(self.0.into(), self.1.into()) / Self::STEPS).clamp_length_max(1.0)
    }

    pub fn to_bytes(self) -> [u8; 2] {
        [self.0, self.1].map(i8::cast_unsigned)
    }

    pub fn from_bytes([x, y]: [u8; 2]) -> Self {
        Self(x.cast_signed(), y.cast_signed())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Switch {
    Next,
    Previous,
    To(Weapon),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Sweep {
    Of(Hue),
    /// The panic button: whichever gauge holds most.
    Fullest,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Weapon {
    #[default]
    Needle,
    Fan,
    Seeker,
    Blade,
    Prism,
    Bulwark,
}

impl Weapon {
    pub const ALL: [Self; 6] =
        [Self::Needle, Self::Fan, Self::Seeker, Self::Blade, Self::Prism, Self::Bulwark];
}

/// The colour of a tendril, its gauge, its crystals and its sweep.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Hue {
    /// Triangles; sweeps with a forward lance.
    Red,
    /// Circles; sweeps with a ring.
    Green,
    /// Squares; sweeps with a wall that rolls up the field.
    Blue,
}

impl Hue {
    pub const ALL: [Self; 3] = [Self::Red, Self::Green, Self::Blue];
}

//! The effects that a player can switch on and off.

use clap::ValueEnum;
use serde::{Deserialize, Serialize};

use super::Quality;

/// A variant's name is also its name in settings files, for `--without`, and as an `override` in shaders:
/// `MotionBlur`, `motion-blur` and `MOTION_BLUR`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, ValueEnum)]
pub enum Effect {
    Bevel,
    Toon,
    Outline,
    Rim,
    Bump,
    Shadows,
    Bloom,
    Dof,
    MotionBlur,
    Exposure,
    Antialias,
    Tessellation,
    Water,
    SoftBody,
    Particles,
    LightStrings,
}

pub(super) struct Info {
    label: &'static str,
    /// The effect is on in this preset and those above it.
    pub lowest_preset: Quality,
    /// Whether it reads `RenderTargets::prepass`. That phase is drawn only if an effect does.
    pub reads_prepass: bool,
}

impl Effect {
    pub(super) fn info(self) -> Info {
        use Quality::{High, Low, Medium};
        let (label, lowest_preset, reads_prepass) = match self {
            Self::Bevel => ("Bevels", Low, false),
            Self::Toon => ("Toon shading", Low, false),
            Self::Outline => ("Outlines", Medium, true),
            Self::Rim => ("Rim light", Low, false),
            Self::Bump => ("Bump maps", Medium, false),
            Self::Shadows => ("Shadows", Medium, false),
            Self::Bloom => ("Bloom", Low, false),
            Self::Dof => ("Depth of field", High, true),
            Self::MotionBlur => ("Motion blur", High, true),
            Self::Exposure => ("Local exposure", Medium, false),
            Self::Antialias => ("Anti-aliasing", Medium, true),
            Self::Tessellation => ("Tessellation", Low, false),
            Self::Water => ("Water", Low, false),
            Self::SoftBody => ("Soft bodies", Low, false),
            Self::Particles => ("Particles", Low, false),
            Self::LightStrings => ("Light strings", Low, false),
        };
        Info { label, lowest_preset, reads_prepass }
    }

    pub fn all() -> &'static [Self] {
        Self::value_variants()
    }

    /// The name that the player sees.
    pub fn label(self) -> &'static str {
        self.info().label
    }

    pub(super) fn from_override(name: &str) -> Option<Self> {
        Self::from_str(&name.replace('_', "-"), true).ok()
    }
}

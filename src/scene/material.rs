//! How a solid's surface takes the light. The defaults are a cut jewel with an outline.

use serde::Deserialize;

use super::Colour;
use super::dials::{Dial, choices, dials};

dials! {
    Material {
        /// The colours of the four paints.
        base: Colour = Colour::hex(0x9098b0);
        trim: Colour = Colour::hex(0xf2f0ea);
        dark: Colour = Colour::hex(0x262840);
        /// Also the colour of a fresh cut.
        glow: Colour = Colour::hex(0xffa040);
        /// The light that `Glow` faces give off, as a multiple of their colour.
        brightness: f32 = 2.5, in 0.0..=16.0;
        /// Width in field units.
        bevel: f32 = 0.05, in 0.0..=2.0;
        profile: Profile = Profile::Flat;
        /// 0 is chalk and 1 a polished gem.
        gloss: f32 = 0.8, in 0.0..=1.0;
        toon: Toon = Toon::default();
        outline: bool = true;
        rim: f32 = 0.4, in 0.0..=4.0;
        bump: Bump = Bump::default();
        /// Its share of the look's motion blur.
        smear: f32 = 1.0, in 0.0..=4.0;
    }

    /// The ramp from shade to sunlight.
    Toon {
        /// Where it starts and ends, from 0 (facing away from the sun) to 1 (facing it).
        from: f32 = 0.3, in 0.0..=1.0;
        to: f32 = 0.9, in 0.0..=1.0;
        /// How many flat bands it has. Below 2 it is smooth.
        bands: u8 = 0, in 0..=16;
        /// The sunlight left at its dark end.
        shade: Colour = Colour::hex(0x484070);
    }

    Bump {
        kind: BumpKind = BumpKind::Stone;
        map: BumpMap = BumpMap::Normals;
        /// 0 is smooth.
        depth: f32 = 0.0, in 0.0..=4.0;
        /// The pattern repeats after this many field units.
        size: f32 = 6.0, in 0.1..=100.0;
    }
}

/// The cross-section of a bevel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
pub enum Profile {
    Flat,
    Rounded,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
pub enum BumpKind {
    Stone,
    Scales,
    Crystal,
    Panels,
}

/// How a pattern is read. They look alike from near; heights take four reads, and flatten sooner with distance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
pub enum BumpMap {
    Normals,
    Heights,
}

choices!(Profile, BumpKind, BumpMap);

impl Material {
    pub fn check(&self) -> Result<(), String> {
        self.verify()?;
        let Toon { from, to, .. } = self.toon;
        if from < to { Ok(()) } else { Err(format!("toon.from ({from}) must be less than toon.to ({to})")) }
    }
}

//! How a solid's surface takes the light. The defaults are a cut jewel with an outline.

use serde::Deserialize;

use super::Colour;
use super::blend::{Blend, blendable, discrete};

blendable! {
    /// How a surface takes the light. The defaults are a cut jewel with an outline.
    pub struct Material {
        /// The colour of faces painted `Base`, which is the main paint.
        base: Colour = Colour::hex(0x9098b0);
        /// The colour of faces painted `Trim`.
        trim: Colour = Colour::hex(0xf2f0ea);
        /// The colour of faces painted `Dark`.
        dark: Colour = Colour::hex(0x262840);
        /// The colour of faces painted `Glow`, and of fresh cuts.
        glow: Colour = Colour::hex(0xffa040);
        /// The light that `Glow` faces give off, as a multiple of their colour.
        brightness: f32 = 2.5, in 0.0..=16.0;
        /// The width of the bevel on each edge, in field units.
        bevel: f32 = 0.05, in 0.0..=2.0;
        /// The cross-section of the bevel.
        profile: Profile = Profile::Flat;
        /// The polish, from chalk at 0 to a gem at 1. From 0.6 the far facets show through.
        gloss: f32 = 0.8, in 0.0..=1.0;
        /// The ramp from shade to sunlight.
        toon: Toon = Toon::default();
        /// Whether the silhouette is inked.
        outline: bool = true;
        /// The strength of the light on faces that are seen edge-on.
        rim: f32 = 0.4, in 0.0..=4.0;
        /// The bump map.
        bump: Bump = Bump::default();
        /// Multiplies the look's motion blur for this material.
        smear: f32 = 1.0, in 0.0..=4.0;
    }

    /// The ramp from shade to sunlight.
    pub struct Toon {
        /// Where the ramp starts, from 0 (facing away from the sun) to 1 (facing it).
        from: f32 = 0.3, in 0.0..=1.0;
        /// Where the ramp ends, on the same scale.
        to: f32 = 0.9, in 0.0..=1.0;
        /// How many flat bands the ramp has. Below 2 it is smooth.
        bands: u8 = 0, in 0..=16;
        /// The colour of the sunlight that is left at its dark end.
        shade: Colour = Colour::hex(0x484070);
    }

    /// A generated bump map.
    pub struct Bump {
        /// The texture of the bumps.
        kind: BumpKind = BumpKind::Stone;
        /// Which of the texture's two maps is read.
        map: BumpMap = BumpMap::Normals;
        /// The strength of the bumps. At 0 the surface is smooth.
        depth: f32 = 0.0, in 0.0..=4.0;
        /// The texture repeats after this many field units.
        size: f32 = 6.0, in 0.1..=100.0;
    }
}

/// The cross-section of a bevel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
pub enum Profile {
    /// The edge is cut off by one flat face.
    Flat,
    /// The edge is rounded off.
    Rounded,
}

/// The texture of a bump map.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
pub enum BumpKind {
    /// It is rough rock.
    Stone,
    /// It has rounded scales.
    Scales,
    /// It has small facets.
    Crystal,
    /// It has plates with seams between them.
    Panels,
}

/// How a bump map is read. The two ways look alike from near.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
pub enum BumpMap {
    /// The normal map takes one read.
    Normals,
    /// The height map takes four reads, and flattens sooner with distance.
    Heights,
}

discrete!(Profile, BumpKind, BumpMap);

impl Material {
    pub fn check(&self) -> Result<(), String> {
        self.check_ranges()?;
        let Toon { from, to, .. } = self.toon;
        if from < to { Ok(()) } else { Err(format!("toon.from ({from}) must be less than toon.to ({to})")) }
    }
}

//! The renderer's whole input: one frame's scene as plain data, in world space, already interpolated.

mod camera;
mod colour;
mod dials;
pub mod living;
mod look;
mod material;

use std::sync::Arc;

use glam::{Affine3A, Vec3};

pub use camera::Camera;
pub use colour::Colour;
pub use look::Look;
pub use material::{BumpKind, BumpMap, Material, Profile, Toon};

use crate::shape::Mesh;

#[derive(Clone)]
pub struct Scene {
    /// Seconds of game time. It stands still in a pause.
    pub time: f32,
    /// Where this frame lies between the tick before last (0) and the last tick (1).
    pub tick_fraction: f32,
    /// How far the ground has moved towards +Z since the level began.
    pub scroll: f32,
    pub camera: Camera,
    /// The camera one tick earlier, for motion blur.
    pub previous_camera: Camera,
    /// An offset of the camera, which the player's shake setting scales.
    pub shake: Vec3,
    pub look: Look,
    /// Takes the sun and the sky away, 0 to 1, as a boss enters. `lights` keep their strength.
    pub gloom: f32,
    /// Whites out the view, 0 to 1. The player's flash setting scales it.
    pub flash: f32,
    pub solids: Vec<Solid>,
    pub capsules: Vec<Capsule>,
    pub strings: Vec<LightString>,
    pub lights: Vec<Light>,
    pub living: living::Living,
}

#[derive(Clone)]
pub struct Solid {
    pub mesh: Arc<Mesh>,
    /// Rotation, translation and uniform scale.
    pub pose: Affine3A,
    /// The pose one tick earlier, for motion blur.
    pub previous_pose: Affine3A,
    pub surface: Surface,
    /// Whitens it when it is hit, 0 to 1.
    pub flash: f32,
    /// How hot its cut faces still are, 0 to 1.
    pub heat: f32,
}

#[derive(Clone, Copy)]
pub enum Surface {
    /// Coloured by the look's palette; shows a glowing line where it crosses the plane.
    Terrain,
    /// Stops bullets and wrecks the ship, so it too shows the line.
    Rock(Material),
    /// The ship, enemies, crystals, wreckage and props.
    Figure(Material),
}

/// Ray-cast and lit. A sphere sprite when its ends are equal.
#[derive(Clone, Copy, Debug)]
pub struct Capsule {
    pub from: Vec3,
    pub to: Vec3,
    pub radius: f32,
    pub colour: Colour,
    /// Light of its own, as a multiple of its colour. Above 1 it blooms.
    pub glow: f32,
    pub layer: Layer,
}

/// A glowing strip through a list of points: beams, trails, shock rings and glyphs.
#[derive(Clone, Debug)]
pub struct LightString {
    pub points: Vec<Vec3>,
    /// Half its width at the first point and at the last.
    pub radii: [f32; 2],
    pub colour: Colour,
    pub glow: f32,
    pub layer: Layer,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layer {
    /// Part of the world: hidden by what is in front, and seen through the lens.
    World,
    /// Drawn as enemy bullets are, last, crisp and with a dark rim: lasers, their warnings and the hitbox.
    Danger,
}

/// A local light. The renderer keeps as many as its preset allows, from the front of the list.
#[derive(Clone, Copy, Debug)]
pub struct Light {
    pub position: Vec3,
    pub colour: Colour,
    /// About 1 lights what is close by as strongly as the sun does.
    pub intensity: f32,
    /// It reaches no further than this.
    pub range: f32,
    pub kind: LightKind,
}

#[derive(Clone, Copy, Debug)]
pub enum LightKind {
    Point,
    /// `half_angle` in degrees.
    Spot {
        direction: Vec3,
        half_angle: f32,
    },
}

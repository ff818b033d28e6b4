//! The renderer's whole input: one frame's scene as plain data, in world space, already interpolated.

mod blend;
mod camera;
mod colour;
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
    /// The game time, in seconds. It stands still in a pause.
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
    /// How far the sun and the sky are dimmed as a boss enters, from 0 to 1. `lights` keep their strength.
    pub gloom: f32,
    /// How far the view is whitened, from 0 to 1. The player's flash setting scales it.
    pub flash: f32,
    pub solids: Vec<Solid>,
    pub capsules: Vec<Capsule>,
    pub strings: Vec<LightString>,
    pub lights: Vec<Light>,
    pub living: living::Living,
}

/// One instance of a faceted mesh.
#[derive(Clone)]
pub struct Solid {
    pub mesh: Arc<Mesh>,
    /// The transform to world space, which holds only rotation, translation and uniform scale.
    pub pose: Affine3A,
    /// The transform one tick earlier, for motion blur.
    pub previous_pose: Affine3A,
    pub surface: Surface,
    /// How far it is whitened by a hit, from 0 to 1.
    pub flash: f32,
    /// How hot its cut faces still are, from 0 to 1.
    pub heat: f32,
}

#[derive(Clone, Copy)]
pub enum Surface {
    /// The ground takes the look's palette, and shows a glowing line where it crosses the plane.
    Terrain,
    /// A rock stops bullets and wrecks the ship, so it shows that line too.
    Rock(Material),
    /// The ship, enemies, crystals, wreckage and props show no such line.
    Figure(Material),
}

/// A lit, ray-cast capsule. If its ends are equal it is a sphere.
#[derive(Clone, Copy, Debug)]
pub struct Capsule {
    pub from: Vec3,
    pub to: Vec3,
    pub radius: f32,
    pub colour: Colour,
    /// The light that it gives off, as a multiple of its colour. Above 1 it blooms.
    pub glow: f32,
    pub layer: Layer,
}

/// A glowing strip through a list of points: beams, trails, shock rings and glyphs.
#[derive(Clone, Debug)]
pub struct LightString {
    pub points: Vec<Vec3>,
    /// Half its width at the first point and at the last, in field units.
    pub radii: [f32; 2],
    pub colour: Colour,
    pub glow: f32,
    pub layer: Layer,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layer {
    /// It is hidden by what is in front of it, and blurred by the lens.
    World,
    /// It is drawn last, crisp and with a dark rim, as enemy bullets are. Lasers, their warnings and the
    /// hitbox are in this layer.
    Danger,
}

/// A local light. The renderer keeps as many as its preset allows, from the front of the list.
#[derive(Clone, Copy, Debug)]
pub struct Light {
    pub position: Vec3,
    pub colour: Colour,
    /// At about 1 it lights what is close by as strongly as the sun does.
    pub intensity: f32,
    /// The distance at which the light has faded to nothing, in field units.
    pub range: f32,
    pub kind: LightKind,
}

#[derive(Clone, Copy, Debug)]
pub enum LightKind {
    Point,
    /// A cone of light. `half_angle` is in degrees.
    Spot {
        direction: Vec3,
        half_angle: f32,
    },
}

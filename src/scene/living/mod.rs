//! Water, curved skins and soft-bodied giants: what levels write about them, and their state in each frame.

mod giant;
mod patches;
mod skeleton;
mod skin;
#[cfg(test)]
mod tests;
mod water;

use std::sync::Arc;

use glam::{Affine3A, Vec2, Vec3};

pub use giant::GiantDef;
#[cfg(test)]
pub use patches::Edge;
pub use patches::{Corner, Patch, Patches};
pub use skeleton::{Limb, Skeleton};
pub use skin::{Curve, Relief, SkinDef};
pub use water::WaterDef;

use super::Material;

/// Everything in a scene that is simulated or subdivided on the GPU for show.
#[derive(Clone, Default)]
pub struct Living {
    pub skins: Vec<Skin>,
    pub giants: Vec<Giant>,
    pub water: Option<WaterDef>,
    /// The ripples that began in the last tick.
    pub ripples: Vec<Ripple>,
    /// The blasts that hit giants in the last tick.
    pub blasts: Vec<Blast>,
}

/// A coarse mesh that is drawn smooth.
#[derive(Clone)]
pub struct Skin {
    pub patches: Arc<Patches>,
    /// The transform to world space, which holds only rotation, translation and uniform scale.
    pub pose: Affine3A,
    /// The transform one tick earlier, for motion blur.
    pub previous_pose: Affine3A,
    pub material: Material,
    /// How far it is whitened by a hit, from 0 to 1.
    pub flash: f32,
}

/// One instance of a soft-bodied giant.
#[derive(Clone)]
pub struct Giant {
    /// Identifies the giant from tick to tick, since its soft body keeps state on the GPU.
    pub id: u64,
    pub skeleton: Arc<Skeleton>,
    /// The time in its animation, as given to `Skeleton::capsules`.
    pub seconds: f32,
    /// The transform to world space, which holds only rotation, translation and uniform scale.
    pub pose: Affine3A,
    /// The transform one tick earlier, for motion blur.
    pub previous_pose: Affine3A,
    pub material: Material,
    /// How far it is whitened by a hit, from 0 to 1.
    pub flash: f32,
}

/// A ring of waves that spreads across the water. Stronger rings also travel further.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ripple {
    /// The point of the plane of play above its centre.
    pub position: Vec2,
    /// The strength is about 0.1 for a wake, 0.25 for a shot and 1 for an explosion, and at most 3.
    pub strength: f32,
}

/// An impulse that pushes soft bodies away from a point.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Blast {
    pub position: Vec3,
    /// The speed that it gives at its centre, in units a second: about 8 for a shot and 40 for a bomb.
    pub strength: f32,
    /// The distance at which it has faded to nothing, in field units.
    pub radius: f32,
}

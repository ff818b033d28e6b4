//! Water, curved skins and soft-bodied giants: what levels write about them, and each frame's share of them.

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
    /// What stirred the water in the last tick.
    pub ripples: Vec<Ripple>,
    /// What shook the giants in the last tick.
    pub blasts: Vec<Blast>,
}

/// A coarse mesh that is drawn smooth.
#[derive(Clone)]
pub struct Skin {
    pub patches: Arc<Patches>,
    /// Rotation, translation and uniform scale.
    pub pose: Affine3A,
    /// The pose one tick earlier, for motion blur.
    pub previous_pose: Affine3A,
    pub material: Material,
    /// Whitens it when it is hit, 0 to 1.
    pub flash: f32,
}

#[derive(Clone)]
pub struct Giant {
    /// The same from tick to tick, and different for each giant in the scene: its flesh remembers its motion.
    pub id: u64,
    pub skeleton: Arc<Skeleton>,
    /// The moment of its animation, as given to `Skeleton::capsules`.
    pub seconds: f32,
    /// Rotation, translation and uniform scale.
    pub pose: Affine3A,
    /// The pose one tick earlier, for motion blur.
    pub previous_pose: Affine3A,
    pub material: Material,
    /// Whitens it when it is hit, 0 to 1.
    pub flash: f32,
}

/// Sends a ring of waves across the water. Stronger rings also travel further.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ripple {
    /// The point of the plane that it lies under.
    pub position: Vec2,
    /// About 0.1 for a wake, 0.25 for a shot, 1 for an explosion, and at most 3.
    pub strength: f32,
}

/// Shoves the flesh of giants away from a point.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Blast {
    pub position: Vec3,
    /// The speed given to flesh at the centre, in units a second: about 8 for a shot and 40 for a bomb.
    pub strength: f32,
    /// It reaches no further than this.
    pub radius: f32,
}

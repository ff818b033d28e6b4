//! The Blade's beam. Whatever it destroys is cut along it.

use glam::Vec2;

/// The beam as it is in one tick.
#[derive(Clone, Copy, Debug)]
pub struct Beam {
    pub origin: Vec2,
    pub direction: Vec2,
    pub length: f32,
    pub width: f32,
}

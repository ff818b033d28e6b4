//! Units and coordinates that every part of the game shares.
//!
//! Play happens on a plane whose points are `Vec2`s: x runs right and y runs up the screen. That plane is
//! Y = 0 of a right-handed 3D world, where "up the screen" is -Z. The field stays at the origin and the
//! terrain scrolls under it. Headings are degrees, clockwise from up.

use glam::{Vec2, Vec3};

pub const TICKS_PER_SECOND: u32 = 60;
pub const TICK_SECONDS: f32 = 1.0 / TICKS_PER_SECOND as f32;

/// Half the size of the area that the ship can reach and the camera always shows.
pub const FIELD: Vec2 = Vec2::new(20.0, 18.0);
/// Half the size of the area where bullets live and the cover maps are drawn.
pub const ARENA: Vec2 = Vec2::new(28.0, 24.0);

pub fn to_world(point: Vec2) -> Vec3 {
    Vec3::new(point.x, 0.0, -point.y)
}

pub fn to_plane(point: Vec3) -> Vec2 {
    Vec2::new(point.x, -point.z)
}

/// The unit vector of a heading. Uses libm, so that every platform gets the same bits.
pub fn direction(heading: f32) -> Vec2 {
    let (sin, cos) = libm::sincosf(heading.to_radians());
    Vec2::new(sin, cos)
}

pub fn heading_of(vector: Vec2) -> f32 {
    libm::atan2f(vector.x, vector.y).to_degrees()
}

/// The turn from one heading to another the short way, in -180..180.
pub fn shortest_turn(from: f32, to: f32) -> f32 {
    (to - from + 180.0).rem_euclid(360.0) - 180.0
}

pub fn ticks(seconds: f32) -> u32 {
    (seconds * TICKS_PER_SECOND as f32).round() as u32
}

pub fn seconds(ticks: u32) -> f32 {
    ticks as f32 * TICK_SECONDS
}

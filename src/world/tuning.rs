//! The numbers that set how rocks, wreckage and the camera feel.

use serde::Deserialize;

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct WorldTuning {
    pub max_rocks: u32,
    pub max_debris: u32,
    /// Seconds from asking for a cut until it lands: the time that the worker has.
    pub cut_delay: f32,
    /// A piece with less volume than a ball of this radius crumbles.
    pub least_radius: f32,
    /// How fast the halves of a cut part, in units a second.
    pub parting_speed: f32,
    /// Seconds for which a cut face glows.
    pub cooling: f32,
    /// The share of its speed that a body keeps in a bounce.
    pub bounce: f32,
    /// The pull on wreckage, in units a second squared.
    pub gravity: f32,
    /// How fast wreckage flies apart, in units a second.
    pub burst_speed: f32,
    /// Seconds until a small piece of wreckage has shrunk away. Large ones last up to twice as long.
    pub debris_life: f32,
    pub shatter_pieces: u32,
    /// The most seconds that distant ground takes to change to a new section.
    pub reshaping: f32,
    /// The stiffness of the camera's spring, in radians a second.
    pub camera_stiffness: f32,
    /// How far the camera stays from terrain.
    pub camera_radius: f32,
}

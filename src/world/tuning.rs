//! The numbers that set how rocks, wreckage and the camera feel.

use serde::Deserialize;

use crate::source::within;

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
    /// On wreckage, in units a second squared.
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

impl WorldTuning {
    pub fn check(&self) -> Result<(), String> {
        within("max_rocks", self.max_rocks, 1..=192)?;
        within("max_debris", self.max_debris, 1..=512)?;
        within("cut_delay", self.cut_delay, 0.01..=0.5)?;
        within("least_radius", self.least_radius, 0.2..=4.0)?;
        within("parting_speed", self.parting_speed, 0.0..=50.0)?;
        within("cooling", self.cooling, 0.05..=30.0)?;
        within("bounce", self.bounce, 0.0..=1.0)?;
        within("gravity", self.gravity, 0.0..=200.0)?;
        within("burst_speed", self.burst_speed, 0.0..=50.0)?;
        within("debris_life", self.debris_life, 0.1..=30.0)?;
        within("shatter_pieces", self.shatter_pieces, 1..=32)?;
        within("reshaping", self.reshaping, 0.5..=30.0)?;
        within("camera_stiffness", self.camera_stiffness, 0.1..=100.0)?;
        within("camera_radius", self.camera_radius, 0.1..=8.0)
    }
}

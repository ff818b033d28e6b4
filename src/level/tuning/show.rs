//! The tuning of what is only seen. Play reads none of it.

use serde::Deserialize;

use crate::orders::Spray;
use crate::scene::Colour;

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ShowTuning {
    pub tilt: f32,
    pub fov: f32,
    pub margin: f32,
    pub finishing_distance: f32,
    pub title: f32,
    pub hint: f32,
    pub popup: f32,
    pub hit_flash: f32,
    pub warning_colour: Colour,
}

/// How an event is shown. Lengths are multiples of the size of its source.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Feedback {
    /// Each spray has its own colour, or else that of the source.
    pub sprays: Vec<(Option<Colour>, Spray)>,
    /// A shock ring's last radius, and its seconds. A negative radius closes in instead.
    pub ring: Option<(f32, f32)>,
    /// A light's intensity, range and seconds.
    pub light: Option<(f32, f32, f32)>,
    pub shake: f32,
    pub flash: f32,
    /// How hard it stirs water and soft bodies.
    pub impact: f32,
}

//! How a solid's surface takes the light.

use serde::Deserialize;

use super::Colour;

#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Material {
    pub base: Colour,
    pub trim: Colour,
    pub dark: Colour,
    pub glow: Colour,
}

impl Material {
    pub fn check(&self) -> Result<(), String> {
        Ok(())
    }
}

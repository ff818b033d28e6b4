//! A level's palette, sky, lights and lens.

use serde::Deserialize;

#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Look {}

impl Look {
    pub fn blend(&self, _other: &Self, _share: f32) -> Self {
        self.clone()
    }

    pub fn check(&self) -> Result<(), String> {
        Ok(())
    }
}

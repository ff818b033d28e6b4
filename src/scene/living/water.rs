//! How a level describes its sea.

use serde::Deserialize;

use crate::scene::Colour;
use crate::source::within;

/// A sea. Terrain that stands above its surface is shore.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct WaterDef {
    /// The height of the calm surface, in field units, from -30 to -0.5. The plane of play is at 0.
    pub height: f32,
    /// The colour of shallow water.
    pub shallow: Colour,
    /// The colour of deep water.
    pub deep: Colour,
    /// The colour of the bed, where it shows through.
    pub sand: Colour,
    /// The depth at which the bed is all but hidden, in field units, from 0.1 to 50.
    pub clarity: f32,
    /// The height of the swell from trough to crest, in field units, up to 4.
    pub swell: f32,
    /// The rough distance between the swell's crests, in field units, from 2 to 100.
    pub wavelength: f32,
    /// The heading that the swell runs along, in degrees.
    pub wind: f32,
    /// The steepness of the wavelets on the swell, up to 4. They break up the sky's reflection and make the
    /// glints.
    pub chop: f32,
    /// The strength of the sparkle, up to 4. Keep it low under white bullets.
    pub glints: f32,
    /// How much white water lines the shores and the breaking waves, up to 4.
    pub foam: f32,
    /// The colour of the foam.
    pub foam_colour: Colour,
    /// Multiplies the height of the rings from wakes, shots and explosions, by up to 4.
    pub ripples: f32,
    /// How fast the rings spread, in units a second, from 1 to 12.
    pub ripple_speed: f32,
}

impl Default for WaterDef {
    fn default() -> Self {
        Self {
            height: -3.0,
            shallow: Colour::hex(0x2fc9bd),
            deep: Colour::hex(0x0b4f86),
            sand: Colour::hex(0xe8dcb0),
            clarity: 4.0,
            swell: 0.5,
            wavelength: 12.0,
            wind: 235.0,
            chop: 1.0,
            glints: 1.0,
            foam: 1.0,
            foam_colour: Colour::hex(0xeefaff),
            ripples: 1.0,
            ripple_speed: 6.0,
        }
    }
}

impl WaterDef {
    pub fn check(&self) -> Result<(), String> {
        within("height", self.height, -30.0..=-0.5)?;
        within("clarity", self.clarity, 0.1..=50.0)?;
        within("swell", self.swell, 0.0..=4.0)?;
        within("wavelength", self.wavelength, 2.0..=100.0)?;
        within("wind", self.wind, -360.0..=360.0)?;
        within("chop", self.chop, 0.0..=4.0)?;
        within("glints", self.glints, 0.0..=4.0)?;
        within("foam", self.foam, 0.0..=4.0)?;
        within("ripples", self.ripples, 0.0..=4.0)?;
        within("ripple_speed", self.ripple_speed, 1.0..=12.0)
    }
}

//! How a level asks for a coarse shape to be drawn smooth.

use serde::Deserialize;

use crate::source::within;

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct SkinDef {
    pub curve: Curve,
    /// How far the faces bulge: 0 leaves them flat, 1 is the whole curve.
    pub roundness: f32,
    /// Keeps long edges from bloating: an edge's bulge is divided by 1 + `taming` × its length.
    pub taming: f32,
    /// Faces that meet at more than this many degrees keep a hard edge.
    pub crease: f32,
    pub relief: Relief,
    /// The width of one tile of the relief, which is about eight features across.
    pub relief_size: f32,
    /// The height of the relief from groove to crest.
    pub displacement: f32,
    /// How brightly the relief's markings shine in the material's glow colour.
    pub veins: f32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
pub enum Curve {
    /// Cubic point-normal triangles.
    Pn,
    /// Quadratic and cheaper, but cannot bend an edge into an S.
    Phong,
}

/// A generated height map.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
pub enum Relief {
    #[default]
    Smooth,
    Scales,
    Ribs,
    Warts,
}

impl Default for SkinDef {
    fn default() -> Self {
        Self {
            curve: Curve::Pn,
            roundness: 1.0,
            taming: 0.0,
            crease: 75.0,
            relief: Relief::Smooth,
            relief_size: 4.0,
            displacement: 0.1,
            veins: 0.0,
        }
    }
}

impl SkinDef {
    pub fn check(&self) -> Result<(), String> {
        within("roundness", self.roundness, 0.0..=1.5)?;
        within("taming", self.taming, 0.0..=10.0)?;
        within("crease", self.crease, 0.0..=180.0)?;
        within("relief_size", self.relief_size, 0.1..=100.0)?;
        within("displacement", self.displacement, 0.0..=2.0)?;
        within("veins", self.veins, 0.0..=10.0)
    }
}

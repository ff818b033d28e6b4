//! How a level asks for a coarse shape to be drawn smooth.

use serde::Deserialize;

use crate::source::within;

/// A way to draw a shape as a smooth surface through its corners.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct SkinDef {
    /// The kind of curved patch.
    pub curve: Curve,
    /// How far the faces bulge, from 0 (flat) to 1.5. Phong's α is 0.6 times this.
    pub roundness: f32,
    /// An edge's bulge is divided by 1 + `taming` × its length, so that long edges do not bloat. It is at
    /// most 10.
    pub taming: f32,
    /// Faces that meet at more than this many degrees keep a hard edge.
    pub crease: f32,
    /// A generated height map that displaces the surface.
    pub relief: Relief,
    /// The width of one tile of the relief, in field units, from 0.1 to 100. A tile is about eight features
    /// across.
    pub relief_size: f32,
    /// The height of the relief from groove to crest, in field units, up to 2.
    pub displacement: f32,
    /// How brightly the relief's grooves or spots pulse in the material's `glow` colour, up to 10.
    pub veins: f32,
}

/// A kind of curved patch.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
pub enum Curve {
    /// Point-normal triangles are cubic.
    Pn,
    /// Phong patches are quadratic and cheaper, but cannot bend an edge into an S.
    Phong,
}

/// A generated height map.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
pub enum Relief {
    /// It has no relief.
    #[default]
    Smooth,
    /// It has rounded scales.
    Scales,
    /// It has parallel ribs.
    Ribs,
    /// It has scattered warts.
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

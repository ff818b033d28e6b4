//! The shape language: a shape is a list of steps. A solid adds a part, and any other step changes all the
//! parts before it in the same list. `docs/shapes.md` is the reference.
//!
//! Authors use the field's axes: x right, y forward, z up.

mod builder;
mod solids;
#[cfg(test)]
mod tests;

use serde::Deserialize;

pub use builder::build_models;

use super::Paint;
use crate::source::{Name, Spanned};

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(transparent)]
pub struct ShapeDef(Vec<Spanned<Step>>);

type Point = [f32; 3];

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
enum Step {
    Box(f32, f32, f32),
    Wedge(f32, f32, f32),
    Prism { sides: u32, radius: f32, height: f32 },
    Frustum { sides: u32, radius: f32, top: f32, height: f32 },
    Pyramid { sides: u32, radius: f32, height: f32 },
    Bipyramid { sides: u32, radius: f32, height: f32 },
    Gem { sides: u32, radius: f32, height: f32 },
    Octahedron(f32),
    Icosahedron(f32),
    Rock { radius: f32, seed: u64 },
    Shard(Spindle),
    Rod(Spindle),
    Plate { outline: Vec<[f32; 2]>, height: f32, top: f32 },
    Hull(Vec<Point>),
    MirroredHull(Vec<Point>),
    Group(ShapeDef),
    Use(Name),

    Move(f32, f32, f32),
    Turn(f32),
    Pitch(f32),
    Roll(f32),
    Scale(f32),
    Stretch(f32, f32, f32),
    Cut { facing: Point, at: f32, paint: Option<Paint> },
    Chamfer { width: f32, paint: Option<Paint> },
    Paint(Paint),
    PaintFacing { facing: Point, within: f32, paint: Paint },
    Mirror,
    Radial(u32),
    Repeat { count: u32, each: ShapeDef },
}

/// A solid that runs between two points.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
struct Spindle {
    from: Point,
    to: Point,
    radius: f32,
    sides: Option<u32>,
    /// Its height over its width.
    flatten: Option<f32>,
}

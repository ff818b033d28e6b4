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
use crate::source::{Name, Spanned, refers_to};

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(transparent)]
pub struct ShapeDef(Vec<Spanned<Step>>);

type Point = [f32; 3];

/// One step of a shape. A solid adds a part, and any other step changes all the parts before it in its list.
/// x is right, y is forward and z is up.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
enum Step {
    /// Adds a box, as in `Box(width, length, height)`. Sizes are in field units.
    Box(f32, f32, f32),
    /// Adds a box that slopes down to an edge at the front, as in `Wedge(width, length, height)`.
    Wedge(f32, f32, f32),
    /// Adds an upright column.
    Prism {
        /// How many sides it has, from 3 to 32. One corner points straight ahead.
        sides: u32,
        /// The distance from its axis to a corner, in field units.
        radius: f32,
        /// Its whole height, in field units.
        height: f32,
    },
    /// Adds an upright column whose radius changes to `top`.
    Frustum {
        /// How many sides it has, from 3 to 32. One corner points straight ahead.
        sides: u32,
        /// Its radius at the bottom, in field units.
        radius: f32,
        /// Its radius at the top, in field units.
        top: f32,
        /// Its whole height, in field units.
        height: f32,
    },
    /// Adds a pyramid that stands on z = 0.
    Pyramid {
        /// How many sides it has, from 3 to 32. One corner points straight ahead.
        sides: u32,
        /// The radius of its base, in field units.
        radius: f32,
        /// Its whole height, in field units.
        height: f32,
    },
    /// Adds two pyramids, base to base.
    Bipyramid {
        /// How many sides it has, from 3 to 32. One corner points straight ahead.
        sides: u32,
        /// Its radius where the pyramids meet, in field units.
        radius: f32,
        /// Its height from tip to tip, in field units.
        height: f32,
    },
    /// Adds a cut stone with a flat top and a point below, which is widest at z = 0.
    Gem {
        /// How many sides it has, from 3 to 32. One corner points straight ahead.
        sides: u32,
        /// Its radius where it is widest, in field units.
        radius: f32,
        /// Its whole height, in field units.
        height: f32,
    },
    /// Adds a regular octahedron, as in `Octahedron(radius)`.
    Octahedron(f32),
    /// Adds a regular icosahedron, as in `Icosahedron(radius)`.
    Icosahedron(f32),
    /// Adds a meteor. The same seed gives the same one.
    Rock {
        /// The distance to its furthest corner, in field units.
        radius: f32,
        /// A whole number that chooses its facets.
        seed: u64,
    },
    /// Adds a crystal that is pointed at both ends and widest a third of the way along. It has 4 sides unless
    /// `sides` is given, and `flatten` is its height over its width.
    Shard(Bar),
    /// Adds a bar with flat ends. It has 6 sides unless `sides` is given.
    Rod(Bar),
    /// Adds a slab with a sharp rim round an outline of 3 to 32 points `(x, y)`. Its two faces are `top` (0
    /// to 1) times the outline's size.
    Plate {
        /// From 3 to 32 points `(x, y)` of its rim, in field units.
        outline: Vec<[f32; 2]>,
        /// Its whole height, in field units.
        height: f32,
        /// The size of its upper and lower faces as a share of the outline's, from 0 to 1.
        top: f32,
    },
    /// Adds the smallest convex solid round up to 64 points, as in `Hull([(x, y, z), ..])`.
    Hull(Vec<Point>),
    /// Adds a hull with each point also on the other side of x = 0, as in `MirroredHull([(x, y, z), ..])`.
    MirroredHull(Vec<Point>),
    /// Adds the parts that another list makes, as in `Group([..])`. Its steps change nothing outside it.
    Group(ShapeDef),
    /// Adds the parts of one of the `shapes`, as in `Use("swift")`.
    Use(#[serde(deserialize_with = "refers_to::shapes")] Name),

    /// Moves the parts by that many field units, as in `Move(x, y, z)`.
    Move(f32, f32, f32),
    /// Turns the nose to the right about the origin, as in `Turn(degrees)`.
    Turn(f32),
    /// Turns the nose up about the origin, as in `Pitch(degrees)`.
    Pitch(f32),
    /// Turns the right wing down about the origin, as in `Roll(degrees)`.
    Roll(f32),
    /// Resizes the parts about the origin by 0.01 to 100, as in `Scale(factor)`.
    Scale(f32),
    /// Resizes them by a factor for each axis, as in `Stretch(x, y, z)`.
    Stretch(f32, f32, f32),
    /// Removes all that lies more than `at` from the origin in the direction `facing`.
    Cut {
        /// The direction `(x, y, z)` of the side that is removed.
        facing: Point,
        /// The distance from the origin to the cut, in field units.
        at: f32,
        /// The paint of the new faces. Default: `Base`.
        paint: Option<Paint>,
    },
    /// Shaves every edge into a face.
    Chamfer {
        /// How much is lost from each face beside an edge, in field units.
        width: f32,
        /// The paint of the new faces. Default: `Base`.
        paint: Option<Paint>,
    },
    /// Paints every face, as in `Paint(Trim)`.
    Paint(Paint),
    /// Paints the faces that point within an angle of the direction `facing`.
    PaintFacing {
        /// The direction `(x, y, z)` of the faces to paint.
        facing: Point,
        /// How far a face may point away from it, in degrees, up to 180.
        within: f32,
        /// The paint to give them.
        paint: Paint,
    },
    /// Adds a copy of the parts, mirrored from left to right.
    Mirror,
    /// Makes up to 64 copies, evenly round the z axis, as in `Radial(count)`.
    Radial(u32),
    /// Makes up to 64 copies, each by running the steps of `each` on the one before.
    Repeat {
        /// How many copies there are, the first included, from 1 to 64.
        count: u32,
        /// The steps that make each copy from the one before.
        each: ShapeDef,
    },
}

/// A solid that runs between two points.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
struct Bar {
    /// The point `(x, y, z)` where it starts, in field units.
    from: Point,
    /// The point `(x, y, z)` where it ends, in field units.
    to: Point,
    /// Its radius where it is widest, in field units.
    radius: f32,
    /// How many sides it has, from 3 to 32. Default: 4 for a `Shard` and 6 for a `Rod`.
    sides: Option<u32>,
    /// Its height over its width, from 0.05 to 20. Default: `1`.
    flatten: Option<f32>,
}

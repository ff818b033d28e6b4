//! The language's solids. Most are the convex hull of a few rings of points.

use std::f32::consts::TAU;

use glam::{Vec2, Vec3};

use super::{Bar, Point};
use crate::shape::Polyhedron;
use crate::source::within;

pub const SMALLEST: f32 = 0.005;
pub const LARGEST: f32 = 200.0;
const MAX_POINTS: usize = 64;

type SolidResult = Result<Polyhedron, String>;

pub fn size(field: &str, value: f32) -> Result<f32, String> {
    within(field, value, SMALLEST..=LARGEST).map(|()| value)
}

pub fn point(field: &str, point: Point) -> Result<Vec3, String> {
    point.iter().try_for_each(|&value| within(field, value, -LARGEST..=LARGEST)).map(|()| point.into())
}

pub fn half_size(x: f32, y: f32, z: f32) -> Result<Vec3, String> {
    Ok(Vec3::new(size("width", x)?, size("length", y)?, size("height", z)?) / 2.0)
}

fn hull_of(points: impl IntoIterator<Item = Vec3>) -> SolidResult {
    Polyhedron::hull(&points.into_iter().collect::<Vec<_>>())
        .ok_or_else(|| "this solid is flat, or too thin for its length; give it some thickness".into())
}

/// A regular polygon whose first corner is `phase` corners clockwise from straight ahead.
fn ring(sides: u32, radius: f32, z: f32, phase: f32) -> Result<impl Iterator<Item = Vec3>, String> {
    within("sides", sides, 3..=32)?;
    Ok((0..sides).map(move |corner| {
        let (sin, cos) = libm::sincosf((corner as f32 + phase) * TAU / sides as f32);
        Vec3::new(radius * sin, radius * cos, z)
    }))
}

pub fn wedge(half: Vec3) -> SolidResult {
    let profile = [(-1.0, -1.0), (-1.0, 1.0), (1.0, -1.0)];
    hull_of(profile.into_iter().flat_map(|(y, z)| [-1.0, 1.0].map(|x| half * Vec3::new(x, y, z))))
}

pub fn frustum(sides: u32, radius: f32, top: f32, height: f32) -> SolidResult {
    let half = size("height", height)? / 2.0;
    hull_of(ring(sides, size("radius", radius)?, -half, 0.0)?.chain(ring(
        sides,
        size("top", top)?,
        half,
        0.0,
    )?))
}

pub fn pyramid(sides: u32, radius: f32, height: f32) -> SolidResult {
    hull_of(ring(sides, size("radius", radius)?, 0.0, 0.0)?.chain([Vec3::Z * size("height", height)?]))
}

pub fn bipyramid(sides: u32, radius: f32, height: f32) -> SolidResult {
    let tip = Vec3::Z * size("height", height)? / 2.0;
    hull_of(ring(sides, size("radius", radius)?, 0.0, 0.0)?.chain([tip, -tip]))
}

/// A gem has a flat table, a crown of triangles down to the girdle, and a pavilion that comes to a point.
pub fn gem(sides: u32, radius: f32, height: f32) -> SolidResult {
    let (radius, height) = (size("radius", radius)?, size("height", height)?);
    let girdle = ring(sides, radius, 0.0, 0.0)?;
    let table = ring(sides, radius * if sides > 4 { 0.58 } else { 0.45 }, 0.4 * height, 0.5)?;
    hull_of(girdle.chain(table).chain([Vec3::NEG_Z * 0.6 * height]))
}

/// An icosahedron that stands on a vertex is two rings of five between two poles.
pub fn icosahedron(radius: f32) -> SolidResult {
    let z = size("radius", radius)? / 5.0_f32.sqrt();
    let rings = ring(5, 2.0 * z, z, 0.0)?.chain(ring(5, 2.0 * z, -z, 0.5)?);
    hull_of(rings.chain([Vec3::Z * radius, Vec3::NEG_Z * radius]))
}

pub fn plate(outline: &[[f32; 2]], height: f32, top: f32) -> SolidResult {
    within("top", top, 0.0..=1.0)?;
    within("the number of points", outline.len(), 3..=MAX_POINTS / 2)?;
    let rim = outline.iter().map(|&[x, y]| point("outline", [x, y, 0.0])).collect::<Result<Vec<_>, _>>()?;
    let middle = rim.iter().sum::<Vec3>() / rim.len() as f32;
    let lift = Vec3::Z * size("height", height)? / 2.0;
    hull_of(
        rim.iter()
            .flat_map(|&corner| [corner, middle.lerp(corner, top) + lift, middle.lerp(corner, top) - lift]),
    )
}

/// The hull of the points, each taken once for every sign of x in `sides`.
pub fn hull(points: &[Point], sides: &[f32]) -> SolidResult {
    within("the number of points", points.len(), 1..=MAX_POINTS)?;
    let points = points.iter().map(|&corner| point("a coordinate", corner)).collect::<Result<Vec<_>, _>>()?;
    hull_of(sides.iter().flat_map(|&side| points.iter().map(move |corner| corner.with_x(corner.x * side))))
}

impl Bar {
    /// A shard is pointed at both ends, and widest a third of the way along.
    pub fn shard(&self) -> SolidResult {
        hull_of(self.ring(1.0 / 3.0, 4)?.chain([self.from.into(), self.to.into()]))
    }

    pub fn rod(&self) -> SolidResult {
        hull_of(self.ring(0.0, 6)?.chain(self.ring(1.0, 6)?))
    }

    /// The cross-section at `share` of the length. Its first corner is uppermost, so that a ridge runs along
    /// the top.
    fn ring(&self, share: f32, default_sides: u32) -> Result<impl Iterator<Item = Vec3>, String> {
        let (from, to) = (point("from", self.from)?, point("to", self.to)?);
        let axis = (to - from).try_normalize().ok_or("`from` and `to` are the same point")?;
        let flatten = self.flatten.unwrap_or(1.0);
        within("flatten", flatten, 0.05..=20.0)?;
        let right = axis.cross(Vec3::Z).try_normalize().unwrap_or(Vec3::X);
        let up = right.cross(axis);
        let corners = ring(self.sides.unwrap_or(default_sides), size("radius", self.radius)?, 0.0, 0.0)?;
        let place = move |Vec2 { x, y }| from.lerp(to, share) + right * x + up * y * flatten;
        Ok(corners.map(Vec3::truncate).map(place))
    }
}

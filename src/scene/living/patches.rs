//! Turns flat triangles into the control mesh of a curved surface.
//!
//! A patch bulges according to the normals at its corners. At a hard edge the two sides have different
//! normals, would bulge differently, and so would crack apart. Such edges are flagged, and shaped instead by
//! a *geometry normal* that every corner at one position shares. Shading keeps the ordinary normals.

use std::collections::HashMap;

use glam::{IVec3, Vec2, Vec3, Vec3Swizzles, Vec4};

use super::{Relief, SkinDef};
use crate::shape::{Mesh, Paint, Triangle};

/// Corners that are nearer to each other than this, in field units, are welded into one point.
const WELD: f32 = 1e-3;

#[derive(Debug)]
pub struct Patches {
    pub skin: SkinDef,
    pub corners: Vec<Corner>,
    pub patches: Vec<Patch>,
}

#[derive(Clone, Copy, Debug)]
pub struct Corner {
    /// The index of the welded point, which all corners at one position share.
    pub point: u32,
    pub position: Vec3,
    pub normal: Vec3,
    pub geometry_normal: Vec3,
    /// The texture coordinates, in tiles of the relief.
    pub uv: Vec2,
    /// The weights of the base, trim, dark and glow colours.
    pub paint: Vec4,
    pub relief: Relief,
    /// Multiplies the displacement here. It is the same for all corners at one position.
    pub depth: f32,
}

/// Edge `i` runs from corner `i` to the next.
#[derive(Clone, Copy, Debug)]
pub struct Patch {
    /// The indices of the corners, anticlockwise as seen from outside.
    pub corners: [u32; 3],
    pub edges: [Edge; 3],
    /// Marks the edges across which the relief does not continue. Displacing them would open a crack.
    pub seams: [bool; 3],
    /// Marks the corners that lie on any seam, this patch's or another's.
    pub pinned: [bool; 3],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edge {
    /// Both sides have the same normals.
    Smooth,
    /// The two sides' normals differ, so geometry normals shape the edge.
    Cracking,
    /// The edge stays straight. It is an open border or a T-junction, with no single neighbour to agree with,
    /// or a hard edge between flat faces.
    Straight,
}

impl Patches {
    pub fn new(mesh: &Mesh, skin: &SkinDef) -> Self {
        let (positions, mut faces) = weld(&mesh.triangles);
        faces.retain(|&(_, [a, b, c])| a != b && b != c && c != a);
        // The faces round each point, with the angle that each takes up there.
        let mut fans = vec![Vec::new(); positions.len()];
        for (triangle, points) in &faces {
            for at in 0..3 {
                let [here, next, last] = [0, 1, 2].map(|step| positions[points[(at + step) % 3]]);
                fans[points[at]].push((triangle.normal, (next - here).angle_between(last - here)));
            }
        }
        let smooth_above = skin.crease.to_radians().cos() - 1e-4;
        let corners = faces.iter().flat_map(|&(triangle, points)| {
            let mean = |point: usize, least_cosine: f32| {
                let alike =
                    fans[point].iter().filter(|(normal, _)| normal.dot(triangle.normal) >= least_cosine);
                alike.map(|&(normal, angle)| normal * angle).sum::<Vec3>()
            };
            points.map(|point| Corner {
                point: point as u32,
                position: positions[point],
                normal: mean(point, smooth_above).normalize_or(triangle.normal),
                geometry_normal: mean(point, f32::MIN).normalize_or_zero(),
                uv: box_projection(positions[point], triangle.normal) / skin.relief_size,
                paint: paint_weights(triangle.paint),
                relief: skin.relief,
                depth: 1.0,
            })
        });
        let triangles = (0..faces.len() as u32).map(|face| [0, 1, 2].map(|at| 3 * face + at));
        Self::connect(skin, corners.collect(), &triangles.collect::<Vec<_>>())
    }

    /// Flags the edges of triangles, given as indices into `corners`, by comparing their two sides.
    pub fn connect(skin: &SkinDef, corners: Vec<Corner>, triangles: &[[u32; 3]]) -> Self {
        let ends = |triangle: [u32; 3], edge: usize| {
            [edge, (edge + 1) % 3].map(|at| &corners[triangle[at] as usize])
        };
        let mut sides: HashMap<[u32; 2], Vec<[&Corner; 2]>> = HashMap::new();
        for &triangle in triangles {
            for side in [0, 1, 2].map(|edge| ends(triangle, edge)) {
                sides.entry(side.map(|end| end.point)).or_default().push(side);
            }
        }
        let classify = |[from, to]: [&Corner; 2]| {
            let alone = sides[&[from.point, to.point]].len() == 1;
            match sides.get(&[to.point, from.point]).map(Vec::as_slice) {
                Some([[other_to, other_from]]) if alone => {
                    let smooth = from.normal == other_from.normal && to.normal == other_to.normal;
                    let seam = from.uv != other_from.uv || to.uv != other_to.uv;
                    let chord = (to.position - from.position).normalize_or_zero();
                    let bends =
                        [from, to, other_from, other_to].iter().any(|end| end.normal.dot(chord).abs() > 1e-3);
                    let hard = if bends { Edge::Cracking } else { Edge::Straight };
                    (if smooth { Edge::Smooth } else { hard }, seam)
                }
                _ => (Edge::Straight, true),
            }
        };
        let mut on_seam =
            vec![false; corners.iter().map(|corner| corner.point as usize + 1).max().unwrap_or(0)];
        let mut patches = Vec::with_capacity(triangles.len());
        for &triangle in triangles {
            let kinds = [0, 1, 2].map(|edge| classify(ends(triangle, edge)));
            for end in (0..3).filter(|&edge| kinds[edge].1).flat_map(|edge| ends(triangle, edge)) {
                on_seam[end.point as usize] = true;
            }
            let (edges, seams) = (kinds.map(|kind| kind.0), kinds.map(|kind| kind.1));
            patches.push(Patch { corners: triangle, edges, seams, pinned: [false; 3] });
        }
        for patch in &mut patches {
            patch.pinned = patch.corners.map(|corner| on_seam[corners[corner as usize].point as usize]);
        }
        Self { skin: *skin, corners, patches }
    }
}

pub(super) fn paint_weights(paint: Paint) -> Vec4 {
    match paint {
        Paint::Base => Vec4::X,
        Paint::Trim => Vec4::Y,
        Paint::Dark => Vec4::Z,
        Paint::Glow | Paint::Cut => Vec4::W,
    }
}

/// Gives the distinct positions, and each triangle with the indices of its corners among them.
fn weld(triangles: &[Triangle]) -> (Vec<Vec3>, Vec<(&Triangle, [usize; 3])>) {
    let mut positions = Vec::new();
    let mut cells: HashMap<IVec3, usize> = HashMap::new();
    let mut point_at = |position: Vec3| {
        // Rounding may have put the same point in any of the eight nearest cells.
        let lowest = (position / WELD).floor().as_ivec3();
        let nearest = (0..8).map(|bits| lowest + IVec3::new(bits & 1, (bits >> 1) & 1, bits >> 2));
        nearest.filter_map(|cell| cells.get(&cell).copied()).min().unwrap_or_else(|| {
            cells.insert((position / WELD).round().as_ivec3(), positions.len());
            positions.push(position);
            positions.len() - 1
        })
    };
    let faces = triangles.iter().map(|triangle| (triangle, triangle.corners.map(&mut point_at))).collect();
    (positions, faces)
}

/// Projects along the axis that a face looks down. The view from above is favoured, since it is the player's.
fn box_projection(position: Vec3, normal: Vec3) -> Vec2 {
    match (normal.abs() * Vec3::new(1.0, 2.5, 1.01)).max_position() {
        0 => position.yz(),
        1 => position.xz(),
        _ => position.xy(),
    }
}

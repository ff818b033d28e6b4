//! Convex hulls: parry finds the triangles, and those that share a plane are merged into whole faces.

use glam::Vec3;
use rapier3d::parry::transformation::try_convex_hull;

use super::cut::TOLERANCE;
use super::polyhedron::{Face, borders};
use super::{Paint, Plane, Polyhedron};

/// A set of points that is thinner than this share of its length counts as flat.
const FLATTEST: f32 = 2e-3;

impl Polyhedron {
    /// The convex hull of the points, or `None` if they enclose no volume.
    pub fn hull(points: &[Vec3]) -> Option<Self> {
        check_volume(points)?;
        let (vertices, triangles) = try_convex_hull(points).ok()?;
        let reach = vertices.iter().map(|vertex| vertex.length()).fold(0.0, f32::max);
        let mut loose: Vec<_> =
            triangles.iter().map(|&triangle| weighted_face(&vertices, triangle)).collect();
        // The largest triangle of a face has the most accurate normal, so the merged face takes it.
        loose.sort_by(|a, b| a.normal.length_squared().total_cmp(&b.normal.length_squared()));
        let mut faces = Vec::new();
        while let Some(largest) = loose.pop() {
            let normal = largest.normal.try_normalize()?;
            let plane = Plane::through(vertices[largest.corners[0]], normal);
            let on_plane = |&corner: &usize| plane.distance(vertices[corner]).abs() <= TOLERANCE * reach;
            let mut patch: Vec<_> = loose.extract_if(.., |face| face.corners.iter().all(on_plane)).collect();
            patch.push(largest);
            faces.extend(borders(&patch).into_iter().map(|corners| Face {
                corners,
                normal,
                paint: Paint::Base,
            }));
        }
        (faces.len() >= 4).then(|| Self::from_faces(&vertices, faces))
    }

    /// A box centred on the origin.
    pub fn cuboid(half: Vec3) -> Self {
        let sign = |index: usize, bit: usize| if index & bit == 0 { -1.0 } else { 1.0 };
        let corner = |index| half * Vec3::new(sign(index, 1), sign(index, 2), sign(index, 4));
        let sides = [
            ([1, 3, 7, 5], Vec3::X),
            ([0, 4, 6, 2], Vec3::NEG_X),
            ([2, 6, 7, 3], Vec3::Y),
            ([0, 1, 5, 4], Vec3::NEG_Y),
            ([4, 5, 7, 6], Vec3::Z),
            ([0, 2, 3, 1], Vec3::NEG_Z),
        ];
        let faces =
            sides.map(|(corners, normal)| Face { corners: corners.into(), normal, paint: Paint::Base });
        Self { vertices: (0..8).map(corner).collect(), faces: faces.into() }
    }
}

/// A triangle whose normal is as long as twice its area.
fn weighted_face(vertices: &[Vec3], triangle: [u32; 3]) -> Face {
    let corners = triangle.map(|corner| corner as usize);
    let [a, b, c] = corners.map(|corner| vertices[corner]);
    Face { corners: corners.into(), normal: (b - a).cross(c - a), paint: Paint::Base }
}

/// Gives `None` unless the points span three dimensions. It projects out their longest direction three times,
/// as Gram-Schmidt does, and some length must be left each time.
fn check_volume(points: &[Vec3]) -> Option<()> {
    let first = *points.first()?;
    let mut spans: Vec<_> = points.iter().map(|&point| point - first).collect();
    let mut least = 1e-3_f32;
    for _ in 0..3 {
        let longest =
            spans.iter().copied().max_by(|a, b| a.length_squared().total_cmp(&b.length_squared()))?;
        let axis = longest.try_normalize().filter(|_| longest.length() > least)?;
        least = least.max(longest.length() * FLATTEST);
        spans.iter_mut().for_each(|span| *span = span.reject_from_normalized(axis));
    }
    Some(())
}

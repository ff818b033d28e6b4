//! Cutting a polyhedron with a plane.
//!
//! Each vertex is judged once to be behind, on or in front of the plane, and each crossed edge is split once,
//! so neighbouring faces always agree. The cap is then whatever hole the kept faces leave. That closes the
//! result by construction, whatever the rounding, also when the plane runs through vertices, edges or faces.

use glam::Vec3;

use super::polyhedron::{Face, borders};
use super::{Paint, Polyhedron};

/// Vertices this close to a plane, as a share of the solid's radius, count as on it. It is some hundred times
/// the rounding error, and too thin to see.
pub(super) const TOLERANCE: f32 = 3e-5;

/// The points `p` where `normal.dot(p) == offset`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Plane {
    /// A unit vector that points to the front.
    pub normal: Vec3,
    pub offset: f32,
}

impl Plane {
    pub fn through(point: Vec3, normal: Vec3) -> Self {
        Self { normal, offset: normal.dot(point) }
    }

    pub fn distance(&self, point: Vec3) -> f32 {
        self.normal.dot(point) - self.offset
    }

    pub fn flipped(self) -> Self {
        Self { normal: -self.normal, offset: -self.offset }
    }
}

impl Polyhedron {
    /// Whether it has a part on each side of the plane.
    pub fn straddles(&self, plane: Plane) -> bool {
        let distances = self.distances(plane);
        distances.iter().any(|&distance| distance < 0.0) && distances.iter().any(|&distance| distance > 0.0)
    }

    /// The part behind the plane, if any, capped with a face of this paint.
    pub fn clip(&self, plane: Plane, paint: Paint) -> Option<Self> {
        let distances = self.distances(plane);
        if distances.iter().all(|&distance| distance <= 0.0) {
            return Some(self.clone());
        }
        let mut clipper = Clipper { vertices: self.vertices.clone(), distances, crossings: Vec::new() };
        let mut faces: Vec<_> = self.faces.iter().filter_map(|face| clipper.clip(face)).collect();
        for mut corners in borders(&faces) {
            corners.reverse();
            faces.push(Face { corners, normal: plane.normal, paint });
        }
        (!faces.is_empty()).then(|| Self::from_faces(&clipper.vertices, faces))
    }

    /// The parts behind and in front of the plane. A plane that misses, or only touches, leaves a single
    /// part.
    pub fn split(&self, plane: Plane) -> [Option<Self>; 2] {
        [plane, plane.flipped()].map(|plane| self.clip(plane, Paint::Cut))
    }

    /// Shaves every edge, so that about `width` is lost from each face beside it. Gives `None` if nothing is
    /// left.
    pub(super) fn chamfered(&self, width: f32, paint: Paint) -> Option<Self> {
        let neighbours = super::bevel::Neighbours::new(self.vertices.len(), &self.faces);
        let mut solid = self.clone();
        for face in &self.faces {
            for (from, to) in face.edges().filter(|(from, to)| from < to) {
                let Some(beyond) = neighbours.crease(face, from, to) else { continue };
                let normal = (face.normal + beyond).normalize_or(face.normal);
                let depth = width * face.normal.cross(normal).length();
                solid = solid.clip(Plane::through(self.vertices[from] - normal * depth, normal), paint)?;
            }
        }
        Some(solid)
    }

    fn distances(&self, plane: Plane) -> Vec<f32> {
        let tolerance = TOLERANCE * self.radius();
        let snap = |distance: f32| if distance.abs() <= tolerance { 0.0 } else { distance };
        self.vertices.iter().map(|&vertex| snap(plane.distance(vertex))).collect()
    }
}

struct Clipper {
    vertices: Vec<Vec3>,
    distances: Vec<f32>,
    /// The vertex made on each edge that has been split.
    crossings: Vec<((usize, usize), usize)>,
}

impl Clipper {
    fn clip(&mut self, face: &Face) -> Option<Face> {
        face.corners.iter().find(|&&corner| self.distances[corner] < 0.0)?;
        let mut corners = Vec::with_capacity(face.corners.len() + 1);
        for (from, to) in face.edges() {
            if self.distances[from] <= 0.0 {
                corners.push(from);
            }
            if self.distances[from] * self.distances[to] < 0.0 {
                corners.push(self.crossing(from.min(to), from.max(to)));
            }
        }
        Some(Face { corners, normal: face.normal, paint: face.paint })
    }

    fn crossing(&mut self, from: usize, to: usize) -> usize {
        if let Some(&(_, vertex)) = self.crossings.iter().find(|(edge, _)| *edge == (from, to)) {
            return vertex;
        }
        let share = self.distances[from] / (self.distances[from] - self.distances[to]);
        let vertex = self.vertices.len();
        self.vertices.push(self.vertices[from].lerp(self.vertices[to], share));
        self.crossings.push(((from, to), vertex));
        vertex
    }
}

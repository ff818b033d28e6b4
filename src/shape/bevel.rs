//! Turns faces into triangles that know the true edges near them, for the bevel shader.
//!
//! A triangle of a convex face has three corners, each on two of the face's edges, and at least one of its
//! own sides is such an edge: so five edges cover all that touch it. A further edge that passes within the
//! bevel's width without touching is missed, which shows only on faces far smaller than the bevel.

use glam::Vec3;

use super::mesh::MAX_BEVEL_EDGES;
use super::polyhedron::Face;
use super::{BevelEdge, Polyhedron, Triangle};

/// Faces whose normals have at least this dot product (a quarter of a degree) have no edge between them.
const FLAT: f32 = 0.99999;

/// For each vertex, the edges that leave it and the normal of the face that each belongs to.
pub(super) struct Neighbours(Vec<Vec<(usize, Vec3)>>);

impl Neighbours {
    pub fn new(vertex_count: usize, faces: &[Face]) -> Self {
        let mut leaving = vec![Vec::new(); vertex_count];
        for face in faces {
            face.edges().for_each(|(from, to)| leaving[from].push((to, face.normal)));
        }
        Self(leaving)
    }

    /// The normal of the face across an edge of `face`, if there is one and the surface bends there.
    pub fn crease(&self, face: &Face, from: usize, to: usize) -> Option<Vec3> {
        let &(_, beyond) = self.0[to].iter().find(|(end, _)| *end == from)?;
        (beyond.dot(face.normal) < FLAT).then_some(beyond)
    }

    pub fn triangulate(&self, vertices: &[Vec3], face: &Face, triangles: &mut Vec<Triangle>) {
        let edge = |(from, to)| {
            let beyond = self.crease(face, from, to)?;
            let inward = face.normal.cross(vertices[to] - vertices[from]).try_normalize()?;
            Some(BevelEdge { inward, offset: inward.dot(vertices[from]), beyond })
        };
        let mut edges: Vec<_> = face.edges().filter_map(edge).collect();
        for triangle in face.fan() {
            let corners = triangle.map(|corner| vertices[corner]);
            if edges.len() > MAX_BEVEL_EDGES {
                edges.sort_by(|a, b| distance_to(a, corners).total_cmp(&distance_to(b, corners)));
            }
            let edges = std::array::from_fn(|index| edges.get(index).copied());
            triangles.push(Triangle { corners, normal: face.normal, paint: face.paint, edges });
        }
    }
}

fn distance_to(edge: &BevelEdge, corners: [Vec3; 3]) -> f32 {
    corners.iter().map(|&corner| edge.inward.dot(corner) - edge.offset).fold(f32::MAX, f32::min)
}

impl Polyhedron {
    pub fn triangles(&self) -> Vec<Triangle> {
        let neighbours = Neighbours::new(self.vertices.len(), &self.faces);
        let mut triangles = Vec::new();
        self.faces.iter().for_each(|face| neighbours.triangulate(&self.vertices, face, &mut triangles));
        triangles
    }
}

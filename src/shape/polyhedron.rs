//! A closed convex solid whose faces share their vertices.

use glam::{Affine3A, Vec3};

use super::Paint;

#[derive(Clone, Debug, PartialEq)]
pub struct Polyhedron {
    pub(super) vertices: Vec<Vec3>,
    pub(super) faces: Vec<Face>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Face {
    /// The indices of the vertices, anticlockwise as seen from outside.
    pub corners: Vec<usize>,
    /// The normal is kept through cuts, since a sliver's own corners would give an inaccurate one.
    pub normal: Vec3,
    pub paint: Paint,
}

impl Face {
    pub fn edges(&self) -> impl Iterator<Item = (usize, usize)> {
        let count = self.corners.len();
        (0..count).map(move |index| (self.corners[index], self.corners[(index + 1) % count]))
    }

    pub fn fan(&self) -> impl Iterator<Item = [usize; 3]> {
        self.corners[1..].windows(2).map(|pair| [self.corners[0], pair[0], pair[1]])
    }
}

impl Polyhedron {
    /// Makes a polyhedron of the faces, keeping only the vertices of `pool` that they use.
    pub(super) fn from_faces(pool: &[Vec3], mut faces: Vec<Face>) -> Self {
        let mut vertices = Vec::new();
        let mut renumbered = vec![None; pool.len()];
        for corner in faces.iter_mut().flat_map(|face| &mut face.corners) {
            *corner = *renumbered[*corner].get_or_insert_with(|| {
                vertices.push(pool[*corner]);
                vertices.len() - 1
            });
        }
        Self { vertices, faces }
    }

    pub fn vertices(&self) -> &[Vec3] {
        &self.vertices
    }

    /// The distance from the origin to the furthest vertex.
    pub fn radius(&self) -> f32 {
        self.vertices.iter().map(|vertex| vertex.length_squared()).fold(0.0, f32::max).sqrt()
    }

    pub fn volume(&self) -> f32 {
        self.tetrahedra().map(|(volume, _)| volume).sum()
    }

    /// The centre of mass of some solids of one density.
    pub fn centroid(parts: &[Self]) -> Vec3 {
        let (volume, moment) = parts
            .iter()
            .flat_map(Self::tetrahedra)
            .fold((0.0, Vec3::ZERO), |(sum, moment), (volume, centre)| {
                (sum + volume, moment + centre * volume)
            });
        if volume > 0.0 { moment / volume } else { Vec3::ZERO }
    }

    /// The volume and centre of each tetrahedron between the first vertex and a triangle of the surface.
    fn tetrahedra(&self) -> impl Iterator<Item = (f32, Vec3)> {
        let apex = self.vertices[0];
        self.faces.iter().flat_map(Face::fan).map(move |triangle| {
            let [a, b, c] = triangle.map(|corner| self.vertices[corner] - apex);
            (a.dot(b.cross(c)) / 6.0, apex + (a + b + c) / 4.0)
        })
    }

    /// Applies any invertible transform. A reflection reverses the winding, so that faces still point
    /// outwards.
    pub fn transformed(mut self, transform: Affine3A) -> Self {
        let for_normals = transform.matrix3.inverse().transpose();
        let reflects = transform.matrix3.determinant() < 0.0;
        for vertex in &mut self.vertices {
            *vertex = transform.transform_point3(*vertex);
        }
        for face in &mut self.faces {
            face.normal = for_normals.mul_vec3(face.normal).normalize();
            if reflects {
                face.corners.reverse();
            }
        }
        self
    }

    /// Paints the faces whose normals `chosen` accepts.
    pub(super) fn paint(&mut self, paint: Paint, chosen: impl Fn(Vec3) -> bool) {
        for face in self.faces.iter_mut().filter(|face| chosen(face.normal)) {
            face.paint = paint;
        }
    }
}

/// The loops of edges that border a patch of faces, running the same way as the faces do.
pub(super) fn borders(patch: &[Face]) -> Vec<Vec<usize>> {
    let mut edges: Vec<_> = patch.iter().flat_map(Face::edges).collect();
    edges.sort_unstable();
    let is_open = |&(from, to): &(usize, usize)| edges.binary_search(&(to, from)).is_err();
    let mut open: Vec<_> = edges.iter().copied().filter(is_open).collect();
    let mut loops = Vec::new();
    while let Some((start, mut at)) = open.pop() {
        let mut corners = vec![start];
        while at != start
            && let Some(next) = open.iter().position(|&(from, _)| from == at)
        {
            corners.push(at);
            at = open.swap_remove(next).1;
        }
        loops.push(corners);
    }
    loops
}

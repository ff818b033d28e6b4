//! A figure made of convex parts, ready to draw and to cut.

use std::sync::Arc;

use glam::Vec3;

use super::{Mesh, Polyhedron};
use crate::field::to_plane;

/// In world axes: the nose points to -Z and up is +Y. Cheap to clone.
#[derive(Clone, Debug)]
pub struct Model {
    /// They may overlap.
    pub parts: Arc<[Polyhedron]>,
    /// All the parts in one.
    pub mesh: Arc<Mesh>,
    /// Of the circle round the origin that holds it, seen from above.
    pub radius: f32,
}

impl Model {
    pub fn new(parts: Vec<Polyhedron>) -> Self {
        let mesh = Mesh::new(parts.iter().flat_map(Polyhedron::triangles).collect());
        let reach = |&vertex: &Vec3| to_plane(vertex).length();
        let radius = parts.iter().flat_map(Polyhedron::vertices).map(reach).fold(0.0, f32::max);
        Self { parts: parts.into(), mesh: Arc::new(mesh), radius }
    }
}

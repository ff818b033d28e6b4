//! A model made of convex parts, ready to draw and to cut.

use std::sync::Arc;

use glam::Vec3;

use super::{Mesh, Polyhedron};
use crate::field::to_plane;

/// A model is in world axes: its nose points to -Z and up is +Y. It is cheap to clone.
#[derive(Clone, Debug)]
pub struct Model {
    /// The convex parts, which may overlap.
    pub parts: Arc<[Polyhedron]>,
    /// The triangles of all the parts.
    pub mesh: Arc<Mesh>,
    /// The radius of the circle round the origin that holds the model, as seen from above.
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

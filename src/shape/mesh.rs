//! Flat-shaded triangles with the edge data that the bevel shader reads.

use std::sync::atomic::{AtomicU64, Ordering};

use glam::Vec3;
use serde::Deserialize;

pub const MAX_BEVEL_EDGES: usize = 5;

/// A mesh never changes, so the GPU can cache it under its id.
#[derive(Debug)]
pub struct Mesh {
    pub id: MeshId,
    pub triangles: Vec<Triangle>,
    /// `min` and `max` are the corners of the bounding box.
    pub min: Vec3,
    pub max: Vec3,
}

/// An id that is unique within the process. Threads race for ids, so play must never depend on one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct MeshId(u64);

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Triangle {
    /// The corners run anticlockwise as seen from outside.
    pub corners: [Vec3; 3],
    pub normal: Vec3,
    pub paint: Paint,
    /// The nearest edges of the face that this triangle is part of. Diagonals within the face are left out.
    pub edges: [Option<BevelEdge>; MAX_BEVEL_EDGES],
}

/// A point `p` of the face lies `inward.dot(p) - offset` from this edge.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BevelEdge {
    /// A unit vector in the face's plane, at right angles to the edge.
    pub inward: Vec3,
    pub offset: f32,
    /// The normal of the face on the other side.
    pub beyond: Vec3,
}

/// Which of its material's colours a face takes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
pub enum Paint {
    /// The face takes the material's `base` colour.
    #[default]
    Base,
    /// It takes the `trim` colour.
    Trim,
    /// It takes the `dark` colour.
    Dark,
    /// It takes the `glow` colour, and gives off light.
    Glow,
    /// It looks freshly cut, and glows until it cools.
    Cut,
}

impl Mesh {
    pub fn new(triangles: Vec<Triangle>) -> Self {
        static NEXT_ID: AtomicU64 = AtomicU64::new(0);
        let corners = || triangles.iter().flat_map(|triangle| triangle.corners);
        Self {
            id: MeshId(NEXT_ID.fetch_add(1, Ordering::Relaxed)),
            min: corners().reduce(Vec3::min).unwrap_or_default(),
            max: corners().reduce(Vec3::max).unwrap_or_default(),
            triangles,
        }
    }
}

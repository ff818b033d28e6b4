//! Flat-shaded triangles with the edge data that the bevel shader reads.

use std::sync::atomic::{AtomicU64, Ordering};

use glam::Vec3;
use serde::Deserialize;

pub const MAX_BEVEL_EDGES: usize = 5;

/// Immutable, so that the GPU can cache it under its id.
#[derive(Debug)]
pub struct Mesh {
    pub id: MeshId,
    pub triangles: Vec<Triangle>,
    /// Corners of the bounding box.
    pub min: Vec3,
    pub max: Vec3,
}

/// Unique within the process. Threads race for ids, so play must never depend on one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct MeshId(u64);

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Triangle {
    /// Anticlockwise, seen from outside.
    pub corners: [Vec3; 3],
    pub normal: Vec3,
    pub paint: Paint,
    /// The nearest true edges of the face that this triangle is part of; never a diagonal within it.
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
    #[default]
    Base,
    Trim,
    Dark,
    /// Gives off light.
    Glow,
    /// A face opened by a cut, which glows until it cools.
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

//! A stretch of ground with all that drawing, physics and queries need of it, made on the worker thread.

use std::sync::Arc;

use rapier3d::prelude::SharedShape;

use super::contour::Contour;
use crate::shape::Mesh;
use crate::shape::terrain::{ChunkMeshes, Landscape, NO_GROUND};

pub struct Chunk {
    pub index: i64,
    /// The middle, which can reach the arena, then the two sides. Open space leaves them empty.
    pub meshes: [Arc<Mesh>; 3],
    pub collider: Option<SharedShape>,
    /// Only the middle has a contour, since only it can reach the arena.
    pub contour: Contour,
}

impl Chunk {
    pub fn new(landscape: &Landscape, index: i64) -> Self {
        let ChunkMeshes { middle, sides: [left, right] } = landscape.chunk(index);
        let contour = Contour::new(&middle.triangles);
        let meshes = [middle, left, right].map(Arc::new);
        let triangles = meshes.iter().flat_map(|mesh| &mesh.triangles);
        let corners: Vec<_> = triangles.flat_map(|triangle| triangle.corners).collect();
        let indices =
            (0..corners.len() as u32).step_by(3).map(|first| [first, first + 1, first + 2]).collect();
        Self { index, collider: SharedShape::trimesh(corners, indices).ok(), contour, meshes }
    }

    pub fn drawn(&self) -> impl Iterator<Item = &Arc<Mesh>> {
        self.meshes.iter().filter(|mesh| !mesh.triangles.is_empty())
    }

    /// The heights of its lowest and highest points.
    pub fn extent(&self) -> (f32, f32) {
        let extents = self.drawn().map(|mesh| (mesh.min.y, mesh.max.y));
        extents.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or((NO_GROUND, NO_GROUND))
    }
}

//! A control mesh on the GPU.

use glam::{UVec3, Vec3};
use wgpu::BufferUsages;

use crate::gpu::Gpu;
use crate::render::constants::{PATCH_EDGE_KINDS, PATCH_PINNED, PATCH_SEAMS};
use crate::render::shader_structs::shader_structs;
use crate::scene::living::{Corner, Patch, Patches, SkinDef};

shader_structs! {
    in "living/tessellate";

    /// `shaders/living/control.wesl` says what the fields of these two mean.
    ControlPoint {
        position: Vec3,
        point: u32,
        previous: Vec3,
        paint: u32,
        normal: Vec3,
        u: f32,
        geometry_normal: Vec3,
        v: f32,
        relief: u32,
        depth: f32,
        padding: [u32; 2],
    }

    ControlPatch {
        corners: UVec3,
        flags: u32,
    }
}

/// Cheap to clone: the clones share their buffers.
#[derive(Clone, PartialEq)]
pub struct ControlMesh {
    pub skin: SkinDef,
    /// A soft body rewrites these for each frame.
    pub points: wgpu::Buffer,
    pub patches: wgpu::Buffer,
    pub point_count: u32,
    pub patch_count: u32,
}

impl ControlMesh {
    pub fn new(gpu: &Gpu, mesh: &Patches) -> Self {
        let points: Vec<_> = mesh.corners.iter().map(ControlPoint::new).collect();
        let patches: Vec<_> = mesh.patches.iter().map(ControlPatch::new).collect();
        Self {
            skin: mesh.skin,
            points: gpu.buffer_with("control points", BufferUsages::STORAGE, &points),
            patches: gpu.buffer_with("patches", BufferUsages::STORAGE, &patches),
            point_count: points.len() as u32,
            patch_count: patches.len() as u32,
        }
    }
}

impl ControlPoint {
    fn new(corner: &Corner) -> Self {
        Self {
            position: corner.position,
            point: corner.point,
            previous: corner.position,
            paint: u32::from_le_bytes(corner.paint.to_array().map(|share| (share * 255.0).round() as u8)),
            normal: corner.normal,
            u: corner.uv.x,
            geometry_normal: corner.geometry_normal,
            v: corner.uv.y,
            relief: corner.relief as u32,
            depth: corner.depth,
            padding: [0; 2],
        }
    }
}

impl ControlPatch {
    fn new(patch: &Patch) -> Self {
        let flags_at = |at: usize| {
            PATCH_EDGE_KINDS.put((patch.edges[at] as u32) << (2 * at))
                | PATCH_SEAMS.put(u32::from(patch.seams[at]) << at)
                | PATCH_PINNED.put(u32::from(patch.pinned[at]) << at)
        };
        Self { corners: patch.corners.into(), flags: (0..3).map(flags_at).sum() }
    }
}

//! Solids in the motion pass, stretched back along their motion. Only those that visibly move are drawn.

use std::ops::Range;

use glam::{Mat4, Vec3, Vec4};
use wgpu::RenderPass;

use super::frame::Frame;
use super::list::{List, vectors};
use super::solids::{Placed, rows};
use super::stage::{Pass, Stage};
use super::twin::twins;
use crate::gpu::{Gpu, Slot};

/// A triangle's three vertices become 21, with its three quads.
const GROWTH: u32 = 7;

twins! {
    in "render/hull";

    /// The rows of its pose now and a tick ago.
    Mover {
        x: Vec4,
        y: Vec4,
        z: Vec4,
        earlier_x: Vec4,
        earlier_y: Vec4,
        earlier_z: Vec4,
        share: Vec4,
    }
}

pub struct Hulls {
    gpu: Gpu,
    pipeline: wgpu::RenderPipeline,
    layout: wgpu::BindGroupLayout,
    /// The solids' corners, and the group that binds them.
    bound: Option<(wgpu::Buffer, wgpu::BindGroup)>,
    movers: List<Mover>,
    vertices: Vec<Range<u32>>,
}

impl Hulls {
    pub fn new(stage: &Stage) -> Self {
        let gpu = stage.gpu.clone();
        let layout = gpu.layout("hulls", wgpu::ShaderStages::VERTEX, &[Slot::Storage]);
        let pipeline = stage
            .pipeline(Pass::Motion, "render/hull", &[&layout])
            .buffer::<Mover>(wgpu::VertexStepMode::Instance, &vectors::<Mover>(0))
            .build();
        Self { movers: List::new(&gpu, "hulls"), gpu, pipeline, layout, bound: None, vertices: Vec::new() }
    }

    pub fn prepare(&mut self, solids: &[Placed], corners: &wgpu::Buffer, frame: &Frame) {
        if self.bound.as_ref().is_none_or(|(buffer, _)| buffer != corners) {
            self.bound = Some((corners.clone(), self.gpu.bind("hulls", &self.layout, &[corners])));
        }
        // Backwards, which puts the ground under the trails of what flies over it.
        let moving: Vec<_> = solids
            .iter()
            .rev()
            .filter(|solid| solid.is_seen(frame.view_projection) && moves(solid, frame))
            .collect();
        self.vertices =
            moving.iter().map(|solid| solid.vertices.start * GROWTH..solid.vertices.end * GROWTH).collect();
        self.movers.fill(moving.iter().map(|solid| {
            let ([x, y, z], [earlier_x, earlier_y, earlier_z]) =
                (rows(solid.pose), rows(solid.previous_pose));
            Mover { x, y, z, earlier_x, earlier_y, earlier_z, share: Vec4::splat(solid.smear) }
        }));
    }

    pub fn draw(&self, pass: &mut RenderPass) {
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(1, self.bound.as_ref().map(|(_, group)| group), &[]);
        pass.set_vertex_buffer(0, self.movers.slice());
        for (index, vertices) in (0..).zip(&self.vertices) {
            pass.draw(vertices.clone(), index..index + 1);
        }
    }
}

/// Whether any corner of its box crosses a whole pixel while the shutter is open.
fn moves(solid: &Placed, frame: &Frame) -> bool {
    let now = frame.view_projection * Mat4::from(solid.pose);
    let before = frame.previous_view_projection * Mat4::from(solid.previous_pose);
    let to_pixels = frame.size * 0.5 * frame.lens.shutter * solid.smear;
    let moved =
        |corner: Vec3| (now.project_point3(corner) - before.project_point3(corner)).truncate() * to_pixels;
    solid.bounds.into_iter().any(|corner| moved(corner).length_squared() > 1.0)
}

//! Draws solids in the motion phase, stretched back along their motion. Only those that visibly move are drawn.

use std::ops::Range;

use glam::{Mat4, Vec3, Vec4};
use wgpu::RenderPass;

use super::constants::STRETCHED_VERTICES;
use super::context::RenderContext;
use super::frame::Frame;
use super::instance_buffer::{InstanceBuffer, vec4_attributes};
use super::phase::{Phase, PhasePipelines};
use super::shader_structs::shader_structs;
use super::solids::{SolidDraw, rows};
use crate::gpu::{Binding, Gpu};

/// How many vertices are drawn for each of a mesh's own.
const GROWTH: u32 = STRETCHED_VERTICES / 3;

shader_structs! {
    in "render/motion_vectors";

    /// The rows of a solid's matrix now and one tick ago, and its material's `smear`.
    MotionInstance {
        x: Vec4,
        y: Vec4,
        z: Vec4,
        earlier_x: Vec4,
        earlier_y: Vec4,
        earlier_z: Vec4,
        share: Vec4,
    }
}

pub struct MotionVectors {
    gpu: Gpu,
    pipelines: PhasePipelines,
    layout: wgpu::BindGroupLayout,
    /// The solids' vertex buffer, and the group that binds it.
    bound: Option<(wgpu::Buffer, wgpu::BindGroup)>,
    instances: InstanceBuffer<MotionInstance>,
    vertices: Vec<Range<u32>>,
}

impl MotionVectors {
    pub fn new(context: &RenderContext) -> Self {
        let gpu = context.gpu.clone();
        let layout = gpu.layout("motion_vectors", wgpu::ShaderStages::VERTEX, &[Binding::Storage]);
        let pipelines = PhasePipelines::new(context, "solids", &[Phase::Motion], |phase| {
            let builder = context.pipeline(phase, "render/motion_vectors", &[&layout]);
            builder
                .buffer::<MotionInstance>(
                    wgpu::VertexStepMode::Instance,
                    &vec4_attributes::<MotionInstance>(0),
                )
                .build()
        });
        Self {
            instances: InstanceBuffer::new(&gpu, "motion_vectors"),
            gpu,
            pipelines,
            layout,
            bound: None,
            vertices: Vec::new(),
        }
    }

    pub fn prepare(&mut self, solids: &[SolidDraw], corners: &wgpu::Buffer, frame: &Frame) {
        if self.bound.as_ref().is_none_or(|(buffer, _)| buffer != corners) {
            self.bound = Some((corners.clone(), self.gpu.bind("motion_vectors", &self.layout, &[corners])));
        }
        // Reversing the order draws the ground first, under the trails of what flies over it.
        let moving: Vec<_> = solids
            .iter()
            .rev()
            .filter(|solid| solid.is_in_view(frame.view_projection) && moves(solid, frame))
            .collect();
        self.vertices =
            moving.iter().map(|solid| solid.vertices.start * GROWTH..solid.vertices.end * GROWTH).collect();
        self.instances.fill(moving.iter().map(|solid| {
            let ([x, y, z], [earlier_x, earlier_y, earlier_z]) =
                (rows(solid.pose), rows(solid.previous_pose));
            MotionInstance { x, y, z, earlier_x, earlier_y, earlier_z, share: Vec4::splat(solid.smear) }
        }));
    }

    pub fn draw(&self, pass: &mut RenderPass) {
        if !self.pipelines.bind(pass, Phase::Motion) {
            return;
        }
        pass.set_bind_group(1, self.bound.as_ref().map(|(_, group)| group), &[]);
        pass.set_vertex_buffer(0, self.instances.slice());
        for (index, vertices) in (0..).zip(&self.vertices) {
            pass.draw(vertices.clone(), index..index + 1);
        }
    }
}

/// Returns whether any corner of the solid's bounding box crosses a whole pixel while the shutter is open.
fn moves(solid: &SolidDraw, frame: &Frame) -> bool {
    let now = frame.view_projection * Mat4::from(solid.pose);
    let before = frame.previous_view_projection * Mat4::from(solid.previous_pose);
    let to_pixels = frame.size * 0.5 * frame.lens.shutter * solid.smear;
    let moved =
        |corner: Vec3| (now.project_point3(corner) - before.project_point3(corner)).truncate() * to_pixels;
    solid.bounds.into_iter().any(|corner| moved(corner).length_squared() > 1.0)
}

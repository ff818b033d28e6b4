//! The sun's shadows: three cascades of depth in one atlas, turned into blurred variance maps.
//!
//! Moments can be blurred, which gives soft edges for one lookup. Their fault is light that bleeds where
//! shadows overlap; warping depth exponentially and cutting off the low end of the bound removes most of it.

use glam::{Mat4, UVec2};
use wgpu::{CommandEncoder, RenderPass, TextureView};

use super::cascades::{self, Tile};
use super::constants::{SHADOW_BLUR_RUN, WORKGROUP_SIZE};
use super::context::{MOMENTS, RenderContext};
use super::frame::Frame;
use super::phase::SHADOW_DEPTH;
use crate::gpu::{Binding, Gpu, PipelineError, depth_attachment};

pub struct Shadows {
    tiles: [Tile; 3],
    /// Each cascade's own copy of the frame, so that casters use their usual vertex shaders.
    views: [(wgpu::Buffer, wgpu::BindGroup); 3],
    matrices: [Mat4; 3],
    depth: TextureView,
    blur: wgpu::ComputePipeline,
    blur_group: wgpu::BindGroup,
    moments: TextureView,
}

impl Shadows {
    pub fn new(context: &RenderContext, maps: [&TextureView; 3]) -> Result<Self, PipelineError> {
        let (gpu, side) = (&context.gpu, context.settings.quality.pick(512, 1024, 2048));
        let bindings = [Binding::UnfilteredTexture, Binding::StorageTexture(MOMENTS)];
        let layout = gpu.layout("shadow blur", wgpu::ShaderStages::COMPUTE, &bindings);
        let blur = gpu.compute_pipeline("render/shadow_blur", "blur", &[&layout])?;
        let size = UVec2::new(side + side / 2, side);
        let depth = gpu.target("shadow depth", size, SHADOW_DEPTH);
        let moments = gpu.texture("shadow moments", size, MOMENTS, wgpu::TextureUsages::STORAGE_BINDING);
        let blur_group = gpu.bind("shadow blur", &layout, &[&depth, &moments]);
        let views = [(); 3].map(|()| {
            let uniform = gpu.uniform::<Frame>("cascade");
            let group = context.frame_group(&uniform, maps, None);
            (uniform, group)
        });
        Ok(Self {
            tiles: cascades::tiles(side),
            views,
            matrices: [Mat4::IDENTITY; 3],
            depth,
            blur,
            blur_group,
            moments,
        })
    }

    pub fn moments(&self) -> &TextureView {
        &self.moments
    }

    pub fn prepare(&mut self, gpu: &Gpu, frame: &mut Frame) {
        (frame.shadows, self.matrices) = cascades::fit(frame, self.tiles);
        for ((uniform, _), matrix) in self.views.iter().zip(self.matrices) {
            gpu.write(uniform, &[frame.seen_through(matrix)]);
        }
    }

    /// `casters` is called for each cascade, with its matrix to cull by.
    pub fn draw(&self, gpu: &Gpu, encoder: &mut CommandEncoder, casters: impl Fn(&mut RenderPass, Mat4)) {
        let mut pass =
            gpu.render_pass(encoder, "shadow casters", &[], depth_attachment(&self.depth, Some(1.0)));
        for ((Tile { corner, side }, (_, group)), matrix) in
            self.tiles.into_iter().zip(&self.views).zip(self.matrices)
        {
            pass.set_viewport(corner.x as f32, corner.y as f32, side as f32, side as f32, 0.0, 1.0);
            pass.set_bind_group(0, group, &[]);
            casters(&mut pass, matrix);
        }
        drop(pass);

        let (mut pass, atlas) = (gpu.compute_pass(encoder, "shadow blur"), self.moments.texture());
        pass.set_pipeline(&self.blur);
        pass.set_bind_group(0, &self.blur_group, &[]);
        pass.dispatch_workgroups(atlas.width() / WORKGROUP_SIZE, atlas.height() / SHADOW_BLUR_RUN, 1);
    }
}

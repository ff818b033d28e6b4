//! Frosted glass for menus: box means from a summed-area table, tone-mapped into chamfered panels.

use bytemuck::{Pod, Zeroable};
use glam::Vec2;
use wgpu::{CommandEncoder, TextureView};

use super::context::RenderContext;
use super::fullscreen::{Chain, FullscreenPass, bind_inputs};
use super::instance_buffer::InstanceBuffer;
use super::phase::HDR;
use super::summed_area;
use super::targets::RenderTargets;
use crate::gpu::{Gpu, PipelineError, attachment};

/// A frosted panel, measured in pixels from the output's top left.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub struct Panel {
    pub min: Vec2,
    pub max: Vec2,
    /// How much of each side is cut off at a corner.
    pub chamfer: f32,
    /// The opacity, from 0 to 1, which lets a panel fade in.
    pub opacity: f32,
}

pub struct Frost {
    blur: Chain,
    pipeline: wgpu::RenderPipeline,
    group: wgpu::BindGroup,
    panels: InstanceBuffer<Panel>,
}

impl Frost {
    pub fn new(context: &RenderContext, targets: &RenderTargets) -> Result<Self, PipelineError> {
        let mut blur = Chain::named("frost");
        let (table, size) = summed_area::of_picture(context, &mut blur, targets)?;
        let means = blur.draw(
            context,
            FullscreenPass::new(summed_area::SHADER, "frosted", &[&table]).with(1),
            size,
            HDR,
        )?;
        let (layout, group) = bind_inputs(context, &[&means]);
        let pipeline = context
            .bare_pipeline("render/frost", &[&layout])
            .buffer::<Panel>(
                wgpu::VertexStepMode::Instance,
                &wgpu::vertex_attr_array![0 => Float32x4, 1 => Float32x2],
            )
            .topology(wgpu::PrimitiveTopology::TriangleStrip)
            .target(context.output_format, Some(wgpu::BlendState::ALPHA_BLENDING))
            .build()?;
        Ok(Self { blur, pipeline, group, panels: InstanceBuffer::new(&context.gpu, "panels") })
    }

    pub fn draw(&mut self, gpu: &Gpu, encoder: &mut CommandEncoder, output: &TextureView, panels: &[Panel]) {
        self.panels.fill(panels.iter().copied());
        self.blur.run(gpu, encoder);
        let mut pass = gpu.render_pass(encoder, "frost", &[attachment(output, None)], None);
        pass.set_bind_group(0, &self.group, &[]);
        pass.set_pipeline(&self.pipeline);
        self.panels.draw_quads(&mut pass);
    }
}

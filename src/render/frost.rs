//! Frosted glass for menus: box means from a summed-area table, tone-mapped into chamfered panels.

use bytemuck::{Pod, Zeroable};
use glam::Vec2;
use wgpu::{CommandEncoder, TextureView};

use super::filter::{Chain, Filter, bind_inputs};
use super::lens::Lens;
use super::list::List;
use super::stage::{HDR, Stage};
use super::summed_area;
use crate::gpu::{Gpu, attachment};

/// In pixels of the output, from its top left.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub struct Panel {
    pub min: Vec2,
    pub max: Vec2,
    /// How much of each side is cut off at a corner.
    pub chamfer: f32,
    /// 0 to 1, for fading in.
    pub opacity: f32,
}

pub struct Frost {
    blur: Chain,
    pipeline: wgpu::RenderPipeline,
    group: wgpu::BindGroup,
    panels: List<Panel>,
}

impl Frost {
    pub fn new(stage: &Stage, lens: &Lens) -> Self {
        let mut blur = Chain::named("frost");
        let (table, size) = summed_area::of_picture(stage, &mut blur, &lens.targets);
        let means =
            blur.draw(stage, Filter::new(summed_area::SHADER, "frosted", &[&table]).with(1), size, HDR);
        let (layout, group) = bind_inputs(stage, &[&means]);
        let pipeline = stage
            .bare_pipeline("render/frost", &[&layout])
            .buffer::<Panel>(
                wgpu::VertexStepMode::Instance,
                &wgpu::vertex_attr_array![0 => Float32x4, 1 => Float32x2],
            )
            .topology(wgpu::PrimitiveTopology::TriangleStrip)
            .target(stage.output_format, Some(wgpu::BlendState::ALPHA_BLENDING))
            .build();
        Self { blur, pipeline, group, panels: List::new(&stage.gpu, "panels") }
    }

    pub fn draw(&mut self, gpu: &Gpu, encoder: &mut CommandEncoder, output: &TextureView, panels: &[Panel]) {
        self.panels.fill(panels.iter().copied());
        self.blur.run(gpu, encoder);
        let mut pass = gpu.render_pass(encoder, "frost", &[attachment(output, None)], None);
        pass.set_bind_group(0, &self.group, &[]);
        self.panels.draw_quads(&mut pass, &self.pipeline);
    }
}

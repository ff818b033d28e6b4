//! The sky: a cube of cloud and planet shapes, generated once, and the skybox that colours them.

use wgpu::{RenderPass, TextureView, TextureViewDimension};

use super::context::RenderContext;
use super::fullscreen::FullscreenPass;
use super::phase::{HDR, Phase, PhasePipelines};
use crate::gpu::attachment;
use crate::scene::Look;

const FACES: u32 = 6;

pub struct Skybox {
    air: PhasePipelines,
    /// This one adds stars and a planet, which doubles the cost.
    space: PhasePipelines,
    in_space: bool,
}

impl Skybox {
    pub fn new(context: &RenderContext) -> Self {
        let pipelines = |entry| {
            PhasePipelines::new(context, "the sky", &[Phase::Main], |phase| {
                context.pipeline(phase, "render/sky", &[]).fragment(entry).build()
            })
        };
        Self { air: pipelines("air"), space: pipelines("space"), in_space: false }
    }

    pub fn prepare(&mut self, look: &Look) {
        self.in_space = look.sky.stars > 0.0 || look.sky.planet.size > 0.0;
    }

    pub fn draw(&self, pass: &mut RenderPass, phase: Phase) {
        if (self.in_space && self.space.bind(pass, phase)) || self.air.bind(pass, phase) {
            pass.draw(0..3, 0..1);
        }
    }
}

/// Returns the cube of noise that shapes clouds and planets. If its pipeline fails it stays zero: a clear sky.
pub fn generate(context: &RenderContext) -> TextureView {
    let (gpu, side) = (&context.gpu, context.settings.quality.pick(160, 320, 512));
    let cube = gpu.device.create_texture(&wgpu::TextureDescriptor {
        label: Some("sky"),
        size: wgpu::Extent3d { width: side, height: side, depth_or_array_layers: FACES },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: HDR,
        usage: wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::TEXTURE_BINDING,
        view_formats: &[],
    });
    let view = |dimension, base_array_layer, count| {
        cube.create_view(&wgpu::TextureViewDescriptor {
            dimension: Some(dimension),
            base_array_layer,
            array_layer_count: Some(count),
            ..Default::default()
        })
    };
    let mut encoder = gpu.encoder("sky");
    for face in 0..FACES {
        let draw = FullscreenPass::new("render/sky_cube", "shapes", &[]).with(face).build(context, &[HDR]);
        let Some(draw) = gpu.optional("Clouds", draw) else { break };
        let target = view(TextureViewDimension::D2, face, 1);
        let clear = Some(wgpu::Color::BLACK);
        draw.record(&mut gpu.render_pass(&mut encoder, "sky cube", &[attachment(&target, clear)], None));
    }
    gpu.submit(encoder);
    view(TextureViewDimension::Cube, 0, FACES)
}

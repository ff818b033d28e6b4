//! The textures that the passes of a frame hand on to each other.

use glam::UVec2;
use wgpu::TextureView;

use super::context::RenderContext;
use super::phase::{DANGER, DEPTH, HDR, PREPASS, Phase};

pub struct RenderTargets {
    /// The size of the world's targets, which is the output's times the render scale.
    pub size: UVec2,
    pub output_size: UVec2,
    /// The picture so far, in linear light. Every effect changes it in place.
    pub colour: TextureView,
    pub depth: TextureView,
    /// This is one texel large when no effect reads it.
    pub prepass: TextureView,
    /// The danger layer, which has the output's size whatever the render scale.
    pub dangers: TextureView,
    /// The light that the tone map adds, once the bloom pass has been built.
    pub bloom: Option<TextureView>,
    /// The gain that the tone map applies, once the exposure pass has been built.
    pub exposure: Option<TextureView>,
}

impl RenderTargets {
    pub fn new(context: &RenderContext, output_size: UVec2) -> Self {
        let (gpu, size) = (&context.gpu, context.world_size(output_size));
        Self {
            size,
            output_size,
            colour: gpu.target("colour", size, HDR),
            depth: gpu.target("depth", size, DEPTH),
            prepass: gpu.target(
                "prepass",
                if context.has(Phase::Prepass) { size } else { UVec2::ONE },
                PREPASS,
            ),
            dangers: gpu.target("dangers", output_size, DANGER),
            bloom: None,
            exposure: None,
        }
    }

    /// The size of a picture of the same shape that is this many texels high.
    pub fn size_at(&self, height: u32) -> UVec2 {
        UVec2::new((self.size.x * height).div_ceil(self.size.y).min(8 * height), height)
    }
}

//! All that depends on the picture's size: its targets, and the effects that work on the whole of it.

use glam::UVec2;
use wgpu::{CommandEncoder, TextureView};

use super::context::RenderContext;
use super::fullscreen::{Chain, Draw, FullscreenPass};
use super::targets::Targets;
use super::{Effect, antialias, bloom, depth_of_field, exposure, motion_blur, outline};
use crate::gpu::{Gpu, attachment};

pub struct Lens {
    pub output_size: UVec2,
    pub targets: Targets,
    pub antialias: Chain,
    pub outline: Chain,
    pub motion_blur: Chain,
    pub depth_of_field: Chain,
    pub bloom: Chain,
    pub exposure: Chain,
    present: Draw,
}

impl Lens {
    pub fn new(context: &RenderContext, output_size: UVec2) -> Self {
        let mut targets = Targets::new(context, output_size);
        // Each reads the picture that the one before has left, so they are built in the order they run.
        let mut chain = |effect, build: fn(&RenderContext, &mut Targets) -> Chain| match context.is_on(effect)
        {
            true => build(context, &mut targets),
            false => Chain::default(),
        };
        let antialias = chain(Effect::Antialias, antialias::chain);
        let outline = chain(Effect::Outline, outline::chain);
        let motion_blur = chain(Effect::MotionBlur, motion_blur::chain);
        let depth_of_field = chain(Effect::Dof, depth_of_field::chain);
        let bloom = chain(Effect::Bloom, bloom::chain);
        let exposure = chain(Effect::Exposure, exposure::chain);

        let picture = &targets.picture;
        let [glare, gain] = [&bloom, &exposure].map(|chain| chain.output().unwrap_or(picture));
        let inputs = [picture, glare, gain, &targets.dangers];
        let entry = if targets.size == output_size { "same_size" } else { "rescaled" };
        let present =
            FullscreenPass::new("render/tone_map", entry, &inputs).build(context, &[context.output_format]);
        Self {
            output_size,
            targets,
            antialias,
            outline,
            motion_blur,
            depth_of_field,
            bloom,
            exposure,
            present,
        }
    }

    /// Tone-maps the picture into the output, and lays the dangers over it.
    pub fn present(&self, gpu: &Gpu, encoder: &mut CommandEncoder, output: &TextureView) {
        self.present.record(&mut gpu.render_pass(encoder, "tone map", &[attachment(output, None)], None));
    }
}

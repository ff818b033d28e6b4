//! Full-screen passes, of which every effect on the whole picture is a chain.

use std::sync::PoisonError;

use wgpu::{
    BindGroupLayout, BlendState, CommandEncoder, RenderPass, ShaderStages, TextureFormat, TextureSampleType,
    TextureView,
};

use super::context::RenderContext;
use crate::gpu::{Bindable, Binding, Gpu, attachment, depth_attachment};

/// A fragment entry point and what it reads. The shader's side is `fullscreen.wesl`.
#[derive(Clone, Copy)]
pub struct FullscreenPass<'a> {
    pub shader: &'static str,
    pub entry: &'static str,
    pub inputs: &'a [&'a TextureView],
    /// Reaches the shader as `Screen::parameter`.
    pub parameter: u32,
    pub blend: Option<BlendState>,
}

impl<'a> FullscreenPass<'a> {
    pub fn new(shader: &'static str, entry: &'static str, inputs: &'a [&'a TextureView]) -> Self {
        Self { shader, entry, inputs, parameter: 0, blend: None }
    }

    pub fn with(self, parameter: u32) -> Self {
        Self { parameter, ..self }
    }

    /// For `fullscreen::downsample`: enough bilinear taps to see every texel of the first input at this height.
    pub fn downsampling_to(self, height: u32) -> Self {
        self.with(self.inputs[0].texture().height().div_ceil(2 * height).min(8))
    }

    /// Mixes with what is there by its alpha.
    pub fn blended(self) -> Self {
        Self { blend: Some(BlendState::ALPHA_BLENDING), ..self }
    }

    pub fn build(self, context: &RenderContext, formats: &[TextureFormat]) -> Draw {
        let (layout, group) = bind_inputs(context, self.inputs);
        let compile = || {
            let mut builder = context.bare_pipeline(self.shader, &[&layout]).fragment(self.entry);
            for &format in formats {
                builder = match format.has_depth_aspect() {
                    true => builder.depth(format, wgpu::CompareFunction::Always, true),
                    false => builder.target(format, self.blend),
                };
            }
            builder.build()
        };
        let mut pipelines = context.filters.lock().unwrap_or_else(PoisonError::into_inner);
        let pipeline = pipelines.entry([self.shader, self.entry]).or_insert_with(compile).clone();
        Draw { pipeline, group, parameter: self.parameter }
    }
}

/// The frame's uniform, a sampler, then the inputs.
pub fn bind_inputs(context: &RenderContext, inputs: &[&TextureView]) -> (BindGroupLayout, wgpu::BindGroup) {
    let mut bindings = vec![Binding::Uniform, Binding::Sampler];
    let mut resources: Vec<&dyn Bindable> = vec![&context.uniform, &context.clamp_sampler];
    for &input in inputs {
        bindings.push(match input.texture().format().sample_type(None, None) {
            Some(TextureSampleType::Depth) | None => Binding::UnfilteredTexture,
            Some(kind) => Binding::texture(kind, wgpu::TextureViewDimension::D2),
        });
        resources.push(input);
    }
    let layout = context.gpu.layout("filter", ShaderStages::VERTEX_FRAGMENT, &bindings);
    let group = context.gpu.bind("filter", &layout, &resources);
    (layout, group)
}

pub struct Draw {
    pipeline: wgpu::RenderPipeline,
    group: wgpu::BindGroup,
    parameter: u32,
}

impl Draw {
    pub fn record(&self, pass: &mut RenderPass) {
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &self.group, &[]);
        pass.draw(0..3, self.parameter..self.parameter + 1);
    }
}

/// The default is an effect that is off.
#[derive(Default)]
pub struct Chain {
    /// What the timer calls it.
    name: &'static str,
    steps: Vec<(Draw, Vec<TextureView>)>,
}

impl Chain {
    pub fn named(name: &'static str) -> Self {
        Self { name, steps: Vec::new() }
    }

    /// Adds a pass that draws into textures that exist, one of which may be a depth buffer.
    pub fn draw_into(&mut self, context: &RenderContext, filter: FullscreenPass, outputs: &[&TextureView]) {
        let formats: Vec<_> = outputs.iter().map(|output| output.texture().format()).collect();
        self.steps.push((filter.build(context, &formats), outputs.iter().copied().cloned().collect()));
    }

    /// Adds a pass that draws into a new texture.
    pub fn draw(
        &mut self,
        context: &RenderContext,
        filter: FullscreenPass,
        size: impl Into<[u32; 2]>,
        format: TextureFormat,
    ) -> TextureView {
        let output = context.gpu.target(self.name, size, format);
        self.draw_into(context, filter, &[&output]);
        output
    }

    /// What its last pass draws into.
    pub fn output(&self) -> Option<&TextureView> {
        self.steps.last().and_then(|(_, outputs)| outputs.first())
    }

    pub fn run(&self, gpu: &Gpu, encoder: &mut CommandEncoder) {
        for (draw, outputs) in &self.steps {
            let is_depth = |view: &&TextureView| view.texture().format().has_depth_aspect();
            let colours: Vec<_> =
                outputs.iter().filter(|view| !is_depth(view)).map(|view| attachment(view, None)).collect();
            let depth = outputs.iter().find(is_depth).and_then(|view| depth_attachment(view, None));
            draw.record(&mut gpu.render_pass(encoder, self.name, &colours, depth));
        }
    }
}

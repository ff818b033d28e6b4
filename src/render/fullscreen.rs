//! Passes that cover their whole target with one triangle. Each effect on the whole picture is a chain of them.

use wgpu::{
    BindGroupLayout, BlendState, CommandEncoder, RenderPass, ShaderStages, TextureFormat, TextureSampleType,
    TextureView,
};

use super::context::RenderContext;
use crate::gpu::{Bindable, Binding, Gpu, PipelineError, attachment, depth_attachment};

/// A fragment entry point and what it reads. The shader's side is `fullscreen.wesl`.
#[derive(Clone, Copy)]
pub struct FullscreenPass<'a> {
    pub shader: &'static str,
    pub entry: &'static str,
    pub inputs: &'a [&'a TextureView],
    /// This reaches the shader as `Screen::parameter`.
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

    /// Sets the parameter for the shader's `downsample`: enough bilinear taps to see every texel of the first
    /// input from an output of this height.
    pub fn downsampling_to(self, height: u32) -> Self {
        self.with(self.inputs[0].texture().height().div_ceil(2 * height).min(8))
    }

    /// Blends over what the output holds, by the fragment's alpha.
    pub fn blended(self) -> Self {
        Self { blend: Some(BlendState::ALPHA_BLENDING), ..self }
    }

    /// Blends over what the output holds, taking the colour to be multiplied by its alpha already.
    pub fn blended_premultiplied(self) -> Self {
        Self { blend: Some(BlendState::PREMULTIPLIED_ALPHA_BLENDING), ..self }
    }

    pub fn build(self, context: &RenderContext, formats: &[TextureFormat]) -> Result<Draw, PipelineError> {
        let (layout, group) = bind_inputs(context, self.inputs);
        let mut builder =
            context.bare_pipeline(self.shader, &[&layout]).vertex("vertex_main").fragment(self.entry);
        for &format in formats {
            builder = match format.has_depth_aspect() {
                true => builder.depth(format, wgpu::CompareFunction::Always, true),
                false => builder.target(format, self.blend),
            };
        }
        Ok(Draw { pipeline: builder.build()?, group, parameter: self.parameter })
    }
}

/// Binds the frame's uniform, a sampler, and then the inputs.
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
    let layout = context.gpu.layout("full-screen pass", ShaderStages::VERTEX_FRAGMENT, &bindings);
    let group = context.gpu.bind("full-screen pass", &layout, &resources);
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

/// A list of full-screen passes that run one after another.
pub struct Chain {
    /// The name under which the timer sums its passes.
    name: &'static str,
    steps: Vec<(Draw, Vec<TextureView>)>,
}

impl Chain {
    pub fn named(name: &'static str) -> Self {
        Self { name, steps: Vec::new() }
    }

    /// Adds a pass that draws into textures that exist, one of which may be a depth buffer.
    pub fn draw_into(
        &mut self,
        context: &RenderContext,
        pass: FullscreenPass,
        outputs: &[&TextureView],
    ) -> Result<(), PipelineError> {
        let formats: Vec<_> = outputs.iter().map(|output| output.texture().format()).collect();
        self.steps.push((pass.build(context, &formats)?, outputs.iter().copied().cloned().collect()));
        Ok(())
    }

    /// Adds a pass that draws into a new texture.
    pub fn draw(
        &mut self,
        context: &RenderContext,
        pass: FullscreenPass,
        size: impl Into<[u32; 2]>,
        format: TextureFormat,
    ) -> Result<TextureView, PipelineError> {
        let output = context.gpu.target(self.name, size, format);
        self.draw_into(context, pass, &[&output])?;
        Ok(output)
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

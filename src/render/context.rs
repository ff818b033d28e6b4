//! What every pipeline is built against: the device, the settings and the frame's bind group.

use glam::UVec2;
use wgpu::{
    AddressMode, BindGroupLayout, FilterMode, ShaderStages, TextureFormat, TextureSampleType, TextureView,
    TextureViewDimension,
};

use super::frame::Frame;
use super::phase::{HDR, Phase};
use super::{Effect, Palette, Quality, Settings};
use crate::gpu::{Binding, Gpu, PipelineError, RenderPipelineBuilder};

/// The format of the shadow map's moments, which `shadow.wesl` packs into 32 bits.
pub const MOMENTS: TextureFormat = TextureFormat::R32Uint;

pub struct RenderContext {
    pub gpu: Gpu,
    pub settings: Settings,
    pub output_format: TextureFormat,
    /// Holds the `Frame`.
    pub uniform: wgpu::Buffer,
    pub clamp_sampler: wgpu::Sampler,
    repeat_sampler: wgpu::Sampler,
    frame_layout: BindGroupLayout,
    /// The effects that are off whatever the settings say, because one of their pipelines failed.
    failed: Vec<Effect>,
}

impl RenderContext {
    pub fn new(gpu: &Gpu, output_format: TextureFormat, settings: &Settings) -> Self {
        let filtered = |dimension| Binding::texture(TextureSampleType::Float { filterable: true }, dimension);
        let bindings = [
            Binding::Uniform,
            Binding::Sampler,
            Binding::Sampler,
            filtered(TextureViewDimension::Cube),
            Binding::Texture,
            filtered(TextureViewDimension::D2Array),
            Binding::texture(TextureSampleType::Uint, TextureViewDimension::D2),
        ];
        let repeat_sampler = wgpu::SamplerDescriptor {
            address_mode_u: AddressMode::Repeat,
            address_mode_v: AddressMode::Repeat,
            mag_filter: FilterMode::Linear,
            min_filter: FilterMode::Linear,
            mipmap_filter: wgpu::MipmapFilterMode::Linear,
            ..Default::default()
        };
        Self {
            gpu: gpu.clone(),
            settings: settings.clamped(),
            output_format,
            uniform: gpu.uniform::<Frame>("frame"),
            clamp_sampler: gpu.sampler(FilterMode::Linear, AddressMode::ClampToEdge),
            repeat_sampler: gpu.device.create_sampler(&repeat_sampler),
            frame_layout: gpu.layout("frame", ShaderStages::VERTEX_FRAGMENT, &bindings),
            failed: Vec::new(),
        }
    }

    pub fn is_on(&self, effect: Effect) -> bool {
        self.settings.is_on(effect) && !self.failed.contains(&effect)
    }

    /// Builds what an effect needs, if the effect is on. If that fails, the player is told and the effect goes off.
    pub fn build_effect<T>(
        &mut self,
        effect: Effect,
        build: impl FnOnce(&Self) -> Result<T, PipelineError>,
    ) -> Option<T> {
        let built = self.gpu.optional(effect.label(), self.is_on(effect).then(|| build(self))?);
        if built.is_none() {
            self.failed.push(effect);
        }
        built
    }

    /// Whether the effects that are on need this phase.
    pub fn has(&self, phase: Phase) -> bool {
        match phase {
            Phase::Shadow => self.is_on(Effect::Shadows),
            Phase::Prepass => {
                Effect::all().iter().any(|&effect| effect.info().reads_prepass && self.is_on(effect))
            }
            Phase::Motion => self.is_on(Effect::MotionBlur),
            Phase::Main | Phase::Glow | Phase::Danger => true,
        }
    }

    /// Four is the one count above one that every adapter has.
    pub fn samples(&self) -> u32 {
        if self.is_on(Effect::Antialias) { 4 } else { 1 }
    }

    pub fn world_size(&self, output_size: UVec2) -> UVec2 {
        let largest = self.gpu.device.limits().max_texture_dimension_2d as f32;
        let scale = self.settings.render_scale.min(largest / output_size.max_element() as f32);
        (output_size.as_vec2() * scale).round().as_uvec2().max(UVec2::ONE)
    }

    /// Starts a pipeline with the phase's targets and the effects that are on. `layouts` are groups 1 and up.
    pub fn pipeline(
        &self,
        phase: Phase,
        shader: &'static str,
        layouts: &[&BindGroupLayout],
    ) -> RenderPipelineBuilder<'_> {
        phase.with_targets(
            self.bare_pipeline(shader, &[&[&self.frame_layout], layouts].concat()),
            self.samples(),
        )
    }

    /// Starts a pipeline with the effects that are on, and with no targets.
    pub fn bare_pipeline(
        &self,
        shader: &'static str,
        layouts: &[&BindGroupLayout],
    ) -> RenderPipelineBuilder<'_> {
        self.gpu.render_pipeline(shader, layouts).switches(|name| match name {
            "DETAIL" => self.settings.quality > Quality::Low,
            "LINEAR_OUTPUT" => self.output_format.is_srgb() || self.output_format == HDR,
            "PALETTE" => self.settings.palette != Palette::Standard,
            _ => {
                self.is_on(Effect::from_override(name).unwrap_or_else(|| panic!("no effect is named {name}")))
            }
        })
    }

    /// `maps` are the sky's cube, the toon ramps and the bump maps.
    pub fn frame_group(
        &self,
        uniform: &wgpu::Buffer,
        [sky, ramps, bumps]: [&TextureView; 3],
        moments: Option<&TextureView>,
    ) -> wgpu::BindGroup {
        let moments = moments.cloned().unwrap_or_else(|| self.gpu.target("no shadows", [1, 1], MOMENTS));
        self.gpu.bind(
            "frame",
            &self.frame_layout,
            &[uniform, &self.clamp_sampler, &self.repeat_sampler, sky, ramps, bumps, &moments],
        )
    }
}

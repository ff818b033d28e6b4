//! What every pipeline is built against: the settings, the frame's bind group and each pass's targets.

use std::collections::HashMap;
use std::sync::Mutex;

use glam::UVec2;
use wgpu::{
    AddressMode, BindGroupLayout, BlendState, CompareFunction, FilterMode, ShaderStages, TextureFormat,
    TextureSampleType, TextureView, TextureViewDimension,
};

use super::frame::Frame;
use super::shadows::MOMENTS;
use super::{Effect, Palette, Quality, Settings};
use crate::gpu::{self, Binding, Gpu, RenderPipelineBuilder};

pub const HDR: TextureFormat = TextureFormat::Rgba16Float;
pub const DEPTH: TextureFormat = TextureFormat::Depth32Float;
/// View depth from the focus, and whether to outline.
pub const PREPASS: TextureFormat = TextureFormat::Rg16Float;
/// Linear and premultiplied.
pub const DANGER: TextureFormat = TextureFormat::Rgba8Unorm;

/// Hulls overlap without writing depth, so the nearest one's is kept in alpha.
const KEEP_NEAREST: BlendState = BlendState {
    alpha: wgpu::BlendComponent { operation: wgpu::BlendOperation::Min, ..gpu::ADDITIVE.alpha },
    ..BlendState::REPLACE
};

/// The passes that draw geometry. In all of them group 0 is the frame's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    /// Depth only, once for each cascade, whose matrix then stands in `frame.view_projection`.
    Shadow,
    /// The depth pre-pass. Fragments give `frame::prepass(..)`. Mark the clip position `@invariant`.
    Prepass,
    /// Fragments give `frame::encode_light(..)`.
    Main,
    /// Vertices give `motion::smear(..)` and fragments `motion::motion(..)`.
    Motion,
    /// Premultiplied light, hidden by what is opaque but not blurred by the lens.
    Glow,
    /// Premultiplied colour, in a layer of the window's size that is laid over the finished picture.
    Danger,
}

pub struct RenderContext {
    pub gpu: Gpu,
    pub settings: Settings,
    pub output_format: TextureFormat,
    /// Holds the `Frame`.
    pub uniform: wgpu::Buffer,
    pub clamp_sampler: wgpu::Sampler,
    /// Full-screen pipelines by shader and entry point, so that a resize compiles nothing.
    pub filters: Mutex<HashMap<[&'static str; 2], wgpu::RenderPipeline>>,
    repeat_sampler: wgpu::Sampler,
    frame_layout: BindGroupLayout,
    constants: [(&'static str, f64); 1],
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
            filters: Mutex::default(),
            repeat_sampler: gpu.device.create_sampler(&repeat_sampler),
            frame_layout: gpu.layout("frame", ShaderStages::VERTEX_FRAGMENT, &bindings),
            constants: [("EFFECTS", effect_bits(settings, output_format).into())],
        }
    }

    pub fn is_on(&self, effect: Effect) -> bool {
        self.settings.is_on(effect)
    }

    pub fn has(&self, pass: Phase) -> bool {
        let need_prepass = [Effect::Antialias, Effect::Outline, Effect::Dof, Effect::MotionBlur];
        match pass {
            Phase::Shadow => self.is_on(Effect::Shadows),
            Phase::Prepass => need_prepass.into_iter().any(|effect| self.is_on(effect)),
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

    /// Set up with the pass's targets and the effects that are on. `layouts` are groups 1 and up.
    pub fn pipeline<'a>(
        &'a self,
        pass: Phase,
        shader: &'a str,
        layouts: &[&BindGroupLayout],
    ) -> RenderPipelineBuilder<'a> {
        let mut builder = self.bare_pipeline(shader, &[&[&self.frame_layout], layouts].concat());
        if matches!(pass, Phase::Prepass | Phase::Main) {
            builder.multisample.count = self.samples();
        }
        let (over, nearest) = (Some(BlendState::PREMULTIPLIED_ALPHA_BLENDING), CompareFunction::LessEqual);
        match pass {
            Phase::Shadow => builder.depth(DEPTH, nearest, true),
            Phase::Prepass => builder.target(PREPASS, None).depth(DEPTH, nearest, true),
            Phase::Main => builder.target(HDR, None).depth(DEPTH, nearest, true),
            Phase::Motion => builder.target(HDR, Some(KEEP_NEAREST)).depth(DEPTH, nearest, false),
            Phase::Glow => builder.target(HDR, over).depth(DEPTH, nearest, false),
            Phase::Danger => builder.target(DANGER, over),
        }
    }

    /// Set up with the effects that are on, and nothing else.
    pub fn bare_pipeline<'a>(
        &'a self,
        shader: &'a str,
        layouts: &[&BindGroupLayout],
    ) -> RenderPipelineBuilder<'a> {
        // It is an error to set a constant that the linker has stripped.
        let is_used = gpu::shader_source(shader).contains("override EFFECTS");
        self.gpu.render_pipeline(shader, layouts).constants(if is_used { &self.constants } else { &[] })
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

/// In the order of the constants in `frame.wesl`.
fn effect_bits(settings: &Settings, output_format: TextureFormat) -> u32 {
    use Effect::{Antialias, Bevel, Bloom, Bump, Exposure, Rim, Shadows, Toon};
    let effects =
        [Bevel, Toon, Rim, Bump, Shadows, Bloom, Exposure, Antialias].map(|effect| settings.is_on(effect));
    let others = [
        settings.quality > Quality::Low,
        output_format.is_srgb() || output_format == HDR,
        settings.palette != Palette::Standard,
    ];
    effects.into_iter().chain(others).enumerate().map(|(bit, on)| u32::from(on) << bit).sum()
}

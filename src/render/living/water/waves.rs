//! The state of the sea: its bed, its wave particles and the map that they make.

use glam::{Vec2, Vec3, Vec4};
use wgpu::{BindGroup, BindGroupLayout, Buffer, CommandEncoder, ShaderStages, TextureView};

use super::bed::Bed;
use super::particles::Particles;
use super::wave_map::{AREA, WaveMap};
use crate::field::{self, TICK_SECONDS};
use crate::gpu::{Binding, Gpu, PipelineError};
use crate::render::shader_structs::shader_structs;
use crate::scene::Solid;
use crate::scene::living::{Ripple, WaterDef};

shader_structs! {
    in "living/water";

    /// `shaders/living/sea.wesl` and `WaterDef` say what each field means.
    Sea {
        wave_area: Vec4,
        bed_area: Vec4,
        shallow: Vec3,
        height: f32,
        deep: Vec3,
        clarity: f32,
        sand: Vec3,
        swell: f32,
        foam_colour: Vec3,
        foam: f32,
        wind: Vec2,
        wavelength: f32,
        chop: f32,
        glints: f32,
        ripple_speed: f32,
        elapsed: f32,
        scrolled: f32,
    }
}

/// What the water needs to know of a scene.
#[derive(Clone, Copy)]
pub struct WaterInput<'a> {
    pub water: &'a WaterDef,
    pub solids: &'a [Solid],
    pub time: f32,
    pub scroll: f32,
}

pub struct Waves {
    /// Group 1 of all the water's shaders, and its layout.
    pub sea_group: BindGroup,
    pub sea_layout: BindGroupLayout,
    pub(super) particles: Particles,
    gpu: Gpu,
    uniform: Buffer,
    bed: Bed,
    wave_map: WaveMap,
    /// The time and the scroll of the last tick.
    last_tick: Option<(f32, f32)>,
}

impl Waves {
    pub fn new(gpu: &Gpu, texels_per_unit: f32) -> Result<Self, PipelineError> {
        let stages = ShaderStages::COMPUTE | ShaderStages::VERTEX_FRAGMENT;
        let sea_layout =
            gpu.layout("sea_group", stages, &[Binding::Uniform, Binding::Texture, Binding::Sampler]);
        let (uniform, bed, particles) =
            (gpu.uniform::<Sea>("sea"), Bed::new(gpu)?, Particles::new(gpu, &sea_layout)?);
        let sampler = gpu.sampler(wgpu::FilterMode::Linear, wgpu::AddressMode::ClampToEdge);
        Ok(Self {
            sea_group: gpu.bind("sea_group", &sea_layout, &[&uniform, &bed.map, &sampler]),
            wave_map: WaveMap::new(gpu, &sea_layout, &particles, texels_per_unit)?,
            gpu: gpu.clone(),
            last_tick: None,
            sea_layout,
            particles,
            uniform,
            bed,
        })
    }

    pub fn map(&self) -> &TextureView {
        &self.wave_map.map
    }

    /// Moves the particles on to a tick. Submit the encoder before the next call of this or `update_map`.
    pub fn step(&mut self, encoder: &mut CommandEncoder, input: WaterInput, ripples: &[Ripple]) {
        self.prepare(encoder, input);
        self.last_tick = Some((input.time, input.scroll));
        self.particles.step(
            &mut self.gpu.compute_pass(encoder, "waves"),
            &self.sea_group,
            input.water,
            ripples,
        );
    }

    /// Draws the wave map for a frame, which may lie between two ticks.
    pub fn update_map(&mut self, encoder: &mut CommandEncoder, input: WaterInput) {
        self.prepare(encoder, input);
        self.wave_map.update(encoder, &self.sea_group, &self.particles);
    }

    fn prepare(
        &mut self,
        encoder: &mut CommandEncoder,
        WaterInput { water, solids, time, scroll }: WaterInput,
    ) {
        // After a restart or a seek, the waves belong to another time.
        if self.last_tick.take_if(|(then, _)| !(-1.5 * TICK_SECONDS..0.5).contains(&(time - *then))).is_some()
        {
            self.particles.clear();
        }
        let (then, scroll_then) = self.last_tick.unwrap_or((time, scroll));
        let sea = Sea {
            wave_area: AREA,
            bed_area: self.bed.update(encoder, solids, scroll),
            shallow: water.shallow.0,
            height: water.height,
            deep: water.deep.0,
            clarity: water.clarity,
            sand: water.sand.0,
            swell: water.swell,
            foam_colour: water.foam_colour.0,
            foam: water.foam,
            wind: field::direction(water.wind) * Vec2::new(1.0, -1.0),
            wavelength: water.wavelength,
            chop: water.chop,
            glints: water.glints,
            ripple_speed: water.ripple_speed,
            elapsed: time - then,
            scrolled: scroll - scroll_then,
        };
        self.gpu.write(&self.uniform, &[sea]);
    }
}

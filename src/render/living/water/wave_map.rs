//! The map of height, slope and foam that the wave particles add up to.
//!
//! Each particle is splatted as a point and one separable filter gives them all their shape, so the cost of a
//! particle does not depend on how wide a wave is.

use std::f32::consts::TAU;

use glam::{IVec2, UVec2, Vec2, Vec4};
use wgpu::{BindGroup, BindGroupLayout, Buffer, BufferUsages, CommandEncoder, ComputePipeline, TextureView};

use super::particles::{Particles, WaveParticle};
use crate::gpu::{Binding, Gpu, KEEP_GREATEST, PipelineError, attachment};
use crate::render::constants::{WAVE_TAPS, WAVE_TILE};
use crate::render::living::compute_layout;
use crate::render::phase::HDR;
use crate::render::shader_structs::shader_structs;

const SHADER: &str = "living/wave_map";
/// The corner and the size of the part of the sea that has waves.
pub const AREA: Vec4 = Vec4::new(-40.0, -38.0, 80.0, 64.0);
/// The standard deviations of a crest and of the trough that it stands in, in units.
const WIDTHS: Vec2 = Vec2::new(0.38, 0.62);

shader_structs! {
    in "living/wave_map";

    /// `shaders/living/wave_map.wesl` says what each field means.
    Kernel {
        taps: [Vec4; WAVE_TAPS as usize],
        size: IVec2,
        radius: i32,
        gain: f32,
    }
}

pub struct WaveMap {
    pub map: TextureView,
    gpu: Gpu,
    size: UVec2,
    splats: Buffer,
    foam_map: TextureView,
    group: BindGroup,
    /// The nth group binds the particles' nth buffer.
    particle_groups: [BindGroup; 2],
    empty_group: BindGroup,
    foam: wgpu::RenderPipeline,
    splat: ComputePipeline,
    filters: [ComputePipeline; 2],
}

impl WaveMap {
    /// `texels_per_unit` is a multiple of a half, up to 6.
    pub fn new(
        gpu: &Gpu,
        sea_group: &BindGroupLayout,
        particles: &Particles,
        texels_per_unit: f32,
    ) -> Result<Self, PipelineError> {
        let size = (Vec2::new(AREA.z, AREA.w) * texels_per_unit).as_uvec2();
        let kernel =
            gpu.buffer_with("wave kernel", BufferUsages::UNIFORM, &[Kernel::new(size, texels_per_unit)]);
        let splats = gpu.buffer::<i32>("splats", BufferUsages::STORAGE, size.element_product() as usize);
        let rows =
            gpu.buffer::<Vec4>("filtered rows", BufferUsages::STORAGE, size.element_product() as usize);
        let foam_map = gpu.target("foam", size, wgpu::TextureFormat::R8Unorm);
        let sampler = gpu.sampler(wgpu::FilterMode::Linear, wgpu::AddressMode::ClampToEdge);
        let map = gpu.texture("wave map", size, HDR, wgpu::TextureUsages::STORAGE_BINDING);
        let write = Binding::StorageMut;
        let layout = compute_layout(
            gpu,
            &[
                Binding::Uniform,
                write,
                write,
                Binding::Texture,
                Binding::Sampler,
                Binding::StorageTexture(HDR),
            ],
        );
        let (particle_layout, empty) =
            (compute_layout(gpu, &[Binding::Storage; 2]), compute_layout(gpu, &[]));
        let filter = |entry| gpu.compute_pipeline(SHADER, entry, &[&layout]);
        Ok(Self {
            group: gpu.bind("wave map", &layout, &[&kernel, &splats, &rows, &foam_map, &sampler, &map]),
            particle_groups: particles
                .buffers
                .each_ref()
                .map(|buffer| gpu.bind("wave map", &particle_layout, &[buffer, &particles.tally])),
            empty_group: gpu.bind("nothing", &empty, &[]),
            foam: gpu
                .render_pipeline(SHADER, &[&empty, sea_group])
                .buffer::<WaveParticle>(
                    wgpu::VertexStepMode::Vertex,
                    &wgpu::vertex_attr_array![0 => Float32x4, 1 => Float32x4],
                )
                .topology(wgpu::PrimitiveTopology::PointList)
                .target(foam_map.texture().format(), Some(KEEP_GREATEST))
                .build()?,
            splat: gpu.compute_pipeline(SHADER, "splat", &[&layout, sea_group, &particle_layout])?,
            filters: [filter("across")?, filter("down")?],
            gpu: gpu.clone(),
            map,
            size,
            splats,
            foam_map,
        })
    }

    pub fn update(&self, encoder: &mut CommandEncoder, sea_group: &BindGroup, particles: &Particles) {
        let calm = attachment(&self.foam_map, Some(wgpu::Color::TRANSPARENT));
        let mut pass = self.gpu.render_pass(encoder, "foam", &[calm], None);
        pass.set_pipeline(&self.foam);
        pass.set_bind_group(0, &self.empty_group, &[]);
        pass.set_bind_group(1, sea_group, &[]);
        particles.draw_each(&mut pass);
        drop(pass);

        encoder.clear_buffer(&self.splats, 0, None);
        let mut pass = self.gpu.compute_pass(encoder, "wave map");
        pass.set_pipeline(&self.splat);
        for (index, group) in (0..).zip([&self.group, sea_group, &self.particle_groups[particles.current]]) {
            pass.set_bind_group(index, group, &[]);
        }
        particles.dispatch_each(&mut pass);
        for filter in &self.filters {
            pass.set_pipeline(filter);
            pass.dispatch_workgroups(self.size.x / WAVE_TILE, self.size.y / WAVE_TILE, 1);
        }
    }
}

impl Kernel {
    fn new(size: UVec2, texels_per_unit: f32) -> Self {
        let radius = (2.8 * WIDTHS.y * texels_per_unit) as i32;
        let bells = |texels: i32| (-0.5 * (texels as f32 / texels_per_unit / WIDTHS).powf(2.0)).exp();
        // Both Gaussians are normalised to the same area, so that waves move water about without adding any.
        let areas = (-radius..=radius).map(bells).sum::<Vec2>() / texels_per_unit;
        let taps = std::array::from_fn(|texels| {
            let bells = bells(texels as i32) / areas;
            let slopes = bells * (texels as f32 / texels_per_unit) / (WIDTHS * WIDTHS);
            Vec4::new(bells.x, bells.y, slopes.x, slopes.y)
        });
        Self { taps, size: size.as_ivec2(), radius, gain: TAU.sqrt() / (WIDTHS.x.recip() - WIDTHS.y.recip()) }
    }
}

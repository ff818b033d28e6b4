//! The sea: a swell of layered waves, and rings made of wave particles that shores reflect.
//!
//! Particles do not interact, so they cost the same in any pattern and never go unstable; the price is that
//! they do not bend round islands. The surface is one grid that stays with the field, fine under it and
//! stretched to the horizon, while the water scrolls through.

mod bed;
mod particles;
#[cfg(test)]
mod tests;
mod wave_map;
mod waves;

use glam::Vec2;
use wgpu::{BindGroup, Buffer, BufferUsages, RenderPass, RenderPipeline};

pub use self::waves::WaterInput;
use self::waves::Waves;
use super::height_maps::HeightMaps;
use crate::gpu::{Binding, PipelineError};
use crate::render::context::RenderContext;
use crate::render::phase::Phase;
use crate::scene::Camera;

/// The grid's half width if it were as fine everywhere as in its middle.
const FINE_REACH: f32 = 46.0;

pub struct Water {
    pub waves: Waves,
    prepass: Option<RenderPipeline>,
    main: RenderPipeline,
    group: BindGroup,
    points: Buffer,
    indices: Buffer,
    index_count: u32,
}

impl Water {
    pub fn new(context: &RenderContext, maps: &HeightMaps) -> Result<Self, PipelineError> {
        let gpu = &context.gpu;
        let (texels_per_unit, cells) = context.settings.quality.pick((2.0, 48), (4.0, 128), (5.0, 224));
        let waves = Waves::new(gpu, texels_per_unit)?;
        let bindings = [Binding::Texture, HeightMaps::binding(), Binding::Sampler];
        let layout = gpu.layout("water", wgpu::ShaderStages::VERTEX_FRAGMENT, &bindings);
        let pipeline = |pass, fragment| {
            let builder =
                context.pipeline(pass, "living/water", &[&waves.sea_layout, &layout]).fragment(fragment);
            builder
                .buffer::<Vec2>(wgpu::VertexStepMode::Vertex, &wgpu::vertex_attr_array![0 => Float32x2])
                .build()
        };
        let (points, indices) = grid(cells);
        Ok(Self {
            prepass: context
                .has(Phase::Prepass)
                .then(|| pipeline(Phase::Prepass, "prepass_fragment"))
                .transpose()?,
            main: pipeline(Phase::Main, "lit")?,
            group: gpu.bind("water", &layout, &[waves.map(), &maps.layers, &maps.sampler]),
            points: gpu.buffer_with("water", BufferUsages::VERTEX, &points),
            indices: gpu.buffer_with("water", BufferUsages::INDEX, &indices),
            index_count: indices.len() as u32,
            waves,
        })
    }

    pub fn draw(&self, pass: &mut RenderPass, phase: Phase) {
        match (phase, &self.prepass) {
            (Phase::Prepass, Some(prepass)) => pass.set_pipeline(prepass),
            (Phase::Main, _) => pass.set_pipeline(&self.main),
            _ => return,
        }
        pass.set_bind_group(1, &self.waves.sea_group, &[]);
        pass.set_bind_group(2, &self.group, &[]);
        pass.set_vertex_buffer(0, self.points.slice(..));
        pass.set_index_buffer(self.indices.slice(..), wgpu::IndexFormat::Uint16);
        pass.draw_indexed(0..self.index_count, 0, 0..1);
    }
}

fn grid(cells: u16) -> (Vec<Vec2>, Vec<u16>) {
    let line = |index: u16| {
        let from_middle = 2.0 * f32::from(index) / f32::from(cells) - 1.0;
        FINE_REACH * from_middle + Camera::FAR * from_middle.powi(15)
    };
    let points =
        (0..=cells).flat_map(|row| (0..=cells).map(move |column| Vec2::new(line(column), line(row))));
    let next_row = cells + 1;
    let corners = (0..cells).flat_map(|row| (0..cells).map(move |column| row * next_row + column));
    let indices =
        corners.flat_map(|corner| [0, next_row, 1, 1, next_row, next_row + 1].map(|step| corner + step));
    (points.collect(), indices.collect())
}

//! The wave particles: two append buffers that take turns, whose count never leaves the GPU.
//!
//! When they are full, new rings are refused whole, and counted.

use std::f32::consts::TAU;
use std::mem::offset_of;

use glam::Vec2;
use wgpu::{BindGroup, BindGroupLayout, Buffer, BufferUsages, ComputePass, ComputePipeline, RenderPass};

use crate::gpu::{Binding, Gpu, PipelineError};
use crate::render::living::{WORKGROUP_SIZE, compute_layout};
use crate::render::shader_structs::shader_structs;
use crate::scene::living::{Ripple, WaterDef};

pub const CAPACITY: usize = 1 << 17;
/// The most rings that start in one tick. The rest are ignored.
const MAX_RINGS: usize = 96;
/// Particles never split, so a ring starts with enough to be this far apart as it dies.
const MAX_GAP: f32 = 0.55;
/// The distance between the crests of a strong ripple.
const CREST_SPACING: f32 = 2.0;

shader_structs! {
    in "living/waves";

    /// `shaders/living/sea.wesl` and `waves.wesl` say what the fields of all these mean.
    WaveParticle {
        origin: Vec2,
        direction: Vec2,
        age: f32,
        lifetime: f32,
        strength: f32,
        break_age: f32,
    }

    Ring {
        centre: Vec2,
        age: f32,
        lifetime: f32,
        height: f32,
        first: u32,
        count: u32,
        padding: u32,
    }

    WaveTally {
        survivors: u32,
        live: u32,
        refused: u32,
        emitted: u32,
    }

    WaveIndirect {
        groups: [u32; 3],
        draw: [u32; 4],
    }
}

pub struct Particles {
    pub buffers: [Buffer; 2],
    /// The index of the buffer that holds the live particles.
    pub current: usize,
    pub tally: Buffer,
    gpu: Gpu,
    rings: Buffer,
    indirect: Buffer,
    /// The nth group reads buffer n and writes the other.
    groups: [BindGroup; 2],
    indirect_group: BindGroup,
    advance: ComputePipeline,
    emit: ComputePipeline,
    count: ComputePipeline,
}

impl Particles {
    pub fn new(gpu: &Gpu, sea_group: &BindGroupLayout) -> Result<Self, PipelineError> {
        let (read, write, storage) = (Binding::Storage, Binding::StorageMut, BufferUsages::STORAGE);
        let (layout, indirect_layout) =
            (compute_layout(gpu, &[write, read, write, read]), compute_layout(gpu, &[write]));
        let buffers =
            [(); 2].map(|()| gpu.buffer::<WaveParticle>("waves", storage | BufferUsages::VERTEX, CAPACITY));
        let tally = gpu.buffer::<WaveTally>("wave tally", storage, 1);
        let rings = gpu.buffer::<Ring>("rings", storage, MAX_RINGS);
        let indirect = gpu.buffer::<WaveIndirect>("waves", storage | BufferUsages::INDIRECT, 1);
        Ok(Self {
            groups: [0, 1].map(|from| {
                gpu.bind("waves", &layout, &[&tally, &buffers[from], &buffers[1 - from], &rings])
            }),
            indirect_group: gpu.bind("waves", &indirect_layout, &[&indirect]),
            advance: gpu.compute_pipeline("living/waves", "advance", &[&layout, sea_group])?,
            emit: gpu.compute_pipeline("living/waves", "emit", &[&layout, sea_group])?,
            count: gpu.compute_pipeline("living/waves", "count", &[&layout, sea_group, &indirect_layout])?,
            gpu: gpu.clone(),
            current: 0,
            buffers,
            tally,
            rings,
            indirect,
        })
    }

    pub fn clear(&self) {
        self.gpu.write(&self.tally, &[WaveTally::default()]);
    }

    /// Steps the particles by one tick, and starts a ring for each ripple.
    pub fn step(
        &mut self,
        pass: &mut ComputePass,
        sea_group: &BindGroup,
        water: &WaterDef,
        ripples: &[Ripple],
    ) {
        let rings = rings(water, ripples);
        self.gpu.write(&self.rings, &rings);
        pass.set_bind_group(0, &self.groups[self.current], &[]);
        pass.set_bind_group(1, sea_group, &[]);
        pass.set_pipeline(&self.advance);
        self.dispatch_each(pass);
        if let Some(most) = rings.iter().map(|ring| ring.count).max() {
            pass.set_pipeline(&self.emit);
            pass.dispatch_workgroups(most.div_ceil(WORKGROUP_SIZE), rings.len() as u32, 1);
        }
        pass.set_pipeline(&self.count);
        pass.set_bind_group(2, &self.indirect_group, &[]);
        pass.dispatch_workgroups(1, 1, 1);
        self.current = 1 - self.current;
    }

    /// Dispatches one thread for each live particle.
    pub fn dispatch_each(&self, pass: &mut ComputePass) {
        pass.dispatch_workgroups_indirect(&self.indirect, offset_of!(WaveIndirect, groups) as u64);
    }

    /// Draws one vertex for each live particle.
    pub fn draw_each(&self, pass: &mut RenderPass) {
        pass.set_vertex_buffer(0, self.buffers[self.current].slice(..));
        pass.draw_indirect(&self.indirect, offset_of!(WaveIndirect, draw) as u64);
    }
}

/// Returns a ring for each crest of each ripple. A stronger ripple has more crests, which run further.
fn rings(water: &WaterDef, ripples: &[Ripple]) -> Vec<Ring> {
    let mut rings = Vec::new();
    let mut first = 0;
    for ripple in
        ripples.iter().filter(|ripple| ripple.strength * water.ripples > 0.0 && ripple.position.is_finite())
    {
        let strength = ripple.strength.min(3.0);
        let reach = 2.0 + 18.0 * strength.sqrt();
        let count = (TAU * reach / MAX_GAP) as u32;
        for crest in 0..(1 + (2.0 * strength) as i32).min(3) {
            rings.push(Ring {
                centre: ripple.position * Vec2::new(1.0, -1.0),
                age: -crest as f32 * CREST_SPACING / water.ripple_speed,
                lifetime: reach / water.ripple_speed,
                height: 0.8 * strength.sqrt() * water.ripples * 0.65_f32.powi(crest),
                first,
                count,
                padding: 0,
            });
            first += count;
        }
    }
    rings.truncate(MAX_RINGS);
    rings
}

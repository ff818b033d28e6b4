//! The pool of cosmetic particles: 32 bytes each, made and moved on the GPU.
//!
//! The CPU sends bursts and hands out slots. It knows each burst's longest life, and so when the window can
//! close. It cannot know how many bullets will stop in a tick, so it sets some slots aside for their sparks;
//! those that no bullet requests stay empty.

use std::collections::VecDeque;
use std::mem::offset_of;

use bytemuck::{Pod, Zeroable};
use glam::Vec3;
use wgpu::{BufferUsages, ShaderStages};

use super::common::Common;
use super::constants::{PARTICLE_LIFE, SPARK_LIFE, SPARKS_PER_BULLET};
use super::readback::{ParticleTally, Readback};
use super::ring::{Ring, Span};
use super::{Counters, Maps, View};
use crate::field;
use crate::gpu::Binding::{Storage, StorageMut, Texture, Uniform};
use crate::gpu::Gpu;
use crate::orders::{Burst, Orders};

/// The most bursts in one tick. Any more are left out.
const MAX_BURSTS: usize = 4096;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct ParticleTick {
    pub window: Span,
    pub spawned: Span,
    pub bursts: u32,
    pub from_bursts: u32,
    pub seed: u32,
    pub scroll_speed: f32,
    pub map_lag: f32,
    _padding: [u32; 3],
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct ParticleSlot {
    pub position_and_life: [u32; 4],
    pub velocity_and_colour: [u32; 4],
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct BurstRecord {
    pub centre: Vec3,
    pub radius: f32,
    pub velocity: Vec3,
    pub speed: f32,
    pub colour: Vec3,
    pub size: f32,
    pub kind: u32,
    pub life: u32,
    pub first: u32,
    _padding: u32,
}

impl BurstRecord {
    fn new(&Burst { at, velocity, spray, colour }: &Burst, first: u32) -> Self {
        Self {
            centre: at,
            radius: spray.radius,
            velocity,
            speed: spray.speed,
            colour: colour.0,
            size: spray.size.abs(),
            kind: spray.kind as u32,
            life: field::ticks(spray.life).clamp(1, PARTICLE_LIFE.max()),
            first,
            _padding: 0,
        }
    }
}

pub struct Particles {
    pub counters: Counters,
    gpu: Gpu,
    ring: Ring,
    /// For each tick that made particles: the ring's head after it, and the tick by which all are gone.
    generations: VecDeque<(u64, u32)>,
    tick: wgpu::Buffer,
    bursts: wgpu::Buffer,
    group: wgpu::BindGroup,
    view_group: wgpu::BindGroup,
    /// `emit` and `fly`. If either failed to build, there are no particles.
    kernels: Option<[wgpu::ComputePipeline; 2]>,
}

impl Particles {
    pub(super) fn new(gpu: &Gpu, capacity: u32, common: &Common, maps: &Maps) -> Self {
        let slots = gpu.buffer::<ParticleSlot>("particles", BufferUsages::STORAGE, capacity as usize);
        let tick = gpu.uniform::<ParticleTick>("particles' tick");
        let bursts = gpu.buffer::<BurstRecord>("bursts", BufferUsages::STORAGE, MAX_BURSTS);
        let tally = Readback::part::<ParticleTally>(&common.readback, offset_of!(Readback, particles));
        let kinds = [Uniform, Uniform, StorageMut, Storage, Storage, StorageMut, Texture];
        let layout = gpu.layout("particles", ShaderStages::COMPUTE, &kinds);
        let kernel = |entry| gpu.compute_pipeline("pools/particles", entry, &[&layout]);
        Self {
            counters: Counters { capacity, ..Counters::default() },
            gpu: gpu.clone(),
            ring: Ring::new(capacity),
            generations: VecDeque::new(),
            group: gpu.bind(
                "particles",
                &layout,
                &[&tick, &common.styles, &slots, &bursts, &common.spark_requests, &tally, &maps.normals],
            ),
            view_group: gpu.bind("particle view", &Self::view_layout(gpu), &[&tick, &slots]),
            kernels: gpu.optional("Particles", kernel("emit").and_then(|emit| Ok([emit, kernel("fly")?]))),
            tick,
            bursts,
        }
    }

    /// The layout of `view`'s group, which the vertex and compute stages can read.
    pub fn view_layout(gpu: &Gpu) -> wgpu::BindGroupLayout {
        gpu.layout("particle view", ShaderStages::VERTEX | ShaderStages::COMPUTE, &[Uniform, Storage])
    }

    /// Returns the pool as it is after the last tick submitted, for drawing.
    pub fn view(&self) -> View<'_> {
        View { group: &self.view_group, slots: self.ring.window().count }
    }

    /// Returns how many particles the bursts made.
    pub(super) fn run(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        orders: &Orders,
        now: u32,
        spark_requests: u32,
        maps: &Maps,
    ) -> u32 {
        let Some([emit, fly]) = self.kernels.as_ref().filter(|_| !orders.skip_particles) else { return 0 };
        while let Some((head, _)) = self.generations.pop_front_if(|(_, gone_by)| *gone_by <= now) {
            self.ring.release_before(head);
        }
        let (bursts, from_bursts) = self.pack(&orders.bursts);
        let spawned =
            self.ring.take((from_bursts + spark_requests * SPARKS_PER_BULLET).min(self.counters.capacity));
        let window = self.ring.window();
        if window.count == 0 {
            return 0;
        }
        let tick = ParticleTick {
            window,
            spawned,
            bursts: bursts.len() as u32,
            from_bursts,
            seed: now,
            scroll_speed: orders.scroll_speed,
            map_lag: maps.refresh_heights(encoder),
            _padding: [0; 3],
        };
        self.gpu.write(&self.tick, &[tick]);
        self.gpu.write(&self.bursts, &bursts);

        let mut pass = self.gpu.compute_pass(encoder, "particles");
        pass.set_bind_group(0, &self.group, &[]);
        if spawned.count > 0 {
            let life = bursts.iter().map(|burst| burst.life).fold(SPARK_LIFE, u32::max);
            self.generations.push_back((self.ring.head(), now + life));
            pass.set_pipeline(emit);
            pass.dispatch_workgroups(spawned.groups(), 1, 1);
        }
        pass.set_pipeline(fly);
        pass.dispatch_workgroups(window.groups(), 1, 1);
        from_bursts
    }

    /// One tick's bursts fill the pool at most once.
    fn pack(&self, bursts: &[Burst]) -> (Vec<BurstRecord>, u32) {
        let (mut records, mut count) = (Vec::new(), 0_u32);
        for burst in bursts.iter().take(MAX_BURSTS) {
            records.push(BurstRecord::new(burst, count));
            count = count.saturating_add(burst.spray.count).min(self.counters.capacity);
        }
        (records, count)
    }

    pub(super) fn finish_tick(&mut self, from_bursts: u32, tally: &ParticleTally) {
        let counters = &mut self.counters;
        counters.live =
            (counters.live + from_bursts + tally.sparks).saturating_sub(tally.overwritten + tally.died);
        counters.overwritten += u64::from(tally.overwritten);
    }
}

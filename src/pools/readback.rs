//! All that one tick writes for the CPU, as one buffer: one clear, one copy and one mapping a tick.
//!
//! Each part is bound on its own, so each starts on a multiple of 256 bytes.

use bytemuck::{Pod, Zeroable};

use super::samples;
use crate::gpu::{BufferRange, Gpu};
use crate::orders::MAX_TARGETS;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct Readback {
    pub pools: [PoolTally; 2],
    pub particles: ParticleTally,
    /// The occlusion queries' results. Only zero or non-zero has meaning, since most backends give no count.
    pub queries: [u64; 2 * MAX_TARGETS],
    pub samples: [u32; samples::CELLS * samples::CELLS],
}

/// One bullet pool's counts for one tick. `pool.wesl` documents the fields.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct PoolTally {
    pub deferred: u32,
    pub contacts: u32,
    pub died: u32,
    pub overwritten: u32,
    pub blocked: u32,
    pub grazes: u32,
    pub occupied: u32,
    _padding: [[u32; 19]; 3],
    pub per_target: [TargetTally; MAX_TARGETS],
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct TargetTally {
    pub vertex_count: u32,
    pub instance_count: u32,
    pub first_vertex: u32,
    pub first_instance: u32,
    pub bullets: u32,
    pub damage: u32,
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct ParticleTally {
    pub sparks: u32,
    pub died: u32,
    pub overwritten: u32,
    _padding: u32,
    _more_padding: [[u32; 4]; 15],
}

impl Readback {
    pub fn staging(gpu: &Gpu) -> wgpu::Buffer {
        gpu.buffer::<Self>("pools' answer", wgpu::BufferUsages::MAP_READ, 1)
    }

    /// Returns the part of `buffer` that holds a `T` at a byte offset.
    pub fn part<T>(buffer: &wgpu::Buffer, offset: usize) -> BufferRange<'_> {
        BufferRange { buffer, offset: offset as u64, size: size_of::<T>() as u64 }
    }
}

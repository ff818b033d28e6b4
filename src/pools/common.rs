//! The buffers and pipelines that both bullet pools share.

use wgpu::{BindGroupLayout, Buffer, BufferUsages, ComputePipeline, ShaderStages};

use super::readback::Readback;
use super::records::StyleRecord;
use super::steps::{Step, TABLE_LENGTH};
use crate::gpu::Binding::{Storage, StorageMut, Texture, Uniform};
use crate::gpu::{Gpu, PipelineError};

/// The most stopped bullets that may throw sparks in one tick, which is when every bullet is cancelled.
pub const MAX_SPARK_REQUESTS: u32 = 8192;

pub struct Common {
    pub styles: Buffer,
    pub steps: Buffer,
    pub readback: Buffer,
    pub spark_requests: Buffer,
    pub layout: BindGroupLayout,
    pub volleys_layout: BindGroupLayout,
    /// The layout of group 1 for kernels that write one buffer outside the pool.
    pub output_layout: BindGroupLayout,
    pub fire: ComputePipeline,
    pub cancel: ComputePipeline,
    pub advance: ComputePipeline,
    pub scan: ComputePipeline,
    pub resolve: ComputePipeline,
}

impl Common {
    pub fn new(gpu: &Gpu, styles: &[StyleRecord]) -> Result<Self, PipelineError> {
        let slots = [
            Uniform, Uniform, StorageMut, Storage, Storage, StorageMut, StorageMut, StorageMut, StorageMut,
            Texture,
        ];
        let layout = gpu.layout("pool", ShaderStages::COMPUTE, &slots);
        let volleys_layout = gpu.layout("volleys", ShaderStages::COMPUTE, &[Storage]);
        let output_layout = gpu.layout("pool's output", ShaderStages::COMPUTE, &[StorageMut]);
        let steps = gpu.buffer::<Step>("steps", BufferUsages::STORAGE, TABLE_LENGTH);
        gpu.write(&steps, &[Step::STRAIGHT]);
        let readback_usage = BufferUsages::STORAGE | BufferUsages::INDIRECT | BufferUsages::QUERY_RESOLVE;
        Ok(Self {
            styles: gpu.buffer_with("styles", BufferUsages::UNIFORM, styles),
            steps,
            readback: gpu.buffer::<Readback>("tallies", readback_usage, 1),
            spark_requests: gpu.buffer::<u32>(
                "spark requests",
                BufferUsages::STORAGE,
                MAX_SPARK_REQUESTS as usize,
            ),
            fire: gpu.compute_pipeline("pools/fire", "fire", &[&layout, &volleys_layout])?,
            cancel: gpu.compute_pipeline("pools/fire", "cancel", &[&layout])?,
            advance: gpu.compute_pipeline("pools/advance", "advance", &[&layout])?,
            scan: gpu.compute_pipeline("pools/advance", "scan", &[&layout, &output_layout])?,
            resolve: gpu.compute_pipeline("pools/resolve", "resolve", &[&layout])?,
            layout,
            volleys_layout,
            output_layout,
        })
    }
}

//! Hits, as occlusion queries.
//!
//! The bullets that came near a target are drawn as points, once under each target's query, to a single pixel.
//! The vertex stage tests each one's path against the target and throws the misses off screen, so the query passes
//! exactly when something struck. Most backends answer only yes or no, so the amounts are counted in the tally.
//!
//! A passed query is necessary for a hit, but not enough. wgpu never clears Metal's buffer of results, and an
//! Apple GPU may leave the slot of a query with nothing drawn under it untouched. Such a query then repeats
//! whatever an earlier tick left there, so a hit also needs a bullet in the target's tally.

use std::mem::offset_of;

use bytemuck::{Pod, Zeroable};
use wgpu::VertexStepMode;

use super::BulletPool;
use super::bullets::PendingTick;
use super::readback::{PoolTally, Readback, TargetTally};
use crate::gpu::{Binding, Gpu, PipelineError, attachment};
use crate::orders::MAX_TARGETS;

const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::R8Unorm;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct Contact {
    pub start: [i16; 2],
    pub end: [i16; 2],
    pub capsule_and_radius: [u16; 2],
}

/// What a test can make of the queries' results.
#[cfg(test)]
#[derive(Clone, Copy)]
pub enum QueryFault {
    /// Every result reads as zero.
    Withheld,
    /// Every result reads as passed, which is the worst that results left from earlier ticks can be.
    Stale,
}

pub struct Queries {
    pub layout: wgpu::BindGroupLayout,
    gpu: Gpu,
    pipeline: wgpu::RenderPipeline,
    set: wgpu::QuerySet,
    pixel: wgpu::TextureView,
    /// 0, 1, 2...: a slice of it tells a draw whose query it is under.
    target_numbers: wgpu::Buffer,
    #[cfg(test)]
    pub fault: Option<QueryFault>,
}

impl Queries {
    pub fn new(gpu: &Gpu) -> Result<Self, PipelineError> {
        let layout = gpu.layout("queries", wgpu::ShaderStages::VERTEX, &[Binding::Storage]);
        let pipeline = gpu
            .render_pipeline("pools/query", &[&layout])
            .buffer::<Contact>(
                VertexStepMode::Vertex,
                &wgpu::vertex_attr_array![0 => Sint16x4, 1 => Uint16x2],
            )
            .buffer::<u32>(VertexStepMode::Instance, &wgpu::vertex_attr_array![2 => Uint32])
            .topology(wgpu::PrimitiveTopology::PointList)
            .target(FORMAT, None)
            .build()?;
        let count = 2 * MAX_TARGETS as u32;
        let set = wgpu::QuerySetDescriptor { label: Some("hits"), ty: wgpu::QueryType::Occlusion, count };
        let numbers: Vec<_> = (0..MAX_TARGETS as u32).collect();
        Ok(Self {
            layout,
            gpu: gpu.clone(),
            pipeline,
            set: gpu.device.create_query_set(&set),
            pixel: gpu.target("hits", [1, 1], FORMAT),
            target_numbers: gpu.buffer_with("target numbers", wgpu::BufferUsages::VERTEX, &numbers),
            #[cfg(test)]
            fault: None,
        })
    }

    /// The results follow each other in `readback`, in the order of the receipts' targets.
    pub fn run(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        readback: &wgpu::Buffer,
        pools: [&BulletPool; 2],
        pending_ticks: &[PendingTick; 2],
    ) {
        if pending_ticks.iter().all(|pending| pending.queried.is_empty()) {
            return;
        }
        let descriptor = wgpu::RenderPassDescriptor {
            color_attachments: &[attachment(&self.pixel, None)],
            occlusion_query_set: Some(&self.set),
            ..Default::default()
        };
        let mut pass = self.gpu.render_pass_with(encoder, "hit queries", descriptor);
        pass.set_pipeline(&self.pipeline);
        let mut count = 0;
        for (pool, pending) in pools.into_iter().zip(pending_ticks) {
            pass.set_bind_group(0, &pool.query_group, &[]);
            pass.set_vertex_buffer(0, pool.contacts.slice(..));
            for target in pending.queried.iter().map(|&target| usize::from(target)) {
                let arguments =
                    pool.tally_offset + offset_of!(PoolTally, per_target) + target * size_of::<TargetTally>();
                pass.set_vertex_buffer(1, self.target_numbers.slice((target * size_of::<u32>()) as u64..));
                pass.begin_occlusion_query(count);
                pass.draw_indirect(readback, arguments as u64);
                pass.end_occlusion_query();
                count += 1;
            }
        }
        drop(pass);
        let results = offset_of!(Readback, queries) as u64;
        encoder.resolve_query_set(&self.set, 0..count, readback, results);
        #[cfg(test)]
        if let Some(fault) = self.fault {
            let values = vec![u64::from(matches!(fault, QueryFault::Stale)); count as usize];
            let source = self.gpu.buffer_with("faulty results", wgpu::BufferUsages::empty(), &values);
            encoder.copy_buffer_to_buffer(&source, 0, readback, results, None);
        }
    }
}

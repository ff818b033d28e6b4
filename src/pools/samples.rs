//! The autopilot's view of the enemy bullets: at most one in each cell of a grid round the ship.
//!
//! Each bullet is packed into 32 bits with its danger on top, and a cell keeps the greatest. That bounds the
//! readback whatever the number of bullets, and does not depend on the order of threads.

use std::mem::offset_of;

use glam::{IVec2, Vec2};

use super::BulletPool;
use super::common::Common;
use super::constants::{
    SAMPLE_CELLS, SAMPLE_EXPONENT, SAMPLE_RANK, SAMPLE_VELOCITY_X, SAMPLE_VELOCITY_Y, SAMPLE_X, SAMPLE_Y,
    SUBCELL, WORKGROUP_SIZE,
};
use super::readback::Readback;
use super::records::{self, UNIT};
use crate::field::TICKS_PER_SECOND;
use crate::gpu::constants::BitField;
use crate::gpu::{Gpu, PipelineError};
use crate::orders::BulletStyle;
use crate::report::BulletSample;

pub const CELLS: usize = SAMPLE_CELLS as usize;

/// Returns the grid's corner with the lowest x and y. It moves by whole cells, so that the same bullets share a
/// cell from tick to tick.
pub fn corner(centre: Vec2) -> IVec2 {
    (records::position(centre).div_euclid(IVec2::splat(8 * SUBCELL)) - CELLS as i32 / 2) * 8 * SUBCELL
}

pub struct BulletSamples {
    pipeline: wgpu::ComputePipeline,
    cells: wgpu::BindGroup,
    by_rank: Vec<BulletStyle>,
}

impl BulletSamples {
    pub fn new(gpu: &Gpu, common: &Common, styles: &[BulletStyle]) -> Result<Self, PipelineError> {
        let cells = Readback::part::<[u32; CELLS * CELLS]>(&common.readback, offset_of!(Readback, samples));
        Ok(Self {
            pipeline: gpu.compute_pipeline(
                "pools/samples",
                "gather_samples",
                &[&common.layout, &common.output_layout],
            )?,
            cells: gpu.bind("samples", &common.output_layout, &[&cells]),
            by_rank: records::by_danger(styles).into_iter().map(|index| styles[index]).collect(),
        })
    }

    pub fn gather(&self, gpu: &Gpu, encoder: &mut wgpu::CommandEncoder, pool: &BulletPool) {
        let slots = pool.view().slots;
        if slots > 0 {
            let mut pass = gpu.compute_pass(encoder, "samples");
            pass.set_pipeline(&self.pipeline);
            pass.set_bind_group(0, &pool.group, &[]);
            pass.set_bind_group(1, &self.cells, &[]);
            pass.dispatch_workgroups(slots.div_ceil(WORKGROUP_SIZE), 1, 1);
        }
    }

    pub fn decode(&self, corner: IVec2, cells: &[u32]) -> Vec<BulletSample> {
        let decode = |(cell, &packed): (i32, &u32)| {
            let pair = |x: BitField, y: BitField| IVec2::new(x.get(packed) as i32, y.get(packed) as i32);
            let style = self.by_rank.get(SAMPLE_RANK.get(packed) as usize)?;
            let subcell = IVec2::new(cell % CELLS as i32, cell / CELLS as i32) * 8 + pair(SAMPLE_X, SAMPLE_Y);
            // The velocity is two mantissas, biased by 128, with one exponent that picks their shift.
            let shift = [7_u32, 8, 9, 12][SAMPLE_EXPONENT.get(packed) as usize];
            let travel = (pair(SAMPLE_VELOCITY_X, SAMPLE_VELOCITY_Y) - 128) << shift;
            Some(BulletSample {
                position: (corner + subcell * SUBCELL + SUBCELL / 2).as_vec2() / UNIT,
                velocity: travel.as_vec2() / UNIT * TICKS_PER_SECOND as f32,
                radius: style.radius,
                weight: style.weight,
            })
        };
        (0..).zip(cells).filter(|(_, packed)| **packed != 0).filter_map(decode).collect()
    }
}

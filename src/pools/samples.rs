//! The autopilot's view of the enemy bullets: at most one in each cell of a grid round the ship.
//!
//! Each bullet is packed into 32 bits with its danger on top, and a cell keeps the greatest. That bounds the
//! readback whatever the number of bullets, and does not depend on the order of threads.

use std::mem::offset_of;

use glam::{IVec2, Vec2};

use super::BulletPool;
use super::bullets::Common;
use super::readback::Readback;
use super::records::{self, UNIT};
use super::ring::GROUP;
use crate::field::TICKS_PER_SECOND;
use crate::gpu::Gpu;
use crate::orders::BulletStyle;
use crate::report::BulletSample;

/// Along each side. A cell is 0.375 units wide, so the view reaches 12 each way.
pub const CELLS: usize = 64;
/// An eighth of a cell, in 16.16.
const SUBCELL: i32 = 3072;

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
    pub fn new(gpu: &Gpu, common: &Common, styles: &[BulletStyle]) -> Self {
        let cells = Readback::part::<[u32; CELLS * CELLS]>(&common.readback, offset_of!(Readback, samples));
        Self {
            pipeline: gpu.compute_pipeline(
                "pools/samples",
                "gather_samples",
                &[&common.layout, &common.output_layout],
            ),
            cells: gpu.bind("samples", &common.output_layout, &[&cells]),
            by_rank: records::by_danger(styles).into_iter().map(|index| styles[index]).collect(),
        }
    }

    pub fn gather(&self, gpu: &Gpu, encoder: &mut wgpu::CommandEncoder, pool: &BulletPool) {
        let slots = pool.view().slots;
        if slots > 0 {
            let mut pass = gpu.compute_pass(encoder, "samples");
            pass.set_pipeline(&self.pipeline);
            pass.set_bind_group(0, &pool.group, &[]);
            pass.set_bind_group(1, &self.cells, &[]);
            pass.dispatch_workgroups(slots.div_ceil(GROUP), 1, 1);
        }
    }

    pub fn decode(&self, corner: IVec2, cells: &[u32]) -> Vec<BulletSample> {
        let decode = |(cell, &packed): (i32, &u32)| {
            let bits = |from: u32, count: u32| (packed >> from & ((1 << count) - 1)) as i32;
            let style = self.by_rank.get(bits(24, 8) as usize)?;
            let subcell =
                IVec2::new(cell % CELLS as i32, cell / CELLS as i32) * 8 + IVec2::new(bits(0, 3), bits(3, 3));
            let travel =
                (IVec2::new(bits(6, 8), bits(14, 8)) - 128) << [7_u32, 8, 9, 12][bits(22, 2) as usize];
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

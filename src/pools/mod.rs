//! Bullets, shots and particles that live on the GPU, the maps of the cover that stops them, and the occlusion
//! queries that report their hits.
//!
//! One tick is one submission: [`Pools::submit`] packs the [`Orders`], whose size does not depend on how many
//! bullets there are, and [`Pools::receive`] later hands back the answer.
//!
//! | Pass | Does |
//! |---|---|
//! | collision map | Counts the faces of the cover above the plane (`maps`) |
//! | bullets, shots | Expands volleys, moves the plain cases, runs the full rule on the rest (`bullets`) |
//! | hit queries | One occlusion query a target, over the bullets that came near one (`queries`) |
//! | particles | Makes and moves them, over the height and normal maps (`particles`) |
//!
//! All that affects play is integer arithmetic whose result does not depend on the order of threads.
//! `reference` states the same rule in plain Rust, and the tests hold the two equal bit for bit.

mod batch;
mod bullets;
mod common;
pub mod constants;
mod maps;
mod particles;
mod queries;
mod readback;
mod records;
mod reference;
mod ring;
mod samples;
mod steps;
mod targets;
#[cfg(test)]
mod tests;

use std::collections::VecDeque;

pub use crate::pool_tuning::{Field, MAX_CAPACITY, PoolTuning};
pub use bullets::BulletPool;
pub use maps::Maps;
pub use particles::Particles;
pub use reference::Reference;

use crate::gpu::{self, Gpu, Mapping};
use crate::orders::{BulletStyle, MAX_STYLES, Orders};
use crate::report::{BulletSample, LATENCY, Report};
use batch::Packer;
use bullets::{PendingTick, PoolKind};
use common::Common;
use queries::Queries;
use readback::Readback;
use records::StyleRecord;
use samples::BulletSamples;

pub struct Pools {
    /// The enemies' bullets.
    pub bullets: BulletPool,
    /// The ship's shots.
    pub shots: BulletPool,
    pub particles: Particles,
    pub maps: Maps,
    gpu: Gpu,
    common: Common,
    packer: Packer,
    queries: Queries,
    samples: BulletSamples,
    tick: u32,
    in_flight: VecDeque<InFlight>,
    idle_staging: Vec<wgpu::Buffer>,
}

/// What a shader needs to draw a pool, through `pools/bullet_view.wesl` or `pools/particle_view.wesl`.
pub struct View<'a> {
    /// Bind this as `@group(1)`.
    pub group: &'a wgpu::BindGroup,
    /// The number of slots from the oldest live one to the newest. Some of those between may be empty.
    pub slots: u32,
}

/// A pool's counts, as of the last tick received.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counters {
    pub live: u32,
    pub capacity: u32,
    /// How many live entries have been overwritten so far. A full pool gives its oldest slot to the newcomer.
    pub overwritten: u64,
}

/// The results of one tick, read back from the GPU.
#[derive(Debug, Default)]
pub struct Answer {
    pub report: Report,
    /// Empty unless that tick's orders had `sample_around`.
    pub samples: Vec<BulletSample>,
}

struct InFlight {
    staging: wgpu::Buffer,
    mapping: Mapping,
    pending_ticks: [PendingTick; 2],
    from_bursts: u32,
    sample_corner: Option<glam::IVec2>,
}

impl Pools {
    /// A `StyleId` is an index into `styles`. This fails if the driver rejects a shader that play depends on.
    pub fn open(gpu: &Gpu, tuning: &PoolTuning, styles: &[BulletStyle]) -> Result<Self, gpu::Error> {
        let styles = &styles[..styles.len().min(MAX_STYLES)];
        let maps = Maps::new(gpu)?;
        let common = Common::new(gpu, &StyleRecord::table(styles))?;
        let queries = Queries::new(gpu)?;
        let pool =
            |kind, capacity| BulletPool::new(gpu, kind, capacity, tuning.field, &common, &maps, &queries);
        Ok(Self {
            bullets: pool(PoolKind::Bullets, tuning.bullets),
            shots: pool(PoolKind::Shots, tuning.shots),
            particles: Particles::new(gpu, tuning.particles, &common, &maps),
            samples: BulletSamples::new(gpu, &common, styles)?,
            packer: Packer::new(styles),
            maps,
            gpu: gpu.clone(),
            common,
            queries,
            tick: 0,
            in_flight: VecDeque::new(),
            idle_staging: (0..=LATENCY).map(|_| Readback::staging(gpu)).collect(),
        })
    }

    /// Starts one tick on the GPU. Call `receive` once for each call of this.
    pub fn submit(&mut self, orders: &Orders) {
        let gpu = &self.gpu.clone();
        let mut batch =
            |orders, pool: &BulletPool| self.packer.pack(orders, self.tick, pool.counters.capacity);
        let batches = [batch(&orders.bullets, &self.bullets), batch(&orders.shots, &self.shots)];
        for (first, steps) in self.packer.table.take_new() {
            gpu.write_at(&self.common.steps, first, &steps);
        }
        let sample_corner = orders.sample_around.map(samples::corner);
        let spark_requests =
            self.bullets.spark_requests(&batches[0]).max(self.shots.spark_requests(&batches[1]));

        let mut encoder = gpu.encoder("pools");
        encoder.clear_buffer(&self.common.readback, 0, None);
        self.maps.set_cover(&orders.cover, orders.scroll_speed);
        if spark_requests > 0 {
            encoder.clear_buffer(&self.common.spark_requests, 0, Some(u64::from(spark_requests) * 4));
            self.maps.update_collision(&mut encoder);
        }
        let pending_ticks = [(&mut self.bullets, &batches[0]), (&mut self.shots, &batches[1])]
            .map(|(pool, batch)| pool.run(&mut encoder, &self.common, batch, spark_requests, sample_corner));
        if sample_corner.is_some() {
            self.samples.gather(gpu, &mut encoder, &self.bullets);
        }
        self.queries.run(&mut encoder, &self.common.readback, [&self.bullets, &self.shots], &pending_ticks);
        let from_bursts = self.particles.run(&mut encoder, orders, self.tick, spark_requests, &self.maps);

        let staging = self.idle_staging.pop().unwrap_or_else(|| Readback::staging(gpu));
        encoder.copy_buffer_to_buffer(&self.common.readback, 0, &staging, 0, None);
        let mapping = Mapping::start(&staging, gpu.submit(encoder));
        self.in_flight.push_back(InFlight { staging, mapping, pending_ticks, from_bursts, sample_corner });
        self.tick += 1;
    }

    /// How many ticks have been submitted and not received.
    pub fn outstanding(&self) -> usize {
        self.in_flight.len()
    }

    /// Returns the results of the oldest outstanding tick, and waits only if they are late. They are empty if
    /// no tick is outstanding.
    pub fn receive(&mut self) -> Result<Answer, gpu::Error> {
        let Some(InFlight { staging, mapping, pending_ticks, from_bursts, sample_corner }) =
            self.in_flight.pop_front()
        else {
            return Ok(Answer::default());
        };
        let readback: Readback = mapping.finish(&self.gpu, bytemuck::pod_read_unaligned)?;
        self.idle_staging.push(staging);
        self.particles.finish_tick(from_bursts, &readback.particles);
        let (for_bullets, for_shots) = readback.queries.split_at(pending_ticks[0].queried.len());
        Ok(Answer {
            report: Report {
                bullets: self.bullets.finish_tick(&pending_ticks[0], &readback.pools[0], for_bullets),
                shots: self.shots.finish_tick(&pending_ticks[1], &readback.pools[1], for_shots),
            },
            samples: sample_corner
                .map_or_else(Vec::new, |corner| self.samples.decode(corner, &readback.samples)),
        })
    }

    /// How many volleys have flown without their timed changes, because the table of those was full.
    pub fn unsteered_volleys(&self) -> u64 {
        self.packer.table.refused
    }
}

//! One pool of bullets on the GPU: 32 bytes of state each, and 16 of lists.
//!
//! A tick is split by how much a bullet needs. `advance` moves those that only turn and accelerate through open
//! space, for one read of the collision map and one of the targets' grid. It defers the few others to
//! `resolve`, which has the whole rule, so that the many never run beside its long branches.

use std::mem::offset_of;

use glam::{IVec2, Vec2};
use wgpu::{BindGroup, BindGroupLayout, Buffer, BufferUsages, ShaderStages};

use super::batch::{Batch, VolleyRecord};
use super::common::{Common, MAX_SPARK_REQUESTS};
use super::constants::{ALIVE, MIN_SCAN_LENGTH, SCAN_THREADS, WORKGROUP_SIZE};
use super::queries::{Contact, Queries};
use super::readback::{PoolTally, Readback};
use super::records::{BulletSlot, PoolTick, UNIT};
use super::ring::Ring;
use super::targets::{CapsuleRecord, GRID_CELLS, MAX_RECORDS};
use super::{Counters, Field, Maps, View};
use crate::gpu::Binding::{Storage, Uniform};
use crate::gpu::{self, BufferRange, Gpu};
use crate::orders::MAX_VOLLEYS;
use crate::report::{Hit, PoolReport};

/// The fewest and the most stopped bullets that may throw sparks in an ordinary tick.
const SPARK_REQUESTS: [u32; 2] = [8, 256];
/// A tick's uniform and its targets go up in one write, with the targets from this offset.
const TARGETS_OFFSET: usize = size_of::<PoolTick>().next_multiple_of(256);
const TARGETS_SIZE: usize = GRID_CELLS * size_of::<u32>() + MAX_RECORDS * size_of::<CapsuleRecord>();

#[derive(Clone, Copy)]
pub enum PoolKind {
    Bullets,
    Shots,
}

/// What the CPU must remember of a submitted tick, to decode its tally when that is read back.
pub struct PendingTick {
    /// The targets that were given a query, in order.
    pub queried: Vec<u16>,
    fired: u32,
    surplus: u64,
    cleared: bool,
    head: u64,
}

pub struct BulletPool {
    pub counters: Counters,
    pub(super) group: BindGroup,
    pub(super) query_group: BindGroup,
    pub(super) contacts: Buffer,
    /// The byte offset of this pool's tally in the readback buffer.
    pub(super) tally_offset: usize,
    gpu: Gpu,
    name: &'static str,
    field: Field,
    ring: Ring,
    /// The size of the window that the last tick's uniform describes.
    window_slots: u32,
    recently_stopped: u32,
    slots: Buffer,
    deferred: Buffer,
    orders: Buffer,
    volleys: Buffer,
    resolve_groups: Buffer,
    volleys_group: BindGroup,
    scan_group: BindGroup,
    view_group: BindGroup,
}

impl BulletPool {
    pub(super) fn new(
        gpu: &Gpu,
        kind: PoolKind,
        capacity: u32,
        field: Field,
        common: &Common,
        maps: &Maps,
        queries: &Queries,
    ) -> Self {
        let name = match kind {
            PoolKind::Bullets => "bullets",
            PoolKind::Shots => "shots",
        };
        let storage = BufferUsages::STORAGE;
        let slots = gpu.buffer::<BulletSlot>(name, storage, capacity as usize);
        let deferred = gpu.buffer::<u32>("deferred", storage, capacity as usize);
        let contacts = gpu.buffer::<Contact>("contacts", storage | BufferUsages::VERTEX, capacity as usize);
        let orders =
            gpu.buffer::<u8>("orders", storage | BufferUsages::UNIFORM, TARGETS_OFFSET + TARGETS_SIZE);
        let volleys = gpu.buffer::<VolleyRecord>("volleys", storage, MAX_VOLLEYS);
        let resolve_groups = gpu.buffer::<u32>("resolve's size", storage | BufferUsages::INDIRECT, 4);

        let tick = Readback::part::<PoolTick>(&orders, 0);
        let targets =
            BufferRange { buffer: &orders, offset: TARGETS_OFFSET as u64, size: TARGETS_SIZE as u64 };
        let tally_offset = offset_of!(Readback, pools) + kind as usize * size_of::<PoolTally>();
        let tally = Readback::part::<PoolTally>(&common.readback, tally_offset);
        let Common { styles, steps, spark_requests, .. } = common;
        let group = gpu.bind(
            name,
            &common.layout,
            &[
                &tick,
                styles,
                &slots,
                steps,
                &targets,
                &deferred,
                &contacts,
                &tally,
                spark_requests,
                &maps.collision,
            ],
        );
        Self {
            counters: Counters { capacity, ..Counters::default() },
            group,
            query_group: gpu.bind(name, &queries.layout, &[&targets]),
            volleys_group: gpu.bind(name, &common.volleys_layout, &[&volleys]),
            scan_group: gpu.bind(name, &common.output_layout, &[&resolve_groups]),
            view_group: gpu.bind(name, &Self::view_layout(gpu), &[&tick, styles, &slots, steps]),
            gpu: gpu.clone(),
            ring: Ring::new(capacity),
            window_slots: 0,
            recently_stopped: 0,
            contacts,
            tally_offset,
            name,
            field,
            slots,
            deferred,
            orders,
            volleys,
            resolve_groups,
        }
    }

    /// The largest capacity that the device can bind and dispatch over.
    pub fn max_slots(gpu: &Gpu) -> u32 {
        let limits = gpu.device.limits();
        let bound = limits.max_storage_buffer_binding_size.min(limits.max_buffer_size)
            / size_of::<BulletSlot>() as u64;
        bound.min(u64::from(limits.max_compute_workgroups_per_dimension) * u64::from(WORKGROUP_SIZE)) as u32
    }

    /// The size of the buffers that grow with its capacity.
    pub fn bytes(&self) -> u64 {
        self.slots.size() + self.deferred.size() + self.contacts.size()
    }

    /// The layout of `view`'s group, which the vertex and compute stages can read.
    pub fn view_layout(gpu: &Gpu) -> BindGroupLayout {
        gpu.layout(
            "bullet view",
            ShaderStages::VERTEX | ShaderStages::COMPUTE,
            &[Uniform, Uniform, Storage, Storage],
        )
    }

    /// Returns the pool as it is after the last tick submitted, for drawing.
    pub fn view(&self) -> View<'_> {
        View { group: &self.view_group, slots: self.window_slots }
    }

    /// Reads back the live bullets' positions after the last tick submitted, oldest first. This blocks.
    pub fn positions(&self) -> Result<Vec<Vec2>, gpu::Error> {
        Ok(self
            .live_slots()?
            .iter()
            .map(|slot| Vec2::new(slot.motion.x as f32, slot.motion.y as f32) / UNIT)
            .collect())
    }

    pub(super) fn live_slots(&self) -> Result<Vec<BulletSlot>, gpu::Error> {
        let window = self.ring.window();
        let [first, end, capacity] =
            [window.first, window.first + window.count, window.capacity].map(|n| n as usize);
        let mut slots: Vec<BulletSlot> = self.gpu.read_range(&self.slots, first..end.min(capacity))?;
        slots.extend(self.gpu.read_range::<BulletSlot>(&self.slots, 0..end.saturating_sub(capacity))?);
        slots.retain(|slot| ALIVE.get(slot.control[3]) != 0);
        Ok(slots)
    }

    /// Returns how many spark requests the batch is likely to need: a power of two, or 0 if there are no
    /// bullets.
    pub(super) fn spark_requests(&self, batch: &Batch) -> u32 {
        match self.ring.window().count + batch.fired {
            0 => 0,
            slots if batch.clear => slots.min(MAX_SPARK_REQUESTS).next_power_of_two(),
            _ => (2 * self.recently_stopped).clamp(SPARK_REQUESTS[0], SPARK_REQUESTS[1]).next_power_of_two(),
        }
    }

    pub(super) fn run(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        common: &Common,
        batch: &Batch,
        spark_requests: u32,
        sample_corner: Option<IVec2>,
    ) -> PendingTick {
        let fired = self.ring.take(batch.fired);
        let tick = PoolTick {
            window: self.ring.window(),
            fired,
            aim: batch.aim.unwrap_or_default(),
            sample_corner: sample_corner.unwrap_or_default(),
            has_aim: batch.aim.is_some().into(),
            now: batch.now,
            is_bounded: (self.field == Field::Bounded).into(),
            volleys: batch.volleys.len() as u32,
            capsules: batch.targets.capsules.len() as u32,
            capsules_per_bit: batch.targets.capsules_per_bit() as u32,
            spark_requests,
            _padding: 0,
            near_targets: batch.targets.marked_rows(),
        };
        let mut queried = Vec::new();
        if tick.window.count > 0 {
            self.upload(&tick, batch);
            self.dispatch(encoder, common, &tick, batch.clear);
            queried.clone_from(&batch.targets.reachable);
        }
        if batch.clear {
            self.ring.release_before(self.ring.head());
        }
        self.window_slots = self.ring.window().count;
        PendingTick {
            queried,
            fired: batch.fired,
            surplus: batch.surplus,
            cleared: batch.clear,
            head: self.ring.head(),
        }
    }

    fn upload(&self, tick: &PoolTick, batch: &Batch) {
        let mut bytes = bytemuck::bytes_of(tick).to_vec();
        bytes.resize(TARGETS_OFFSET, 0);
        bytes.extend_from_slice(bytemuck::cast_slice(&batch.targets.grid()));
        bytes.extend_from_slice(bytemuck::cast_slice(&batch.targets.capsules));
        self.gpu.write(&self.orders, &bytes);
        self.gpu.write(&self.volleys, &batch.volleys);
    }

    fn dispatch(&self, encoder: &mut wgpu::CommandEncoder, common: &Common, tick: &PoolTick, clear: bool) {
        let mut pass = self.gpu.compute_pass(encoder, self.name);
        pass.set_bind_group(0, &self.group, &[]);
        if clear {
            pass.set_pipeline(&common.cancel);
            pass.dispatch_workgroups(tick.window.groups(), 1, 1);
            return;
        }
        if tick.fired.count > 0 {
            pass.set_pipeline(&common.fire);
            pass.set_bind_group(1, &self.volleys_group, &[]);
            pass.dispatch_workgroups(tick.fired.groups(), 1, 1);
        }
        pass.set_pipeline(&common.advance);
        pass.dispatch_workgroups(tick.window.groups(), 1, 1);
        pass.set_pipeline(&common.scan);
        pass.set_bind_group(1, &self.scan_group, &[]);
        pass.dispatch_workgroups(
            tick.window.count.div_ceil(MIN_SCAN_LENGTH).min(SCAN_THREADS).div_ceil(WORKGROUP_SIZE),
            1,
            1,
        );
        pass.set_pipeline(&common.resolve);
        pass.dispatch_workgroups_indirect(&self.resolve_groups, 0);
    }

    /// Turns a tick's tally into its report. `passed` holds the query results for `pending.queried`, in order.
    pub(super) fn finish_tick(
        &mut self,
        pending: &PendingTick,
        tally: &PoolTally,
        passed: &[u64],
    ) -> PoolReport {
        let live = (self.counters.live + pending.fired).saturating_sub(tally.overwritten + tally.died);
        self.counters.live = if pending.cleared { 0 } else { live };
        self.counters.overwritten += pending.surplus + u64::from(tally.overwritten);
        self.ring.release_before(pending.head.saturating_sub(tally.occupied.into()));

        let struck = pending.queried.iter().zip(passed).filter(|(_, passed)| **passed != 0);
        let hits: Vec<_> = struck
            .map(|(&target, _)| {
                let amounts = tally.per_target[usize::from(target)];
                Hit { target, bullets: amounts.bullets, damage: amounts.damage }
            })
            // A query that passed with no bullet counted is a stale result; see `queries`.
            .filter(|hit| hit.bullets > 0)
            .collect();
        self.recently_stopped = tally.blocked + hits.iter().map(|hit| hit.bullets).sum::<u32>();
        PoolReport { hits, live: self.counters.live, blocked: tally.blocked, grazes: tally.grazes }
    }
}

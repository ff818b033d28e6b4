//! One pool's orders for one tick, in fixed point. From here on nothing that affects play is a float.

use bytemuck::{Pod, Zeroable};
use glam::{IVec2, IVec4, Vec2};

use super::constants::{ALIVE, BIRTH, BOUNCES, LIFE, STEP, STYLE, TICK_MASK, WAKE};
use super::records;
use super::steps::StepTable;
use super::targets::Targets;
use crate::orders::{BulletStyle, MAX_BULLET_LIFE, MAX_VOLLEY_RADIUS, MAX_VOLLEYS, PoolOrders, Volley};

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct VolleyRecord {
    pub motion: IVec4,
    pub motion_step: IVec4,
    pub control: [u32; 2],
    pub first: u32,
    pub count: u32,
    pub radius: i32,
    pub padding: [u32; 3],
}

#[derive(Default)]
pub struct Batch {
    pub now: u32,
    pub volleys: Vec<VolleyRecord>,
    /// How many bullets the volleys hold: at most the pool's capacity.
    pub fired: u32,
    /// How many bullets were ordered beyond the capacity. They are dropped, since they would be overwritten
    /// within the tick.
    pub surplus: u64,
    pub targets: Targets,
    pub aim: Option<IVec2>,
    pub clear: bool,
}

/// Converts orders to batches. The GPU pools and the reference both use it.
pub struct Packer {
    pub table: StepTable,
    styles: Vec<BulletStyle>,
}

impl Packer {
    pub fn new(styles: &[BulletStyle]) -> Self {
        Self { table: StepTable::default(), styles: styles.to_vec() }
    }

    pub fn pack(&mut self, orders: &PoolOrders, tick: u32, capacity: u32) -> Batch {
        let now = tick & TICK_MASK;
        if orders.clear {
            return Batch { now, clear: true, ..Batch::default() };
        }
        let volleys = || orders.volleys.iter().take(MAX_VOLLEYS).filter(|volley| volley.life > 0);
        let surplus =
            volleys().map(|volley| u64::from(volley.count)).sum::<u64>().saturating_sub(capacity.into());
        let (targets, aim) = (Targets::pack(&orders.targets), orders.aim.map(records::position));
        let mut batch = Batch { now, surplus, targets, aim, ..Batch::default() };
        let mut to_skip = surplus;
        for volley in volleys() {
            let skipped = to_skip.min(volley.count.into()) as u32;
            to_skip -= u64::from(skipped);
            if skipped < volley.count {
                batch.volleys.push(self.record(volley, skipped, batch.fired, tick));
                batch.fired += volley.count - skipped;
            }
        }
        batch
    }

    fn record(&mut self, volley: &Volley, skipped: u32, first: u32, tick: u32) -> VolleyRecord {
        let fixed = |point: Vec2, heading: f32, speed: f32| {
            records::position(point).extend(records::angle(heading)).extend(records::speed(speed, 2.0))
        };
        let motion_step = fixed(volley.origin_step, volley.heading_step, volley.speed_step);
        let motion = fixed(volley.origin, volley.heading, volley.speed);

        let (now, life) = (tick & TICK_MASK, u32::from(volley.life.min(MAX_BULLET_LIFE)));
        let bounces = self
            .styles
            .get(usize::from(volley.style.0))
            .map_or(0, |style| u32::from(style.bounces).min(BOUNCES.max()));
        let step = volley.motion.as_ref().map_or(0, |motion| self.table.first_step(motion, tick, life));
        VolleyRecord {
            motion: motion.wrapping_add(motion_step.wrapping_mul(IVec4::splat(skipped as i32))),
            motion_step,
            control: [
                BIRTH.put(now) | LIFE.put(life) | STYLE.put(volley.style.0.into()) | BOUNCES.put(bounces),
                WAKE.put(now) | STEP.put(step) | ALIVE.put(1),
            ],
            first,
            count: volley.count - skipped,
            radius: (volley.radius.clamp(-MAX_VOLLEY_RADIUS, MAX_VOLLEY_RADIUS) * (1 << 20) as f32) as i32,
            padding: [0; 3],
        }
    }
}

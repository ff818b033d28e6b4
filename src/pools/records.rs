//! What the bullet pools keep on the GPU, and its fixed-point units. `bullet.wesl` documents the fields.

use bytemuck::{Pod, Zeroable};
use glam::{IVec2, IVec4, Vec2, Vec3};

use super::constants::{self, GRID_ROWS};
use super::ring::Span;
use crate::field::{ARENA, TICKS_PER_SECOND};
use crate::orders::{
    BulletShape, BulletStyle, MAX_BULLET_LIFE, MAX_BULLET_RADIUS, MAX_BULLET_SPEED, MAX_STYLES, MAX_TARGETS,
    ParticleKind, Weight,
};

const _: () = {
    use constants::*;
    assert!(TICK_RATE == TICKS_PER_SECOND as f32 && ARENA_X as f32 == ARENA.x && ARENA_Y as f32 == ARENA.y);
    assert!(STYLE_COUNT as usize == MAX_STYLES && TARGET_COUNT as usize == MAX_TARGETS);
    assert!(TICK_MASK > MAX_BULLET_LIFE as u32);
    assert!(ORB == BulletShape::Orb as u32 && DART == BulletShape::Dart as u32);
    assert!(STREAK == BulletShape::Streak as u32 && HIDDEN == BulletShape::Hidden as u32);
    assert!(SPARK == ParticleKind::Spark as u32 && FLAME == ParticleKind::Flame as u32);
    assert!(SHARD == ParticleKind::Shard as u32);
};

/// One unit of position, in 16.16.
pub const UNIT: f32 = constants::UNIT as f32;
/// One unit of length in the swept test, which counts in 256ths.
pub const HIT_UNIT: f32 = 256.0;

/// Converts a point to 16.16. The clamp leaves room for the longest flight.
pub fn position(point: Vec2) -> IVec2 {
    (point.map(|side| side.clamp(-20_000.0, 20_000.0)) * UNIT).round().as_ivec2()
}

/// Converts degrees to 2^32nds of a turn.
pub fn angle(degrees: impl Into<f64>) -> i32 {
    ((degrees.into() % 360.0) / 360.0 * 4_294_967_296.0).round() as i64 as i32
}

/// Converts units per second to 8.24 units per tick, clamped to `limit` times the top speed.
pub fn speed(per_second: f32, limit: f32) -> i32 {
    let bounded = per_second.clamp(-limit * MAX_BULLET_SPEED, limit * MAX_BULLET_SPEED);
    (f64::from(bounded) / f64::from(TICKS_PER_SECOND) * 16_777_216.0).round() as i32
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct PoolTick {
    pub window: Span,
    pub fired: Span,
    pub aim: IVec2,
    pub sample_corner: IVec2,
    pub has_aim: u32,
    pub now: u32,
    pub is_bounded: u32,
    pub volleys: u32,
    pub capsules: u32,
    pub capsules_per_bit: u32,
    pub spark_requests: u32,
    pub _padding: u32,
    pub near_targets: [u64; GRID_ROWS as usize],
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct BulletSlot {
    pub motion: IVec4,
    pub control: [u32; 4],
}

#[repr(C)]
#[derive(Clone, Copy, Default, Pod, Zeroable)]
pub struct StyleRecord {
    pub colour: Vec3,
    pub shape: u32,
    pub hit_radius: i32,
    pub damage: u32,
    pub is_heavy: u32,
    pub rank: u32,
}

impl StyleRecord {
    /// Returns a record for every possible `StyleId`, so that an unknown one cannot read out of bounds.
    pub fn table(styles: &[BulletStyle]) -> Vec<Self> {
        let mut table = vec![Self::default(); MAX_STYLES];
        for (rank, index) in (0..).zip(by_danger(styles)) {
            let style = styles[index];
            table[index] = Self {
                colour: style.colour.0,
                shape: style.shape as u32,
                hit_radius: (style.radius.clamp(0.0, MAX_BULLET_RADIUS) * HIT_UNIT).round() as i32,
                damage: style.damage.into(),
                is_heavy: (style.weight == Weight::Heavy).into(),
                rank,
            };
        }
        table
    }
}

/// Returns the styles' indices, sorted from small and light to large and heavy.
pub fn by_danger(styles: &[BulletStyle]) -> Vec<usize> {
    let mut order: Vec<_> = (0..styles.len()).collect();
    order.sort_by_key(|&index| (styles[index].weight == Weight::Heavy, styles[index].radius.to_bits()));
    order
}

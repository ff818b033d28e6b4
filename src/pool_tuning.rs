//! The sizes of the pools.

use serde::Deserialize;

pub const MAX_CAPACITY: u32 = 1 << 20;

/// How many of each there can be at once.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PoolTuning {
    pub bullets: u32,
    pub shots: u32,
    pub particles: u32,
    #[serde(skip)]
    pub field: Field,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Field {
    /// Bullets end as they leave `field::ARENA`.
    #[default]
    Bounded,
    /// They fly on until their lives run out, for tracing a pattern.
    Unbounded,
}

impl PoolTuning {
    /// A bullet pool of this size, with next to no room in the others.
    pub fn of_bullets(bullets: u32) -> Self {
        Self { bullets, shots: 1, particles: 1, field: Field::Bounded }
    }
}

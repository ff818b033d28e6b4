//! What the GPU pools answer about one tick.

use glam::Vec2;
use serde::{Deserialize, Serialize};

/// The report of tick T is applied at tick T + this, however fast the GPU is.
pub const LATENCY: usize = 2;

/// All that the rules learn from the GPU, and so all that a replay has to keep of it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Report {
    pub bullets: PoolReport,
    pub shots: PoolReport,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct PoolReport {
    /// One for each target whose occlusion query passed, in the order of the targets.
    pub hits: Vec<Hit>,
    pub live: u32,
    /// Stopped by the collision map in this tick.
    pub blocked: u32,
    pub grazes: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Hit {
    /// An index into that tick's `PoolOrders::targets`.
    pub target: u16,
    pub bullets: u32,
    pub damage: u32,
}

/// An enemy bullet as the autopilot sees it: roughly, and as late as the report.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BulletSample {
    pub position: Vec2,
    /// Units a second.
    pub velocity: Vec2,
    pub radius: f32,
    pub weight: crate::orders::Weight,
}

//! Runs compiled patterns.
//!
//! Time follows BulletML, so that one interpreter serves both kinds of file. In a tick a body takes a step of
//! each change under way, runs its script until that waits, and moves. What it fires appears where it stood
//! before that move, and first runs and moves in the next tick.

mod body;
mod change;
mod fire;
mod laser;
mod plan;
mod runner;
mod swarm;
mod thread;

use glam::{DVec2, Vec2};
use rand::RngExt;
use rand_pcg::Pcg32;

use super::Library;
use crate::orders::{MAX_VOLLEY_RADIUS, MAX_VOLLEYS, Volley};
use crate::source::Span;
pub use laser::{LASER_LENGTHS, LASER_WIDTHS, Laser, LaserPhase};
pub use swarm::{Emitter, Swarm};

pub const MOST_RADIUS: f64 = MAX_VOLLEY_RADIUS as f64;

/// Where a pattern is fired from in this tick.
#[derive(Clone, Copy, Debug)]
pub struct Muzzle {
    pub origin: Vec2,
    /// What `Relative` headings count from.
    pub heading: f32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Side {
    #[default]
    AsWritten,
    /// Left and right are swapped.
    Mirrored,
}

/// Where `rand` comes from.
#[derive(Clone, Debug)]
pub enum Dice {
    Seeded(Pcg32),
    /// For comparing traces.
    Fixed(f64),
}

impl Dice {
    fn roll(&mut self) -> f64 {
        match self {
            Self::Seeded(rng) => rng.random(),
            Self::Fixed(value) => *value,
        }
    }
}

/// Why a pattern was stopped. `Bundle::error_at` shows it with its source line.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct Fault {
    pub span: Span,
    pub message: String,
}

/// What all patterns together may do in one tick.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// Roughly, steps taken and terms of formulas worked out.
    pub work: usize,
    pub volleys: usize,
    pub bullets: u64,
    /// Alive at once.
    pub carriers: usize,
    /// Alive at once.
    pub lasers: usize,
}

impl Default for Limits {
    /// Volleys, carriers and lasers fit one tick's orders between them.
    fn default() -> Self {
        let lasers = 128;
        let half = MAX_VOLLEYS / 2 - lasers;
        Self { work: 1_000_000, volleys: half, bullets: 1 << 18, carriers: half, lasers }
    }
}

/// What scripts have done so far in this tick.
#[derive(Default)]
struct Output {
    volleys: Vec<Volley>,
    carriers: Vec<swarm::Scripted>,
    lasers: Vec<Laser>,
    bullets: u64,
    work: usize,
}

/// All that a running script shares with the others.
struct Context<'a> {
    library: &'a Library,
    rank: f64,
    aim: DVec2,
    dice: &'a mut Dice,
    limits: Limits,
    /// Not counting those of `output`.
    live_carriers: usize,
    output: &'a mut Output,
}

//! Runs compiled patterns.
//!
//! Time follows BulletML, so that one interpreter serves both kinds of file. In a tick a body takes a step of
//! each change under way, runs its script until that waits, and moves. What it fires appears where it stood
//! before that move, and first runs and moves in the next tick.

mod body;
mod change;
mod execution;
mod fire;
mod interpreter;
mod plan;
mod ray;
mod runner;
mod thread;

use glam::{DVec2, Vec2};
use rand::RngExt;
use rand_pcg::Pcg32;

use super::Library;
use crate::orders::{MAX_VOLLEY_RADIUS, MAX_VOLLEYS, Volley};
use crate::source::Span;
pub use interpreter::{Emitter, Interpreter};
pub use ray::{LASER_WIDTHS, Laser, LaserPhase, RAY_LENGTHS, VolleyWarning};

pub const MAX_RADIUS: f64 = MAX_VOLLEY_RADIUS as f64;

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
pub enum RandomSource {
    Seeded(Pcg32),
    /// Every `rand` has this value, so that a trace can be compared with another program's.
    Fixed(f64),
}

impl RandomSource {
    fn next(&mut self) -> f64 {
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
    /// A rough count of the steps that are run and the terms of formulas that are evaluated.
    pub work: usize,
    pub volleys: usize,
    pub bullets: u64,
    /// The bullets that the CPU runs at once.
    pub cpu_bullets: usize,
    /// The lasers and warnings that show at once.
    pub rays: usize,
}

impl Default for Limits {
    /// Between them, volleys, CPU bullets and lasers fit in one tick's orders to the pool.
    fn default() -> Self {
        let rays = 128;
        let half = MAX_VOLLEYS / 2 - rays;
        Self { work: 1_000_000, volleys: half, bullets: 1 << 18, cpu_bullets: half, rays }
    }
}

/// What scripts have done so far in this tick.
#[derive(Default)]
struct Output {
    volleys: Vec<Volley>,
    cpu_bullets: Vec<interpreter::CpuBulletState>,
    lasers: Vec<Laser>,
    warnings: Vec<VolleyWarning>,
    bullets: u64,
    work: usize,
}

impl Output {
    fn rays(&self) -> usize {
        self.lasers.len() + self.warnings.len()
    }
}

/// All that a running script shares with the others.
struct Context<'a> {
    library: &'a Library,
    rank: f64,
    aim: DVec2,
    random: &'a mut RandomSource,
    limits: Limits,
    next_laser_id: &'a mut u32,
    /// The CPU bullets from earlier ticks. Those fired in this one are in `output`.
    live_cpu_bullets: usize,
    output: &'a mut Output,
}

//! What `facetfall bench` measures, and how it shows it. `docs/performance.md` explains the method.

mod bare;
mod offscreen;
mod plot;
mod quads;
mod scaling;
mod stage;
mod storm;
mod table;
#[cfg(test)]
mod tests;
pub mod workloads;

use std::time::Instant;

use serde::Serialize;

pub use offscreen::Offscreen;
pub use plot::plot;
pub use scaling::{Bench, most_bullets};
pub use stage::{StageResults, play_stage};

use crate::field::TICK_SECONDS;
use crate::gpu::Gpu;

/// The time that a tick may take at 60 Hz.
const BUDGET_MS: f64 = 1000.0 * TICK_SECONDS as f64;

pub type Error = Box<dyn std::error::Error>;

/// The adapter and the picture settings that a measurement was made with.
#[derive(Debug, Serialize)]
pub struct Conditions {
    pub adapter: String,
    pub software: bool,
    /// The pictures' width and height in pixels.
    pub size: [u32; 2],
    pub quality: String,
    /// The size of all buffers and textures at the end of the run, if the backend can tell.
    pub video_memory_bytes: Option<u64>,
}

impl Conditions {
    fn new(gpu: &Gpu, offscreen: &Offscreen) -> Self {
        Self {
            adapter: gpu.name(),
            software: gpu.is_software(),
            size: offscreen.size,
            quality: offscreen.quality(),
            video_memory_bytes: gpu.video_memory(),
        }
    }
}

#[derive(Debug, Serialize)]
pub struct Results {
    #[serde(flatten)]
    pub conditions: Conditions,
    pub results: Vec<Row>,
    /// The largest counts measured whose median tick, and median frame, fit in a sixtieth of a second.
    pub most_simulated_at_60hz: Option<u32>,
    pub most_drawn_at_60hz: Option<u32>,
}

impl Results {
    fn new(conditions: Conditions, results: Vec<Row>) -> Self {
        let most = |time: fn(&Row) -> Option<f64>| {
            results
                .iter()
                .filter(|row| time(row).is_some_and(|ms| ms <= BUDGET_MS))
                .map(|row| row.bullets)
                .max()
        };
        Self {
            most_simulated_at_60hz: most(|row| Some(row.tick_ms)),
            most_drawn_at_60hz: most(|row| row.frame_ms),
            conditions,
            results,
        }
    }
}

/// Times are medians unless their names say otherwise.
#[derive(Debug, Default, Serialize)]
pub struct Row {
    pub bullets: u32,
    /// Counted from the pool's own slots, read back after the last tick.
    pub live: u32,
    pub tick_ms: f64,
    pub tick_p95_ms: f64,
    pub cpu_ms: f64,
    pub bare_ms: f64,
    /// The time for one tick and one picture.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub frame_ms: Option<f64>,
    #[serde(flatten)]
    pub drawing: Option<Drawing>,
    /// The GPU's mean time a tick in each of the pools' passes; empty if the adapter has no timestamps.
    pub passes: Vec<Pass>,
    /// The size of the buffers that grow with the pool.
    pub pool_bytes: u64,
    /// Buffers, textures and bind groups made while the clock ran.
    pub resources_created: u64,
}

/// What the bullets add to a picture, and what as many plain quads of their size cost.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Drawing {
    pub draw_ms: f64,
    pub bare_draw_ms: f64,
}

#[derive(Debug, Serialize)]
pub struct Pass {
    pub name: &'static str,
    pub ms: f64,
}

/// The mean time in each pass over `count` runs of `work`.
fn time_passes(
    gpu: &Gpu,
    count: u32,
    mut work: impl FnMut() -> Result<(), Error>,
) -> Result<Vec<Pass>, Error> {
    gpu.time_passes(true);
    (0..count).try_for_each(|_| work())?;
    let totals = gpu.pass_times()?;
    gpu.time_passes(false);
    Ok(totals
        .iter()
        .map(|total| Pass { name: total.name, ms: f64::from(total.milliseconds) / f64::from(count) })
        .collect())
}

/// Timings in milliseconds.
#[derive(Default)]
struct Samples(Vec<f64>);

impl Samples {
    fn time<T>(&mut self, work: impl FnOnce() -> T) -> T {
        let start = Instant::now();
        let result = work();
        self.0.push(start.elapsed().as_secs_f64() * 1e3);
        result
    }

    /// Returns the smallest sample that `percent` of the samples do not exceed.
    fn percentile(&self, percent: usize) -> f64 {
        let mut sorted = self.0.clone();
        sorted.sort_by(f64::total_cmp);
        sorted.get((sorted.len() * percent).div_ceil(100).saturating_sub(1)).copied().unwrap_or(0.0)
    }

    fn median(&self) -> f64 {
        self.percentile(50)
    }
}

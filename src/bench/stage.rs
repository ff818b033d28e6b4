//! A whole level flown by the autopilot and drawn at 30 frames a second, to see how even its frames are.

use std::sync::Arc;

use serde::Serialize;

use super::{Conditions, Error, Offscreen, Pass, Samples, time_passes};
use crate::game::Options;
use crate::gpu::Gpu;
use crate::level::Level;
use crate::session::Session;

const TICKS_A_FRAME: u32 = 2;
/// These frames are not timed, because some drivers finish compiling a pipeline at its first draw.
const WARM_UP_FRAMES: u32 = 10;
/// One frame in this many has its passes timed, which slows it, so it is left out of the other figures.
const PASSES_EVERY: u32 = 61;

#[derive(Debug, Serialize)]
pub struct StageResults {
    #[serde(flatten)]
    pub conditions: Conditions,
    pub level: String,
    pub frames: usize,
    /// A frame is this many ticks and a picture.
    pub ticks_a_frame: u32,
    pub frame_ms: f64,
    pub frame_p99_ms: f64,
    /// The GPU's mean time a frame in each pass.
    pub passes: Vec<Pass>,
    /// Buffers, textures and bind groups made after the warm-up.
    pub resources_created: u64,
}

/// Plays to the level's end, or for `ticks`. `progress` is called after each frame.
pub fn play_stage(
    gpu: &Gpu,
    mut offscreen: Offscreen,
    level: Arc<Level>,
    ticks: u32,
    progress: impl Fn(),
) -> Result<StageResults, Error> {
    let name = level.name.clone();
    let mut session = Session::new(gpu, level, Options { invulnerable: true, ..Options::default() })?;
    let mut frame = |session: &mut Session| -> Result<(), Error> {
        for _ in 0..TICKS_A_FRAME {
            let controls = session.autopilot();
            session.tick(controls)?;
        }
        Ok(offscreen.draw(&session.scene(1.0), session.pools())?)
    };
    (0..WARM_UP_FRAMES).try_for_each(|_| frame(&mut session))?;

    let (mut frames, mut sampled, created) = (Samples::default(), Vec::new(), gpu.resources_created());
    let mut by_the_timer = 0;
    for index in 1..=ticks / TICKS_A_FRAME {
        if index % PASSES_EVERY == 0 {
            let before = gpu.resources_created();
            sampled.push(time_passes(gpu, 1, || frame(&mut session))?);
            by_the_timer += gpu.resources_created() - before;
        } else {
            frames.time(|| frame(&mut session))?;
        }
        progress();
        if session.status().ending.is_some() {
            break;
        }
    }
    Ok(StageResults {
        conditions: Conditions::new(gpu, &offscreen),
        level: name,
        frames: frames.0.len(),
        ticks_a_frame: TICKS_A_FRAME,
        frame_ms: frames.median(),
        frame_p99_ms: frames.percentile(99),
        passes: mean(&sampled),
        resources_created: gpu.resources_created() - created - by_the_timer,
    })
}

/// A pass that a frame lacks counts as no time in it.
fn mean(frames: &[Vec<Pass>]) -> Vec<Pass> {
    let mut means: Vec<Pass> = Vec::new();
    for pass in frames.iter().flatten() {
        let ms = pass.ms / frames.len() as f64;
        match means.iter_mut().find(|mean| mean.name == pass.name) {
            Some(mean) => mean.ms += ms,
            None => means.push(Pass { name: pass.name, ms }),
        }
    }
    means
}

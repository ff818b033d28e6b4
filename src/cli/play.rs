//! `facetfall play`, and what every command with a window shares.

use std::time::Instant;

use glam::UVec2;

use super::run_args::{RunArgs, parse_size};
use super::{Failure, output};
use crate::app::{self, Finish, Launch, Script, Setup};
use crate::gpu;
use crate::level::Level;
use crate::render::Quality;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    run: RunArgs,
    /// Reload the level each time one of its files is saved
    #[arg(long)]
    watch: bool,
    #[command(flatten)]
    window: WindowArgs,
}

#[derive(clap::Args, Default, PartialEq)]
pub struct WindowArgs {
    /// The window's size in pixels [default: 1280x720]
    #[arg(long, value_name = "WxH", value_parser = parse_size)]
    size: Option<UVec2>,
    /// The preset [default: as in the options, at first low on a software adapter and otherwise high]
    #[arg(long, value_enum)]
    quality: Option<Quality>,
    /// Print frame times when the window closes
    #[arg(long)]
    stats: bool,
    /// Log the adapter, each screen and the state of the run
    #[arg(long)]
    verbose: bool,
}

impl WindowArgs {
    /// Opens the window, and returns when it has closed.
    pub fn open(
        &self,
        gpu: &gpu::Choice,
        launch: impl FnOnce() -> Result<Launch, Failure>,
    ) -> Result<Finish, Failure> {
        let &Self { size, quality, stats, verbose } = self;
        let setup =
            Setup { gpu: gpu.clone(), size, quality, verbose, started: Instant::now(), log: output::note };
        let finish = app::open(launch()?, setup)?;
        if let Some(frames) = finish.frames.as_ref().filter(|_| stats) {
            output::note(frames);
        }
        Ok(finish)
    }
}

pub fn run(args: Args, gpu: &gpu::Choice) -> Result<(), Failure> {
    let Args { run, watch, window } = args;
    let exits = run.ticks.is_some() || run.json || (run.autopilot && !watch);
    let script = Script { autopilot: run.autopilot, ticks: run.ticks, exits };
    let finish = window.open(gpu, || {
        let (level, options) = (Level::open(&run.level)?, run.options());
        options.from.as_deref().map(|bookmark| level.find_bookmark(bookmark)).transpose()?;
        Ok(Launch::Play { level, options, script, watch: watch.then(|| run.level.clone()) })
    })?;
    run.report(&finish.session)
}

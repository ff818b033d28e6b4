//! `facetfall play`, and what every command with a window shares.

use std::path::Path;
use std::sync::Arc;
use std::time::Instant;

use glam::UVec2;

use super::check::{open_level, warn_of_clashes};
use super::run_args::{RunArgs, parse_size};
use super::{Failure, output};
use crate::app::{self, Finish, Launch, Script, Setup};
use crate::gpu;
use crate::level::Level;
use crate::render::Quality;
use crate::session::Session;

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
    /// The preset [default: as in the options, where it starts at what suits the adapter]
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
    /// Opens the window, and returns its last run when it has closed. That run is written to `record` however
    /// the window closed, even by an error or a crash.
    pub fn open(
        &self,
        gpu: &gpu::Choice,
        record: Option<&Path>,
        launch: impl FnOnce() -> Result<Launch, Failure>,
    ) -> Result<Session, Failure> {
        let &Self { size, quality, stats, verbose } = self;
        let setup = Setup { gpu: gpu.clone(), size, quality, verbose, started: Instant::now() };
        let Finish { session, frames, error } = app::open(launch()?, setup).map_err(failure)?;
        if let Some(frames) = frames.filter(|_| stats) {
            output::note(frames);
        }
        let recorded = record.map_or(Ok(()), |path| session.replay().write(path));
        error.map_or(Ok(()), |error| Err(failure(error)))?;
        Ok(recorded.map(|()| session)?)
    }
}

/// A panic that the window caught in order to save the run goes on from here, to be reported as a crash.
fn failure(error: app::Error) -> Failure {
    match error {
        app::Error::Panic(panic) => panic.resume(),
        error => error.into(),
    }
}

pub fn run(args: Args, gpu: &gpu::Choice) -> Result<(), Failure> {
    let Args { run, watch, window } = args;
    let exits = run.ticks.is_some() || run.json || (run.autopilot && !watch);
    let script = Script { autopilot: run.autopilot, ticks: run.ticks, exits };
    let session = window.open(gpu, run.record.as_deref(), || {
        let options = run.options();
        let level = if watch { open_to_watch(&run)? } else { open_level(&run.level)? };
        options.from.as_deref().map(|bookmark| level.find_bookmark(bookmark)).transpose()?;
        Ok(Launch::Play { level, options, script, watch: watch.then(|| run.level.clone()) })
    })?;
    if watch && exits && app::is_placeholder(session.game().level()) {
        return Err(Failure::in_file(&run.level, "the level never loaded, so there is no run to report"));
    }
    run.print_summary(&session)
}

/// A broken level does not keep the window from opening, since mending it is what the window is for.
fn open_to_watch(run: &RunArgs) -> Result<Arc<Level>, Failure> {
    let (level, error) = app::open_to_watch(&run.level, &run.options()).map_err(failure)?;
    match error {
        Some(error) => output::note(error.for_terminal()),
        None => warn_of_clashes(&level),
    }
    Ok(level)
}

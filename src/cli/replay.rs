//! `facetfall replay`: watches a recorded run, or recomputes it with no window and no GPU.

use std::path::PathBuf;

use super::play::WindowArgs;
use super::{Failure, output};
use crate::app::Launch;
use crate::gpu;
use crate::replay::Replay;
use crate::session::Summary;

#[derive(clap::Args)]
pub struct Args {
    file: PathBuf,
    /// Recompute the run without a window or a GPU, and name the first tick that differs
    #[arg(long)]
    verify: bool,
    /// Print the verified run's summary as JSON
    #[arg(long, requires = "verify")]
    json: bool,
    #[command(flatten)]
    window: WindowArgs,
}

pub fn run(args: &Args, gpu: &gpu::Choice) -> Result<(), Failure> {
    let replay = Replay::read(&args.file)?;
    if !args.verify {
        return args.window.open(gpu, None, || Ok(Launch::Replay(Box::new(replay)))).map(drop);
    }
    let game = replay.verify().map_err(|fault| Failure::in_file(&args.file, fault))?;
    let summary = Summary::of(&game, replay.summary().ticks);
    if args.json { output::print_json(&summary) } else { output::print(format_args!("Verified. {summary}")) }
}

//! `facetfall check`: every mistake in some levels or pattern files, found without a GPU.

use std::path::{Path, PathBuf};

use super::{Failure, output};
use crate::game::Options;
use crate::gpu::{self, Gpu};
use crate::level::Level;
use crate::session::survey::{self, Pilot};
use crate::session::{self, Outcome};
use crate::status::Difficulty;

#[derive(clap::Args)]
pub struct Args {
    /// Level or pattern files, or the names of shipped levels
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Also fly the autopilot through each, which needs a GPU, and fail those that it does not clear
    #[arg(long)]
    playable: bool,
    /// What the autopilot flies on
    #[arg(long, value_enum, default_value_t, requires = "playable")]
    difficulty: Difficulty,
}

pub fn run(args: &Args, choice: &gpu::Choice) -> Result<(), Failure> {
    let gpu = args.playable.then(|| Gpu::new(choice)).transpose()?;
    let mut failed = 0;
    for file in &args.files {
        let passed = match judge(file, gpu.as_ref(), args.difficulty) {
            Ok((verdict, passed)) => {
                output::print(format_args!("{}: {verdict}", file.display())).map(|()| passed)?
            }
            Err(session::Error::Level(error)) => {
                output::note(format_args!("{}\n", error.for_terminal()));
                false
            }
            Err(other) => return Err(other.into()),
        };
        failed += usize::from(!passed);
    }
    match (failed, &args.files[..]) {
        (0, _) => Ok(()),
        (_, [only]) => Err(Failure::new(format_args!("{} did not pass the check", only.display()))),
        (_, all) => Err(Failure::new(format_args!("{failed} of {} files did not pass the check", all.len()))),
    }
}

/// What to say of a file, and whether it passes.
fn judge(file: &Path, gpu: Option<&Gpu>, difficulty: Difficulty) -> Result<(String, bool), session::Error> {
    let level = Level::open(file)?;
    let Some(gpu) = gpu else { return Ok(("ok".to_owned(), true)) };
    let flight = survey::fly(gpu, &level, Options { difficulty, ..Options::default() }, Pilot::Autopilot)?;
    Ok((flight.to_string(), flight.summary.outcome == Outcome::Cleared))
}

//! `facetfall check`: every mistake in some files of any kind, found without a GPU.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Failure, output};
use crate::check::{self, Kind};
use crate::game::Options;
use crate::gpu::{self, Gpu};
use crate::level::Level;
use crate::session::survey::{self, Pilot};
use crate::session::{self, Outcome};
use crate::source::{Bundle, Unsaved};
use crate::status::Difficulty;

#[derive(clap::Args)]
pub struct Args {
    /// Levels, pattern files, songs, sounds, instruments or tuning, or the names of shipped levels
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Also fly the autopilot through each level, which needs a GPU, and fail those that it does not clear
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
        failed += usize::from(!check_one(file, gpu.as_ref(), args.difficulty)?);
    }
    match (failed, &args.files[..]) {
        (0, _) => Ok(()),
        (_, [only]) => Err(Failure::new(format_args!("{} did not pass the check", only.display()))),
        (_, all) => Err(Failure::new(format_args!("{failed} of {} files did not pass the check", all.len()))),
    }
}

/// Prints what there is to say of a file, and says whether it passed.
fn check_one(file: &Path, gpu: Option<&Gpu>, difficulty: Difficulty) -> Result<bool, Failure> {
    let report = check::file(file, &Unsaved::new());
    report.diagnostics.iter().for_each(|each| output::note(format_args!("{}\n", each.for_terminal())));
    if !report.passed() {
        return Ok(false);
    }
    let (verdict, passed) = match (report.level, gpu) {
        (None, _) => (format!("ok, as {}", report.kind), true),
        (Some(_), None) => ("ok".to_owned(), true),
        (Some(level), Some(gpu)) => {
            let options = Options { difficulty, ..Options::default() };
            match survey::fly(gpu, &Arc::new(level), options, Pilot::Autopilot) {
                Ok(flight) => (flight.to_string(), flight.summary.outcome == Outcome::Cleared),
                Err(session::Error::Level(error)) => {
                    output::note(format_args!("{}\n", error.for_terminal()));
                    return Ok(false);
                }
                Err(other) => return Err(other.into()),
            }
        }
    };
    output::print(format_args!("{}: {verdict}", file.display())).map(|()| passed)
}

/// Opens a level for another command, and prints the warnings that bear on how it plays.
pub fn open_level(path: &Path) -> Result<Arc<Level>, Failure> {
    let bundle = Bundle::open(path)?;
    let level = Level::load(bundle.clone()).map_err(|error| match Kind::of(bundle.text(bundle.root())) {
        Kind::Level => error.into(),
        other => Failure::in_file(path, format_args!("this is {other}, not a level")),
    })?;
    warn_of_clashes(&level);
    Ok(Arc::new(level))
}

pub fn warn_of_clashes(level: &Level) {
    level.bundle.clashes().iter().for_each(|clash| output::note(format_args!("{}\n", clash.for_terminal())));
}

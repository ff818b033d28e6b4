//! `facetfall check`: every mistake in some levels or pattern files, found without a GPU.

use std::path::PathBuf;

use super::{Failure, output};
use crate::level::Level;

#[derive(clap::Args)]
pub struct Args {
    /// Level or pattern files, or the names of shipped levels
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
}

pub fn run(args: &Args) -> Result<(), Failure> {
    let mut failed = 0;
    for file in &args.files {
        match Level::open(file) {
            Ok(_) => output::print(format_args!("{}: ok", file.display()))?,
            Err(error) => {
                output::note(format_args!("{}\n", error.for_terminal()));
                failed += 1;
            }
        }
    }
    match (failed, &args.files[..]) {
        (0, _) => Ok(()),
        (_, [only]) => Err(Failure::new(format_args!("{} did not pass the check", only.display()))),
        (_, all) => Err(Failure::new(format_args!("{failed} of {} files did not pass the check", all.len()))),
    }
}

//! `facetfall import`.

use std::path::PathBuf;

use super::{Failure, output};
use crate::{bulletml, source};

#[derive(clap::Args)]
pub struct Args {
    /// A BulletML file
    #[arg(value_name = "FILE.xml")]
    file: PathBuf,
}

pub fn run(args: &Args) -> Result<(), Failure> {
    let bytes = source::read_file(&args.file)?;
    output::print(bulletml::import(&args.file.display().to_string(), &bytes)?)
}

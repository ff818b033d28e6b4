//! `facetfall import`: prints a BulletML file as a pattern file.

use std::path::PathBuf;

use super::{Failure, output};
use crate::{bulletml, source};

#[derive(clap::Args)]
pub struct Args {
    /// A BulletML file
    #[arg(value_name = "FILE.xml")]
    file: PathBuf,
    /// Call the entry pattern NAME, and the others NAME/..., so that several imports can share a level [default: main]
    #[arg(long, value_parser = name)]
    name: Option<String>,
}

fn name(text: &str) -> Result<String, String> {
    source::check_prefix(text).map(|()| text.to_owned())
}

pub fn run(args: &Args) -> Result<(), Failure> {
    let bytes = source::read_file(&args.file)?;
    output::print(bulletml::import(&args.file.display().to_string(), &bytes, args.name.as_deref())?)
}

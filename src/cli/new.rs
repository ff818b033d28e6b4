//! `facetfall new`: a short level to start from.

use std::fs::File;
use std::io::{ErrorKind, Write};
use std::path::PathBuf;

use super::{Failure, output};
use crate::save::{Folder, Folders};

const TEMPLATE: &str = include_str!("../../assets/new-level.ron");

#[derive(clap::Args)]
pub struct Args {
    /// The file to write, which must not exist yet
    file: PathBuf,
}

pub fn run(Args { file }: &Args) -> Result<(), Failure> {
    File::create_new(file).and_then(|mut new| new.write_all(TEMPLATE.as_bytes())).map_err(
        |cause| match cause.kind() {
            ErrorKind::AlreadyExists => Failure::in_file(file, "it exists already, and was left as it is"),
            _ => Failure::in_file(file, cause),
        },
    )?;
    output::note(format_args!(
        "Wrote {0}. To play it while you edit it:\n\n    facetfall play {0:?} --watch\n",
        file.display()
    ));
    let folder = Folders::for_user().path(Folder::Levels);
    output::note(format_args!("Levels in {} appear in the game's menu.", folder.display()));
    Ok(())
}

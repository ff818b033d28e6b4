//! `facetfall lsp`: the language server, which an editor starts and talks to on standard input and output.

use std::io::IsTerminal;

use super::{Failure, output};
use crate::save::{Folder, Folders};

#[derive(clap::Args)]
pub struct Args {
    /// Has no effect, but some editors pass it to every language server
    #[arg(long)]
    stdio: bool,
}

pub fn run(_: &Args) -> Result<(), Failure> {
    if std::io::stdin().is_terminal() {
        output::note(format_args!(
            "This command is for an editor to start: see docs/editors.md. Ctrl-C ends it."
        ));
    }
    let shipped_folder = std::path::absolute(Folders::for_user().path(Folder::Data).join("shipped"))?;
    Ok(crate::lsp::serve(shipped_folder)?)
}

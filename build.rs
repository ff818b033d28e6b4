//! Embeds the shipped levels and assets, and the shaders once they are linked, validated and translated.

#[path = "build/format/mod.rs"]
mod format;
#[path = "build/shaders/mod.rs"]
mod shaders;

// The constants that the game shares with its shaders, under the paths that they have in the crate.
#[path = "src/gpu"]
mod gpu {
    #[expect(dead_code, reason = "only the game reads and writes bit fields")]
    pub mod constants;
}
#[path = "src/pools"]
mod pools {
    pub mod constants;
}
#[path = "src/render"]
mod render {
    pub mod constants;
}

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs, io};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> ExitCode {
    match build() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

fn build() -> Result<()> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    embed_shipped(&out)?;
    fs::write(out.join("schema.rs"), format::schema()?)?;
    shaders::embed(&out)
}

/// Writes an expression of type `&[(&str, &[u8])]`.
fn embed_shipped(out: &Path) -> Result<()> {
    let root = env::current_dir()?;
    let mut table = String::new();
    for name in [files_under("assets")?, files_under("levels")?].concat() {
        table += &format!("({name:?}, include_bytes!({:?}).as_slice()),\n", root.join(&name));
    }
    Ok(fs::write(out.join("shipped.rs"), format!("&[\n{table}]"))?)
}

/// Sorted, with `/` between the parts on every platform. Leaves out hidden files, such as editors' backups.
fn files_under(folder: &str) -> io::Result<Vec<String>> {
    let mut files = Vec::new();
    println!("cargo::rerun-if-changed={folder}");
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().into_owned();
        match (name.starts_with('.'), entry.path().is_dir()) {
            (true, _) => {}
            (false, true) => files.extend(files_under(&format!("{folder}/{name}"))?),
            (false, false) => files.push(format!("{folder}/{name}")),
        }
    }
    files.sort();
    Ok(files)
}

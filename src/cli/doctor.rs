//! `facetfall doctor`: what the game finds on this machine, and whether its GPU gives the right answers.

use super::{Failure, output};
use crate::gpu::{self, Gpu};
use crate::input::Pads;
use crate::save::{Folder, Folders};
use crate::{audio, crash, render};

/// Only graphics can fail the check, since the game plays without sound, pads or folders.
pub fn run(choice: &gpu::Choice) -> Result<(), Failure> {
    output::print(crash::version())?;
    section("Graphics adapters, in the order that they are tried", choice.adapters().iter().map(adapter))?;
    section("Sound", [audio::device_name().unwrap_or_else(|cause| format!("none: {cause}"))])?;
    section(
        "Gamepads",
        Pads::open().map_or_else(|cause| vec![format!("none: {cause}")], |pads| pads.describe()),
    )?;
    section("Folders", folders(&Folders::for_user()))?;
    self_test(&Gpu::new(choice)?)
}

fn section(heading: &str, lines: impl IntoIterator<Item = String>) -> Result<(), Failure> {
    let lines: Vec<_> = lines.into_iter().collect();
    let body = if lines.is_empty() { "none".into() } else { lines.join("\n  ") };
    output::print(format_args!("\n{heading}\n  {body}"))
}

fn adapter(adapter: &wgpu::Adapter) -> String {
    let remark =
        if gpu::is_capable(adapter) { "" } else { " (unusable: it lacks compute shaders or indirect draws)" };
    format!("{}{remark}", gpu::describe(adapter))
}

fn folders(folders: &Folders) -> Vec<String> {
    let uses = [
        ("settings", Folder::Config),
        ("scores", Folder::Data),
        ("replays", Folder::Replays),
        ("levels", Folder::Levels),
    ];
    let lines = uses.map(|(name, folder)| {
        let path = folders.path(folder);
        let remark = match path.read_dir() {
            Err(cause) if cause.kind() == std::io::ErrorKind::NotFound => " (not made yet)".into(),
            Err(cause) => format!(" (cannot be read: {cause})"),
            // The file is never committed, so dropping it leaves nothing behind.
            Ok(_) => match atomic_write_file::AtomicWriteFile::open(path.join("doctor")) {
                Ok(_) => String::new(),
                Err(cause) => format!(" (cannot be written: {cause})"),
            },
        };
        format!("{name:<10} {}{remark}", path.display())
    });
    let log = Some(crash::log_path(&folders.path(Folder::Data))).filter(|log| log.is_file());
    lines.into_iter().chain(log.map(|log| format!("{:<10} {}", "crash log", log.display()))).collect()
}

fn self_test(gpu: &Gpu) -> Result<(), Failure> {
    output::print(format_args!("\nSelf-test on {}", gpu.name()))?;
    let checks = gpu.guard(|| render::self_test(gpu))?;
    for check in &checks {
        output::print(match &check.outcome {
            Ok(()) => format!("  ok      {}", check.name),
            Err(cause) => format!("  FAILED  {}: {cause}", check.name),
        })?;
    }
    if gpu.is_software() {
        output::print(
            "\nThis adapter draws in software, which is slow. If you have a graphics card, install its driver.",
        )?;
    }
    match checks.iter().filter(|check| check.outcome.is_err()).count() {
        0 => output::print(format_args!("\nAll {} checks passed.", checks.len())),
        failed => Err(Failure::new(format_args!(
            "{failed} of {} checks failed. Please add this whole output to a bug report.",
            checks.len()
        ))),
    }
}

//! The command line: one file a subcommand, each with its `Args` and a `run`.
//!
//! Results go to standard output and messages to standard error, both through [`output`]. The exit code is 0
//! for success, 1 for bad input or a failed check, 2 for bad usage, and 101 for a crash.

mod bench;
mod check;
mod doctor;
mod failure;
mod import;
mod lsp;
mod music;
mod new;
mod output;
mod play;
mod replay;
mod run_args;
mod screenshot;
mod simulate;
mod survey;
mod trace;
mod weapons;

use std::process::ExitCode;

use clap::error::ErrorKind;
use clap::{CommandFactory, Parser, Subcommand};

use failure::Failure;

use crate::app::Launch;
use crate::save::{Folder, Folders};
use crate::{crash, gpu, platform};

/// A 3D shoot-'em-up where cut, bevelled solids are your cover. With no command, opens the title screen.
#[derive(Parser)]
#[command(name = "facetfall", version)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    window: play::WindowArgs,
    #[command(flatten)]
    gpu: gpu::Choice,
}

#[derive(Subcommand)]
enum Command {
    /// Play one level in a window, at once
    Play(play::Args),
    /// Time the game on this GPU under ever more bullets
    Bench(bench::Args),
    /// Report every mistake in levels, patterns, songs, sounds or tuning
    Check(check::Args),
    /// Run the language server, for an editor to check, complete and explain levels
    Lsp(lsp::Args),
    /// Print a BulletML file as a pattern file
    Import(import::Args),
    /// Run a pattern file alone on the GPU and print where its bullets are
    Trace(trace::Args),
    /// Play a song, or render it to a WAV file
    Music(music::Args),
    /// Play a level to a tick with no window, and save the picture
    Screenshot(screenshot::Args),
    /// Watch a replay, or check it
    Replay(replay::Args),
    /// Play a level with no window and no drawing, as fast as it will go
    Simulate(run_args::RunArgs),
    /// Write a short level to start from
    New(new::Args),
    /// Fly levels with the autopilot and print a table of how they went
    Survey(survey::Args),
    /// Print a table of each weapon's damage and cover in a few set situations
    Weapons,
    /// List this machine's adapters, sound device, gamepads and folders, and test its GPU
    Doctor,
}

impl Cli {
    fn run(self) -> Result<(), Failure> {
        match self.command {
            None => self.window.open(&self.gpu, None, || Ok(Launch::Title)).map(drop),
            Some(Command::Play(args)) => play::run(args, &self.gpu),
            Some(Command::Bench(args)) => bench::run(&args, &self.gpu),
            Some(Command::Check(args)) => check::run(&args, &self.gpu),
            Some(Command::Lsp(args)) => lsp::run(&args),
            Some(Command::Import(args)) => import::run(&args),
            Some(Command::Trace(args)) => trace::run(&args, &self.gpu),
            Some(Command::Music(args)) => music::run(&args),
            Some(Command::Screenshot(args)) => screenshot::run(&args, &self.gpu),
            Some(Command::Replay(args)) => replay::run(&args, &self.gpu),
            Some(Command::Simulate(args)) => simulate::run(&args, &self.gpu),
            Some(Command::New(args)) => new::run(&args),
            Some(Command::Survey(args)) => survey::run(&args, &self.gpu),
            Some(Command::Weapons) => weapons::run(&self.gpu),
            Some(Command::Doctor) => doctor::run(&self.gpu),
        }
    }
}

/// Runs the command on the process's command line.
pub fn run() -> ExitCode {
    platform::attach_console();
    crash::install_hook();
    let cli = Cli::parse();
    if cli.command.is_some() && cli.window != play::WindowArgs::default() {
        let advice = "put --size, --quality, --stats and --verbose after the command";
        Cli::command().error(ErrorKind::ArgumentConflict, advice).exit();
    }
    let has_window = matches!(cli.command, None | Some(Command::Play(_) | Command::Replay(_)));
    let (message, code) = match crash::catch(|| cli.run()) {
        Ok(Ok(())) => return ExitCode::SUCCESS,
        Ok(Err(failure)) => (failure.message(), ExitCode::FAILURE),
        Err(panic) => (report_crash(&panic), ExitCode::from(101)),
    };
    output::note(&message);
    if has_window {
        platform::show_error(&message);
    }
    code
}

/// Writes the crash log, and returns what to tell the user.
fn report_crash(panic: &crash::Panic) -> String {
    let log = crash::log_text();
    let advice = match crash::write_log(&Folders::for_user().path(Folder::Data), &log) {
        Ok(path) => format!("Please report it with this log: {}", path.display()),
        Err(cause) => {
            format!("Its log could not be written ({cause}), so please report it with this:\n{log}")
        }
    };
    format!("error: Facetfall crashed: {panic}\nThis is a bug. {advice}")
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    #[test]
    fn no_two_arguments_clash() {
        super::Cli::command().debug_assert();
    }
}

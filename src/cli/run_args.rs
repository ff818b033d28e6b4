//! The arguments that several commands share.

use std::path::PathBuf;

use glam::UVec2;

use super::{Failure, output};
use crate::game::Options;
use crate::session::Session;
use crate::status::Difficulty;

/// What to play and how, with or without a window.
#[derive(clap::Args)]
pub struct RunArgs {
    /// A level file, or the name of a shipped level
    pub level: PathBuf,
    /// Let the autopilot fly
    #[arg(long)]
    pub autopilot: bool,
    /// Count hits without losing lives
    #[arg(long)]
    pub invulnerable: bool,
    #[arg(long, value_enum, default_value_t)]
    pub difficulty: Difficulty,
    /// The same seed and the same input give the same run
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// Stop after this many ticks, of which there are 60 a second
    #[arg(long, value_name = "N")]
    pub ticks: Option<u32>,
    /// Start at this bookmark of the level's timeline
    #[arg(long, value_name = "BOOKMARK")]
    pub from: Option<String>,
    /// Write a replay of the run
    #[arg(long, value_name = "FILE")]
    pub record: Option<PathBuf>,
    /// Print the run's summary as JSON
    #[arg(long)]
    pub json: bool,
}

impl RunArgs {
    pub fn options(&self) -> Options {
        let Self { difficulty, seed, invulnerable, .. } = *self;
        Options { difficulty, seed, invulnerable, from: self.from.clone(), ..Options::default() }
    }

    pub fn print_summary(&self, session: &Session) -> Result<(), Failure> {
        if self.json { output::print_json(&session.summary()) } else { output::print(session.summary()) }
    }
}

/// Reads a size in pixels such as `1280x720`.
pub fn parse_size(text: &str) -> Result<UVec2, String> {
    /// The largest texture size that every adapter supports.
    const LARGEST: u32 = 8192;
    let side = |digits: &str| digits.parse().ok().filter(|pixels| (1..=LARGEST).contains(pixels));
    text.split_once(['x', 'X', '×'])
        .and_then(|(width, height)| Some(UVec2::new(side(width)?, side(height)?)))
        .ok_or_else(|| format!("write WIDTHxHEIGHT, such as 1280x720, each from 1 to {LARGEST}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_size_is_two_sensible_numbers() {
        assert_eq!(parse_size("641x7"), Ok(UVec2::new(641, 7)));
        for bad in ["640", "0x360", "640x", "9000x10", "-1x5", "1x2x3"] {
            assert!(parse_size(bad).is_err(), "{bad}");
        }
    }
}

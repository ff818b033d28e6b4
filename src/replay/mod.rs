//! Replays: a run's level, options, input and GPU reports, from which the rules recompute it exactly.
//!
//! Two GPUs may rasterise cover a texel apart, so input alone would not repeat a run. With the reports on
//! tape the rules need no GPU at all: verifying is headless, and in playback the pools only make the picture.
//! A hash of the state after every tick shows where a recomputed run first departs from the recorded one.

mod bytes;
mod file;
mod library;
#[cfg(test)]
mod released_tests;
mod tape;
#[cfg(test)]
mod tests;
mod tick;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::game::{Game, Options, Rules};
use crate::level::Level;
use crate::source::{self, Bundle};
use crate::status::{Difficulty, Ending};
pub use library::list;
pub use tape::{Playhead, Tape};

/// One run of one level.
#[derive(Clone)]
pub struct Replay {
    summary: Summary,
    setup: Setup,
    tape: Tape,
}

/// What a menu shows of a replay.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Summary {
    /// The level's title.
    pub level: String,
    pub difficulty: Difficulty,
    pub ticks: u32,
    pub score: u64,
    pub cleared: bool,
    /// The file's date in seconds since 1970, which only [`list`] fills in. It is not stored, so that equal runs give equal files.
    #[serde(skip)]
    pub recorded_at: u64,
}

#[derive(Clone, Serialize, Deserialize)]
struct Setup {
    bundle: Bundle,
    options: Options,
}

/// Why a replay cannot be played, worded for the player.
#[derive(Debug, thiserror::Error)]
pub enum Fault {
    #[error("this is not a Facetfall replay")]
    NotAReplay,
    #[error("the replay is cut short")]
    Truncated,
    #[error("the replay has been altered or damaged: {0}")]
    Altered(&'static str),
    #[error("the replay has format {0}, from a newer Facetfall; this one reads format {known}", known = file::FORMAT)]
    NewerFormat(u32),
    #[error(
        "the replay follows version {0} of the rules, from a newer Facetfall; this one knows versions 1 to {latest}",
        latest = Rules::LATEST.version()
    )]
    UnknownRules(u32),
    #[error("the replay's level does not run:\n{0}")]
    Level(#[from] source::Error),
    #[error("the run first differs from the replay at tick {0}")]
    Differs(u32),
    #[error("the replay ends at tick {0}")]
    Ended(u32),
    #[error(transparent)]
    Disk(#[from] std::io::Error),
}

#[derive(Debug, thiserror::Error)]
#[error("{}: {fault}", path.display())]
pub struct Error {
    path: PathBuf,
    fault: Fault,
}

impl Error {
    fn in_file<F: Into<Fault>>(path: &Path) -> impl FnOnce(F) -> Self {
        move |fault| Self { path: path.into(), fault: fault.into() }
    }
}

impl Replay {
    /// The run that `tape` has recorded of `game` so far.
    pub fn new(game: &Game, tape: &Tape) -> Self {
        let setup = Setup { bundle: game.level().bundle.without_folders(), options: game.options().clone() };
        Self { summary: Summary::of(game, tape.ticks()), setup, tape: tape.clone() }
    }

    pub fn read(path: &Path) -> Result<Self, Error> {
        file::read(path).map_err(Error::in_file(path))
    }

    pub fn write(&self, path: &Path) -> Result<(), Error> {
        file::write(self, path).map_err(Error::in_file(path))
    }

    pub fn summary(&self) -> &Summary {
        &self.summary
    }

    /// What a game needs to play it from the start.
    pub fn start(&self) -> Result<(Arc<Level>, Options, Playhead), Fault> {
        let level = Level::load_stored(self.setup.bundle.clone())?;
        Ok((Arc::new(level), self.setup.options.clone(), self.tape.play()))
    }

    /// Recomputes the run without a GPU, and gives the game as it ends.
    pub fn verify(&self) -> Result<Game, Fault> {
        let (level, options, mut playhead) = self.start()?;
        let mut game = Game::without_cosmetics(level, options)?;
        for _ in 0..self.summary.ticks {
            let tick = playhead.advance()?;
            game.tick(tick.controls, &tick.report)?;
            tick.check_hash(game.hash())?;
        }
        if Summary::of(&game, self.summary.ticks) != self.summary {
            return Err(Fault::Altered("its summary is not the run's"));
        }
        Ok(game)
    }
}

impl Summary {
    const TITLE_CHARACTERS: usize = 80;

    fn of(game: &Game, ticks: u32) -> Self {
        Self {
            level: game.level().name.chars().take(Self::TITLE_CHARACTERS).collect(),
            difficulty: game.options().difficulty,
            ticks,
            score: game.carried().score,
            cleared: matches!(game.ending(), Some(Ending::Cleared(_))),
            recorded_at: 0,
        }
    }
}

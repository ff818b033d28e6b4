//! The game in a window.
//!
//! `window` owns the event loop, the window, its surface and the graphics device. `director` holds the rest of
//! the game's state and needs no window, so its tests run without one.

mod autosave;
mod catalogue;
mod director;
mod inspector;
mod pacing;
mod playback;
mod profile;
mod request;
mod run;
mod screens;
mod settings;
mod title;
mod watch;
mod window;

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Instant;

use glam::UVec2;

pub use run::Script;
pub use watch::{is_placeholder, open_to_watch};
pub use window::{FrameStats, open};

use crate::game::Options;
use crate::level::Level;
use crate::render::Quality;
use crate::replay::{self, Replay};
use crate::session::{self, Session};
use crate::{crash, gpu, source};

/// What the window opens on.
pub enum Launch {
    Title,
    /// `watch` is the level's path, if it is to be reloaded on every save.
    Play {
        level: Arc<Level>,
        options: Options,
        script: Script,
        watch: Option<PathBuf>,
    },
    Replay(Box<Replay>),
}

pub struct Setup {
    pub gpu: gpu::Choice,
    /// The window's size in pixels. It overrides the player's fullscreen setting.
    pub size: Option<UVec2>,
    /// Overrides the player's quality preset.
    pub quality: Option<Quality>,
    /// Whether to log the adapter, each screen and the state of the run.
    pub verbose: bool,
    /// When the command began, from which the time to the first frame is measured.
    pub started: Instant,
}

/// The last run and the frame times, returned when the window has closed.
pub struct Finish {
    pub session: Session,
    pub frames: Option<FrameStats>,
    /// What closed the window, if it was not asked to close. The run has been saved either way.
    pub error: Option<Error>,
}

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("no window could be opened: {0}\n{NO_DISPLAY}")]
    Window(String),
    #[error("{} is built in, so there is no file to watch; `facetfall new FILE` writes a level to edit", .0.display())]
    NothingToWatch(PathBuf),
    #[error("the level's files cannot be watched: {0}")]
    Watch(std::io::Error),
    #[error(transparent)]
    Gpu(#[from] gpu::Error),
    #[error(transparent)]
    Level(#[from] source::Error),
    #[error(transparent)]
    Session(#[from] session::Error),
    #[error(transparent)]
    Replay(#[from] replay::Error),
    #[error(transparent)]
    Panic(#[from] crash::Panic),
}

const NO_DISPLAY: &str = if cfg!(target_os = "linux") {
    "Start Facetfall from a desktop session, where DISPLAY or WAYLAND_DISPLAY is set. On X11 it needs \
     libxkbcommon-x11 (Debian, Ubuntu: sudo apt install libxkbcommon-x11-0).\n\
     With no screen, put `xvfb-run` before the command, or use `facetfall simulate` or `facetfall screenshot`."
} else {
    "Start Facetfall from a desktop session. With no screen, use `facetfall simulate` or `facetfall screenshot`."
};

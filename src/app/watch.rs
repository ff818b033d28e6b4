//! Notices when a level's files change, for `play --watch`.
//!
//! A thread opens the level again and again, just as loading does, and compares the text. The system's own
//! notifications follow a folder and not its path, so they stop when a folder or a link is replaced, as in a
//! switch of branches, and network drives give none. A level is small enough to read ten times a second.

use std::convert::Infallible;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use super::Error;
use crate::game::{Game, Options};
use crate::level::{self, Level};
use crate::source::{self, Bundle};

/// The time between readings. A change counts once two readings agree, so that half a save is not loaded.
const INTERVAL: Duration = Duration::from_millis(100);
/// The thread rests at least this many times as long as a reading took, so that a huge level cannot hog a core.
const REST_RATIO: u32 = 10;

/// A level's text as it was at one moment, or the reason why it could not be read.
type Reading = Result<Bundle, source::Error>;

pub struct Watcher {
    changes: Receiver<Reading>,
    /// Dropping this ends the thread.
    _alive: Sender<Infallible>,
}

impl Watcher {
    /// Watches a path or a level's name for any difference from `loaded`.
    pub fn new(level: &Path, loaded: &Bundle) -> Result<Self, Error> {
        let (path, mut reported) = (file_to_watch(level)?, Ok(loaded.clone()));
        let (sender, changes) = mpsc::channel();
        let (alive, dropped) = mpsc::channel();
        let watch = move || {
            let (mut previous, mut rest) = (reported.clone(), INTERVAL);
            while dropped.recv_timeout(rest) == Err(RecvTimeoutError::Timeout) {
                let started = Instant::now();
                let reading = Bundle::open(&path);
                if agree(&reading, &previous) && !agree(&reading, &reported) {
                    reported = reading.clone();
                    sender.send(previous).ok();
                }
                (previous, rest) = (reading, INTERVAL.max(started.elapsed() * REST_RATIO));
            }
        };
        std::thread::Builder::new().name("watch".into()).spawn(watch).map_err(Error::Watch)?;
        Ok(Self { changes, _alive: alive })
    }

    /// The level's newest text, if that has changed since the last call.
    pub fn change(&self) -> Option<Reading> {
        self.changes.try_iter().last()
    }
}

fn agree(one: &Reading, other: &Reading) -> bool {
    one.as_ref().map_err(ToString::to_string) == other.as_ref().map_err(ToString::to_string)
}

/// The path is made absolute because the working folder may itself be replaced. Links are left in it, so that
/// pointing one elsewhere is a change too.
fn file_to_watch(level: &Path) -> Result<PathBuf, Error> {
    match Bundle::find_on_disk(level).filter(|path| path.is_file()) {
        Some(path) => std::path::absolute(path).map_err(Error::Watch),
        None => {
            Err(Bundle::open(level).map_or_else(Error::Level, |_| Error::NothingToWatch(level.to_owned())))
        }
    }
}

/// The level that a watching window opens on, and the error if that is only a placeholder.
///
/// In place of a broken level it gives an empty one with the bookmark to start from. A `Watcher` finds at once that the
/// file differs from it, and so the window shows the errors and waits for a save.
pub fn open_to_watch(level: &Path, options: &Options) -> Result<(Arc<Level>, Option<source::Error>), Error> {
    let from = options.from.as_deref();
    // A level that loads may still overstep a limit on the way to the bookmark.
    let start = |level: Arc<Level>| {
        if from.is_some_and(|name| level.find_bookmark(name).is_ok()) {
            Game::without_cosmetics(level.clone(), options.clone())?;
        }
        Ok(level)
    };
    let error = match Level::open(file_to_watch(level)?).and_then(start) {
        Ok(level) => return Ok((level, None)),
        Err(error) => error,
    };
    let bookmark = from.map(|name| format!("Bookmark({name:?}),")).unwrap_or_default();
    let text = format!("(version: 1, timeline: [{bookmark} Wait({})])", level::limits::SECONDS);
    Ok((Arc::new(Level::load(Bundle::from_text(&text))?), Some(error)))
}

/// Whether a watched level is the placeholder that `open_to_watch` gave.
pub fn is_placeholder(level: &Level) -> bool {
    level.bundle.path(level.bundle.root()).is_none()
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    struct Project {
        folder: tempfile::TempDir,
        watcher: Watcher,
    }

    fn write(path: PathBuf, text: &str) {
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    /// Writes a level whose include is two folders down, with `mark` as a comment in that include.
    fn write_level(folder: &Path, mark: &str) {
        write(folder.join("parts/deep/a.ron"), &format!("(version: 1) // {mark}"));
        write(folder.join("level.ron"), r#"(version: 1, include: ["parts/deep/a.ron"])"#);
    }

    impl Project {
        fn new() -> Self {
            let folder = tempfile::tempdir().unwrap();
            write_level(&folder.path().join("mine"), "first");
            let level = folder.path().join("mine/level.ron");
            Self { watcher: Watcher::new(&level, &Bundle::open(&level).unwrap()).unwrap(), folder }
        }

        fn path(&self, path: &str) -> PathBuf {
            self.folder.path().join(path)
        }

        /// Waits for a change after which the level's text, or else its errors, hold `wanted`.
        #[track_caller]
        fn wait_for(&self, wanted: &str) {
            let shown = |reading: Reading| match reading.and_then(Level::load) {
                Ok(Level { bundle, .. }) => bundle.files().map(|file| bundle.text(file)).collect(),
                Err(error) => error.to_string(),
            };
            while !shown(self.watcher.changes.recv_timeout(Duration::from_secs(120)).unwrap())
                .contains(wanted)
            {}
        }
    }

    #[test]
    fn saves_count_after_a_folder_is_deleted_and_made_again() {
        let project = Project::new();
        for (deleted, error) in [("mine/parts", "cannot find"), ("mine", "no file")] {
            fs::remove_dir_all(project.path(deleted)).unwrap();
            project.wait_for(error);
            for mark in ["// restored", "// saved again"] {
                write_level(&project.path("mine"), mark);
                project.wait_for(mark);
            }
        }
    }

    #[test]
    fn saves_count_after_a_folder_is_swapped_by_renaming() {
        let project = Project::new();
        write_level(&project.path("new"), "swapped in");
        fs::rename(project.path("mine"), project.path("old")).unwrap();
        fs::rename(project.path("new"), project.path("mine")).unwrap();
        project.wait_for("swapped in");
        write_level(&project.path("mine"), "saved again");
        project.wait_for("saved again");
    }

    #[test]
    fn a_change_counts_though_the_size_and_the_time_are_kept() {
        let project = Project::new();
        let path = project.path("mine/parts/deep/a.ron");
        let modified = path.metadata().unwrap().modified().unwrap();
        write(path.clone(), "(version: 1) // FIRST");
        fs::File::options().write(true).open(path).unwrap().set_modified(modified).unwrap();
        project.wait_for("// FIRST");
    }

    #[test]
    fn a_new_file_counts_if_it_takes_a_shipped_ones_place() {
        let project = Project::new();
        write(project.path("mine/level.ron"), r#"(version: 1, include: ["shared/living.ron"]) // with seas"#);
        project.wait_for("with seas");
        write(project.path("mine/shared/living.ron"), "(version: 1) // my own seas");
        project.wait_for("my own seas");
    }

    #[cfg(unix)]
    #[test]
    fn a_link_counts_when_it_is_pointed_elsewhere() {
        let project = Project::new();
        fs::remove_dir_all(project.path("mine")).unwrap();
        for target in ["checkout one", "checkout two"] {
            write_level(&project.path(target), target);
            std::os::unix::fs::symlink(target, project.path("link")).unwrap();
            fs::rename(project.path("link"), project.path("mine")).unwrap();
            project.wait_for(target);
        }
    }
}

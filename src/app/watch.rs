//! Notices when a level's files are saved.
//!
//! Editors often save by writing a new file and renaming it over the old, which ends a watch on the file
//! itself. So the folders are watched, and their events are filtered by path.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use notify_debouncer_full::notify::{self, RecommendedWatcher, RecursiveMode};
use notify_debouncer_full::{DebounceEventResult, Debouncer, RecommendedCache, new_debouncer};

/// Long enough for an editor to finish writing.
const SETTLE: Duration = Duration::from_millis(100);

pub struct Watcher {
    debouncer: Debouncer<RecommendedWatcher, RecommendedCache>,
    events: Receiver<DebounceEventResult>,
    files: BTreeSet<PathBuf>,
}

impl Watcher {
    pub fn new(files: Vec<PathBuf>) -> Result<Self, notify::Error> {
        let (sender, events) = mpsc::channel();
        let mut watcher =
            Self { debouncer: new_debouncer(SETTLE, None, sender)?, events, files: BTreeSet::new() };
        watcher.add(files)?;
        Ok(watcher)
    }

    /// Takes absolute paths, of files that need not exist. Those in folders that do not exist are left out.
    pub fn add(&mut self, files: Vec<PathBuf>) -> Result<(), notify::Error> {
        for file in &files {
            if let Some(folder) =
                file.parent().filter(|folder| Path::is_dir(folder) && !self.files.contains(file))
            {
                self.debouncer.watch(folder, RecursiveMode::NonRecursive)?;
                self.files.insert(file.clone());
            }
        }
        Ok(())
    }

    /// Whether any has changed since the last call.
    pub fn changed(&self) -> bool {
        let events: Vec<_> = self.events.try_iter().flatten().flatten().collect();
        // Reloading reads the files, which must not count as a change.
        let mut writes = events.iter().filter(|event| !event.kind.is_access());
        writes.any(|event| event.need_rescan() || event.paths.iter().any(|path| self.files.contains(path)))
    }
}

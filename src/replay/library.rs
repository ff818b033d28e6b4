//! The player's folder of replays.

use std::cmp::Reverse;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::{Error, Replay, Summary, file};

/// Automatic replays beyond this many are deleted, oldest first. A renamed one is never deleted.
pub const AUTOMATIC_KEPT: usize = 30;

impl Replay {
    /// Writes it under an automatic name, and prunes the oldest of those.
    pub fn keep(&self, folder: &Path) -> Result<PathBuf, Error> {
        fs::create_dir_all(folder).map_err(Error::in_file(folder))?;
        let mut automatic: Vec<_> = files(folder).filter_map(|path| Some((serial(&path)?, path))).collect();
        automatic.sort();
        // Numbers and not dates, so that a clock set back cannot make the newest look oldest.
        let next = automatic.last().map_or(1, |(serial, _)| serial.saturating_add(1));
        // The process id keeps two running copies from choosing one name.
        let path = folder.join(format!("auto-{next:05}-{}.replay", std::process::id()));
        self.write(&path)?;
        for (_, old) in automatic.iter().rev().skip(AUTOMATIC_KEPT - 1) {
            // One that cannot be deleted now is tried again next time.
            fs::remove_file(old).ok();
        }
        Ok(path)
    }
}

/// The replays in a folder, newest first. Other files are passed over.
pub fn list(folder: &Path) -> Vec<(PathBuf, Summary)> {
    let described = |path: PathBuf| {
        let age = path.metadata().ok()?.modified().ok()?.duration_since(SystemTime::UNIX_EPOCH);
        let recorded_at = age.map_or(0, |age| age.as_secs());
        let summary = Summary { recorded_at, ..file::read_summary(&path).ok()? };
        Some((path, summary))
    };
    let mut replays: Vec<_> = files(folder).filter_map(described).collect();
    replays.sort_by_key(|(path, summary)| Reverse((summary.recorded_at, serial(path))));
    replays
}

/// Leaves out hidden files, such as the remains of a write that was killed.
fn files(folder: &Path) -> impl Iterator<Item = PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let visible = entries.filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    visible.map(|entry| entry.path()).filter(|path| path.is_file())
}

fn serial(path: &Path) -> Option<u64> {
    let name = path.file_name()?.to_str()?.strip_prefix("auto-")?.strip_suffix(".replay")?;
    let (serial, process) = name.split_once('-')?;
    process.parse::<u32>().ok().and(serial.parse().ok())
}

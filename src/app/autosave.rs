//! Keeps a run's score and replay through a fault that no code can catch, such as a crash inside a driver or a
//! power cut.
//!
//! Each running game has a folder, `running/PID` among the player's data, with a live copy of its log and a
//! recent snapshot of whatever is not saved yet. It keeps the log locked, and removes the folder as it exits.
//! A folder whose log is not locked was therefore left by a crash, and the next start recovers it.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::thread::{self, JoinHandle};

use super::director::Director;
use super::profile::{PendingScore, Profile};
use crate::crash;
use crate::field::TICKS_PER_SECOND;
use crate::replay::Replay;
use crate::save::{Folder, Folders, write_atomically};

const RUNNING: &str = "running";
const LOG: &str = "log.txt";
const REPLAY: &str = "run.replay";
const SCORE: &str = "score.ron";
/// The most play that such a fault can lose.
const INTERVAL_TICKS: u32 = 5 * TICKS_PER_SECOND;

pub struct Autosave {
    folder: PathBuf,
    stored: Stamp,
    /// Snapshots are compressed and written on another thread, so that no frame waits for the disk.
    writer: Option<JoinHandle<()>>,
}

/// A new snapshot is due whenever this changes.
#[derive(Default, PartialEq)]
struct Stamp {
    /// The count of whole intervals played, if there is a replay to save.
    interval: Option<u32>,
    has_score: bool,
    in_menu: bool,
}

impl Autosave {
    pub fn begin(folders: &Folders) -> io::Result<Self> {
        let folder = folders.path(Folder::Data).join(RUNNING).join(std::process::id().to_string());
        fs::create_dir_all(&folder)?;
        let log = File::options().create(true).write(true).truncate(false).open(folder.join(LOG))?;
        log.try_lock()?;
        crash::set_live_copy(Some(log));
        Ok(Self { folder, stored: Stamp::default(), writer: None })
    }

    /// Starts to write a snapshot if one is due and the last is finished.
    pub fn update(&mut self, director: &Director) {
        let (session, score) = (&director.run.session, director.pending_score());
        let stamp = Stamp {
            interval: director.has_replay_to_save().then(|| session.ticks() / INTERVAL_TICKS),
            has_score: score.is_some(),
            in_menu: director.screens.top().is_some(),
        };
        if stamp != self.stored && self.writer.as_ref().is_none_or(JoinHandle::is_finished) {
            let (folder, replay, score) =
                (self.folder.clone(), stamp.interval.map(|_| session.replay()), score.cloned());
            let write = move || store(&folder, replay, score).unwrap_or_else(crash::record);
            self.writer = thread::Builder::new().name("autosave".into()).spawn(write).ok();
            self.stored = stamp;
        }
    }
}

impl Drop for Autosave {
    fn drop(&mut self) {
        self.writer.take().map(JoinHandle::join);
        // A panic that unwinds this far has not saved the run, so the snapshot stays for the next start.
        if !thread::panicking() {
            crash::set_live_copy(None);
            remove(&self.folder);
        }
    }
}

fn store(
    folder: &Path,
    replay: Option<Replay>,
    score: Option<PendingScore>,
) -> Result<(), Box<dyn std::error::Error>> {
    match score {
        Some(score) => write_atomically(&folder.join(SCORE), ron::to_string(&score)?.as_bytes())?,
        None => _ = fs::remove_file(folder.join(SCORE)),
    }
    match replay {
        Some(replay) => replay.write(&folder.join(REPLAY))?,
        None => _ = fs::remove_file(folder.join(REPLAY)),
    }
    Ok(())
}

/// Removes one game's folder, and `running` too if that leaves it empty.
fn remove(folder: &Path) {
    fs::remove_dir_all(folder).ok();
    folder.parent().map(fs::remove_dir);
}

/// Saves what crashed games have left behind. If there was one, returns a notice for the player.
pub fn recover(profile: &mut Profile) -> Option<String> {
    let folders = profile.store.folders().path(Folder::Data).join(RUNNING).read_dir().ok()?;
    folders.flatten().filter_map(|entry| recover_folder(&entry.path(), profile)).last()
}

fn recover_folder(folder: &Path, profile: &mut Profile) -> Option<String> {
    let lock = File::open(folder.join(LOG)).ok().filter(|log| log.try_lock().is_ok())?;
    // An empty log belongs to a game that is starting and has not taken the lock yet.
    let log = io::read_to_string(&lock).ok().filter(|log| !log.is_empty())?;
    let folders = profile.store.folders().clone();
    let log =
        crash::write_log(&folders.path(Folder::Data), &format!("{log}The process ended without warning.\n"))
            .ok()?;

    let mut saved = false;
    if let Ok(replay) = Replay::read(&folder.join(REPLAY)) {
        // If the replay cannot be saved now, the folder stays for the next start.
        replay.keep(&folders.path(Folder::Replays)).ok()?;
        saved = true;
    }
    if let Some(score) =
        fs::read_to_string(folder.join(SCORE)).ok().and_then(|text| ron::from_str(&text).ok())
    {
        saved |= profile.add_score(&score).is_some();
    }
    drop(lock);
    remove(folder);
    let run = if saved { " Your run was saved." } else { "" };
    Some(format!(
        "Facetfall did not close properly last time.{run}\nIf it crashed, add this log to a bug report: {}",
        log.display()
    ))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::save::{Board, Marks};
    use crate::status::Difficulty;

    #[test]
    fn a_snapshot_is_recovered_once_and_only_after_its_game_has_gone() {
        let home = tempfile::tempdir().unwrap();
        let (folder, load) = (home.path().join("running/7"), || Profile::load(Folders::under(home.path())));
        let score = PendingScore {
            board: Board::Siege,
            difficulty: Difficulty::Hard,
            score: 4200,
            marks: Marks::default(),
        };
        fs::create_dir_all(&folder).unwrap();
        fs::write(folder.join(LOG), "opened an abacus\n").unwrap();
        store(&folder, None, Some(score)).unwrap();

        let running = File::open(folder.join(LOG)).unwrap();
        running.lock().unwrap();
        assert_eq!(recover(&mut load()), None);
        running.unlock().unwrap();
        drop(running);
        assert!(recover(&mut load()).unwrap().contains("Your run was saved"));
        assert_eq!(recover(&mut load()), None);

        let scores = Vec::from_iter(
            load().scores.table(&Board::Siege, Difficulty::Hard).iter().map(|entry| entry.score),
        );
        assert_eq!(scores, [4200]);
        assert!(fs::read_to_string(home.path().join("crash.log")).unwrap().starts_with("opened an abacus"));
    }
}

//! What the game keeps between runs: settings, scores and progress, as versioned RON in the platform's folders.
//!
//! Nothing here fails. Whatever goes wrong, the game carries on with what it has in memory and the player gets
//! a [`Notice`]. `docs/files.md` gives the recovery rules.

mod disk;
mod folders;
mod migrate;
mod progress;
mod scores;
#[cfg(test)]
mod tests;

use std::fmt;
use std::path::PathBuf;

use serde::Serialize;

use disk::Stored;
pub use disk::write_atomically;
pub use folders::{Folder, Folders};
pub use migrate::Layout;
pub use progress::Progress;
pub use scores::{Board, Entry, Marks, Scores};

/// A value that is kept in a file of its own.
pub trait Document: Layout + Serialize + Default {
    const FILE: &'static str;
    const FOLDER: Folder;

    /// Rejects senseless values, naming the field. A file that fails is treated as corrupt.
    fn check(&self) -> Result<(), String> {
        Ok(())
    }

    /// Merges in what another running copy has stored. By default the last copy to save wins.
    fn merge(&mut self, _stored: Self) {}
}

/// Loads and saves documents, and gathers what the player should be told.
pub struct Store {
    folders: Folders,
    notices: Vec<Notice>,
    notices_taken: usize,
}

impl Store {
    pub fn new(folders: Folders) -> Self {
        Self { folders, notices: Vec::new(), notices_taken: 0 }
    }

    pub fn folders(&self) -> &Folders {
        &self.folders
    }

    /// Returns the stored document, or the default if there is none that can be used.
    pub fn load<T: Document>(&mut self) -> T {
        let path = self.path::<T>();
        let stored = match disk::read(&path) {
            // Only moving a file needs the lock, so valid files still load from a read-only disk.
            Ok(Stored::Corrupt(_)) => disk::lock(&path).and_then(|_lock| self.read_or_set_aside()),
            stored => stored,
        };
        match stored {
            Ok(Stored::Valid(document)) => return document,
            Ok(Stored::Newer) => self.notify(Notice::Newer { path }),
            Ok(Stored::Missing | Stored::Corrupt(_)) => {}
            Err(error) => self.notify(Notice::NotLoaded { path, cause: error.to_string() }),
        }
        T::default()
    }

    /// Merges what is on disk into `document` and writes the result. After a failure `document` still holds
    /// everything, so the next save that succeeds makes up for it.
    pub fn save<T: Document>(&mut self, document: &mut T) {
        if let Err(error) = self.merge_and_write(document) {
            self.notify(Notice::NotSaved { path: self.path::<T>(), cause: error.to_string() });
        }
    }

    /// Returns the notices that are new since the last call. The same notice is given only once.
    pub fn take_notices(&mut self) -> Vec<Notice> {
        let taken = std::mem::replace(&mut self.notices_taken, self.notices.len());
        self.notices[taken..].to_vec()
    }

    fn merge_and_write<T: Document>(&mut self, document: &mut T) -> std::io::Result<()> {
        let path = self.path::<T>();
        let _lock = disk::lock(&path)?;
        match self.read_or_set_aside()? {
            Stored::Valid(stored) => document.merge(stored),
            Stored::Missing | Stored::Corrupt(_) => {}
            Stored::Newer => {
                self.notify(Notice::Newer { path });
                return Ok(());
            }
        }
        disk::write(&path, document)
    }

    /// Reads the file, and moves it aside if it is corrupt. The caller must hold the lock.
    fn read_or_set_aside<T: Document>(&mut self) -> std::io::Result<Stored<T>> {
        let path = self.path::<T>();
        let stored = disk::read(&path)?;
        if let Stored::Corrupt(cause) = &stored {
            let kept_as = disk::set_aside(&path)?;
            self.notify(Notice::SetAside { path, kept_as, cause: cause.clone() });
        }
        Ok(stored)
    }

    fn path<T: Document>(&self) -> PathBuf {
        self.folders.path(T::FOLDER).join(T::FILE)
    }

    fn notify(&mut self, notice: Notice) {
        if !self.notices.contains(&notice) {
            self.notices.push(notice);
        }
    }
}

/// Something the player should know about their files. `Display` words it for them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Notice {
    SetAside { path: PathBuf, kept_as: PathBuf, cause: String },
    Newer { path: PathBuf },
    NotLoaded { path: PathBuf, cause: String },
    NotSaved { path: PathBuf, cause: String },
}

impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::SetAside { path, kept_as, cause } => write!(
                f,
                "{} is damaged ({cause}). It was set aside as {}.",
                path.display(),
                kept_as.file_name().unwrap_or_default().display()
            ),
            Self::Newer { path } => write!(
                f,
                "{} is from a newer Facetfall. It is left alone, so changes last only until you quit.",
                path.display()
            ),
            Self::NotLoaded { path, cause } => write!(f, "Could not load {}: {cause}.", path.display()),
            Self::NotSaved { path, cause } => write!(f, "Could not save {}: {cause}.", path.display()),
        }
    }
}

//! Where the player's files live.

use std::path::{Path, PathBuf};

use directories::ProjectDirs;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Folder {
    /// Holds the settings.
    Config,
    /// Holds the scores and progress.
    Data,
    Replays,
    /// Holds levels that the player wrote or was given.
    Levels,
}

/// Folders are only named here. Whatever writes a file creates its folder.
#[derive(Clone, Debug)]
pub struct Folders {
    config: PathBuf,
    data: PathBuf,
}

impl Folders {
    /// The platform's folders or, for a user with no home, `facetfall-data` in the working folder.
    pub fn for_user() -> Self {
        match ProjectDirs::from("", "", "Facetfall") {
            Some(dirs) => Self { config: dirs.config_dir().into(), data: dirs.data_dir().into() },
            None => Self::under(Path::new("facetfall-data")),
        }
    }

    pub fn under(root: &Path) -> Self {
        Self { config: root.into(), data: root.into() }
    }

    pub fn path(&self, folder: Folder) -> PathBuf {
        match folder {
            Folder::Config => self.config.clone(),
            Folder::Data => self.data.clone(),
            Folder::Replays => self.data.join("replays"),
            Folder::Levels => self.data.join("levels"),
        }
    }
}

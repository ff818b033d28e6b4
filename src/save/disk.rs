//! One document's file: reading, locking and replacing it, and setting it aside when it is corrupt.

use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use atomic_write_file::AtomicWriteFile;
use ron::extensions::Extensions;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::{Document, migrate};

const MAX_BYTES: u64 = 16 << 20;
/// A save holds the lock for milliseconds. A copy that holds it this long is frozen, and must not freeze us.
const LOCK_TIMEOUT: Duration = Duration::from_secs(5);

/// What reading a document's file found.
pub enum Stored<T> {
    Missing,
    Valid(T),
    /// The file is from a later version of the game.
    Newer,
    Corrupt(String),
}

#[derive(Serialize, Deserialize)]
struct Versioned<T> {
    version: u32,
    data: T,
}

/// Reads no more than the version, so it works whatever layout the data has.
#[derive(Deserialize)]
struct VersionOnly {
    version: u32,
}

fn dialect() -> ron::Options {
    ron::Options::default().with_default_extension(
        Extensions::IMPLICIT_SOME | Extensions::UNWRAP_NEWTYPES | Extensions::UNWRAP_VARIANT_NEWTYPES,
    )
}

pub fn read<T: Document>(path: &Path) -> io::Result<Stored<T>> {
    let mut bytes = Vec::new();
    match File::open(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Stored::Missing),
        file => file?.take(MAX_BYTES).read_to_end(&mut bytes)?,
    };
    Ok(parse(&bytes).unwrap_or_else(Stored::Corrupt))
}

fn parse<T: Document>(bytes: &[u8]) -> Result<Stored<T>, String> {
    // Players edit these files, and some editors add a byte-order mark or save as UTF-16.
    let (text, ..) = encoding_rs::UTF_8.decode(bytes);
    let VersionOnly { version } = from_text(&text)?;
    if version > T::VERSION {
        return Ok(Stored::Newer);
    }
    let document: T = migrate::upgrade(version, &text)?;
    document.check()?;
    Ok(Stored::Valid(document))
}

/// The `data` of a file's text.
pub fn parse_data<T: DeserializeOwned>(text: &str) -> Result<T, String> {
    from_text(text).map(|file: Versioned<T>| file.data)
}

fn from_text<T: DeserializeOwned>(text: &str) -> Result<T, String> {
    dialect().from_str(text).map_err(|_| crate::source::explain_failure::<T>(text))
}

/// Writes the document in the latest layout. The caller must hold the lock.
pub fn write<T: Document>(path: &Path, document: &T) -> io::Result<()> {
    let style = ron::ser::PrettyConfig::new().depth_limit(4);
    let text = dialect()
        .to_string_pretty(&Versioned { version: T::VERSION, data: document }, style)
        .map_err(io::Error::other)?;
    write_atomically(path, (text + "\n").as_bytes())
}

/// Whenever the process dies or the disk fills, `path` holds either all of the old bytes or all of the new.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut file = AtomicWriteFile::open(path)?;
    file.write_all(bytes)?;
    file.commit()
}

/// Keeps other running copies from changing `path` until the result is dropped or this process dies.
/// The lock is on a file beside it, because each save replaces the file itself.
pub fn lock(path: &Path) -> io::Result<File> {
    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder)?;
    }
    let file = File::create(path.with_extension("lock"))?;
    let started = Instant::now();
    loop {
        match file.try_lock() {
            Ok(()) => return Ok(file),
            // Some network disks have no locks. Saving without one is better than never saving.
            Err(TryLockError::Error(error)) if error.kind() == ErrorKind::Unsupported => return Ok(file),
            Err(TryLockError::Error(error)) => return Err(error),
            Err(TryLockError::WouldBlock) if started.elapsed() > LOCK_TIMEOUT => {
                return Err(io::Error::other("another running copy of the game is holding it"));
            }
            Err(TryLockError::WouldBlock) => std::thread::sleep(Duration::from_millis(2)),
        }
    }
}

/// Renames a file to the first free `NAME.corrupt-N`. The caller must hold the lock.
pub fn set_aside(path: &Path) -> io::Result<PathBuf> {
    let mut number = 1;
    loop {
        let kept_as = path.with_added_extension(format!("corrupt-{number}"));
        if !kept_as.try_exists()? {
            return fs::rename(path, &kept_as).map(|()| kept_as);
        }
        number += 1;
    }
}

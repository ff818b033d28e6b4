//! One document's file: reading it, locking it, replacing it and moving it out of harm's way.

use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use atomic_write_file::AtomicWriteFile;
use ron::extensions::Extensions;
use serde::{Deserialize, Serialize};

use super::Document;

const MAX_BYTES: u64 = 16 << 20;
/// A save holds the lock for milliseconds. A copy that holds it this long is frozen, and must not freeze us.
const LOCK_PATIENCE: Duration = Duration::from_secs(5);

pub enum Found<T> {
    Nothing,
    Sound(T),
    Newer,
    Corrupt(String),
}

#[derive(Serialize, Deserialize)]
struct Versioned<T> {
    version: u32,
    data: T,
}

/// Reads no more than the version, so it also understands files whose data has a shape from the future.
#[derive(Deserialize)]
struct VersionOnly {
    version: u32,
}

fn dialect() -> ron::Options {
    ron::Options::default().with_default_extension(
        Extensions::IMPLICIT_SOME | Extensions::UNWRAP_NEWTYPES | Extensions::UNWRAP_VARIANT_NEWTYPES,
    )
}

pub fn read<T: Document>(path: &Path) -> io::Result<Found<T>> {
    let mut bytes = Vec::new();
    match File::open(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Found::Nothing),
        file => file?.take(MAX_BYTES).read_to_end(&mut bytes)?,
    };
    Ok(parse(&bytes).unwrap_or_else(Found::Corrupt))
}

fn parse<T: Document>(bytes: &[u8]) -> Result<Found<T>, String> {
    // Players edit these files, and some editors add a byte-order mark or save as UTF-16.
    let (text, ..) = encoding_rs::UTF_8.decode(bytes);
    let VersionOnly { version } = dialect().from_str(&text).map_err(|error| error.to_string())?;
    if version > T::VERSION {
        return Ok(Found::Newer);
    }
    let file: Versioned<T> = dialect().from_str(&text).map_err(|error| error.to_string())?;
    file.data.check()?;
    Ok(Found::Sound(file.data))
}

/// The caller holds the lock.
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
            // Some network disks have no locks. Saving unguarded beats never saving.
            Err(TryLockError::Error(error)) if error.kind() == ErrorKind::Unsupported => return Ok(file),
            Err(TryLockError::Error(error)) => return Err(error),
            Err(TryLockError::WouldBlock) if started.elapsed() > LOCK_PATIENCE => {
                return Err(io::Error::other("another running copy of the game is holding it"));
            }
            Err(TryLockError::WouldBlock) => std::thread::sleep(Duration::from_millis(2)),
        }
    }
}

/// Renames a file to the first free `NAME.corrupt-N`. The caller holds the lock.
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

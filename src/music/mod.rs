//! The formats of songs, instruments and sound effects, and their checks. `docs/music.md` is the reference.
//!
//! Nothing here makes a sound, so a level can hold songs without depending on the mixer. `audio` plays them.

mod arrangement;
mod layer;
mod notation;
mod shipped;
mod song;
mod sounds;
#[cfg(test)]
pub mod tests;

use std::fmt::Display;
use std::ops::RangeInclusive;

pub use arrangement::{Arrangement, Channel, FilterSweep, Part};
pub use layer::{Decay, Filter, InstrumentsFile, Layer, MAX_UNISON, Waveform};
pub use notation::{Chord, NoteEvent, STEPS_PER_BAR, Velocity};
pub use shipped::{shipped_song, shipped_songs, shipped_sounds};
pub use song::Song;
pub use sounds::{MenuSound, SoundEffect, SoundId, SoundsFile};

use crate::source::{self, Error, Problems, Spanned};

/// The version of all three formats.
const FORMAT_VERSION: u32 = 1;

/// Parses and checks a song file. `name` is what messages call it.
pub fn read_song(name: &str, bytes: &[u8]) -> Result<Song, Error> {
    source::parse_checked(name, bytes, Spanned::<Song>::check).map(|song| song.value)
}

/// Parses and checks a file like `assets/instruments.ron`.
pub fn read_instruments(name: &str, bytes: &[u8]) -> Result<InstrumentsFile, Error> {
    source::parse_checked(name, bytes, InstrumentsFile::check)
}

/// Parses and checks a file like `assets/sounds.ron`.
pub fn read_sounds(name: &str, bytes: &[u8]) -> Result<SoundsFile, Error> {
    source::parse_checked(name, bytes, SoundsFile::check)
}

fn check_version(version: Spanned<u32>, problems: &mut Problems) {
    if *version != FORMAT_VERSION {
        let message = format!("this is in format version {version}, but this game reads {FORMAT_VERSION}");
        problems.error(version.span, message);
    }
}

/// Reports a value outside its range, at the place where it was written.
fn check_range<T: PartialOrd + Display>(
    field: &str,
    Spanned { value, span }: Spanned<T>,
    range: RangeInclusive<T>,
    problems: &mut Problems,
) {
    if let Err(message) = source::within(field, value, range) {
        problems.error(span, message);
    }
}

/// Reports a list or a map with too few or too many entries. `what` is a plural, such as "tracks".
fn check_count(what: &str, count: Spanned<usize>, range: RangeInclusive<usize>, problems: &mut Problems) {
    if !range.contains(&count) {
        let (least, most) = range.into_inner();
        problems
            .error(count.span, format!("there are {count} {what}, but there must be from {least} to {most}"));
    }
}

/// Something worked out from a value, such as its length, at that value's place.
fn derived<T, U>(from: &Spanned<T>, derive: impl FnOnce(&T) -> U) -> Spanned<U> {
    Spanned { value: derive(from), span: from.span }
}

//! A song as its author writes it.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::{Arrangement, FORMAT_VERSION, Layer};
use crate::source::{Name, Problems, Span, Spanned};

/// A piece of music: tracks of notes, and sections that say which tracks play. A bar has sixteen sixteenths.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Song {
    /// The version of the format.
    pub version: Spanned<u32>,
    /// Beats a minute, 40 to 240.
    pub bpm: Spanned<f32>,
    /// The share of a sixteenth by which every second one comes late, up to 0.5.
    pub swing: Spanned<f32>,
    /// The whole song's gain in decibels, -60 to 12.
    pub volume: Spanned<f32>,
    /// Sixteenths between the echo's repeats, 0.5 to 16.
    pub echo: Spanned<f32>,
    /// The size of the reverb, from 0 (a small room) to 1 (a cavern).
    pub room: Spanned<f32>,
    /// The song's own instruments, each of one to six layers. They hide shipped instruments of the same name.
    pub instruments: BTreeMap<Name, Spanned<Vec<Spanned<Layer>>>>,
    /// The tracks by name, 1 to 24 of them.
    pub tracks: Spanned<BTreeMap<Name, Track>>,
    /// The sections by name, 1 to 64 of them.
    pub sections: Spanned<BTreeMap<Name, Section>>,
    /// The sections that play once, in order, as words in one string.
    pub start: Spanned<String>,
    /// The sections that then play for ever, as words in one string. By default the song ends.
    pub repeat: Spanned<String>,
}

/// One instrument, the notes that it plays and its place in the mix.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Track {
    /// One of the song's `instruments`, or a shipped one. Default: the name of the track.
    pub instrument: Option<Name>,
    /// A pattern of up to 32 bars, one symbol a step: `x` strikes, `A` to `G` and `1` to `9` are notes, `*` is
    /// the chord, `-` holds and `.` rests.
    pub notes: Spanned<String>,
    /// Up to 16 more patterns by name, which a section plays as `track.variation`.
    pub variations: Spanned<BTreeMap<Name, Spanned<String>>>,
    /// Sixteenths that each symbol lasts, 1 to 16.
    pub step: Spanned<usize>,
    /// The octave of the notes, 0 to 8. `C` in octave 4 is middle C.
    pub octave: Spanned<i32>,
    /// The gain in decibels, -60 to 12.
    pub volume: Spanned<f32>,
    /// The place in stereo, from -1 (left) to 1.
    pub pan: Spanned<f32>,
    /// The share sent to the echo, 0 to 1.
    pub echo: Spanned<f32>,
    /// The share sent to the reverb, 0 to 1.
    pub reverb: Spanned<f32>,
    /// Whether each note makes the other tracks duck, as a kick does through a side chain.
    pub pumps: bool,
    /// How far this track ducks under one that pumps, from 0 to 1 (silence).
    pub duck: Spanned<f32>,
    /// `(octaves, bars)`: opens the instrument's filters by up to 4 octaves and closes them again, over 0.25 to
    /// 64 bars.
    pub drift: Spanned<(f32, f32)>,
    /// The track plays only while the fight is at least this hectic, 0 to 1.
    pub intensity: Spanned<f32>,
}

/// Some bars of a song. Every list here is a string of words.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Section {
    /// The length in bars, 1 to 64.
    pub bars: Spanned<usize>,
    /// One chord a bar, such as `"Am F C G7"`, repeated as needed.
    pub chords: Spanned<String>,
    /// The parts that play: `track`, `track.variation`, or `track.rest` for silence.
    pub play: Spanned<String>,
    /// Parts for the first bar only, in place of what those tracks would play.
    pub first: Spanned<String>,
    /// Parts for the last bar only, in place of what those tracks would play.
    pub last: Spanned<String>,
    /// Tracks that rise by 22 dB through the section.
    pub swell: Spanned<String>,
    /// Tracks whose low-pass filter opens from 310 Hz through the section.
    pub open: Spanned<String>,
    /// Tracks whose low-pass filter closes to 310 Hz through the section.
    pub close: Spanned<String>,
}

impl Spanned<Song> {
    /// Reports every mistake that it can find.
    pub fn check(&self, problems: &mut Problems) {
        Arrangement::compile(self, self.span, problems);
    }
}

impl Song {
    /// The form that the sequencer plays, or `None` if the song does not pass its check.
    pub fn arrangement(&self) -> Option<Arrangement> {
        let mut problems = Problems::default();
        let arrangement = Arrangement::compile(self, Span::default(), &mut problems);
        problems.is_empty().then_some(arrangement)
    }

    /// Cuts the song down to one section, repeated.
    pub fn keep_section(&mut self, name: &str) -> Result<(), String> {
        require("section", name, &self.sections)?;
        (self.start, self.repeat) = ("".into(), name.into());
        Ok(())
    }

    /// Silences every track but one.
    pub fn keep_track(&mut self, name: &str) -> Result<(), String> {
        require("track", name, &self.tracks)?;
        for (_, track) in self.tracks.value.iter_mut().filter(|(other, _)| other.value != name) {
            let patterns = track.variations.value.values_mut().chain([&mut track.notes]);
            patterns.for_each(|pattern| pattern.value.clear());
        }
        Ok(())
    }
}

fn require<T>(kind: &str, name: &str, among: &BTreeMap<Name, T>) -> Result<(), String> {
    if among.contains_key(name) {
        return Ok(());
    }
    let known: Vec<_> = among.keys().map(|key| key.as_str()).collect();
    Err(format!("there is no {kind} `{name}` among [{}]", known.join(", ")))
}

impl Default for Song {
    fn default() -> Self {
        Self {
            version: FORMAT_VERSION.into(),
            bpm: 135.0.into(),
            swing: 0.0.into(),
            volume: 0.0.into(),
            echo: 3.0.into(),
            room: 0.6.into(),
            instruments: BTreeMap::new(),
            tracks: BTreeMap::new().into(),
            sections: BTreeMap::new().into(),
            start: "".into(),
            repeat: "".into(),
        }
    }
}

impl Default for Track {
    fn default() -> Self {
        Self {
            instrument: None,
            notes: "".into(),
            variations: BTreeMap::new().into(),
            step: 1.into(),
            octave: 4.into(),
            volume: 0.0.into(),
            pan: 0.0.into(),
            echo: 0.0.into(),
            reverb: 0.0.into(),
            pumps: false,
            duck: 0.0.into(),
            drift: (0.0, 8.0).into(),
            intensity: 0.0.into(),
        }
    }
}

impl Default for Section {
    fn default() -> Self {
        Self {
            bars: 8.into(),
            chords: "Am".into(),
            play: "".into(),
            first: "".into(),
            last: "".into(),
            swell: "".into(),
            open: "".into(),
            close: "".into(),
        }
    }
}

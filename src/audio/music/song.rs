//! A song as its author writes it. `docs/music.md` explains each field.

use std::collections::BTreeMap;

use serde::Deserialize;

use crate::audio::patch::Layer;

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Song {
    pub(super) version: u32,
    pub(super) bpm: f32,
    /// The share of a sixteenth by which every second one comes late.
    pub(super) swing: f32,
    /// Decibels.
    pub(super) volume: f32,
    /// Sixteenths between the echo's repeats.
    pub(super) echo: f32,
    /// The size of the reverb, 0 to 1.
    pub(super) room: f32,
    pub(super) instruments: BTreeMap<String, Vec<Layer>>,
    pub(super) tracks: BTreeMap<String, Track>,
    pub(super) sections: BTreeMap<String, Section>,
    /// The sections played once.
    pub(super) start: String,
    /// The sections then played for ever.
    pub(super) repeat: String,
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Track {
    /// The track's own name if left out.
    pub instrument: Option<String>,
    pub notes: String,
    pub variations: BTreeMap<String, String>,
    /// Sixteenths that each symbol lasts.
    pub step: usize,
    pub octave: i32,
    /// Decibels.
    pub volume: f32,
    pub pan: f32,
    pub echo: f32,
    pub reverb: f32,
    /// Each note of this track makes the others duck.
    pub pumps: bool,
    /// How far it ducks, 0 to 1.
    pub duck: f32,
    /// Opens the instrument's filters by this many octaves and closes them again, over this many bars.
    pub drift: (f32, f32),
    /// It plays only while the fight is at least this intense.
    pub intensity: f32,
}

/// Every list here is a string of words.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Section {
    pub bars: usize,
    /// One for each bar, repeated as needed.
    pub chords: String,
    /// `track` or `track.variation`.
    pub play: String,
    /// Played in the first or the last bar only, in place of what those tracks would play.
    pub first: String,
    pub last: String,
    /// Tracks that grow louder through the section.
    pub swell: String,
    /// Tracks whose low-pass filter opens or closes through the section.
    pub open: String,
    pub close: String,
}

impl Default for Song {
    fn default() -> Self {
        let (instruments, tracks, sections, start, repeat) = Default::default();
        let (version, bpm, swing, volume, echo, room) = (1, 135.0, 0.0, 0.0, 3.0, 0.6);
        Self { version, bpm, swing, volume, echo, room, instruments, tracks, sections, start, repeat }
    }
}

impl Default for Track {
    fn default() -> Self {
        Self {
            instrument: None,
            notes: String::new(),
            variations: BTreeMap::new(),
            step: 1,
            octave: 4,
            volume: 0.0,
            pan: 0.0,
            echo: 0.0,
            reverb: 0.0,
            pumps: false,
            duck: 0.0,
            drift: (0.0, 8.0),
            intensity: 0.0,
        }
    }
}

impl Default for Section {
    fn default() -> Self {
        let (play, first, last, swell, open, close) = Default::default();
        Self { bars: 8, chords: "Am".into(), play, first, last, swell, open, close }
    }
}

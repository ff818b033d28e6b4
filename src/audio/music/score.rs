//! A song with its names resolved, its notation parsed and its numbers checked. Patterns are not unrolled, so
//! this costs in proportion to the song's text, however long it plays.

use std::collections::BTreeMap;

use super::notation::{Chord, Pattern, STEPS_PER_BAR};
use super::shipped::shipped_instruments;
use super::song::{Section, Song, Track};
use crate::audio::patch::{Layer, check_layers};
use crate::source::within;

const MAX_TRACKS: f32 = 24.0;
const MAX_MINUTES: f32 = 15.0;
/// An index at which no channel has a pattern.
const REST: usize = usize::MAX;

pub struct Score {
    pub channels: Vec<Channel>,
    pub passages: Vec<Passage>,
    /// Indices into `passages`.
    pub order: Vec<usize>,
    /// Where in `order` to go on after its end; its length if the song stops there.
    pub repeat_from: usize,
}

pub struct Channel {
    pub track: Track,
    pub layers: Vec<Layer>,
    /// The track's `notes`, then its variations.
    pub patterns: Vec<Pattern>,
}

pub struct Passage {
    pub steps: usize,
    pub chords: Vec<Chord>,
    /// One for each channel.
    pub parts: Vec<Part>,
}

/// What one channel does in one passage. The numbers index its patterns.
#[derive(Clone, Copy, Default)]
pub struct Part {
    pub play: Option<usize>,
    pub first: Option<usize>,
    pub last: Option<usize>,
    pub swells: bool,
    pub sweep: Option<Sweep>,
}

#[derive(Clone, Copy)]
pub enum Sweep {
    Open,
    Close,
}

impl Score {
    pub fn new(song: &Song) -> Result<Self, String> {
        check_numbers(song)?;
        for (name, layers) in &song.instruments {
            check_layers(layers).map_err(inside("instrument", name))?;
        }
        let channels = (song.tracks.iter())
            .map(|(name, track)| Channel::new(song, name, track).map_err(inside("track", name)))
            .collect::<Result<_, _>>()?;
        let passages: Vec<_> = (song.sections.iter())
            .map(|(name, section)| Passage::new(song, section).map_err(inside("section", name)))
            .collect::<Result<_, _>>()?;
        let order: Vec<_> = (song.start.split_whitespace().chain(song.repeat.split_whitespace()))
            .map(|name| find("section", name, &song.sections).map(|(index, _)| index))
            .collect::<Result<_, _>>()?;
        let score = Self { channels, passages, order, repeat_from: song.start.split_whitespace().count() };
        if score.order.is_empty() || score.steps() as f32 / 4.0 / song.bpm > MAX_MINUTES {
            return Err(format!(
                "`start` and `repeat` together must last from one bar to {MAX_MINUTES} minutes"
            ));
        }
        Ok(score)
    }

    /// Sixteenths from the start to the end of the first repeat.
    pub fn steps(&self) -> usize {
        self.order.iter().map(|&passage| self.passages[passage].steps).sum()
    }
}

fn check_numbers(song: &Song) -> Result<(), String> {
    if song.version != 1 {
        return Err(format!("this game reads songs of `version` 1, not {}", song.version));
    }
    within("bpm", song.bpm, 40.0..=240.0)?;
    within("swing", song.swing, 0.0..=0.5)?;
    within("volume", song.volume, -60.0..=12.0)?;
    within("echo", song.echo, 0.5..=16.0)?;
    within("room", song.room, 0.0..=1.0)?;
    within("tracks", song.tracks.len() as f32, 1.0..=MAX_TRACKS)?;
    within("sections", song.sections.len() as f32, 1.0..=64.0)
}

impl Channel {
    fn new(song: &Song, name: &str, track: &Track) -> Result<Self, String> {
        within("step", track.step as f32, 1.0..=STEPS_PER_BAR as f32)?;
        within("octave", track.octave as f32, 0.0..=8.0)?;
        within("volume", track.volume, -60.0..=12.0)?;
        within("pan", track.pan, -1.0..=1.0)?;
        within("drift: octaves", track.drift.0, 0.0..=4.0)?;
        within("drift: bars", track.drift.1, 0.25..=64.0)?;
        within("variations", track.variations.len() as f32, 0.0..=16.0)?;
        let Track { echo, reverb, duck, intensity, .. } = *track;
        for (field, share) in [("echo", echo), ("reverb", reverb), ("duck", duck), ("intensity", intensity)] {
            within(field, share, 0.0..=1.0)?;
        }

        let instrument = track.instrument.as_deref().unwrap_or(name);
        let layers = match song.instruments.get(instrument) {
            Some(layers) => layers,
            None => find("instrument", instrument, shipped_instruments()?)?.1,
        };
        let mut patterns = vec![Pattern::parse(&track.notes, track.step).map_err(inside("its", "notes"))?];
        for (name, notes) in &track.variations {
            patterns.push(Pattern::parse(notes, track.step).map_err(inside("variation", name))?);
        }
        Ok(Self { track: track.clone(), layers: layers.clone(), patterns })
    }
}

impl Passage {
    fn new(song: &Song, section: &Section) -> Result<Self, String> {
        within("bars", section.bars as f32, 1.0..=64.0)?;
        let chords: Vec<_> = section.chords.split_whitespace().map(Chord::parse).collect::<Result<_, _>>()?;
        within("chords", chords.len() as f32, 1.0..=64.0)?;

        let mut parts = vec![Part::default(); song.tracks.len()];
        let mut each = |words: &str, set: fn(&mut Part, usize)| {
            words.split_whitespace().try_for_each(|word| {
                find_pattern(song, word).map(|(channel, pattern)| set(&mut parts[channel], pattern))
            })
        };
        each(&section.play, |part, pattern| part.play = Some(pattern))?;
        each(&section.first, |part, pattern| part.first = Some(pattern))?;
        each(&section.last, |part, pattern| part.last = Some(pattern))?;
        each(&section.swell, |part, _| part.swells = true)?;
        each(&section.open, |part, _| part.sweep = Some(Sweep::Open))?;
        each(&section.close, |part, _| part.sweep = Some(Sweep::Close))?;
        Ok(Self { steps: section.bars * STEPS_PER_BAR, chords, parts })
    }
}

/// The channel and the pattern meant by `track`, `track.variation` or the silent `track.rest`.
fn find_pattern(song: &Song, word: &str) -> Result<(usize, usize), String> {
    let (name, variation) = word.split_once('.').map_or((word, None), |(name, rest)| (name, Some(rest)));
    let (channel, track) = find("track", name, &song.tracks)?;
    let pattern = match variation {
        None => 0,
        Some("rest") => REST,
        Some(variation) => {
            1 + find("variation", variation, &track.variations).map_err(inside("track", name))?.0
        }
    };
    Ok((channel, pattern))
}

pub fn find<'a, T>(kind: &str, name: &str, among: &'a BTreeMap<String, T>) -> Result<(usize, &'a T), String> {
    let found = among.iter().enumerate().find(|(_, (key, _))| *key == name);
    found.map(|(index, (_, value))| (index, value)).ok_or_else(|| {
        let known: Vec<_> = among.keys().map(String::as_str).collect();
        format!("there is no {kind} `{name}` among [{}]", known.join(", "))
    })
}

fn inside(kind: &str, name: &str) -> impl Fn(String) -> String {
    move |cause| format!("{kind} `{name}`: {cause}")
}

//! A song with its names resolved, its notation parsed and its numbers checked. Patterns are not unrolled, so
//! compiling costs in proportion to the song's text, however long it plays.

use std::collections::BTreeMap;
use std::ops::Range;

use super::layer::{Layer, check_layers};
use super::notation::{Chord, NotePattern, STEPS_PER_BAR};
use super::shipped::shipped_instruments;
use super::song::{Section, Song, Track};
use super::{check_count, check_range, check_version, derived};
use crate::source::{Name, Problems, Span, Spanned};

const MAX_TRACKS: usize = 24;
const MAX_SECTIONS: usize = 64;
const MAX_BARS: usize = 64;
const MAX_MINUTES: f32 = 15.0;
const MIN_BPM: f32 = 40.0;
/// The pattern index of `track.rest`. No channel has a pattern there.
const REST: usize = usize::MAX;

#[derive(Default)]
pub struct Arrangement {
    /// The length of a sixteenth.
    pub step_seconds: f32,
    // The next four are the song's fields of the same names.
    pub swing: f32,
    pub volume: f32,
    pub echo: f32,
    pub room: f32,
    pub channels: Vec<Channel>,
    pub sections: Vec<CompiledSection>,
    /// The indices into `sections` of the song's `start`, then of its `repeat`.
    pub order: Vec<usize>,
    /// The index in `order` at which play goes on after the end. It is the length if the song stops there.
    pub repeat_from: usize,
}

/// A track with its instrument looked up and its patterns parsed.
pub struct Channel {
    pub track: Track,
    pub layers: Vec<Layer>,
    /// The track's `notes`, then its variations.
    pub patterns: Vec<NotePattern>,
}

pub struct CompiledSection {
    /// The length in sixteenths.
    pub steps: usize,
    pub chords: Vec<Chord>,
    /// One for each channel.
    pub parts: Vec<Part>,
}

/// What one channel does in one section. The numbers are indices into the channel's patterns.
#[derive(Clone, Copy, Default)]
pub struct Part {
    pub play: Option<usize>,
    pub first: Option<usize>,
    pub last: Option<usize>,
    pub swells: bool,
    pub sweep: Option<FilterSweep>,
}

#[derive(Clone, Copy)]
pub enum FilterSweep {
    Open,
    Close,
}

impl Arrangement {
    /// The result is fit to play only if no problem was added. A field that is wrongly left out is reported at
    /// `whole`, the song's own place.
    pub(super) fn compile(song: &Song, whole: Span, problems: &mut Problems) -> Self {
        check_numbers(song, whole, problems);
        song.instruments.values().for_each(|layers| check_layers(layers, problems));
        // Compiling takes time in proportion to the product of these counts, so a huge song stops here.
        if !(1..=MAX_TRACKS).contains(&song.tracks.len())
            || !(1..=MAX_SECTIONS).contains(&song.sections.len())
        {
            return Self::default();
        }
        let channels =
            song.tracks.iter().map(|(name, track)| Channel::new(song, name, track, problems)).collect();
        let sections =
            song.sections.values().map(|section| CompiledSection::new(song, section, problems)).collect();
        let names = words(&song.start).chain(words(&song.repeat));
        let order =
            names.filter_map(|name| Some(find("section", &name, &song.sections, problems)?.0)).collect();
        let arrangement = Self {
            step_seconds: 15.0 / *song.bpm,
            swing: *song.swing,
            volume: *song.volume,
            echo: *song.echo,
            room: *song.room,
            channels,
            sections,
            order,
            repeat_from: words(&song.start).count(),
        };
        let too_long = *song.bpm >= MIN_BPM && arrangement.steps() as f32 / 4.0 / *song.bpm > MAX_MINUTES;
        if too_long || words(&song.start).chain(words(&song.repeat)).next().is_none() {
            let message =
                format!("`start` and `repeat` together must last from one bar to {MAX_MINUTES} minutes");
            problems.error(first_written([song.repeat.span, song.start.span, whole]), message);
        }
        arrangement
    }

    /// Sixteenths from the start to the end of the first repeat.
    pub fn steps(&self) -> usize {
        self.order.iter().map(|&section| self.sections[section].steps).sum()
    }

    pub fn repeats(&self) -> bool {
        self.repeat_from < self.order.len()
    }
}

fn check_numbers(song: &Song, whole: Span, problems: &mut Problems) {
    check_version(song.version, problems);
    check_range("bpm", song.bpm, MIN_BPM..=240.0, problems);
    check_range("swing", song.swing, 0.0..=0.5, problems);
    check_range("volume", song.volume, -60.0..=12.0, problems);
    check_range("echo", song.echo, 0.5..=16.0, problems);
    check_range("room", song.room, 0.0..=1.0, problems);
    let count = |value, span| Spanned { value, span: first_written([span, whole]) };
    check_count("tracks", count(song.tracks.len(), song.tracks.span), 1..=MAX_TRACKS, problems);
    check_count("sections", count(song.sections.len(), song.sections.span), 1..=MAX_SECTIONS, problems);
}

impl Channel {
    fn new(song: &Song, name: &Name, track: &Track, problems: &mut Problems) -> Self {
        check_range("step", track.step, 1..=STEPS_PER_BAR, problems);
        check_range("octave", track.octave, 0..=8, problems);
        check_range("volume", track.volume, -60.0..=12.0, problems);
        check_range("pan", track.pan, -1.0..=1.0, problems);
        check_range("drift: octaves", derived(&track.drift, |drift| drift.0), 0.0..=4.0, problems);
        check_range("drift: bars", derived(&track.drift, |drift| drift.1), 0.25..=64.0, problems);
        check_count("variations", derived(&track.variations, BTreeMap::len), 0..=16, problems);
        let Track { echo, reverb, duck, intensity, .. } = *track;
        for (field, share) in [("echo", echo), ("reverb", reverb), ("duck", duck), ("intensity", intensity)] {
            check_range(field, share, 0.0..=1.0, problems);
        }

        let layers = find_instrument(song, track.instrument.as_ref().unwrap_or(name), problems);
        let step_is_valid = (1..=STEPS_PER_BAR).contains(&*track.step);
        let texts = [&track.notes].into_iter().chain(track.variations.values()).filter(|_| step_is_valid);
        let patterns = texts.map(|text| {
            NotePattern::parse(text, *track.step).unwrap_or_else(|(bytes, message)| {
                problems.error(text.span_of(bytes), message);
                NotePattern::default()
            })
        });
        Self { track: track.clone(), layers, patterns: patterns.collect() }
    }
}

impl CompiledSection {
    fn new(song: &Song, section: &Section, problems: &mut Problems) -> Self {
        check_range("bars", section.bars, 1..=MAX_BARS, problems);
        check_count(
            "chords",
            derived(&section.chords, |text| text.split_whitespace().count()),
            1..=64,
            problems,
        );
        let chords = words(&section.chords)
            .filter_map(|name| Chord::parse(&name).map_err(|message| problems.error(name.span, message)).ok())
            .collect();

        let mut parts = vec![Part::default(); song.tracks.len()];
        let mut each = |list: &Name, set: fn(&mut Part, usize)| {
            for (channel, pattern) in
                word_ranges(list).filter_map(|word| find_part(song, list, word, problems))
            {
                set(&mut parts[channel], pattern);
            }
        };
        each(&section.play, |part, pattern| part.play = Some(pattern));
        each(&section.first, |part, pattern| part.first = Some(pattern));
        each(&section.last, |part, pattern| part.last = Some(pattern));
        each(&section.swell, |part, _| part.swells = true);
        each(&section.open, |part, _| part.sweep = Some(FilterSweep::Open));
        each(&section.close, |part, _| part.sweep = Some(FilterSweep::Close));
        Self { steps: section.bars.value.min(MAX_BARS) * STEPS_PER_BAR, chords, parts }
    }
}

/// The layers of the song's own instrument of this name, or else of the shipped one.
fn find_instrument(song: &Song, name: &Name, problems: &mut Problems) -> Vec<Layer> {
    let shipped = shipped_instruments().map(|file| &file.instruments);
    match (song.instruments.get(name).or_else(|| shipped.ok()?.get(name)), shipped) {
        (Some(layers), _) => return layers.iter().map(|layer| layer.value).collect(),
        (None, Ok(shipped)) => {
            problems.unknown("instrument", name, song.instruments.keys().chain(shipped.keys()))
        }
        (None, Err(error)) => {
            problems.error(name.span, format!("the shipped instruments do not load:\n{error}"))
        }
    }
    Vec::new()
}

/// The channel and the pattern that a word of a list means: `track`, `track.variation` or `track.rest`.
fn find_part(
    song: &Song,
    list: &Name,
    word: Range<usize>,
    problems: &mut Problems,
) -> Option<(usize, usize)> {
    let dot = list[word.clone()].find('.').map(|offset| word.start + offset);
    let (channel, track) =
        find("track", &slice(list, word.start..dot.unwrap_or(word.end)), &song.tracks, problems)?;
    let pattern = match dot.map(|dot| slice(list, dot + 1..word.end)) {
        None => 0,
        Some(variation) if variation.value == "rest" => REST,
        Some(variation) => 1 + find("variation", &variation, &track.variations, problems)?.0,
    };
    Some((channel, pattern))
}

/// A definition and its index in the map's order.
fn find<'a, T>(
    kind: &str,
    name: &Name,
    among: &'a BTreeMap<Name, T>,
    problems: &mut Problems,
) -> Option<(usize, &'a T)> {
    let found = among.iter().enumerate().find(|(_, (key, _))| *key == name);
    if found.is_none() {
        problems.unknown(kind, name, among.keys());
    }
    found.map(|(index, (_, value))| (index, value))
}

/// The words of a string, each with its own place.
fn words(list: &Name) -> impl Iterator<Item = Name> {
    word_ranges(list).map(|word| slice(list, word))
}

fn word_ranges(text: &str) -> impl Iterator<Item = Range<usize>> {
    text.split_whitespace().map(|word| {
        let start = word.as_ptr().addr() - text.as_ptr().addr();
        start..start + word.len()
    })
}

fn slice(text: &Name, bytes: Range<usize>) -> Name {
    Name { value: text[bytes.clone()].to_owned(), span: text.span_of(bytes) }
}

fn first_written(spans: impl IntoIterator<Item = Span>) -> Span {
    spans.into_iter().find(|span| *span != Span::default()).unwrap_or_default()
}

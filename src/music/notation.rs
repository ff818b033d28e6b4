//! The two small notations inside a song: chord names, and patterns with one symbol a step.

use std::ops::Range;

pub const STEPS_PER_BAR: usize = 16;
const MAX_PATTERN_BARS: usize = 32;

/// Each kind of chord: its suffix, its third, fifth and seventh in semitones above the root, and the fourth note
/// that `*` plays, if any.
const QUALITIES: [(&str, [i32; 3], Option<i32>); 11] = [
    ("", [4, 7, 10], None),
    ("m", [3, 7, 10], None),
    ("7", [4, 7, 10], Some(10)),
    ("m7", [3, 7, 10], Some(10)),
    ("maj7", [4, 7, 11], Some(11)),
    ("add9", [4, 7, 11], Some(14)),
    ("madd9", [3, 7, 10], Some(14)),
    ("sus2", [2, 7, 10], None),
    ("sus4", [5, 7, 10], None),
    ("dim", [3, 6, 9], None),
    ("aug", [4, 8, 10], None),
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Chord {
    root: i32,
    tones: [i32; 3],
    extension: Option<i32>,
}

impl Chord {
    pub fn parse(name: &str) -> Result<Self, String> {
        let mut symbols = name.chars();
        let letter = symbols.next().and_then(letter);
        let (shift, quality) = match symbols.clone().next() {
            Some('#') => (1, &symbols.as_str()[1..]),
            Some('b') => (-1, &symbols.as_str()[1..]),
            _ => (0, symbols.as_str()),
        };
        match (letter, QUALITIES.iter().find(|(suffix, ..)| *suffix == quality)) {
            (Some(letter), Some(&(_, tones, extension))) => {
                Ok(Self { root: fold(letter + shift), tones, extension })
            }
            _ => {
                let examples = QUALITIES.map(|(suffix, ..)| format!("C{suffix}")).join(" ");
                Err(format!("`{name}` is not a chord; these are: {examples}"))
            }
        }
    }

    fn degree(self, degree: u8) -> i32 {
        let [third, fifth, seventh] = self.tones;
        let sixth = if third == 3 { 8 } else { 9 };
        self.root + [0, 2, third, 5, fifth, sixth, seventh, 12, 14][usize::from(degree) - 1]
    }
}

/// Moves a pitch into the octave that starts on the E below C, so that chords change by small steps.
fn fold(semitones: i32) -> i32 {
    (semitones + 8).rem_euclid(12) - 8
}

fn letter(symbol: char) -> Option<i32> {
    "C D EF G A B".find(symbol).filter(|_| symbol != ' ').map(|semitones| semitones as i32)
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Pitch {
    /// Semitones above C.
    Letter(i32),
    /// 1 to 9, counted from the root of the bar's chord.
    Degree(u8),
    WholeChord,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Velocity {
    Soft,
    Plain,
    Accent,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct NoteEvent {
    pitch: Pitch,
    /// Semitones added by the marks after it.
    shift: i32,
    /// Its length in sixteenths.
    pub steps: usize,
    pub velocity: Velocity,
    pub slides: bool,
}

impl NoteEvent {
    /// Semitones above the C of the track's octave.
    pub fn semitones(self, chord: Chord) -> impl Iterator<Item = i32> {
        let notes = match self.pitch {
            Pitch::Letter(semitones) => [Some(semitones), None, None, None],
            Pitch::Degree(degree) => [Some(chord.degree(degree)), None, None, None],
            Pitch::WholeChord => [Some(0), Some(chord.tones[0]), Some(chord.tones[1]), chord.extension]
                .map(|tone| Some(fold(chord.root + tone?))),
        };
        notes.into_iter().flatten().map(move |semitones| semitones + self.shift)
    }

    fn new(symbol: char, steps: usize) -> Option<Self> {
        let (pitch, velocity) = match symbol {
            'o' => (Pitch::Degree(1), Velocity::Soft),
            'x' => (Pitch::Degree(1), Velocity::Plain),
            'X' => (Pitch::Degree(1), Velocity::Accent),
            '*' => (Pitch::WholeChord, Velocity::Plain),
            '1'..='9' => (Pitch::Degree(symbol as u8 - b'0'), Velocity::Plain),
            _ => (Pitch::Letter(letter(symbol)?), Velocity::Plain),
        };
        Some(Self { pitch, shift: 0, steps, velocity, slides: false })
    }

    fn mark(&mut self, symbol: char) -> Option<()> {
        match symbol {
            '#' => self.shift += 1,
            'b' => self.shift -= 1,
            '\'' => self.shift += 12,
            ',' => self.shift -= 12,
            '!' => self.velocity = Velocity::Accent,
            '?' => self.velocity = Velocity::Soft,
            '~' => self.slides = true,
            _ => return None,
        }
        (self.shift.abs() <= 48).then_some(())
    }
}

/// The note, if any, that starts on each sixteenth. A pattern repeats, and an empty one is silent.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct NotePattern(Vec<Option<NoteEvent>>);

impl NotePattern {
    /// Each symbol lasts `step` sixteenths. If there are bar lines, each bar's length is checked. A mistake is
    /// given as its bytes in the text and a message.
    pub fn parse(text: &str, step: usize) -> Result<Self, (Range<usize>, String)> {
        let mut pattern = Self::default();
        let mut sounding = None;
        let mut bar_offset = 0;
        for (number, bar) in (1..).zip(text.split('|')) {
            let start = pattern.0.len();
            for (offset, symbol) in bar.char_indices().filter(|(_, symbol)| !symbol.is_whitespace()) {
                let bytes = bar_offset + offset..bar_offset + offset + symbol.len_utf8();
                if pattern.push(symbol, step, &mut sounding).is_none() {
                    return Err((bytes, explain(symbol, sounding.is_some())));
                }
                if pattern.0.len() > MAX_PATTERN_BARS * STEPS_PER_BAR {
                    return Err((bytes, format!("a pattern may be at most {MAX_PATTERN_BARS} bars")));
                }
            }
            let length = pattern.0.len() - start;
            if text.contains('|') && length != STEPS_PER_BAR {
                let message = format!("bar {number} lasts {length} sixteenths, not {STEPS_PER_BAR}");
                return Err((bar_offset..bar_offset + bar.len(), message));
            }
            bar_offset += bar.len() + 1;
        }
        Ok(pattern)
    }

    pub fn at(&self, step: usize) -> Option<NoteEvent> {
        self.0[step.checked_rem(self.0.len())?]
    }

    /// `sounding` is the step of the note that a hold or a mark would apply to.
    fn push(&mut self, symbol: char, step: usize, sounding: &mut Option<usize>) -> Option<()> {
        let start = self.0.len();
        if let Some(note) = NoteEvent::new(symbol, step) {
            self.0.push(Some(note));
            *sounding = Some(start);
        } else if symbol == '.' {
            *sounding = None;
        } else {
            let note = self.0[(*sounding)?].as_mut()?;
            if symbol != '-' {
                return note.mark(symbol);
            }
            note.steps += step;
        }
        self.0.resize(start + step, None);
        Some(())
    }
}

/// Says why a pattern refused a symbol.
fn explain(symbol: char, follows_note: bool) -> String {
    if !"-#b',!?~".contains(symbol) {
        format!(
            "`{symbol}` is not a note, a rest or a mark; notes are `A` to `G`, `1` to `9`, `o`, `x`, `X` and `*`"
        )
    } else if follows_note {
        format!("`{symbol}` moves this note by more than four octaves")
    } else {
        format!("`{symbol}` must follow a note")
    }
}

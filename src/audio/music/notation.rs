//! The two small notations inside a song: chord names, and patterns with one symbol a step.

pub const STEPS_PER_BAR: usize = 16;
const MAX_PATTERN_STEPS: usize = 32 * STEPS_PER_BAR;

/// Semitones above the root: third, fifth, seventh, and any fourth note that the whole chord sounds.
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
    colour: Option<i32>,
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
            (Some(letter), Some(&(_, tones, colour))) => {
                Ok(Self { root: fold(letter + shift), tones, colour })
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

/// Into the octave from the E below C, so that one chord moves to the next by small steps.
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
pub enum Force {
    Soft,
    Plain,
    Accent,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hit {
    pitch: Pitch,
    shift: i32,
    pub steps: usize,
    pub force: Force,
    pub slides: bool,
}

impl Hit {
    /// Semitones above the C of the track's octave.
    pub fn semitones(self, chord: Chord) -> impl Iterator<Item = i32> {
        let notes = match self.pitch {
            Pitch::Letter(semitones) => [Some(semitones), None, None, None],
            Pitch::Degree(degree) => [Some(chord.degree(degree)), None, None, None],
            Pitch::WholeChord => [Some(0), Some(chord.tones[0]), Some(chord.tones[1]), chord.colour]
                .map(|tone| Some(fold(chord.root + tone?))),
        };
        notes.into_iter().flatten().map(move |semitones| semitones + self.shift)
    }

    fn new(symbol: char, steps: usize) -> Option<Self> {
        let (pitch, force) = match symbol {
            'o' => (Pitch::Degree(1), Force::Soft),
            'x' => (Pitch::Degree(1), Force::Plain),
            'X' => (Pitch::Degree(1), Force::Accent),
            '*' => (Pitch::WholeChord, Force::Plain),
            '1'..='9' => (Pitch::Degree(symbol as u8 - b'0'), Force::Plain),
            _ => (Pitch::Letter(letter(symbol)?), Force::Plain),
        };
        Some(Self { pitch, shift: 0, steps, force, slides: false })
    }

    fn mark(&mut self, symbol: char) -> Option<()> {
        match symbol {
            '#' => self.shift += 1,
            'b' => self.shift -= 1,
            '\'' => self.shift += 12,
            ',' => self.shift -= 12,
            '!' => self.force = Force::Accent,
            '?' => self.force = Force::Soft,
            '~' => self.slides = true,
            _ => return None,
        }
        (self.shift.abs() <= 48).then_some(())
    }
}

/// What starts on each sixteenth. It repeats, and an empty one is silent.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Pattern(Vec<Option<Hit>>);

impl Pattern {
    /// Each symbol lasts `step` sixteenths. If there are bar lines, they are checked.
    pub fn parse(text: &str, step: usize) -> Result<Self, String> {
        let mut pattern = Self::default();
        let mut sounding = None;
        for (number, bar) in (1..).zip(text.split('|')) {
            let start = pattern.0.len();
            for symbol in bar.chars().filter(|symbol| !symbol.is_whitespace()) {
                pattern
                    .push(symbol, step, &mut sounding)
                    .ok_or_else(|| format!("bar {number}: `{symbol}` makes no sense here"))?;
                if pattern.0.len() > MAX_PATTERN_STEPS {
                    return Err(format!(
                        "a pattern may be at most {} bars",
                        MAX_PATTERN_STEPS / STEPS_PER_BAR
                    ));
                }
            }
            let length = pattern.0.len() - start;
            if text.contains('|') && length != STEPS_PER_BAR {
                return Err(format!("bar {number} lasts {length} sixteenths, not {STEPS_PER_BAR}"));
            }
        }
        Ok(pattern)
    }

    pub fn at(&self, step: usize) -> Option<Hit> {
        self.0[step.checked_rem(self.0.len())?]
    }

    /// `sounding` is the step of the note that a hold or a mark would apply to.
    fn push(&mut self, symbol: char, step: usize, sounding: &mut Option<usize>) -> Option<()> {
        let start = self.0.len();
        if let Some(hit) = Hit::new(symbol, step) {
            self.0.push(Some(hit));
            *sounding = Some(start);
        } else if symbol == '.' {
            *sounding = None;
        } else {
            let hit = self.0[(*sounding)?].as_mut()?;
            if symbol != '-' {
                return hit.mark(symbol);
            }
            hit.steps += step;
        }
        self.0.resize(start + step, None);
        Some(())
    }
}

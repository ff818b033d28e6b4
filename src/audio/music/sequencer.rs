//! Steps through a score and mixes its tracks, a block at a time. A repeat is only a jump in the score: notes,
//! echo and reverb ring on across it, so there is no seam to hear.

use super::notation::STEPS_PER_BAR;
use super::score::Score;
use super::song::Song;
use super::strip::{Moment, Strip};
use crate::audio::synth::{BLOCK, BLOCK_SECONDS, Block, Echo, Reverb};
use crate::audio::{SAMPLE_RATE, amplitude};

/// Leaves room for a dozen tracks at their default volume.
const HEADROOM_DECIBELS: f32 = -10.0;
/// Sixteenths that ducked tracks take to come back after a kick.
const PUMP_STEPS: f32 = 3.0;
const ROOM_DUCK: f32 = 0.5;
/// How long a song that ends is left to ring and fade.
const TAIL_SECONDS: f32 = 2.0;

pub struct Sequencer {
    pub intensity: f32,
    score: Score,
    strips: Vec<Strip>,
    echo: Echo,
    reverb: Reverb,
    gain: f32,
    step_seconds: f32,
    swing: f32,
    /// The next sixteenth to play: its section's place in the order, its place in that, and in the whole.
    place: usize,
    step: usize,
    steps_played: usize,
    until_step: f32,
    since_pump: f32,
    room_gain: f32,
    /// Falls from 1 to 0 once the score has ended.
    tail: f32,
}

impl Sequencer {
    pub fn new(song: &Song, intensity: f32) -> Result<Self, String> {
        let score = Score::new(song)?;
        let step_seconds = 15.0 / song.bpm;
        Ok(Self {
            intensity,
            strips: score.channels.iter().map(|channel| Strip::new(channel, intensity)).collect(),
            score,
            echo: Echo::new(song.echo * step_seconds),
            reverb: Reverb::new(song.room),
            gain: amplitude(song.volume + HEADROOM_DECIBELS),
            step_seconds,
            swing: song.swing,
            place: 0,
            step: 0,
            steps_played: 0,
            until_step: 0.0,
            since_pump: f32::INFINITY,
            room_gain: 1.0,
            tail: 1.0,
        })
    }

    /// The time to the end of the first repeat, or to silence.
    pub fn seconds(&self) -> f32 {
        let tail = if self.score.repeat_from == self.score.order.len() { TAIL_SECONDS } else { 0.0 };
        self.score.steps() as f32 * self.step_seconds + tail
    }

    pub fn finished(&self) -> bool {
        self.tail == 0.0
    }

    pub fn render(&mut self, seconds: f32) -> Vec<kira::Frame> {
        let blocks = (seconds * SAMPLE_RATE as f32) as usize / BLOCK;
        (0..blocks).flat_map(|_| self.next_block().frames()).collect()
    }

    pub fn next_block(&mut self) -> Block {
        let old_tail = self.tail;
        if self.until_step <= 0.0 {
            if self.place < self.score.order.len() {
                self.play_step();
                self.advance();
            } else {
                self.tail = (self.tail - BLOCK_SECONDS / TAIL_SECONDS).max(0.0);
            }
        }
        self.until_step -= BLOCK_SECONDS;
        let mut block = self.mix();
        block.fade(self.gain * old_tail, self.gain * self.tail);
        block
    }

    fn play_step(&mut self) {
        let passage = &self.score.passages[self.score.order[self.place]];
        let bar = self.step / STEPS_PER_BAR;
        let chord = passage.chords[bar % passage.chords.len()];
        let moment = Moment { chord, step: self.steps_played, step_seconds: self.step_seconds };
        for ((channel, strip), part) in self.score.channels.iter().zip(&mut self.strips).zip(&passage.parts) {
            strip.arrange(part, (self.step + 1) as f32 / passage.steps as f32);
            let first = part.first.filter(|_| bar == 0);
            let last = part.last.filter(|_| self.step + STEPS_PER_BAR >= passage.steps);
            let fill = first.or(last).map(|pattern| (pattern, self.step % STEPS_PER_BAR));
            let Some((pattern, step)) = fill.or(part.play.map(|pattern| (pattern, self.step))) else {
                continue;
            };
            if let Some(hit) = channel.patterns.get(pattern).and_then(|pattern| pattern.at(step)) {
                strip.strike(channel, hit, moment);
                if channel.track.pumps {
                    self.since_pump = 0.0;
                }
            }
        }
    }

    fn advance(&mut self) {
        let swing = if self.step.is_multiple_of(2) { self.swing } else { -self.swing };
        self.until_step += self.step_seconds * (1.0 + swing);
        self.steps_played += 1;
        self.step += 1;
        if self.step == self.score.passages[self.score.order[self.place]].steps {
            self.step = 0;
            self.place += 1;
            if self.place == self.score.order.len() {
                self.place = self.score.repeat_from;
            }
        }
    }

    fn mix(&mut self) -> Block {
        let recovered = (self.since_pump / (PUMP_STEPS * self.step_seconds)).min(1.0);
        let pump = 1.0 - recovered * recovered * (3.0 - 2.0 * recovered);
        self.since_pump += BLOCK_SECONDS;

        let [mut mix, mut to_echo, mut to_reverb] = [Block::default(); 3];
        for (channel, strip) in self.score.channels.iter().zip(&mut self.strips) {
            if let Some(block) = strip.play(channel, self.intensity, pump) {
                mix.add(&block, 1.0);
                to_echo.add(&block, channel.track.echo);
                to_reverb.add(&block, channel.track.reverb);
            }
        }
        let mut room = self.echo.run(&to_echo);
        to_reverb.add(&room, 0.3);
        room.add(&self.reverb.run(&to_reverb), 1.0);

        let room_gain = self.room_gain + (1.0 - ROOM_DUCK * pump - self.room_gain) * 0.1;
        room.fade(std::mem::replace(&mut self.room_gain, room_gain), room_gain);
        mix.add(&room, 1.0);
        mix
    }
}

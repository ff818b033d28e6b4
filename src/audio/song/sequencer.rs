//! Steps through an arrangement and mixes its tracks, a block at a time. A repeat is only a jump in the order of
//! sections. Notes, echo and reverb ring on across it, so there is no seam to hear.

use glam::FloatExt;
use kira::info::{Info, MockInfoBuilder};

use super::strip::{ChannelStrip, StepContext};
use crate::audio::synth::{BLOCK, BLOCK_SECONDS, Block, Echo, Reverb};
use crate::audio::{SAMPLE_RATE, amplitude};
use crate::music::{Arrangement, STEPS_PER_BAR};

/// The gain of the whole mix, which leaves room for a dozen tracks at their default volume.
const HEADROOM_DECIBELS: f32 = -10.0;
/// Sixteenths that ducked tracks take to come back after a kick.
const PUMP_STEPS: f32 = 3.0;
/// How far the echo and reverb duck under a kick, 0 to 1.
const ROOM_DUCK: f32 = 0.5;
/// How long a song that ends is left to ring and fade.
const TAIL_SECONDS: f32 = 2.0;

pub struct Sequencer {
    pub intensity: f32,
    arrangement: Arrangement,
    strips: Vec<ChannelStrip>,
    echo: Echo,
    reverb: Reverb,
    gain: f32,
    /// The index of the current section in the arrangement's order.
    order_index: usize,
    /// The next sixteenth to play, counted from the start of the section.
    step: usize,
    steps_played: usize,
    /// Seconds until the next sixteenth.
    until_step: f32,
    /// Seconds since the last note of a track that pumps.
    since_pump: f32,
    room_gain: f32,
    /// A gain that falls from 1 to 0 after the last section of a song that ends.
    tail: f32,
}

/// The time to the end of the first repeat, or to silence if the song ends.
pub fn song_seconds(arrangement: &Arrangement) -> f32 {
    arrangement.steps() as f32 * arrangement.step_seconds
        + if arrangement.repeats() { 0.0 } else { TAIL_SECONDS }
}

impl Sequencer {
    pub fn new(arrangement: Arrangement, intensity: f32) -> Self {
        Self {
            intensity,
            strips: arrangement
                .channels
                .iter()
                .map(|channel| ChannelStrip::new(channel, intensity))
                .collect(),
            echo: Echo::new(arrangement.echo * arrangement.step_seconds),
            reverb: Reverb::new(arrangement.room),
            gain: amplitude(arrangement.volume + HEADROOM_DECIBELS),
            arrangement,
            order_index: 0,
            step: 0,
            steps_played: 0,
            until_step: 0.0,
            since_pump: f32::INFINITY,
            room_gain: 1.0,
            tail: 1.0,
        }
    }

    pub fn finished(&self) -> bool {
        self.tail == 0.0
    }

    pub fn render(&mut self, seconds: f32) -> Vec<kira::Frame> {
        let blocks = (seconds * SAMPLE_RATE as f32) as usize / BLOCK;
        let info = MockInfoBuilder::new().build();
        (0..blocks).flat_map(|_| self.next_block(&info).frames()).collect()
    }

    pub fn next_block(&mut self, info: &Info) -> Block {
        let old_tail = self.tail;
        if self.until_step <= 0.0 {
            if self.order_index < self.arrangement.order.len() {
                self.play_step();
                self.advance();
            } else {
                self.tail = (self.tail - BLOCK_SECONDS / TAIL_SECONDS).max(0.0);
            }
        }
        self.until_step -= BLOCK_SECONDS;
        let mut block = self.mix(info);
        block.fade(self.gain * old_tail, self.gain * self.tail);
        block
    }

    /// Passes over some sixteenths in silence.
    #[cfg(test)]
    pub fn skip(&mut self, steps: usize) {
        (0..steps).for_each(|_| self.advance());
        self.until_step = 0.0;
    }

    fn play_step(&mut self) {
        let section = &self.arrangement.sections[self.arrangement.order[self.order_index]];
        let bar = self.step / STEPS_PER_BAR;
        let chord = section.chords[bar % section.chords.len()];
        let context =
            StepContext { chord, step: self.steps_played, step_seconds: self.arrangement.step_seconds };
        for ((channel, strip), part) in
            self.arrangement.channels.iter().zip(&mut self.strips).zip(&section.parts)
        {
            strip.arrange(part, (self.step + 1) as f32 / section.steps as f32);
            let first = part.first.filter(|_| bar == 0);
            let last = part.last.filter(|_| self.step + STEPS_PER_BAR >= section.steps);
            let fill = first.or(last).map(|pattern| (pattern, self.step % STEPS_PER_BAR));
            let Some((pattern, step)) = fill.or(part.play.map(|pattern| (pattern, self.step))) else {
                continue;
            };
            if let Some(note) = channel.patterns.get(pattern).and_then(|pattern| pattern.at(step)) {
                strip.note_on(channel, note, context);
                if channel.track.pumps {
                    self.since_pump = 0.0;
                }
            }
        }
    }

    fn advance(&mut self) {
        let swing =
            if self.step.is_multiple_of(2) { self.arrangement.swing } else { -self.arrangement.swing };
        self.until_step += self.arrangement.step_seconds * (1.0 + swing);
        self.steps_played += 1;
        self.step += 1;
        if self.step == self.arrangement.sections[self.arrangement.order[self.order_index]].steps {
            self.step = 0;
            self.order_index += 1;
            if self.order_index == self.arrangement.order.len() {
                self.order_index = self.arrangement.repeat_from;
            }
        }
    }

    fn mix(&mut self, info: &Info) -> Block {
        let pump = 1.0 - self.since_pump.smoothstep(0.0, PUMP_STEPS * self.arrangement.step_seconds);
        self.since_pump += BLOCK_SECONDS;

        let [mut mix, mut to_echo, mut to_reverb] = [Block::default(); 3];
        for (channel, strip) in self.arrangement.channels.iter().zip(&mut self.strips) {
            if let Some(block) = strip.play(channel, self.intensity, pump) {
                mix.add(&block, 1.0);
                to_echo.add(&block, *channel.track.echo);
                to_reverb.add(&block, *channel.track.reverb);
            }
        }
        let mut room = self.echo.run(&to_echo);
        to_reverb.add(&room, 0.3);
        room.add(&self.reverb.run(&to_reverb, info), 1.0);

        let room_gain = self.room_gain + (1.0 - ROOM_DUCK * pump - self.room_gain) * 0.1;
        room.fade(std::mem::replace(&mut self.room_gain, room_gain), room_gain);
        mix.add(&room, 1.0);
        mix
    }
}

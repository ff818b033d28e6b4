//! A song as a kira sound, synthesised on the audio thread as the device asks for it.

use std::convert::Infallible;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use kira::Frame;
use kira::info::Info;
use kira::sound::{Sound, SoundData};

use super::sequencer::Sequencer;
use crate::audio::SAMPLE_RATE;
use crate::audio::synth::{BLOCK, BLOCK_SECONDS};
use crate::music::Arrangement;

/// A new song is soon at full volume, so that its first beat counts, while the old one fades under it.
const FADE_IN_SECONDS: f32 = 0.03;
const FADE_OUT_SECONDS: f32 = 1.2;
const DUCK_SECONDS: f32 = 0.06;
const DUCK_RECOVERY_PER_SECOND: f32 = 0.5;

/// What a handle asks of its player. Each is the bits of an `f32`, because the audio thread must not take a lock.
struct Shared {
    intensity: AtomicU32,
    /// The lowest gain asked for since the player last looked, or 1.
    duck: AtomicU32,
}

/// Shared a playing song. Dropping it fades the song out.
pub struct SongHandle(Arc<Shared>);

impl SongHandle {
    pub fn set_intensity(&self, intensity: f32) {
        self.0.intensity.store(intensity.to_bits(), Ordering::Relaxed);
    }

    /// Turns the song down to `gain`, 0 to 1, from which it slowly recovers.
    pub fn duck(&self, gain: f32) {
        // Positive floats have the same order as their bits.
        self.0.duck.fetch_min(gain.to_bits(), Ordering::Relaxed);
    }
}

pub struct SongPlayer {
    sequencer: Sequencer,
    shared: Arc<Shared>,
    stopping: bool,
    fade: f32,
    duck: f32,
    wanted_duck: f32,
    block: [Frame; BLOCK],
    frames_used: usize,
    /// The last four frames, which are interpolated to resample to the device's rate.
    recent: [Frame; 4],
    /// How far the next output frame lies between the middle two of `recent`, 0 to 1.
    fraction: f64,
}

impl SongPlayer {
    pub fn new(arrangement: Arrangement, intensity: f32) -> Self {
        Self {
            sequencer: Sequencer::new(arrangement, intensity.max(0.0)),
            shared: Arc::new(Shared { intensity: intensity.to_bits().into(), duck: 1f32.to_bits().into() }),
            stopping: false,
            fade: 0.0,
            duck: 1.0,
            wanted_duck: 1.0,
            block: [Frame::ZERO; BLOCK],
            frames_used: BLOCK,
            recent: [Frame::ZERO; 4],
            fraction: 0.0,
        }
    }

    fn next_frame(&mut self, info: &Info) -> Frame {
        if self.frames_used == BLOCK {
            let old_gain = self.fade * self.duck;
            let seconds = if self.stopping { -FADE_OUT_SECONDS } else { FADE_IN_SECONDS };
            self.fade = (self.fade + BLOCK_SECONDS / seconds).clamp(0.0, 1.0);
            self.wanted_duck = (self.wanted_duck + DUCK_RECOVERY_PER_SECOND * BLOCK_SECONDS).min(1.0);
            self.duck += (self.wanted_duck - self.duck) * BLOCK_SECONDS / DUCK_SECONDS;

            let mut block = self.sequencer.next_block(info);
            block.fade(old_gain, self.fade * self.duck);
            (self.block, self.frames_used) = (block.frames(), 0);
        }
        self.frames_used += 1;
        self.block[self.frames_used - 1]
    }
}

impl SoundData for SongPlayer {
    type Error = Infallible;
    type Handle = SongHandle;

    fn into_sound(self) -> Result<(Box<dyn Sound>, SongHandle), Infallible> {
        let handle = SongHandle(Arc::clone(&self.shared));
        Ok((Box::new(self), handle))
    }
}

impl Sound for SongPlayer {
    fn on_start_processing(&mut self) {
        self.stopping = Arc::strong_count(&self.shared) == 1;
        self.sequencer.intensity = f32::from_bits(self.shared.intensity.load(Ordering::Relaxed)).max(0.0);
        let duck = f32::from_bits(self.shared.duck.swap(1f32.to_bits(), Ordering::Relaxed));
        self.wanted_duck = self.wanted_duck.min(duck);
    }

    fn process(&mut self, out: &mut [Frame], dt: f64, info: &Info) {
        for frame in out {
            self.fraction += dt * f64::from(SAMPLE_RATE);
            while self.fraction >= 1.0 {
                self.fraction -= 1.0;
                let [_, a, b, c] = self.recent;
                self.recent = [a, b, c, self.next_frame(info)];
            }
            let [a, b, c, d] = self.recent;
            *frame = kira::interpolate_frame(a, b, c, d, self.fraction as f32);
        }
    }

    fn finished(&self) -> bool {
        self.sequencer.finished() || (self.stopping && self.fade == 0.0)
    }
}

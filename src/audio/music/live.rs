//! A song as a kira sound, synthesised on the audio thread as the device asks for it.

use std::convert::Infallible;
use std::sync::{Arc, Mutex, PoisonError};

use kira::Frame;
use kira::info::Info;
use kira::sound::{Sound, SoundData};

use super::Song;
use super::sequencer::Sequencer;
use crate::audio::SAMPLE_RATE;
use crate::audio::synth::{BLOCK, BLOCK_SECONDS};

/// A new song is soon at full volume, so that its first beat counts, while the old one fades under it.
const FADE_IN_SECONDS: f32 = 0.03;
const FADE_OUT_SECONDS: f32 = 1.2;
const DUCK_SECONDS: f32 = 0.06;
const DUCK_RECOVERY_PER_SECOND: f32 = 0.5;

struct Requests {
    intensity: f32,
    /// The gain to dip to, or 1.
    duck: f32,
}

/// Steers a playing song. Dropping it fades the song out.
pub struct Remote(Arc<Mutex<Requests>>);

impl Remote {
    pub fn set_intensity(&self, intensity: f32) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).intensity = intensity;
    }

    /// Dips to `gain`, then slowly recovers.
    pub fn duck(&self, gain: f32) {
        let mut requests = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        requests.duck = requests.duck.min(gain);
    }
}

pub struct Live {
    sequencer: Sequencer,
    requests: Arc<Mutex<Requests>>,
    stopping: bool,
    fade: f32,
    duck: f32,
    wanted_duck: f32,
    block: [Frame; BLOCK],
    frames_used: usize,
    /// The last four frames, and how far between the middle two the device is.
    recent: [Frame; 4],
    fraction: f64,
}

impl Live {
    pub fn new(song: &Song, intensity: f32) -> Result<Self, String> {
        Ok(Self {
            sequencer: Sequencer::new(song, intensity.max(0.0))?,
            requests: Arc::new(Mutex::new(Requests { intensity, duck: 1.0 })),
            stopping: false,
            fade: 0.0,
            duck: 1.0,
            wanted_duck: 1.0,
            block: [Frame::ZERO; BLOCK],
            frames_used: BLOCK,
            recent: [Frame::ZERO; 4],
            fraction: 0.0,
        })
    }

    fn next_frame(&mut self) -> Frame {
        if self.frames_used == BLOCK {
            let old_gain = self.fade * self.duck;
            let seconds = if self.stopping { -FADE_OUT_SECONDS } else { FADE_IN_SECONDS };
            self.fade = (self.fade + BLOCK_SECONDS / seconds).clamp(0.0, 1.0);
            self.wanted_duck = (self.wanted_duck + DUCK_RECOVERY_PER_SECOND * BLOCK_SECONDS).min(1.0);
            self.duck += (self.wanted_duck - self.duck) * BLOCK_SECONDS / DUCK_SECONDS;

            let mut block = self.sequencer.next_block();
            block.fade(old_gain, self.fade * self.duck);
            (self.block, self.frames_used) = (block.frames(), 0);
        }
        self.frames_used += 1;
        self.block[self.frames_used - 1]
    }
}

impl SoundData for Live {
    type Error = Infallible;
    type Handle = Remote;

    fn into_sound(self) -> Result<(Box<dyn Sound>, Remote), Infallible> {
        let remote = Remote(Arc::clone(&self.requests));
        Ok((Box::new(self), remote))
    }
}

impl Sound for Live {
    fn on_start_processing(&mut self) {
        self.stopping = Arc::strong_count(&self.requests) == 1;
        // The audio thread must not wait. A request missed now is found a few milliseconds later.
        if let Ok(mut requests) = self.requests.try_lock() {
            self.sequencer.intensity = requests.intensity.max(0.0);
            self.wanted_duck = self.wanted_duck.min(std::mem::replace(&mut requests.duck, 1.0));
        }
    }

    fn process(&mut self, out: &mut [Frame], dt: f64, _: &Info) {
        for frame in out {
            self.fraction += dt * f64::from(SAMPLE_RATE);
            while self.fraction >= 1.0 {
                self.fraction -= 1.0;
                let [_, a, b, c] = self.recent;
                self.recent = [a, b, c, self.next_frame()];
            }
            let [a, b, c, d] = self.recent;
            *frame = kira::interpolate_frame(a, b, c, d, self.fraction as f32);
        }
    }

    fn finished(&self) -> bool {
        self.sequencer.finished() || (self.stopping && self.fade == 0.0)
    }
}

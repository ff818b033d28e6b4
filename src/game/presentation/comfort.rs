//! Holds what a level's cues do to the view within the player's settings.

use std::collections::VecDeque;

use super::framing::Framing;
use crate::field::{self, TICKS_PER_SECOND};
use crate::game::jitter::JitterDetector;
use crate::game::timer::damping;

/// How quickly, each second, each stage of the steady camera closes on the one before: usually, and in jitter.
const FOLLOW_RATE: f32 = 3.3;
const JITTER_FOLLOW_RATE: f32 = 0.5;
/// How many degrees jitter may still move the view at full shake: about as much as the largest explosion does.
const JITTER_DEGREES: f32 = 1.25;
/// After jitter, that bound grows by this factor a tick, until it is too large to bind any move.
const RELEASE: f32 = 1.03;
const UNBOUNDED_DEGREES: f32 = 720.0;
/// With flashes off, a change of scenery takes at least this many seconds.
const GENTLE_SECONDS: f32 = 2.0;
/// More changes of scenery than this in one second are a strobe, at any setting.
const MOST_CHANGES: usize = 4;

/// The player's settings, each from 0 for none to 1 for all that a level asks for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Comfort {
    pub shake: f32,
    pub flash: f32,
}

impl Default for Comfort {
    fn default() -> Self {
        Self { shake: 1.0, flash: 1.0 }
    }
}

/// Splits the camera's motion into a steady part, which is always shown, and the rest, which counts as shake.
/// The steady part is a third-order low-pass filter, so it follows any deliberate move, smoothly and a little late.
pub struct Stabiliser {
    stages: [Framing; 3],
    jitter: JitterDetector<5>,
    /// How many degrees the view may depart from the steady part.
    bound: f32,
    shown: Framing,
}

impl Stabiliser {
    pub fn new(framing: Framing) -> Self {
        Self {
            stages: [framing; 3],
            jitter: JitterDetector::new(framing.to_array()),
            bound: UNBOUNDED_DEGREES,
            shown: framing,
        }
    }

    /// Notes where a cue sends the camera.
    pub fn observe(&mut self, target: Framing, tick: u32) {
        self.jitter.observe(target.to_array(), tick);
        if self.jitter.is_jittering(tick) {
            if self.bound > JITTER_DEGREES {
                self.stages = [self.shown; 3];
            }
            self.bound = JITTER_DEGREES;
        }
    }

    /// Whether a cut would be seen as one, with these settings.
    pub fn allows_cuts(&self, comfort: Comfort) -> bool {
        comfort.shake > 0.0 && self.bound > JITTER_DEGREES
    }

    /// Returns the framing to show in a tick for which the level asks for `wanted`.
    pub fn step(&mut self, wanted: Framing, tick: u32, comfort: Comfort) -> Framing {
        let is_jittering = self.jitter.is_jittering(tick);
        if !is_jittering {
            self.bound = (self.bound * RELEASE).min(UNBOUNDED_DEGREES);
        }
        let share = damping(if is_jittering { JITTER_FOLLOW_RATE } else { FOLLOW_RATE });
        let steady = self.stages.iter_mut().fold(wanted, |input, stage| {
            *stage = stage.mix(&input, share);
            *stage
        });
        let shake = comfort.shake * (self.bound / steady.degrees_to(&wanted)).min(1.0);
        self.shown = if shake < 1.0 { steady.mix(&wanted, shake) } else { wanted };
        self.shown
    }
}

/// Slows changes of the look or the water, which change the colour of the whole view.
#[derive(Default)]
pub struct StrobeGuard {
    /// The ticks of the changes in the last second.
    recent: VecDeque<u32>,
}

impl StrobeGuard {
    /// Notes a change, and returns how many seconds it must take at least. The first tick only sets the scene.
    pub fn least_seconds(&mut self, tick: u32, comfort: Comfort) -> f32 {
        if tick == 0 {
            return 0.0;
        }
        self.recent.retain(|then| tick - then < TICKS_PER_SECOND);
        self.recent.push_back(tick);
        let is_strobe = self.recent.len() > MOST_CHANGES;
        self.recent.pop_front_if(|_| is_strobe);
        GENTLE_SECONDS * if is_strobe { 1.0 } else { 1.0 - comfort.flash }
    }
}

/// Delays changes of something that cannot blend, so that each state is shown for a while.
#[derive(Default)]
pub struct Held<T> {
    pub shown: T,
    wanted: T,
    guard: StrobeGuard,
    held_until: u32,
}

impl<T: Copy + PartialEq> Held<T> {
    pub fn set(&mut self, wanted: T, tick: u32, comfort: Comfort) {
        self.wanted = wanted;
        self.step(tick, comfort);
    }

    pub fn step(&mut self, tick: u32, comfort: Comfort) {
        if self.shown != self.wanted && tick >= self.held_until {
            self.shown = self.wanted;
            self.held_until = tick + field::ticks(self.guard.least_seconds(tick, comfort));
        }
    }
}

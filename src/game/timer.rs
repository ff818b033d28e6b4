//! Things that change over a set number of ticks.

use glam::FloatExt;

use crate::field::{self, TICK_SECONDS};

/// Counts ticks up to a set length.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Timer {
    elapsed: u32,
    length: u32,
}

impl Timer {
    pub fn of(seconds: f32) -> Self {
        Self::of_ticks(field::ticks(seconds))
    }

    pub fn of_ticks(length: u32) -> Self {
        Self { elapsed: 0, length }
    }

    /// Counts one tick and says whether the time is up.
    pub fn step(&mut self) -> bool {
        self.elapsed = self.elapsed.saturating_add(1).min(self.length);
        self.is_up()
    }

    pub fn is_up(&self) -> bool {
        self.elapsed >= self.length
    }

    pub fn elapsed(&self) -> u32 {
        self.elapsed
    }

    pub fn left(&self) -> u32 {
        self.length - self.elapsed
    }

    /// The share of the time that has passed, from 0 to 1.
    pub fn progress(&self) -> f32 {
        if self.is_up() { 1.0 } else { self.elapsed as f32 / self.length as f32 }
    }

    /// The progress, starting and ending gently.
    pub fn eased(&self) -> f32 {
        self.progress().smoothstep(0.0, 1.0)
    }

    /// Whether the last step was the one that reached this share of the whole.
    pub fn just_reached(&self, share: f32) -> bool {
        self.elapsed == (self.length as f32 * share) as u32
    }
}

/// A value on its way from one setting to another.
#[derive(Clone, Debug)]
pub struct Blend<T> {
    pub from: T,
    pub to: T,
    pub timer: Timer,
}

impl<T: Clone> Blend<T> {
    pub fn settled(value: T) -> Self {
        Self { from: value.clone(), to: value, timer: Timer::default() }
    }

    pub fn value(&self, mix: impl Fn(&T, &T, f32) -> T) -> T {
        if self.timer.is_up() { self.to.clone() } else { mix(&self.from, &self.to, self.timer.eased()) }
    }

    /// Starts from its present value towards a new one.
    pub fn retarget(&mut self, to: T, seconds: f32, mix: impl Fn(&T, &T, f32) -> T) {
        *self = Self { from: self.value(mix), to, timer: Timer::of(seconds) };
    }
}

/// Linear interpolation. glam's `lerp` rounds differently, and stored replays depend on this form.
pub fn mix(from: &f32, to: &f32, share: f32) -> f32 {
    from + (to - from) * share
}

/// The share of a gap that closes in one tick, when it closes at `rate` times its size a second.
pub fn damping(rate: f32) -> f32 {
    (rate * TICK_SECONDS).min(1.0)
}

/// Half a sine wave: 0 at either end and 1 in the middle.
pub fn arch(progress: f32) -> f32 {
    libm::sinf(progress.clamp(0.0, 1.0) * std::f32::consts::PI).max(0.0)
}

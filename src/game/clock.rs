//! Things that change over a set number of ticks.

use crate::field::{self, TICK_SECONDS};

/// A stretch of time that is being waited out.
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

    /// From 0 to 1.
    pub fn progress(&self) -> f32 {
        if self.is_up() { 1.0 } else { self.elapsed as f32 / self.length as f32 }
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
        if self.timer.is_up() {
            self.to.clone()
        } else {
            mix(&self.from, &self.to, ease(self.timer.progress()))
        }
    }

    /// Sets off from wherever it is now.
    pub fn aim(&mut self, to: T, seconds: f32, mix: impl Fn(&T, &T, f32) -> T) {
        *self = Self { from: self.value(mix), to, timer: Timer::of(seconds) };
    }
}

pub fn mix(from: &f32, to: &f32, share: f32) -> f32 {
    from + (to - from) * share
}

/// Starts and ends gently.
pub fn ease(progress: f32) -> f32 {
    let t = progress.clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}

/// The share of a gap that closes in one tick, when it closes at `rate` times its size a second.
pub fn closing(rate: f32) -> f32 {
    (rate * TICK_SECONDS).min(1.0)
}

/// Half a sine wave: 0 at either end and 1 in the middle.
pub fn arch(progress: f32) -> f32 {
    libm::sinf(progress.clamp(0.0, 1.0) * std::f32::consts::PI).max(0.0)
}

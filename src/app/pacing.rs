//! Fits the fixed tick to frames of any length.

use crate::field::TICK_SECONDS;

/// A fixed-timestep accumulator. It turns frame time into whole ticks, and keeps the remainder for interpolation.
#[derive(Default)]
pub struct Pacer {
    /// Time that has not been simulated yet, in ticks. It is below 1 between frames.
    accumulator: f64,
    stalled: bool,
}

impl Pacer {
    /// Below this frame rate the game slows down, since more ticks would only make the next frame later.
    const MAX_FRAME_SECONDS: f32 = 0.1;
    /// A frame longer than this many seconds is a stall, and its time is dropped because the player saw
    /// none of it. Several in a row mean a slow machine, and are not dropped.
    const STALL: f32 = 0.25;

    /// How many ticks to run for a frame of this length, with the game at `speed` times its normal rate.
    pub fn ticks(&mut self, seconds: f32, speed: f32) -> u32 {
        let was_stalled = std::mem::replace(&mut self.stalled, seconds > Self::STALL);
        let counted =
            if self.stalled && !was_stalled { TICK_SECONDS } else { seconds.min(Self::MAX_FRAME_SECONDS) };
        self.accumulator += f64::from(counted * speed / TICK_SECONDS);
        let ticks = self.accumulator.floor();
        self.accumulator -= ticks;
        ticks as u32
    }

    /// The interpolation factor, from the previous tick (0) to the latest (1).
    pub fn fraction(&self) -> f32 {
        self.accumulator as f32
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ticks_in_a_minute(rate: u32, speed: f32) -> u32 {
        let mut pacer = Pacer::default();
        (0..60 * rate).map(|_| pacer.ticks(1.0 / rate as f32, speed)).sum()
    }

    #[test]
    fn the_game_runs_at_one_speed_at_any_frame_rate() {
        for rate in [12, 30, 59, 60, 144, 1000] {
            assert!(ticks_in_a_minute(rate, 1.0).abs_diff(3600) <= 1, "{rate} frames a second");
            assert!(ticks_in_a_minute(rate, 0.25).abs_diff(900) <= 1, "{rate} frames a second, slowed");
        }
    }

    #[test]
    fn drawn_time_moves_evenly_between_ticks() {
        let (mut pacer, mut ticks) = (Pacer::default(), 0);
        for frame in 1..=144 {
            ticks += pacer.ticks(1.0 / 144.0, 1.0);
            assert!((ticks as f32 + pacer.fraction() - frame as f32 * 60.0 / 144.0).abs() < 1e-3);
        }
    }

    #[test]
    fn no_burst_follows_a_stall() {
        let mut pacer = Pacer::default();
        assert_eq!([30.0, TICK_SECONDS, TICK_SECONDS].map(|seconds| pacer.ticks(seconds, 1.0)), [1, 1, 1]);
        assert!(pacer.ticks(0.24, 1.0) <= 6);
    }

    #[test]
    fn a_machine_that_is_always_slow_still_gets_a_tenth_of_a_second_a_frame() {
        assert!(ticks_in_a_minute(2, 1.0).abs_diff(1 + 119 * 6) <= 1);
    }
}

//! How long frames took, for `play --stats`.

use std::fmt;
use std::time::Duration;

/// Recording stops at this many frames, which bounds memory however long the game is left running.
const MAX_FRAMES: usize = 1 << 16;

#[derive(Default)]
pub struct FrameTimes {
    first_frame: Option<Duration>,
    /// The length of each frame after the first.
    millis: Vec<f32>,
}

#[derive(Debug, PartialEq)]
pub struct FrameStats {
    pub frames: usize,
    pub frames_per_second: f32,
    pub median_ms: f32,
    pub p99_ms: f32,
    /// The time from the start of the command to the first frame.
    pub first_frame_ms: f32,
}

impl FrameTimes {
    /// Takes the time since the frame before or, for the first, since the start.
    pub fn record(&mut self, interval: Duration) {
        match self.first_frame {
            None => self.first_frame = Some(interval),
            Some(_) if self.millis.len() < MAX_FRAMES => self.millis.push(interval.as_secs_f32() * 1000.0),
            Some(_) => {}
        }
    }

    pub fn has_begun(&self) -> bool {
        self.first_frame.is_some()
    }

    /// Returns `None` if fewer than two frames were shown.
    pub fn stats(mut self) -> Option<FrameStats> {
        self.millis.sort_by(f32::total_cmp);
        let frames = self.millis.len();
        let percentile =
            |percent: usize| self.millis.get((frames * percent).div_ceil(100).checked_sub(1)?).copied();
        Some(FrameStats {
            frames,
            frames_per_second: 1000.0 * frames as f32 / self.millis.iter().sum::<f32>(),
            median_ms: percentile(50)?,
            p99_ms: percentile(99)?,
            first_frame_ms: self.first_frame?.as_secs_f32() * 1000.0,
        })
    }
}

impl fmt::Display for FrameStats {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Self { frames, frames_per_second, median_ms, p99_ms, first_frame_ms } = self;
        write!(
            out,
            "{frames} frames at {frames_per_second:.1} a second: median {median_ms:.1} ms, p99 {p99_ms:.1} ms; \
             first frame after {first_frame_ms:.0} ms"
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_frame_is_kept_out_of_the_percentiles() {
        let mut times = FrameTimes::default();
        [2000]
            .into_iter()
            .chain((1..=100).rev())
            .for_each(|millis| times.record(Duration::from_millis(millis)));
        assert_eq!(
            times.stats().unwrap().to_string(),
            "100 frames at 19.8 a second: median 50.0 ms, p99 99.0 ms; first frame after 2000 ms"
        );
        assert_eq!(FrameTimes::default().stats(), None);
    }
}

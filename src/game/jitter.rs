//! Tells cues that shake the view from cues that move it.

use crate::field::TICKS_PER_SECOND;

/// A change that undoes another within this many ticks is a quick reversal.
const WINDOW: u32 = TICKS_PER_SECOND;

/// Watches the values that successive cues ask for. One quick reversal is a deliberate move, such as a cut and a
/// glide back. A second is jitter, which lasts until the reversals have stopped for a while.
pub struct JitterDetector<const N: usize> {
    values: [f32; N],
    /// For each value, whether its last change was a rise, and the tick of that change.
    changes: [Option<(bool, u32)>; N],
    last_reversal: Option<u32>,
    jitter_until: u32,
}

impl<const N: usize> JitterDetector<N> {
    pub fn new(values: [f32; N]) -> Self {
        Self { values, changes: [None; N], last_reversal: None, jitter_until: 0 }
    }

    /// The cues of the first tick only set the scene, and are not counted.
    pub fn observe(&mut self, values: [f32; N], tick: u32) {
        let (previous, mut reversed) = (std::mem::replace(&mut self.values, values), false);
        for ((from, to), change) in previous.into_iter().zip(values).zip(&mut self.changes) {
            if to != from && tick > 0 {
                let last = change.replace((to > from, tick));
                reversed |= last.is_some_and(|(rose, then)| rose != (to > from) && tick - then < WINDOW);
            }
        }
        if reversed && self.last_reversal.replace(tick).is_some_and(|then| tick - then < WINDOW) {
            self.jitter_until = tick + WINDOW;
        }
    }

    pub fn is_jittering(&self, tick: u32) -> bool {
        tick < self.jitter_until
    }
}

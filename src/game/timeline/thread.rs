//! A place in a list of cues. Each `Meanwhile` is a thread of its own, and nested lists are a thread's stack.

use crate::game::ecs::Serial;
use crate::game::timer::Timer;
use crate::level::{Condition, Cues};

#[derive(Default)]
pub struct Thread {
    stack: Vec<Frame>,
    pub wait: Option<Wait>,
    /// The level does not wait for a `Loop`, or for any thread that one starts.
    pub is_background: bool,
}

struct Frame {
    cues: Cues,
    next: usize,
    /// How many more times the list runs after this one.
    repeats: u32,
}

pub enum Wait {
    Time(Timer),
    /// Ends when the condition holds or the timer runs out.
    Until(Condition, Timer),
    Boss(Serial),
}

impl Thread {
    /// A thread whose next cue is the one at the index `next`.
    pub fn new(cues: &Cues, next: usize) -> Self {
        Self { stack: vec![Frame { cues: cues.clone(), next, repeats: 0 }], ..Self::default() }
    }

    pub fn beside(cues: &Cues, is_background: bool) -> Self {
        Self { is_background, ..Self::new(cues, 0) }
    }

    pub fn resting(seconds: f32) -> Self {
        Self { wait: Some(Wait::Time(Timer::of(seconds))), ..Self::default() }
    }

    pub fn is_finished(&self) -> bool {
        self.stack.is_empty() && self.wait.is_none()
    }

    pub fn push(&mut self, cues: &Cues, times: u32) {
        if times > 0 && !cues.is_empty() {
            self.stack.push(Frame { cues: cues.clone(), next: 0, repeats: times - 1 });
        }
    }

    /// The list that the next cue is in, and its index there.
    pub fn take_next(&mut self) -> Option<(Cues, usize)> {
        while let Some(frame) = self.stack.last_mut() {
            if frame.next < frame.cues.len() {
                frame.next += 1;
                return Some((frame.cues.clone(), frame.next - 1));
            } else if frame.repeats > 0 {
                (frame.next, frame.repeats) = (0, frame.repeats - 1);
            } else {
                self.stack.pop();
            }
        }
        None
    }
}

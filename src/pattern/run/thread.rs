//! One line of execution through the code: its call stack, its variables and its clock.

use crate::orders::StyleId;
use crate::pattern::code::Address;

#[derive(Clone, Debug, Default)]
pub struct Thread {
    /// The pattern that is running, or `None` once the thread has ended.
    pub(super) frame: Option<Frame>,
    pub(super) callers: Vec<Frame>,
    /// The variables of every frame, with the running pattern's last.
    pub(super) slots: Vec<f64>,
    /// The tick that it waits for. It runs behind the true time only after a `NextTick`.
    pub clock: u32,
    /// The last tick in which it acted or began a wait.
    pub(super) busy_at: Option<u32>,
    /// This is -1 where left and right are swapped, and otherwise 1.
    pub side: f64,
    /// The heading that `Sequence` counts from, as the script sees it, before `side` is applied.
    pub last_heading: Option<f64>,
    /// The speed that `Sequence` counts from, in field units a tick.
    pub last_speed: Option<f64>,
}

/// One pattern on the call stack.
#[derive(Clone, Copy, Debug)]
pub struct Frame {
    pub next: Address,
    /// Where its variables begin in `Thread::slots`.
    pub first_slot: usize,
    /// The style of bullets that name none.
    pub style: StyleId,
}

impl Thread {
    pub fn new(start: Address, style: StyleId, side: f64) -> Self {
        Self { frame: Some(Frame { next: start, first_slot: 0, style }), side, ..Self::default() }
    }

    /// A new thread that sees this one's variables as they are now.
    pub fn spawn(&self, start: Address) -> Self {
        Self { slots: self.variables().to_vec(), ..Self::new(start, self.style(), self.side) }
    }

    pub fn style(&self) -> StyleId {
        self.frame.map(|frame| frame.style).unwrap_or_default()
    }

    pub fn has_ended(&self) -> bool {
        self.frame.is_none()
    }

    /// The work that it is charged for each tick that it lives, so that the limit on work also limits memory.
    pub fn tick_cost(&self) -> usize {
        8 + self.callers.len() + self.slots.len() / 4
    }

    pub fn set(&mut self, slot: usize, value: f64) {
        *self.slot(slot) = value;
    }

    pub fn slot(&mut self, slot: usize) -> &mut f64 {
        let index = self.first_slot() + slot;
        &mut self.slots[index]
    }

    fn first_slot(&self) -> usize {
        self.frame.map_or(0, |frame| frame.first_slot)
    }

    pub fn variables(&self) -> &[f64] {
        &self.slots[self.first_slot()..]
    }

    pub fn jump(&mut self, to: Address) {
        self.frame = self.frame.map(|frame| Frame { next: to, ..frame });
    }
}

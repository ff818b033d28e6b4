//! Slots handed out in order round a ring buffer.
//!
//! The CPU does the handing out, so a slot never depends on the order of GPU threads, and a full ring simply
//! overwrites its oldest. Passes cover only the window from the oldest live slot to the newest, so their cost
//! follows what is alive rather than the capacity. The price is that one long life holds the window open.

use bytemuck::{Pod, Zeroable};

use super::constants::WORKGROUP_SIZE;

#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
pub struct Span {
    pub first: u32,
    pub count: u32,
    pub capacity: u32,
    _padding: u32,
}

impl Span {
    pub fn groups(self) -> u32 {
        self.count.div_ceil(WORKGROUP_SIZE)
    }
}

/// `tail` and `head` count every slot ever handed out, so they never wrap.
pub struct Ring {
    capacity: u32,
    tail: u64,
    head: u64,
}

impl Ring {
    pub fn new(capacity: u32) -> Self {
        Self { capacity, tail: 0, head: 0 }
    }

    /// `count` is at most the capacity.
    pub fn take(&mut self, count: u32) -> Span {
        let span = self.span(self.head, count);
        self.head += u64::from(count);
        self.release_before(self.head.saturating_sub(self.capacity.into()));
        span
    }

    pub fn head(&self) -> u64 {
        self.head
    }

    pub fn release_before(&mut self, mark: u64) {
        self.tail = self.tail.max(mark);
    }

    pub fn window(&self) -> Span {
        self.span(self.tail, (self.head - self.tail) as u32)
    }

    fn span(&self, start: u64, count: u32) -> Span {
        Span { first: (start % u64::from(self.capacity)) as u32, count, capacity: self.capacity, _padding: 0 }
    }
}

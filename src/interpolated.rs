//! A value at the last two ticks, which is all that drawing between ticks needs.

#[derive(Clone, Copy, Debug)]
pub struct Interpolated<T> {
    /// The value after the last tick.
    pub now: T,
    /// The value one tick earlier.
    pub before: T,
}

impl<T: Copy> Interpolated<T> {
    pub fn at_rest(value: T) -> Self {
        Self { now: value, before: value }
    }

    /// Call it before a tick changes `now`.
    pub fn begin_tick(&mut self) {
        self.before = self.now;
    }

    /// Records the value that a tick ended with.
    pub fn push(&mut self, value: T) {
        *self = Self { now: value, before: self.now };
    }

    pub fn map<U>(&self, convert: impl Fn(T) -> U) -> Interpolated<U> {
        Interpolated { now: convert(self.now), before: convert(self.before) }
    }
}

//! How ground that is already in sight changes to a new section without a pop.
//!
//! A level cannot say in advance where its sections fall, since it waits on the player. So the new chunks
//! rise from under the old ones, and then the old ones sink. What shows is the higher of the two, which moves
//! smoothly, and one whole set is in place at all times, so no crack opens. No mesh is touched; the price is
//! drawing that stretch twice for a moment.

use super::chunk::Chunk;

/// The share of the change that passes unseen, while the worker builds the new chunks.
const BUILDING: f32 = 0.16;
/// The share by which the new chunks are in place.
const RISEN: f32 = 0.58;

pub struct Transition {
    /// The index of the first chunk that changes.
    pub first: i64,
    pub old: Vec<Chunk>,
    /// The scroll within which it must be over, before changed ground reaches the arena.
    room: f32,
    /// How far it has got, from 0 to 1: now, and then a tick ago.
    progress: [f32; 2],
    /// How far the new chunks rise and the old ones sink: just enough to hide them.
    rise: f32,
    fall: f32,
}

impl Transition {
    pub fn new(first: i64, old: Vec<Chunk>, room: f32) -> Self {
        Self { first, old, room, progress: [0.0; 2], rise: 0.0, fall: 0.0 }
    }

    /// Goes on by `share`, or faster if the ground `moved` so far that it must.
    pub fn advance(&mut self, share: f32, moved: f32) {
        self.progress = [self.progress[0] + share.max(moved / self.room), self.progress[0]];
    }

    pub fn is_building(&self) -> bool {
        self.progress[0] < BUILDING
    }

    pub fn is_over(&self) -> bool {
        self.progress[0] >= 1.0
    }

    pub fn make_room_for(&mut self, new: &Chunk) {
        if let Some(old) = self.old.iter().find(|old| old.index == new.index) {
            let ((old_low, old_high), (new_low, new_high)) = (old.extent(), new.extent());
            self.rise = self.rise.max(new_high - old_low);
            self.fall = self.fall.max(old_high - new_low);
        }
    }

    pub fn new_height(&self, tick_fraction: f32) -> f32 {
        let to_go = ((RISEN - self.at(tick_fraction)) / (RISEN - BUILDING)).clamp(0.0, 1.0);
        -self.rise * to_go * to_go
    }

    pub fn old_height(&self, tick_fraction: f32) -> f32 {
        let gone = ((self.at(tick_fraction) - RISEN) / (1.0 - RISEN)).clamp(0.0, 1.0);
        -self.fall * gone * gone
    }

    fn at(&self, tick_fraction: f32) -> f32 {
        self.progress[1] + (self.progress[0] - self.progress[1]) * tick_fraction
    }
}

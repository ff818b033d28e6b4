//! Plays a song's arrangement, through the mixer or into memory.

mod player;
mod sequencer;
mod strip;
#[cfg(test)]
mod tests;

use kira::Frame;

use crate::music::Arrangement;
pub use player::{SongHandle, SongPlayer};
use sequencer::Sequencer;
pub use sequencer::song_seconds;

/// The first `seconds` of a song, before the player's volumes and the limiter.
pub fn render_song(arrangement: Arrangement, intensity: f32, seconds: f32) -> Vec<Frame> {
    Sequencer::new(arrangement, intensity).render(seconds)
}

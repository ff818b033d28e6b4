//! The sequencer. A [`Song`] is RON data; checking it turns it into a score, which is then played live.

mod live;
mod notation;
mod score;
mod sequencer;
mod shipped;
mod song;
mod strip;
#[cfg(test)]
mod tests;

use kira::Frame;

pub use live::{Live, Remote};
use score::{Score, find};
use sequencer::Sequencer;
pub use shipped::{shipped_song, shipped_songs};
pub use song::Song;

impl Song {
    /// The first thing that is wrong, with the track or section and the field.
    pub fn check(&self) -> Result<(), String> {
        Score::new(self).map(drop)
    }

    /// Cuts the song down to one section, repeated.
    pub fn keep_section(&mut self, name: &str) -> Result<(), String> {
        find("section", name, &self.sections)?;
        (self.start, self.repeat) = (String::new(), name.into());
        Ok(())
    }

    /// Silences every track but one.
    pub fn keep_track(&mut self, name: &str) -> Result<(), String> {
        find("track", name, &self.tracks)?;
        for (_, track) in self.tracks.iter_mut().filter(|(other, _)| *other != name) {
            track.variations.values_mut().chain([&mut track.notes]).for_each(String::clear);
        }
        Ok(())
    }

    /// The time to the end of the first repeat, or to silence.
    pub fn seconds(&self) -> Result<f32, String> {
        Ok(Sequencer::new(self, 0.0)?.seconds())
    }

    /// The first `seconds` of the song, before the player's volumes and the limiter.
    pub fn render(&self, intensity: f32, seconds: f32) -> Result<Vec<Frame>, String> {
        Ok(Sequencer::new(self, intensity)?.render(seconds))
    }
}

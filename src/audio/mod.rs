//! Plays the songs and sound effects that `music` describes. Everything is synthesised.
//!
//! [`Audio`] is only a handle. A worker thread keeps a device open, renders the sound effects once and drives
//! kira's mixer. Songs are synthesised on the device's own thread as it asks for samples, so they start at once
//! and take no memory. That thread never allocates or waits, and the game never waits for either thread.

mod effects;
mod limiter;
mod loudness;
mod mixer;
mod output;
mod song;
mod synth;
#[cfg(test)]
mod tests;
mod worker;

use std::sync::mpsc::{self, SyncSender};
use std::sync::{Arc, Mutex, PoisonError};

use serde::{Deserialize, Serialize};

use crate::event::Event;
use crate::music::{MenuSound, Song, SoundId};
pub use loudness::Loudness;
use mixer::MixState;
pub use output::device_name;
pub use song::{render_song, song_seconds};
use worker::Message;

/// Everything is synthesised at this rate and resampled to the device's.
pub const SAMPLE_RATE: u32 = 48_000;
/// How many messages may wait for the worker. Further sounds are dropped, since they would be heard late.
const QUEUE_LENGTH: usize = 128;

/// The positions of the volume sliders, 0 to 1.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Volumes {
    pub master: f32,
    pub music: f32,
    pub effects: f32,
}

impl Default for Volumes {
    fn default() -> Self {
        Self { master: 1.0, music: 0.8, effects: 0.8 }
    }
}

pub struct Audio {
    messages: SyncSender<Message>,
    /// This is shared and not queued, so that a full queue never loses a change of song or volume.
    state: Arc<Mutex<MixState>>,
}

impl Audio {
    /// Never fails and never waits. The game is silent for as long as there is no device.
    pub fn new(volumes: Volumes) -> Self {
        let (messages, inbox) = mpsc::sync_channel(QUEUE_LENGTH);
        let state = Arc::new(Mutex::new(MixState { volumes, ..MixState::default() }));
        let shared = Arc::clone(&state);
        let worker = std::thread::Builder::new().name("audio".into()).spawn(move || {
            worker::run(&inbox, &shared).unwrap_or_else(|cause| report_silence(&cause));
        });
        if let Err(cause) = worker {
            report_silence(&cause);
        }
        Self { messages, state }
    }

    /// Plays the sounds of one tick's events. Events of one kind sound once, from their average position.
    pub fn play(&self, events: &[Event]) {
        for (sound, pan) in effects::for_events(events) {
            self.send(Message::Play { sound, pan });
        }
    }

    pub fn menu(&self, sound: MenuSound) {
        self.send(Message::Play { sound: SoundId::Menu(sound), pan: 0.0 });
    }

    /// Says what should be playing, and may be called every frame. A different song cross-fades in from its
    /// start, and `None` fades out. `intensity`, 0 to 1, brings the song's extra tracks in and out.
    /// The jingles "clear" and "game-over" are songs that do not repeat.
    pub fn music(&self, song: Option<&Song>, intensity: f32) {
        self.update(|state| {
            if state.song.as_deref() != song {
                state.song = song.cloned().map(Arc::new);
            }
            state.intensity = intensity;
        });
    }

    /// While the game is paused the music plays on, quiet and muffled.
    pub fn set_paused(&self, paused: bool) {
        self.update(|state| state.paused = paused);
    }

    pub fn set_volumes(&self, volumes: Volumes) {
        self.update(|state| state.volumes = volumes);
    }

    fn update(&self, change: impl FnOnce(&mut MixState)) {
        change(&mut self.state.lock().unwrap_or_else(PoisonError::into_inner));
        self.send(Message::StateChanged);
    }

    fn send(&self, message: Message) {
        // A full queue wakes the worker anyway, and a closed one means that the worker has stopped.
        self.messages.try_send(message).ok();
    }
}

fn report_silence(cause: &dyn std::fmt::Display) {
    crate::crash::note(format_args!("facetfall: playing without sound: {cause}"));
}

fn amplitude(decibels: f32) -> f32 {
    10f32.powf(decibels / 20.0)
}

fn decibels(amplitude: f32) -> f32 {
    20.0 * amplitude.log10()
}

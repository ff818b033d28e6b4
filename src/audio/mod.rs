//! Sound effects and music, all synthesised from RON recipes. `docs/music.md` is the reference for both.
//!
//! [`Audio`] is only a remote control. A worker thread opens the device, renders the effects once and drives
//! kira; songs are played live on kira's own thread, so they start at once and take no memory. The game
//! never waits for either, and if there is no device, or the worker dies, the commands go nowhere.

mod cue;
mod limiter;
mod loudness;
mod mixer;
mod music;
mod patch;
mod synth;
#[cfg(test)]
mod tests;

use std::sync::mpsc::{self, Receiver, SyncSender};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

use kira::DefaultBackend;
use serde::{Deserialize, Serialize};

use crate::event::Event;
use crate::source;
use cue::Cue;
pub use cue::MenuSound;
pub use loudness::Levels;
use mixer::{Mixer, Wishes};
pub use music::{Song, shipped_song, shipped_songs};

/// Everything is synthesised at this rate and resampled to the device's.
pub const SAMPLE_RATE: u32 = 48_000;
/// Cues that may wait for the worker. More are dropped, since they would sound late.
const QUEUE_LENGTH: usize = 128;

/// Slider positions, 0 to 1.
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

enum Message {
    /// A cue and its place from -1 (left) to 1.
    Play(Cue, f32),
    WishesChanged,
}

pub struct Audio {
    messages: SyncSender<Message>,
    /// Shared and not queued, so that a full queue never loses a change of song or volume.
    wishes: Arc<Mutex<Wishes>>,
}

impl Audio {
    /// Never fails and never waits: without a device the game is silent.
    pub fn new(volumes: Volumes) -> Self {
        let (messages, inbox) = mpsc::sync_channel(QUEUE_LENGTH);
        let wishes = Arc::new(Mutex::new(Wishes { volumes, ..Wishes::default() }));
        let shared = Arc::clone(&wishes);
        let worker = std::thread::Builder::new().name("audio".into()).spawn(move || {
            serve(&inbox, &shared).unwrap_or_else(|cause| report_silence(&cause));
        });
        if let Err(cause) = worker {
            report_silence(&cause);
        }
        Self { messages, wishes }
    }

    /// Sounds one tick's events. Those of one kind sound once, from their average position.
    pub fn play(&self, events: &[Event]) {
        for (cue, pan) in cue::gather(events) {
            self.send(Message::Play(cue, pan));
        }
    }

    pub fn menu(&self, sound: MenuSound) {
        self.send(Message::Play(Cue::Menu(sound), 0.0));
    }

    /// Says what should be playing, and may be called every frame. A different song cross-fades in from its
    /// start, and `None` fades out. `intensity`, 0 to 1, brings the song's extra layers in and out.
    /// The jingles "clear" and "game-over" are songs that do not repeat.
    pub fn music(&self, song: Option<&Song>, intensity: f32) {
        self.wish(|wishes| {
            if wishes.song.as_deref() != song {
                wishes.song = song.cloned().map(Arc::new);
            }
            wishes.intensity = intensity;
        });
    }

    /// While paused the music plays on, quiet and muffled.
    pub fn set_paused(&self, paused: bool) {
        self.wish(|wishes| wishes.paused = paused);
    }

    pub fn set_volumes(&self, volumes: Volumes) {
        self.wish(|wishes| wishes.volumes = volumes);
    }

    fn wish(&self, change: impl FnOnce(&mut Wishes)) {
        change(&mut self.wishes.lock().unwrap_or_else(PoisonError::into_inner));
        self.send(Message::WishesChanged);
    }

    fn send(&self, message: Message) {
        // A full queue wakes the worker anyway, and a closed one means that there is no sound.
        self.messages.try_send(message).ok();
    }
}

/// The worker thread. Returns when the `Audio` is dropped.
fn serve(inbox: &Receiver<Message>, wishes: &Mutex<Wishes>) -> Result<(), Box<dyn std::error::Error>> {
    let latest = || wishes.lock().unwrap_or_else(PoisonError::into_inner).clone();
    let mut mixer = Mixer::<DefaultBackend>::open(Default::default(), latest().volumes)?;
    mixer.follow(latest());
    mixer.render_effects()?;
    // What was cued in the meantime is stale.
    inbox.try_iter().for_each(drop);
    mixer.follow(latest());

    let started = Instant::now();
    for message in inbox {
        mixer.follow(latest());
        if let Message::Play(cue, pan) = message {
            mixer.play(cue, pan, started.elapsed());
        }
    }
    Ok(())
}

fn report_silence(cause: &dyn std::fmt::Display) {
    eprintln!("facetfall: playing without sound: {cause}");
}

fn parse_asset<T: serde::de::DeserializeOwned>(path: &str) -> Result<T, String> {
    let bytes = source::shipped::get(path).ok_or_else(|| format!("{path} is not in this build"))?;
    source::parse(path, bytes).map_err(|error| error.to_string())
}

fn amplitude(decibels: f32) -> f32 {
    10f32.powf(decibels / 20.0)
}

fn decibels(amplitude: f32) -> f32 {
    20.0 * amplitude.log10()
}

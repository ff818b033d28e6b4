//! The thread between the game and the mixer. It does all that may wait or allocate.

use std::error::Error;
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::mixer::{MixState, Mixer};
use super::output::Output;
use crate::music::SoundId;

/// How long a lost device can go unnoticed while the game sends nothing.
const IDLE_WAKE: Duration = Duration::from_millis(100);

pub enum Message {
    /// `pan` runs from -1 (left) to 1.
    Play {
        sound: SoundId,
        pan: f32,
    },
    StateChanged,
}

/// Returns when the `Audio` is dropped.
pub fn run(inbox: &Receiver<Message>, state: &Mutex<MixState>) -> Result<(), Box<dyn Error>> {
    let latest = || state.lock().unwrap_or_else(PoisonError::into_inner).clone();
    let (mut mixer, renderer) = Mixer::new(latest().volumes)?;
    let mut output = Output::new(renderer);
    // The music starts before the sound effects are rendered. Those asked for in the meantime are stale.
    if output.keep_open() {
        mixer.apply(latest());
    }
    mixer.load_effects()?;
    inbox.try_iter().for_each(drop);

    let started = Instant::now();
    loop {
        let message = inbox.recv_timeout(IDLE_WAKE);
        if matches!(message, Err(RecvTimeoutError::Disconnected)) {
            return Ok(());
        }
        // Without a device the mixer stands still, so anything sent to it would pile up and then play at once.
        if output.keep_open() {
            mixer.apply(latest());
            if let Ok(Message::Play { sound, pan }) = message {
                mixer.play(sound, pan, started.elapsed());
            }
        }
    }
}

//! Plays a level's cues.

pub mod cues;
mod runner;
mod spawner;
mod thread;

pub use runner::{Interruption, Observed, Timeline};

//! Draws a `Scene` and the pools.

mod settings;

pub use settings::{Effect, Palette, Quality, Settings};

//! The rules. A tick is a function of the last state, one `Controls` and one `Report`. It yields orders for
//! the pools and events for the speakers, and knows nothing of the GPU, the window, files or the clock.
//!
//! Start reading at `tick.rs`, which lists the systems in order. Each system is a function whose arguments
//! are all that it reads and writes. `presentation` turns what they did into a picture, and no system reads it.

mod actions;
pub mod autopilot;
mod barrage;
mod beam;
mod context;
mod cosmetics;
mod crystal;
mod danger;
mod ecs;
mod enemy;
mod geometry;
mod hash;
mod hazard;
mod health;
mod hitbox;
mod hits;
mod jitter;
mod laser;
mod lead_in;
mod observe;
mod options;
mod presentation;
mod prop;
mod random;
mod rock;
mod run;
mod run_state;
mod score;
mod scroll;
mod ship;
mod simulation;
#[cfg(test)]
mod tests;
mod tick;
mod timeline;
mod timer;
mod transform;
mod wreck;

pub use observe::EnemyInfo;
#[cfg(test)]
pub use options::Carried;
pub use options::{Options, Rules};
pub use presentation::Comfort;
pub use run::Game;
pub use score::Stats;

//! The ship and what is attached to it. All six weapons share its states.

pub mod collision;
pub mod flight;
pub mod state;
pub mod sweep;
mod targeting;
pub mod tendril;
pub mod weapon;

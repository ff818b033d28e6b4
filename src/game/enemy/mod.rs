//! Enemies. Each family has one state machine; what differs between kinds is level data.

mod acts;
pub mod boss;
pub mod boss_machine;
pub mod boss_states;
mod facing;
mod formation;
pub mod mob;
pub mod mob_machine;
pub mod mob_states;
pub mod part;
mod routine;
mod steering;
pub mod summons;

pub use formation::spawn_group;

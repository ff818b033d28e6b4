//! A pilot that plays by the player's rules: it reads only what is on screen, sees bullets as late and as
//! roughly as the pools report them, and answers with an ordinary `Controls`.
//! Like a person it reacts late, misjudges speeds, attends to only so many bullets and cannot change its move
//! in every tick, so that a harder level hits it more often.
//!
//! In each tick it takes a `view` of the game, lists the `threats`, picks a weapon and a place to be (`tactics`),
//! and tries a fan of short moves against the threats to find the safest way there (`dodge`).

mod dodge;
mod pilot;
mod tactics;
mod threats;
mod view;

pub use pilot::Autopilot;

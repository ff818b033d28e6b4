//! The steps that attacks are made of. Mobs and bosses share them.

use std::sync::Arc;

use glam::Vec2;
use serde::Deserialize;

use crate::source::{Name, Spanned, refers_to};

pub type Acts = Arc<[Spanned<Act>]>;

/// One step of an attack. Each starts when the one before it has ended.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Act {
    /// Fires a call from `patterns` to its end, as in `Fire("claws")`.
    Fire(#[serde(deserialize_with = "refers_to::patterns")] Name),
    /// Starts a call from `patterns` and goes on at once, as in `Start("claws")`. It stops when the attack
    /// ends.
    Start(#[serde(deserialize_with = "refers_to::patterns")] Name),
    /// Waits for that many seconds, as in `Wait(1)`.
    Wait(f32),
    /// Waits for that many seconds and gathers light, to warn of what follows, as in `Charge(1)`.
    Charge(f32),
    /// Glides to a point, as in `Move(to: (0, 9), over: 1)`.
    Move {
        /// The point to reach, in field units.
        to: Vec2,
        /// The time that it takes, in seconds.
        over: f32,
    },
    /// Slides sideways for that many seconds to stand above the ship, as in `Track(3)`.
    Track(f32),
    /// Vanishes, and appears at a marked place on the side away from the ship.
    Warp,
    /// Marks a line to the ship and dashes along it. If the pattern in `then` waits, put a `Wait` after the
    /// `Strike`.
    Strike(Strike),
    /// Drops meteors on marked spots round the ship, where they stay as cover. The next act starts at once.
    Rain(Rain),
    /// Sends rows of spikes at the ship, which grow and sink. The next act starts at once.
    Spikes(Spikes),
    /// Sends a row of rocks down the field, with a gap at a random place. The next act starts at once.
    Wall(Wall),
    /// Calls up mobs, as in `Summon(enemy: "wasp", count: 3)`. The next act starts at once.
    Summon {
        /// The mob to call up: a name from `enemies`.
        #[serde(deserialize_with = "refers_to::enemies")]
        enemy: Name,
        /// How many come, from 1 to 32.
        count: u32,
    },
    /// Draws in its summoned mobs, as in `Eat(heal: 0.05, over: 2)`. Each one eaten restores that share of
    /// its health.
    Eat {
        /// The share of the phase's health that each mob restores, from 0 to 1.
        heal: f32,
        /// How long it draws them in, in seconds.
        over: f32,
    },
}

/// A dash at the ship along a marked line.
#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Strike {
    /// How many dashes it makes, from 1 to 100.
    pub times: u32,
    /// How long the line shows before each dash, in seconds.
    pub warning: f32,
    /// How long each dash takes, in seconds, from 0.05 to 60.
    pub over: f32,
    /// The length of the longest dash, in field units, up to 100.
    pub reach: f32,
    /// A call from `patterns` that is started as each dash ends, as by `Start`.
    #[serde(deserialize_with = "refers_to::patterns")]
    pub then: Option<Name>,
}

impl Default for Strike {
    fn default() -> Self {
        Self { times: 1, warning: 0.8, over: 0.45, reach: 18.0, then: None }
    }
}

/// Meteors that fall on marked spots round the ship and stay as cover.
#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Rain {
    /// How many meteors fall, from 1 to 100.
    pub count: u32,
    /// The time between meteors, in seconds.
    pub every: f32,
    /// How long each spot is marked before its meteor lands, in seconds.
    pub warning: f32,
    /// The radius of each meteor, in field units, from 0.5 to 8.
    pub radius: f32,
    /// They land within this distance of the ship, in field units, up to 60.
    pub scatter: f32,
    /// A name from `materials`. Default: `"rock"`.
    #[serde(deserialize_with = "refers_to::materials")]
    pub material: Option<Name>,
}

impl Default for Rain {
    fn default() -> Self {
        Self { count: 6, every: 0.35, warning: 1.3, radius: 1.8, scatter: 9.0, material: None }
    }
}

/// Rows of spikes that run out towards the ship, each growing and sinking along a sine curve.
#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Spikes {
    /// How many rows there are, from 1 to 24.
    pub rows: u32,
    /// The angle between rows, in degrees.
    pub spread: f32,
    /// How many spikes each row has, from 1 to 40.
    pub count: u32,
    /// The distance between the spikes of a row, in field units, from 0.5 to 40.
    pub spacing: f32,
    /// The time between one spike of a row and the next, in seconds.
    pub every: f32,
    /// How long each spot is marked before its spike grows, in seconds.
    pub warning: f32,
    /// How long each spike stands, in seconds.
    pub stand: f32,
}

impl Default for Spikes {
    fn default() -> Self {
        Self { rows: 1, spread: 30.0, count: 12, spacing: 2.4, every: 0.07, warning: 0.8, stand: 1.2 }
    }
}

/// A row of rocks across the field that slides down it, with a gap at a random place.
#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Wall {
    /// The width of the gap, in field units, up to 40.
    pub gap: f32,
    /// How fast the wall slides, in units a second, from 0.5 to 60.
    pub speed: f32,
    /// The radius of each rock, in field units, from 1 to 8.
    pub radius: f32,
    /// A name from `materials`. Default: `"rock"`.
    #[serde(deserialize_with = "refers_to::materials")]
    pub material: Option<Name>,
}

impl Default for Wall {
    fn default() -> Self {
        Self { gap: 8.0, speed: 6.0, radius: 2.0, material: None }
    }
}

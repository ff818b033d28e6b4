//! The steps that attacks are made of. Mobs and bosses share them.

use std::sync::Arc;

use glam::Vec2;
use serde::Deserialize;

use crate::source::{Name, Spanned};

pub type Acts = Arc<[Spanned<Act>]>;

/// Each waits for the one before it to end.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Act {
    /// Fires a pattern to its end.
    Fire(Name),
    /// Starts a pattern and goes on at once. It stops when the attack ends.
    Start(Name),
    Wait(f32),
    /// Gathers light for this long, to warn of what follows.
    Charge(f32),
    Move {
        to: Vec2,
        over: f32,
    },
    /// Slides across to stand above the ship, for this long.
    Track(f32),
    /// Vanishes, and appears at a place that it marks first, well away from the ship.
    Warp,
    Strike(Strike),
    Rain(Rain),
    Spikes(Spikes),
    Wall(Wall),
    Summon {
        enemy: Name,
        count: u32,
    },
    /// Draws in its summons for a time. Each one eaten restores this share of the phase's health.
    Eat {
        heal: f32,
        over: f32,
    },
}

/// Marks a line to the ship and dashes along it.
#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Strike {
    pub times: u32,
    pub warning: f32,
    /// How long each dash takes.
    pub over: f32,
    /// The longest dash.
    pub reach: f32,
    /// A pattern fired as each dash ends.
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
    pub count: u32,
    pub every: f32,
    pub warning: f32,
    pub radius: f32,
    /// They land within this distance of the ship.
    pub scatter: f32,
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
    pub rows: u32,
    /// Degrees between rows.
    pub spread: f32,
    /// In each row.
    pub count: u32,
    pub spacing: f32,
    pub every: f32,
    pub warning: f32,
    /// How long each stands.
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
    pub gap: f32,
    pub speed: f32,
    /// Of each rock.
    pub radius: f32,
    pub material: Option<Name>,
}

impl Default for Wall {
    fn default() -> Self {
        Self { gap: 8.0, speed: 6.0, radius: 2.0, material: None }
    }
}

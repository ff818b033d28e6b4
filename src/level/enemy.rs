//! Mobs and bosses as a level describes them. Times are seconds, angles degrees, speeds units a second.

use std::sync::Arc;

use glam::Vec2;
use serde::Deserialize;

use super::Acts;
use crate::controls::Hue;
use crate::scene::Colour;
use crate::source::{Name, Spanned};

/// What something looks like, and how large it is to hit.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Body {
    /// A name from `shapes` or from `giants`.
    pub shape: Name,
    pub material: Name,
    #[serde(default = "one")]
    pub scale: f32,
    /// Of the circle that shots hit; by default a little less than the shape's own.
    #[serde(default)]
    pub radius: Option<f32>,
    /// Draws it smooth.
    #[serde(default)]
    pub skin: Option<Name>,
    #[serde(default)]
    pub lamp: Option<Lamp>,
    #[serde(default)]
    pub facing: Facing,
}

/// A light that a body carries.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Lamp {
    pub colour: Colour,
    pub intensity: f32,
    pub range: f32,
    /// Makes it a searchlight of this half angle, aimed ahead and down.
    #[serde(default)]
    pub cone: Option<f32>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize)]
pub enum Facing {
    /// The way it is going, or the ship while it stands still.
    #[default]
    Travel,
    Ship,
    /// Down the screen.
    Down,
    Spin(f32),
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct MobKind {
    pub body: Body,
    pub health: f32,
    pub points: u32,
    #[serde(default)]
    pub crystals: u32,
    pub speed: f32,
    /// What it does where its path ends on the field.
    #[serde(default)]
    pub patrol: Stance,
    /// How long it stays after that, or after leaving its path to give chase.
    #[serde(default = "usual_stay")]
    pub stay: f32,
    #[serde(default)]
    pub gun: Option<Gun>,
    #[serde(default)]
    pub chase: Option<Chase>,
    /// A pattern fired from where it dies.
    #[serde(default)]
    pub revenge: Option<Name>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
pub enum Stance {
    #[default]
    Idle,
    Roam,
    /// Drifts down the screen with the ground.
    Anchored,
}

/// A pattern fired again and again, whatever else its owner is doing.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Gun {
    pub pattern: Name,
    /// From coming into view to the first shot.
    #[serde(default = "usual_delay")]
    pub delay: f32,
    /// From the end of the pattern to its next start.
    #[serde(default = "one")]
    pub reload: f32,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Chase {
    /// It notices a ship within this range, and within this angle either side of its nose.
    pub sight: (f32, f32),
    /// It closes to this distance before it attacks.
    pub range: f32,
    pub attack: Acts,
    /// Takes the place of every `skill_every`th attack.
    pub skill: Acts,
    pub skill_every: u32,
    /// How long it holds off between attacks.
    pub rest: f32,
}

impl Default for Chase {
    fn default() -> Self {
        let none = Acts::default;
        Self { sight: (30.0, 180.0), range: 16.0, attack: none(), skill: none(), skill_every: 3, rest: 1.0 }
    }
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct BossKind {
    /// Shown over its health bar.
    pub name: String,
    pub body: Body,
    #[serde(default)]
    pub rank: BossRank,
    pub points: u32,
    /// It flees when this runs out.
    pub limit: f32,
    #[serde(default = "usual_home")]
    pub home: Vec2,
    /// How far it drifts either side of home between attacks.
    #[serde(default)]
    pub sway: f32,
    #[serde(default)]
    pub parts: Vec<Spanned<Arc<PartKind>>>,
    #[serde(default)]
    pub fury: Option<Fury>,
    /// The last of several is fought enraged.
    pub phases: Vec<Spanned<Phase>>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
pub enum BossRank {
    /// Has the full entrance and the finishing camera.
    #[default]
    Boss,
    MidBoss,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PartKind {
    pub body: Body,
    /// From the boss's centre, as seen on the screen.
    pub at: Vec2,
    #[serde(default)]
    pub side: Side,
    /// Degrees a second round the boss.
    #[serde(default)]
    pub orbit: f32,
    pub health: f32,
    pub points: u32,
    #[serde(default)]
    pub gun: Option<Gun>,
}

/// Left for right.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
pub enum Side {
    #[default]
    AsWritten,
    Mirrored,
    Both,
}

impl Side {
    /// What x is multiplied by, for each copy.
    pub fn signs(self) -> &'static [f32] {
        match self {
            Self::AsWritten => &[1.0],
            Self::Mirrored => &[-1.0],
            Self::Both => &[1.0, -1.0],
        }
    }
}

/// An attack that a boss turns to once it has been provoked enough.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Fury {
    pub threshold: f32,
    /// Points for each shot that hits it.
    pub per_hit: f32,
    /// Points a second while the ship keeps its distance.
    pub per_second_far: f32,
    pub acts: Acts,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Phase {
    pub health: f32,
    /// Between attacks.
    #[serde(default = "one")]
    pub rest: f32,
    pub attacks: Vec<Attack>,
}

#[derive(Clone, Debug, Deserialize)]
pub enum Attack {
    Any(Acts),
    /// Only when the ship is close.
    Near(Acts),
    Far(Acts),
}

impl Attack {
    pub fn acts(&self) -> &Acts {
        let (Self::Any(acts) | Self::Near(acts) | Self::Far(acts)) = self;
        acts
    }
}

/// Which crystals a wave's mobs drop.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
pub enum Loot {
    /// Each colour in turn.
    #[default]
    Mixed,
    Only(Hue),
}

pub(super) fn one() -> f32 {
    1.0
}

fn usual_stay() -> f32 {
    6.0
}

fn usual_delay() -> f32 {
    0.5
}

fn usual_home() -> Vec2 {
    Vec2::new(0.0, 10.0)
}

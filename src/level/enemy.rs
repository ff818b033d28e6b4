//! Mobs and bosses as a level describes them. Times are seconds, angles degrees, speeds units a second.

use std::sync::Arc;

use glam::Vec2;
use serde::Deserialize;

use super::Acts;
use crate::controls::Hue;
use crate::scene::Colour;
use crate::source::{Name, Spanned, refers_to};

/// What something looks like, and how large it is to hit.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Body {
    /// A name from `shapes` or `giants`.
    #[serde(deserialize_with = "refers_to::bodies")]
    pub shape: Name,
    /// A name from `materials`.
    #[serde(deserialize_with = "refers_to::materials")]
    pub material: Name,
    /// Multiplies the shape's size, by 0.05 to 50.
    #[serde(default = "one")]
    pub scale: f32,
    /// The radius of the circle that shots hit, in field units, from 0.1 to 15. A giant is hit on its bones
    /// instead. Default: 85% of the shape's.
    #[serde(default)]
    pub radius: Option<f32>,
    /// A name from `skins`, which draws the shape smooth.
    #[serde(default, deserialize_with = "refers_to::skins")]
    pub skin: Option<Name>,
    /// A light that it carries.
    #[serde(default)]
    pub lamp: Option<Lamp>,
    /// Which way its nose points.
    #[serde(default)]
    pub facing: Facing,
}

/// A light that a body carries.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Lamp {
    /// The colour of the light.
    pub colour: Colour,
    /// Its strength, up to 50. At 1 it is like the sun.
    pub intensity: f32,
    /// How far it reaches, in field units, from 0.1 to 200.
    pub range: f32,
    /// Makes it a searchlight, aimed ahead and down, with this half angle in degrees, from 1 to 89.
    #[serde(default)]
    pub cone: Option<f32>,
}

/// Which way a body's nose points.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize)]
pub enum Facing {
    /// It faces the way that it is going, or the ship while it stands still.
    #[default]
    Travel,
    /// It faces the ship.
    Ship,
    /// It faces down the screen.
    Down,
    /// It spins at that many degrees a second, as in `Spin(30)`.
    Spin(f32),
}

/// An ordinary enemy, which waves send in.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct MobKind {
    /// What it looks like, and how large it is to hit.
    pub body: Body,
    /// The damage that destroys it. The Needle deals 180 a second.
    pub health: f32,
    /// The score for destroying it.
    pub points: u32,
    /// How many crystals it drops when it dies, up to 50.
    #[serde(default)]
    pub crystals: u32,
    /// Its speed, along its path too, in units a second, from 0.1 to 120.
    pub speed: f32,
    /// What it does if its path ends on the field.
    #[serde(default)]
    pub patrol: PatrolMode,
    /// How long it stays once it is off its path, in seconds.
    #[serde(default = "default_stay")]
    pub stay: f32,
    /// A gun, which fires whatever else the mob is doing.
    #[serde(default)]
    pub gun: Option<Gun>,
    /// Makes it leave its path to hunt the ship.
    #[serde(default)]
    pub chase: Option<Chase>,
    /// A call from `patterns` that is fired from where it dies.
    #[serde(default, deserialize_with = "refers_to::patterns")]
    pub revenge: Option<Name>,
}

/// What a mob does where its path ends on the field.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
pub enum PatrolMode {
    /// It stays in place.
    #[default]
    Idle,
    /// It wanders about.
    Roam,
    /// It drifts down the screen with the ground.
    Anchored,
}

/// A pattern fired again and again, whatever else its owner is doing.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Gun {
    /// A call from `patterns`.
    #[serde(deserialize_with = "refers_to::patterns")]
    pub pattern: Name,
    /// The time from coming into view to the first shot, in seconds.
    #[serde(default = "default_delay")]
    pub delay: f32,
    /// The time from the end of the pattern to its next start, in seconds.
    #[serde(default = "one")]
    pub reload: f32,
}

/// How a mob hunts the ship.
#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Chase {
    /// It sees a ship within this range, in field units, and within this angle either side of its nose, in
    /// degrees.
    pub sight: (f32, f32),
    /// The distance at which it attacks, in field units.
    pub range: f32,
    /// The acts of its usual attack.
    pub attack: Acts,
    /// The acts that take the place of every so many attacks.
    pub skill: Acts,
    /// One attack in this many is the skill.
    pub skill_every: u32,
    /// The time between attacks, in seconds.
    pub rest: f32,
}

impl Default for Chase {
    fn default() -> Self {
        Self {
            sight: (30.0, 180.0),
            range: 16.0,
            attack: Acts::default(),
            skill: Acts::default(),
            skill_every: 3,
            rest: 1.0,
        }
    }
}

/// A large enemy with phases, which the timeline waits for.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct BossKind {
    /// The name that is shown over its health bar.
    pub name: String,
    /// What it looks like, and how large it is to hit.
    pub body: Body,
    /// How grand its entrance and its end are.
    #[serde(default)]
    pub rank: BossRank,
    /// The score for destroying it, which is not multiplied. Each second left on its clock adds 200.
    pub points: u32,
    /// The time after which it flees, in seconds.
    pub limit: f32,
    /// Where it rests, in field units, within 20 of the middle.
    #[serde(default = "default_home")]
    pub home: Vec2,
    /// How far it drifts to each side of home between attacks, in field units, up to 20.
    #[serde(default)]
    pub sway: f32,
    /// Up to 32 parts that can be shot off. Breaking one costs the boss 40% of the part's health.
    #[serde(default)]
    pub parts: Vec<Spanned<Arc<PartKind>>>,
    /// An attack that it turns to once it has been provoked enough.
    #[serde(default)]
    pub fury: Option<Fury>,
    /// From 1 to 32 phases, fought in order. In the last of several it is enraged, and rests half as long.
    pub phases: Vec<Spanned<Phase>>,
}

/// How grand a boss's entrance and end are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
pub enum BossRank {
    /// It has the full entrance and the finishing camera.
    #[default]
    Boss,
    /// It has a short entrance and no finishing camera.
    MidBoss,
}

/// A part of a boss that can be shot off.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PartKind {
    /// What the part looks like, and how large it is to hit.
    pub body: Body,
    /// Its place from the boss's centre as seen on the screen, in field units.
    pub at: Vec2,
    /// Mirrors it from left to right.
    #[serde(default)]
    pub side: Side,
    /// How fast it circles the boss, in degrees a second, from -720 to 720.
    #[serde(default)]
    pub orbit: f32,
    /// The damage that breaks it.
    pub health: f32,
    /// The score for breaking it.
    pub points: u32,
    /// A gun that it carries.
    #[serde(default)]
    pub gun: Option<Gun>,
}

/// Whether something is mirrored from left to right.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
pub enum Side {
    /// It is not mirrored.
    #[default]
    AsWritten,
    /// Only its mirror image appears.
    Mirrored,
    /// It appears with its mirror image.
    Both,
}

impl Side {
    /// The factor of x for each copy.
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
    /// The anger at which the boss turns to these acts.
    pub threshold: f32,
    /// The anger added by each shot that hits the boss.
    pub per_hit: f32,
    /// The anger added each second while the ship is far away.
    pub per_second_far: f32,
    /// The acts of the attack.
    pub acts: Acts,
}

/// One health bar of a boss, with the attacks that go with it.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Phase {
    /// The damage that ends the phase.
    pub health: f32,
    /// The time between attacks, in seconds.
    #[serde(default = "one")]
    pub rest: f32,
    /// The attacks, which it goes round in order, passing over those meant for the other distance.
    pub attacks: Vec<Attack>,
}

/// A list of acts, with the distance from the ship at which a boss uses it.
#[derive(Clone, Debug, Deserialize)]
pub enum Attack {
    /// It is used at any distance, as in `Any([..])`.
    Any(Acts),
    /// It is used within 17 units of the ship, as in `Near([..])`.
    Near(Acts),
    /// It is used beyond that distance, as in `Far([..])`.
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
    /// The colours take turns.
    #[default]
    Mixed,
    /// All have one colour, as in `Only(Red)`.
    Only(Hue),
}

fn one() -> f32 {
    1.0
}

fn default_stay() -> f32 {
    6.0
}

fn default_delay() -> f32 {
    0.5
}

fn default_home() -> Vec2 {
    Vec2::new(0.0, 10.0)
}

//! The timeline: cues that run from top to bottom. Only those that say so take any time.

use std::sync::Arc;

use glam::Vec2;
use serde::Deserialize;

use super::enemy::one;
use super::{Body, Loot, Side};
use crate::source::{Name, Spanned};
use crate::status::Difficulty;

pub type Cues = Arc<[Spanned<Cue>]>;

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Cue {
    Wait(f32),
    /// Waits until the condition holds, but no longer than `limit`.
    Until {
        when: Condition,
        limit: f32,
    },
    Bookmark(Name),
    Repeat {
        times: u32,
        cues: Cues,
    },
    /// Runs beside what follows.
    Meanwhile(Cues),
    /// Runs again and again beside what follows, until the next one or the level's end.
    Loop(Cues),
    /// Runs a list from `sections`.
    Section(Name),
    /// Runs only on this difficulty or a harder one.
    From {
        difficulty: Difficulty,
        cues: Cues,
    },

    Wave(Wave),
    Meteors(Meteors),
    Rock(Rock),
    Prop(Prop),
    /// Fires a pattern from a point for a time, with no enemy to shoot.
    Storm {
        pattern: Name,
        at: Vec2,
        over: f32,
    },
    /// Waits until it is destroyed or has fled.
    Boss(Name),
    Siege(Siege),

    Terrain(Name),
    /// A name from `waters`, or `None`.
    Water(Option<Name>),
    Look {
        name: Name,
        #[serde(default)]
        over: f32,
    },
    Scroll {
        speed: f32,
        #[serde(default)]
        over: f32,
    },
    Camera(CameraMove),
    Music(Name),
    Title(String),
    Hint(String),
}

impl Cue {
    /// Whether the cues after it may have to wait.
    pub fn takes_time(&self) -> bool {
        use Cue::{Boss, From, Repeat, Section, Siege, Until, Wait};
        matches!(self, Wait(_) | Until { .. } | Repeat { .. } | Section(_) | From { .. } | Boss(_) | Siege(_))
    }

    /// False for a change that blends in over time.
    pub fn is_sudden(&self) -> bool {
        match self {
            Self::Look { over, .. } | Self::Scroll { over, .. } | Self::Camera(CameraMove { over, .. }) => {
                *over == 0.0
            }
            _ => true,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
pub enum Condition {
    /// No mob is left, or still to come from a wave.
    Clear,
    MobsAtMost(u32),
    BulletsAtMost(u32),
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Wave {
    pub enemy: Name,
    /// A name from `paths`.
    pub path: Name,
    /// One group starts in each, in turn. Lane 0 is the middle, and -3 and 3 are the outermost.
    #[serde(default = "middle_lane")]
    pub lanes: Vec<f32>,
    /// How often the list of lanes is gone through.
    #[serde(default = "once")]
    pub count: u32,
    /// Between one group and the next.
    #[serde(default)]
    pub every: f32,
    #[serde(default)]
    pub formation: Formation,
    #[serde(default)]
    pub side: Side,
    /// Multiplies the mobs' speed.
    #[serde(default = "one")]
    pub pace: f32,
    #[serde(default)]
    pub loot: Loot,
}

/// The shape of a group, with how many it holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
pub enum Formation {
    #[default]
    Single,
    Row(u32),
    Vee(u32),
    Ring(u32),
}

impl Formation {
    pub fn size(self) -> u32 {
        match self {
            Self::Single => 1,
            Self::Row(count) | Self::Vee(count) | Self::Ring(count) => count,
        }
    }
}

#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Meteors {
    pub count: u32,
    pub every: f32,
    /// Each of these is the least and the most, drawn at random.
    pub radius: (f32, f32),
    pub speed: (f32, f32),
    pub x: (f32, f32),
    /// The most that one moves sideways.
    pub drift: f32,
    pub material: Option<Name>,
}

impl Default for Meteors {
    fn default() -> Self {
        Self {
            count: 1,
            every: 1.0,
            radius: (2.0, 3.5),
            speed: (4.0, 6.0),
            x: (-17.0, 17.0),
            drift: 0.8,
            material: None,
        }
    }
}

/// One meteor, placed exactly.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Rock {
    pub at: Vec2,
    pub radius: f32,
    #[serde(default)]
    pub velocity: Vec2,
    /// Multiplies the damage that it stands.
    #[serde(default = "one")]
    pub toughness: f32,
    /// Its convex hull takes the place of a random meteor.
    #[serde(default)]
    pub shape: Option<Name>,
    #[serde(default)]
    pub material: Option<Name>,
}

/// Scenery that passes with the ground and touches nothing.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Prop {
    pub body: Body,
    pub at: Vec2,
    /// Above the plane; negative is below.
    pub height: f32,
    #[serde(default)]
    pub side: Side,
}

/// A boss against the clock while phases of mobs loop. Waits until the boss is destroyed.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Siege {
    pub boss: Name,
    /// The game is over when this runs out.
    pub limit: f32,
    /// After the last phase, before the first comes again.
    pub rest: f32,
    /// Each starts when the cues of the last one end, and sends its mobs away.
    pub phases: Vec<Cues>,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct CameraMove {
    /// From straight down. Left out, it is the usual angle of play, as is `fov`.
    pub tilt: Option<f32>,
    pub fov: Option<f32>,
    /// Round the field, clockwise.
    pub turn: f32,
    pub roll: f32,
    /// At 1 the whole field just fits. Closer than that is for set pieces.
    pub zoom: f32,
    pub over: f32,
}

impl Default for CameraMove {
    fn default() -> Self {
        Self { tilt: None, fov: None, turn: 0.0, roll: 0.0, zoom: 1.0, over: 0.0 }
    }
}

fn middle_lane() -> Vec<f32> {
    vec![0.0]
}

fn once() -> u32 {
    1
}

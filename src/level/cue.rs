//! The timeline: cues that run from top to bottom. Only those that say so take any time.

use std::sync::Arc;

use glam::Vec2;
use serde::Deserialize;

use super::{Body, Loot, Side};
use crate::source::{Name, Spanned, refers_to};
use crate::status::Difficulty;

pub type Cues = Arc<[Spanned<Cue>]>;

/// One step of a timeline. Cues run from top to bottom, and only those that wait take any time.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Cue {
    /// Waits for that many seconds, as in `Wait(2)`.
    Wait(f32),
    /// Waits until the condition holds, but no longer than `limit` seconds, as in `Until(when: Clear, limit:
    /// 10)`.
    Until {
        /// The condition to wait for.
        when: Condition,
        /// The longest wait, in seconds.
        limit: f32,
    },
    /// Marks a place that `--from` can start at, as in `Bookmark("boss")`. It cannot stand inside another
    /// cue. A run from there has [all that is under way](#bookmarks) in a full run.
    Bookmark(Name),
    /// Runs the cues that many times, as in `Repeat(times: 3, cues: [..])`.
    Repeat {
        /// How many times the cues run, up to 10,000.
        times: u32,
        /// The cues to repeat.
        cues: Cues,
    },
    /// Runs the cues beside what follows, as in `Meanwhile([..])`. The level is cleared when the timeline and
    /// all of these have ended.
    Meanwhile(Cues),
    /// Runs the cues again and again beside what follows, as in `Loop([..])`, until the next `Loop`; an empty
    /// one ends it. It must hold a wait. The level does not wait for it, so it suits scenery.
    Loop(Cues),
    /// Runs a list of cues from `sections`, as in `Section("swarm")`.
    Section(#[serde(deserialize_with = "refers_to::sections")] Name),
    /// Runs the cues only on that difficulty and harder ones, as in `From(difficulty: Hard, cues: [..])`.
    From {
        /// The easiest difficulty on which the cues run.
        difficulty: Difficulty,
        /// The cues to run.
        cues: Cues,
    },

    /// Sends in mobs along a path, and goes on at once.
    Wave(Wave),
    /// Sends in random meteors, and goes on at once.
    Meteors(Meteors),
    /// Places one meteor exactly.
    Rock(Rock),
    /// Places scenery, which passes with the ground and touches nothing.
    Prop(Prop),
    /// Fires a pattern from a point, with no enemy to shoot, as in `Storm(pattern: "rain", at: (0, 19), over:
    /// 5)`. It fires again and again for `over` seconds, or once if that is 0.
    Storm {
        /// A call from `patterns`.
        #[serde(deserialize_with = "refers_to::patterns")]
        pattern: Name,
        /// The point to fire from, in field units.
        at: Vec2,
        /// How long the pattern is repeated, in seconds. At 0 it is fired once.
        over: f32,
    },
    /// Brings in one of the `bosses`, as in `Boss("queen")`, and waits until it is destroyed or has fled.
    Boss(#[serde(deserialize_with = "refers_to::bosses")] Name),
    /// Brings in a boss that never flees, with lists of cues that run in turn beside it, and waits until it
    /// is destroyed.
    Siege(Siege),

    /// Starts new ground from `terrains`, as in `Terrain("space")`, 20 to 42 units beyond the field's far
    /// edge. A level starts on `"lowland"`, and `"space"` has no ground.
    Terrain(#[serde(deserialize_with = "refers_to::terrains")] Name),
    /// Sets the sea to one from `waters`, as in `Water("lagoon")`. `Water(None)` removes it.
    Water(#[serde(deserialize_with = "refers_to::waters")] Option<Name>),
    /// Blends to another palette, sky, light and lens, as in `Look(name: "dusk", over: 4)`. Without `over` it
    /// changes at once.
    Look {
        /// A name from `looks`.
        #[serde(deserialize_with = "refers_to::looks")]
        name: Name,
        /// The time that the blend takes, in seconds.
        #[serde(default)]
        over: f32,
    },
    /// Changes how fast the ground passes, from 0 to 120 units a second, as in `Scroll(speed: 20, over: 2)`.
    /// A level starts at 7. Without `over` it changes at once.
    Scroll {
        /// The new speed, in units a second, from 0 to 120.
        speed: f32,
        /// The time that the change takes, in seconds.
        #[serde(default)]
        over: f32,
    },
    /// Moves the camera. With `over` alone it goes back to the usual view.
    Camera(CameraMove),
    /// Changes to one of the level's `songs` or a shipped one, as in `Music("dawn")`. There is no music until
    /// the first.
    Music(#[serde(deserialize_with = "refers_to::songs")] Name),
    /// Shows a large banner of up to 200 characters, as in `Title("Dawn")`.
    Title(String),
    /// Shows a line of up to 200 characters, as in `Hint("Hold {fire}")`. In it, `{move}`, `{fire}`,
    /// `{focus}`, `{switch}` and `{sweep}` become the player's keys.
    Hint(String),
}

impl Cue {
    /// Whether the cues after it may have to wait.
    pub fn takes_time(&self) -> bool {
        use Cue::{Boss, From, Repeat, Section, Siege, Until, Wait};
        matches!(self, Wait(_) | Until { .. } | Repeat { .. } | Section(_) | From { .. } | Boss(_) | Siege(_))
    }

    /// Whether the cue takes effect at once, as opposed to blending in over time.
    pub fn is_sudden(&self) -> bool {
        match self {
            Self::Look { over, .. } | Self::Scroll { over, .. } | Self::Camera(CameraMove { over, .. }) => {
                *over == 0.0
            }
            _ => true,
        }
    }
}

/// What an `Until` waits for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
pub enum Condition {
    /// No mob is left, and none is still to come from a wave.
    Clear,
    /// At most that many mobs are left and none is still to come, as in `MobsAtMost(2)`.
    MobsAtMost(u32),
    /// At most that many enemy bullets are alive, as in `BulletsAtMost(500)`.
    BulletsAtMost(u32),
}

/// Groups of mobs that follow one path. A wave holds at most 1,000 mobs.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Wave {
    /// The mob to send: a name from `enemies`.
    #[serde(deserialize_with = "refers_to::enemies")]
    pub enemy: Name,
    /// A name from `paths`. It should start off screen. If it ends on the field, the mob stays there.
    #[serde(deserialize_with = "refers_to::paths")]
    pub path: Name,
    /// One group starts in each lane, in turn. A lane moves the path 5.3 units sideways, so -3 to 3 span the
    /// field.
    #[serde(default = "middle_lane")]
    pub lanes: Vec<f32>,
    /// How many times the list of lanes is gone through.
    #[serde(default = "once")]
    pub count: u32,
    /// The time between one group and the next, in seconds.
    #[serde(default)]
    pub every: f32,
    /// The shape of each group.
    #[serde(default)]
    pub formation: Formation,
    /// Mirrors the wave from left to right, its patterns included.
    #[serde(default)]
    pub side: Side,
    /// Multiplies the mobs' speed, by 0.05 to 10.
    #[serde(default = "unscaled")]
    pub pace: f32,
    /// The colour of the crystals that the mobs drop.
    #[serde(default)]
    pub loot: Loot,
}

/// The shape of a group of mobs, with the number of mobs in it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
pub enum Formation {
    /// One mob flies alone.
    #[default]
    Single,
    /// That many fly side by side, as in `Row(5)`.
    Row(u32),
    /// That many fly in a V, as in `Vee(5)`.
    Vee(u32),
    /// That many fly in a turning ring, as in `Ring(6)`.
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

/// A shower of random meteors.
#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Meteors {
    /// How many meteors come, from 1 to 1,000.
    pub count: u32,
    /// The time between meteors, in seconds, at least 0.05.
    pub every: f32,
    /// The least and the greatest radius, in field units, from 0.3 to 12.
    pub radius: (f32, f32),
    /// The least and the greatest speed down the screen, in units a second, from 0.5 to 60.
    pub speed: (f32, f32),
    /// The leftmost and the rightmost place to start, in field units, from -40 to 40.
    pub x: (f32, f32),
    /// The greatest speed sideways, in units a second, up to 30.
    pub drift: f32,
    /// A name from `materials`. Default: `"rock"`.
    #[serde(deserialize_with = "refers_to::materials")]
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

/// One meteor that is placed exactly.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Rock {
    /// Where it starts, in field units.
    pub at: Vec2,
    /// Its radius, in field units, from 0.3 to 12.
    pub radius: f32,
    /// Its velocity, in units a second, up to 60.
    #[serde(default)]
    pub velocity: Vec2,
    /// Multiplies the damage that it takes to split it.
    #[serde(default = "unscaled")]
    pub toughness: f32,
    /// A name from `shapes`, whose convex hull takes the place of a random meteor.
    #[serde(default, deserialize_with = "refers_to::shapes")]
    pub shape: Option<Name>,
    /// A name from `materials`. Default: `"rock"`.
    #[serde(default, deserialize_with = "refers_to::materials")]
    pub material: Option<Name>,
}

/// Scenery that passes with the ground and touches nothing.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Prop {
    /// What it looks like.
    pub body: Body,
    /// Where it starts, in field units.
    pub at: Vec2,
    /// Its height above the plane of play, in field units, from -200 to 50.
    pub height: f32,
    /// Mirrors it from left to right.
    #[serde(default)]
    pub side: Side,
}

/// A boss that is fought against the clock while phases of mobs come in turn.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Siege {
    /// A name from `bosses`.
    #[serde(deserialize_with = "refers_to::bosses")]
    pub boss: Name,
    /// The time after which the game is over, in seconds.
    pub limit: f32,
    /// The pause after the last phase, before the first comes again, in seconds.
    pub rest: f32,
    /// Lists of cues that run in turn. Each starts when the one before has ended, and sends that one's mobs
    /// away.
    pub phases: Vec<Cues>,
}

/// A view of the field for the camera to move to.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct CameraMove {
    /// The angle from straight down, in degrees, up to 82. Default: `28`.
    pub tilt: Option<f32>,
    /// The vertical field of view, in degrees, from 15 to 90. Default: `42`.
    pub fov: Option<f32>,
    /// The angle round the field, in degrees clockwise.
    pub turn: f32,
    /// The angle round the line of sight, in degrees.
    pub roll: f32,
    /// The magnification, from 0.5 to 8. At 1 the whole field is in view at any angle, so keep more for set
    /// pieces.
    pub zoom: f32,
    /// The time that the move takes, in seconds.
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

fn unscaled() -> f32 {
    1.0
}

fn once() -> u32 {
    1
}

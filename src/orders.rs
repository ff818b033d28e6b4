//! What one tick of the game asks of the GPU pools. Plain data in field units; the pools pack it.

use std::sync::Arc;

use glam::{Affine3A, Vec2, Vec3};
use serde::Deserialize;

use crate::scene::Colour;
use crate::shape::Mesh;

/// No bullet outlives this, so re-running as many ticks rebuilds a pool from nothing.
pub const MAX_BULLET_LIFE: u16 = 1800;
/// Units a second. A sweep must fit the pools' 32-bit hit test.
pub const MAX_BULLET_SPEED: f32 = 360.0;
pub const MAX_BULLET_RADIUS: f32 = 4.0;
pub const MAX_VOLLEY_RADIUS: f32 = 100.0;
pub const MAX_STYLES: usize = 256;
pub const MAX_CHANGES: usize = 128;
/// The most volleys that one pool takes in a tick.
pub const MAX_VOLLEYS: usize = 8192;
/// The most targets that one pool tests in a tick.
pub const MAX_TARGETS: usize = 256;
/// The most capsules that all the targets of one pool may have in a tick.
pub const MAX_CAPSULES: usize = 512;

#[derive(Clone, Default)]
pub struct Orders {
    /// The enemies' bullets.
    pub bullets: PoolOrders,
    /// The ship's shots.
    pub shots: PoolOrders,
    /// What the height, normal and collision maps are drawn from.
    pub cover: Vec<Cover>,
    pub bursts: Vec<Burst>,
    /// Leaves the particle pool alone, for runs that nobody sees. Particles never affect play.
    pub skip_particles: bool,
    /// How fast the ground moves down the screen, in units a second. Particles that land on it move along.
    pub scroll_speed: f32,
    /// The point round which to gather `BulletSample`s of enemy bullets, if anyone is looking.
    pub sample_around: Option<Vec2>,
}

#[derive(Clone, Default)]
pub struct PoolOrders {
    /// Fired first, so they make their first move in this same tick.
    pub volleys: Vec<Volley>,
    /// One occlusion query each.
    pub targets: Vec<Target>,
    /// What aiming and homing bullets steer at. With none they keep their heading.
    pub aim: Option<Vec2>,
    /// Cancels every bullet, this tick's volleys too.
    pub clear: bool,
}

/// `count` bullets, the nth of which takes each value plus n times its step.
#[derive(Clone, Debug, PartialEq)]
pub struct Volley {
    pub count: u32,
    pub origin: Vec2,
    pub origin_step: Vec2,
    /// Each bullet starts this far from its origin, along its heading.
    pub radius: f32,
    pub heading: f32,
    pub heading_step: f32,
    /// Units a second; negative flies backwards.
    pub speed: f32,
    pub speed_step: f32,
    pub style: StyleId,
    /// How many moves each bullet makes. It is drawn and listed after its last one, and gone a tick later.
    pub life: u16,
    /// Sorted by `Change::at`.
    pub motion: Option<Arc<[Change]>>,
}

impl Volley {
    pub fn single(origin: Vec2, heading: f32, speed: f32, style: StyleId, life: u16) -> Self {
        Self {
            count: 1,
            origin,
            origin_step: Vec2::ZERO,
            radius: 0.0,
            heading,
            heading_step: 0.0,
            speed,
            speed_step: 0.0,
            style,
            life,
            motion: None,
        }
    }
}

/// A timed change of motion. It takes one of its `over` equal steps just before each of the bullet's moves
/// number `at` to `at + over - 1`, counted from 0, and replaces any change of the same quantity under way.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Change {
    pub at: u16,
    /// At least 1.
    pub over: u16,
    pub kind: ChangeKind,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ChangeKind {
    /// Degrees in all, which may be many turns.
    TurnBy(f32),
    /// To a heading, the short way.
    TurnTo(f32),
    /// To the heading of the aim point as the change starts, plus these degrees, the short way.
    Aim(f32),
    /// Follows the aim point, turning at most these degrees a second.
    Home(f32),
    SpeedBy(f32),
    SpeedTo(f32),
    /// Ramps a second velocity, which starts at zero and is added to the first.
    DriftTo(Vec2),
}

/// An index into the level's list of bullet styles.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct StyleId(pub u8);

/// How a bullet looks and hits.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct BulletStyle {
    /// How it is drawn.
    pub shape: BulletShape,
    /// Its colour.
    pub colour: Colour,
    /// The radius of the circle that hits, in field units, from 0.02 to 4. Enemy bullets are drawn larger
    /// than this, never smaller.
    pub radius: f32,
    /// The damage that it deals as one of the ship's shots. Enemy bullets ignore it.
    #[serde(default)]
    pub damage: u16,
    /// How many times it bounces off cover before it stops there, up to 3.
    #[serde(default)]
    pub bounces: u8,
    /// Whether tendrils and sweeps stop it.
    #[serde(default)]
    pub weight: Weight,
}

/// How a bullet is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
pub enum BulletShape {
    /// It is a sphere.
    Orb,
    /// It is a capsule along its path.
    Dart,
    /// It is a glowing strip that trails along its path.
    Streak,
    /// It is not drawn. The game uses this for beams, which are drawn separately.
    Hidden,
}

/// Whether tendrils and sweeps stop a bullet. Lasers and bullets that fire are run by the CPU, and stand in
/// the pool as heavy bullets with a life of one tick.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
pub enum Weight {
    /// Tendrils and sweeps absorb it.
    #[default]
    Light,
    /// It passes through tendrils and sweeps, and is not counted as grazing or blocked.
    Heavy,
}

#[derive(Clone, Debug)]
pub struct Target {
    pub kind: TargetKind,
    pub capsules: Vec<Capsule>,
    /// How far it moved in this tick. Sweeps are taken relative to that.
    pub moved: Vec2,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TargetKind {
    /// An enemy or one of its parts: stops whatever touches it.
    Body,
    /// A body that also counts each bullet once that passes within `graze` of its outline.
    Ship { graze: f32 },
    /// A tendril or a sweep: absorbs light bullets.
    Shield,
    /// A meteor. Its true outline is on the collision map, so it takes the bullets that the map stops or
    /// bounces inside its capsules.
    Rock,
}

/// A circle when its ends are equal. At most 16 units long and 16 in radius.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Capsule {
    pub from: Vec2,
    pub to: Vec2,
    pub radius: f32,
}

impl Capsule {
    pub fn circle(centre: Vec2, radius: f32) -> Self {
        Self { from: centre, to: centre, radius }
    }
}

/// A closed solid, or an open stretch of ground, in world space.
#[derive(Clone)]
pub struct Cover {
    pub mesh: Arc<Mesh>,
    pub pose: Affine3A,
}

/// A puff of cosmetic particles, in world space.
#[derive(Clone, Copy, Debug)]
pub struct Burst {
    pub at: Vec3,
    /// Shared by all its particles.
    pub velocity: Vec3,
    pub spray: Spray,
    pub colour: Colour,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Spray {
    pub kind: ParticleKind,
    pub count: u32,
    /// Particles start anywhere within this distance of the centre.
    pub radius: f32,
    /// The fastest particle's own speed, in units a second, in a random direction.
    pub speed: f32,
    /// The largest particle's radius.
    pub size: f32,
    /// The longest life, in seconds.
    pub life: f32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
pub enum ParticleKind {
    /// A thin streak that falls and bounces.
    Spark,
    /// A soft ball of fire that slows, swells and cools.
    Flame,
    /// A glinting triangular chip that falls and bounces.
    Shard,
}

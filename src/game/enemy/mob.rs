//! A mob's component, and how one comes onto the field.

use std::sync::Arc;

use glam::Vec2;
use hecs::Entity;

use super::mob_machine::State;
use super::routine::Routine;
use crate::field::{self, TICK_SECONDS};
use crate::game::barrage::Gun;
use crate::game::context::Context;
use crate::game::ecs::{Commands, Query};
use crate::game::geometry::{on_field, turned};
use crate::game::health::{Health, HitFlash};
use crate::game::hitbox::{Hitbox, Role};
use crate::game::timer::Timer;
use crate::game::transform::Transform;
use crate::level::tuning::MobTuning;
use crate::level::{Loot, MobKind, Path};

pub struct Mob {
    pub kind: Arc<MobKind>,
    pub state: State,
    /// Times the present state.
    pub timer: Timer,
    /// It has one until its path ends or it leaves it to give chase.
    pub route: Option<Route>,
    /// Runs once it is off its route. It leaves when this runs out.
    pub stay: Timer,
    pub velocity: Vec2,
    /// The distance that a knock-back has yet to move it.
    pub knock_back: Vec2,
    /// Where it is roaming to.
    pub goal: Option<Vec2>,
    pub speed: f32,
    /// It is -1 for a mirrored mob, whose patterns are mirrored too, and otherwise 1.
    pub side: f32,
    pub summoner: Option<Entity>,
    pub loot: Loot,
    /// How many attacks it has begun.
    pub attacks: u32,
    /// It staggers when its health falls below this.
    pub poise: f32,
    pub routine: Option<Routine>,
    pub gun: Option<Gun>,
}

/// A mob's way along its wave's path.
#[derive(Clone)]
pub struct Route {
    pub path: Arc<Path>,
    pub travelled: f32,
    /// How far its lane lies to the right of the path.
    pub lane: f32,
    /// Its offset from the middle of its formation.
    pub slot: Vec2,
    /// The degrees that the slot turns for each unit travelled.
    pub wheel: f32,
    pub side: f32,
}

pub enum Arrival {
    Wave { route: Route, pace: f32, loot: Loot },
    Summoned { at: Vec2, velocity: Vec2, summoner: Entity },
}

pub fn spawn(cx: Context, kind: &Arc<MobKind>, arrival: Arrival, commands: &mut Commands) {
    let figure = cx.level.figure(&kind.body);
    let health = Health::new(kind.health * cx.difficulty.health);
    let mut mob = Mob {
        kind: kind.clone(),
        state: State::Appear,
        timer: Timer::default(),
        route: None,
        stay: Timer::of(kind.stay),
        velocity: Vec2::ZERO,
        knock_back: Vec2::ZERO,
        goal: None,
        speed: kind.speed,
        side: 1.0,
        summoner: None,
        loot: Loot::Mixed,
        attacks: 0,
        poise: health.full * (1.0 - cx.tuning.mobs.stagger_share),
        routine: None,
        gun: kind.gun.as_ref().map(Gun::new),
    };
    let transform = match arrival {
        Arrival::Wave { route, pace, loot } => {
            let at = route.at(0.0);
            let transform = Transform::new(at, field::heading_of(route.at(1.0) - at), figure.scale);
            (mob.speed, mob.side, mob.loot, mob.route) = (kind.speed * pace, route.side, loot, Some(route));
            transform
        }
        Arrival::Summoned { at, velocity, summoner } => {
            (mob.velocity, mob.side, mob.summoner) = (velocity, velocity.x.signum(), Some(summoner));
            Transform::new(at, field::heading_of(velocity), 0.0)
        }
    };
    commands.spawn_actor((mob, transform, figure, health, HitFlash::default(), Hitbox::new(Role::Mob)));
}

/// Sends every mob off the field.
pub fn dismiss(mobs: &mut Query<&mut Mob>) {
    mobs.for_each(|mob| (mob.stay, mob.route) = (Timer::default(), None));
}

impl Route {
    pub fn at(&self, travelled: f32) -> Vec2 {
        let point = self.path.at(travelled) + turned(self.slot, self.wheel * travelled) + Vec2::X * self.lane;
        point * Vec2::new(self.side, 1.0)
    }

    /// Where the path has ended, if it has.
    pub fn end(&self) -> Option<Vec2> {
        (self.travelled >= self.path.length()).then(|| self.at(self.travelled))
    }

    /// Goes on for one tick, and returns the velocity. It brakes for an end that lies on the field.
    pub fn advance(&mut self, speed: f32, tuning: &MobTuning) -> Vec2 {
        let length = self.path.length();
        let brake = match on_field(self.at(length), 0.0) {
            true => ((length - self.travelled) / tuning.braking).max(tuning.least_braking).min(1.0).sqrt(),
            false => 1.0,
        };
        let from = self.at(self.travelled);
        self.travelled += speed * brake * TICK_SECONDS;
        (self.at(self.travelled) - from) / TICK_SECONDS
    }
}

//! Mobs: what each senses, and what it does on entering and while in each state of `mob_machine`.

use std::sync::Arc;

use glam::Vec2;
use hecs::Entity;

use super::mob_machine::{Chase, Patrol, Senses, State};
use super::routine::{Actor, Routine};
pub use super::steering::Rail;
use super::{Health, Role, steering};
use crate::event::EventKind;
use crate::field::{self, ARENA, FIELD};
use crate::game::barrage::{self, Gun, Muzzle};
use crate::game::clock::Timer;
use crate::game::geometry::on_field;
use crate::game::show::Cause;
use crate::game::stage::{Serial, Stage, each};
use crate::game::track::Track;
use crate::game::{crystal, rocks};
use crate::level::{Figure, Loot, MobKind, Stance};

pub struct Mob {
    pub kind: Arc<MobKind>,
    pub state: State,
    /// Until its path ends or it leaves it to give chase.
    pub rail: Option<Rail>,
    pub velocity: Vec2,
    /// What is left of a knock-back's distance.
    pub knock: Vec2,
    /// Where it is roaming to.
    pub goal: Option<Vec2>,
    pub speed: f32,
    /// -1 for a mirrored mob, whose patterns are mirrored too.
    pub side: f32,
    /// Whoever summoned it.
    pub master: Option<Serial>,
    stay: Timer,
    timer: Timer,
    loot: Loot,
    attacks: u32,
    /// It staggers when its health falls below this.
    poise: f32,
    routine: Option<Routine>,
    gun: Option<Gun>,
}

/// How a mob comes onto the field.
pub enum Arrival {
    Wave { rail: Rail, pace: f32, loot: Loot },
    Summoned { at: Vec2, velocity: Vec2, master: Serial },
}

pub fn spawn(stage: &mut Stage, kind: &Arc<MobKind>, arrival: Arrival) {
    let figure = stage.level.figure(&kind.body);
    let health = Health::new(kind.health * stage.difficulty.health);
    let mut mob = Mob {
        kind: kind.clone(),
        state: State::Appear,
        rail: None,
        velocity: Vec2::ZERO,
        knock: Vec2::ZERO,
        goal: None,
        speed: kind.speed,
        side: 1.0,
        master: None,
        stay: Timer::of(kind.stay),
        timer: Timer::default(),
        loot: Loot::Mixed,
        attacks: 0,
        poise: health.full * (1.0 - stage.level.tuning.mobs.stagger_share),
        routine: None,
        gun: kind.gun.as_ref().map(Gun::new),
    };
    let track = match arrival {
        Arrival::Wave { rail, pace, loot } => {
            let at = rail.at(0.0);
            let track = Track::new(at, field::heading_of(rail.at(1.0) - at), figure.scale);
            (mob.speed, mob.side, mob.loot, mob.rail) = (kind.speed * pace, rail.side, loot, Some(rail));
            track
        }
        Arrival::Summoned { at, velocity, master } => {
            (mob.velocity, mob.side, mob.master) = (velocity, velocity.x.signum(), Some(master));
            Track::new(at, field::heading_of(velocity), 0.0)
        }
    };
    stage.spawn((Role::Mob, mob, track, figure, health));
}

/// Sends every mob off the field.
pub fn dismiss(ecs: &mut hecs::World) {
    for mob in ecs.query_mut::<&mut Mob>() {
        (mob.stay, mob.rail) = (Timer::default(), None);
    }
}

type Parts<'a> = (Entity, &'a Serial, &'a mut Mob, &'a mut Track, &'a Figure, &'a Health);

pub fn step(ecs: &mut hecs::World, stage: &mut Stage) {
    let mut pressing = ecs.query_mut::<&Mob>().into_iter().filter(|mob| mob.state.presses()).count();
    each::<Mob, Parts>(ecs, |(entity, &serial, mob, track, figure, health)| {
        let may_press = pressing < stage.level.tuning.mobs.chasers && stage.ship.is_present();
        let next = mob.state.next(&mob.sense(track, health, stage, may_press));
        pressing = pressing + usize::from(next.presses()) - usize::from(mob.state.presses());
        if next != mob.state {
            mob.enter(next, track, health, stage);
        }
        if next == State::Die {
            mob.die(track, figure, health, stage);
        } else {
            mob.act(Actor { serial, track, figure, side: mob.side, speed: mob.speed }, stage);
        }
        if next == State::Die || mob.is_gone(track.now.at, figure) {
            stage.despawn(entity);
        }
    });
}

impl Mob {
    fn sense(&self, track: &Track, health: &Health, stage: &Stage, may_press: bool) -> Senses {
        let to_ship = stage.ship.at() - track.now.at;
        let distance = to_ship.length();
        let off_nose = field::shortest_turn(track.now.heading, field::heading_of(to_ship)).abs();
        let chase = self.kind.chase.as_ref().filter(|_| stage.ship.is_present());
        Senses {
            dead: health.is_spent(),
            staggered: health.left < self.poise && self.state != State::Damage,
            ship_fell: stage.ship.just_fell,
            must_leave: self.rail.is_none() && self.stay.is_up() && self.routine.is_none(),
            on_field: on_field(track.now.at, -1.0),
            patrol: match self.kind.patrol {
                _ if self.rail.is_some() => Patrol::Follow,
                Stance::Idle | Stance::Anchored => Patrol::Idle,
                Stance::Roam => Patrol::Roam,
            },
            sees_ship: on_field(track.now.at, 0.0)
                && chase.is_some_and(|chase| distance < chase.sight.0 && off_nose <= chase.sight.1),
            lost_ship: chase
                .is_none_or(|chase| distance > chase.sight.0 * stage.level.tuning.mobs.lose_sight),
            may_press,
            in_range: chase.is_some_and(|chase| distance < chase.range),
            skill_due: chase.is_some_and(|chase| {
                !chase.skill.is_empty() && (self.attacks + 1).is_multiple_of(chase.skill_every)
            }),
            finished: self.timer.is_up() && self.routine.is_none(),
        }
    }

    fn enter(&mut self, state: State, track: &Track, health: &Health, stage: &mut Stage) {
        let tuning = &stage.level.tuning.mobs;
        let left = std::mem::replace(&mut self.state, state);
        if left == State::Appear {
            stage.stats.appeared += 1;
        }
        self.routine = None;
        self.timer = Timer::default();
        match (state, &self.kind.chase) {
            (State::Damage, _) => {
                self.timer = Timer::of(tuning.stagger);
                self.poise = health.left - health.full * tuning.stagger_share;
                self.knock += (track.now.at - stage.ship.at()).normalize_or_zero() * tuning.knock_back;
            }
            (State::Victory, _) => self.timer = Timer::of(tuning.victory),
            (State::Chase(Chase::HoldOff), Some(chase)) => {
                self.rail = None;
                if left.presses() {
                    self.timer = Timer::of(chase.rest * stage.difficulty.rest);
                }
            }
            (State::Chase(attack @ (Chase::Attack | Chase::Skill)), Some(chase)) => {
                self.attacks += 1;
                self.routine =
                    Some(Routine::new(if attack == Chase::Skill { &chase.skill } else { &chase.attack }));
            }
            _ => {}
        }
    }

    fn act(&mut self, mut actor: Actor, stage: &mut Stage) {
        self.timer.step();
        self.rail.take_if(|rail| rail.is_done() && on_field(rail.at(rail.travelled), 0.0));
        if self.rail.is_none() {
            self.stay.step();
        }
        steering::steer(self, actor.track, actor.figure, stage);
        self.routine.take_if(|routine| routine.step(&mut actor, stage));
        super::face(actor.track, actor.figure, stage);
        if self.state == State::Victory {
            actor.track.now.bank = 360.0 * crate::game::clock::ease(self.timer.progress()) * self.side;
        }
        if let Some(gun) = &mut self.gun
            && matches!(self.state, State::Patrol(_) | State::Chase(_) | State::Damage)
        {
            gun.step(&actor.muzzle(), stage);
        }
    }

    fn die(&self, track: &Track, figure: &Figure, health: &Health, stage: &mut Stage) {
        let at = track.now.at;
        let large = figure.radius >= stage.level.tuning.mobs.large;
        let event = if large { EventKind::LargeEnemyDestroyed } else { EventKind::EnemyDestroyed };
        stage.signal(event, Cause::of(track, figure));
        super::wreck(stage, track, figure, health.beam);
        stage.stats.destroyed += 1;
        stage.award(self.kind.points, at);
        crystal::scatter(stage, at, self.kind.crystals, self.loot);
        if health.beam.is_some() {
            stage.stats.cuts += 1;
            rocks::score_cut(stage, at + Vec2::Y * figure.radius);
        }
        if let Some(pattern) = &self.kind.revenge {
            let muzzle = Muzzle { at, heading: track.now.heading, side: self.side };
            barrage::storm(stage, pattern, muzzle, Timer::default());
        }
    }

    fn is_gone(&self, at: Vec2, figure: &Figure) -> bool {
        match &self.rail {
            Some(rail) => rail.is_done() && !on_field(rail.at(rail.travelled), 0.0),
            None => !on_field(at, (ARENA - FIELD).max_element() + figure.radius),
        }
    }
}

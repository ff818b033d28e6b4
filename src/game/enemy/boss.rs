//! Bosses: what each senses, and what it does on entering and while in each state of `boss_machine`.

use std::sync::Arc;

use glam::Vec2;
use hecs::Entity;

use super::boss_machine::{self, Alert, Choice, Range, Senses, State};
use super::routine::{Actor, Routine};
use super::{Health, Role, hazard, mob, part};
use crate::event::EventKind;
use crate::field::{self, TICK_SECONDS, TICKS_PER_SECOND};
use crate::game::clock::{Timer, arch, ease};
use crate::game::show::Cause;
use crate::game::stage::{Serial, Stage, each};
use crate::game::track::Track;
use crate::game::{barrage, crystal};
use crate::level::{BossKind, BossRank, Figure, Loot};
use crate::orders::Capsule;
use crate::status::{BannerKind, PopupKind};

/// How far below the plane it starts its entrance, and how far along the entrance its gust comes.
const ENTRANCE_DEPTH: f32 = 7.0;
pub const GUST_AT: f32 = 0.85;
/// Ticks between the explosions that run over it as it dies.
const DEATH_BEAT: u32 = 9;
/// Radians a second of its drift from side to side.
const SWAY_RATE: f32 = 0.6;

pub struct Boss {
    pub kind: Arc<BossKind>,
    pub state: State,
    /// Of the present state.
    pub timer: Timer,
    pub clock: Timer,
    resolve: Resolve,
    pub phase: usize,
    /// How long the ship has been crowding it.
    crowded: u32,
    fury: f32,
    next_attack: usize,
    last_choice: Option<Choice>,
    routine: Option<Routine>,
    velocity: Vec2,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Resolve {
    FleesAtLimit,
    /// A siege keeps the time, for this many seconds.
    Besieged(f32),
}

pub fn spawn(stage: &mut Stage, kind: &Arc<BossKind>, resolve: Resolve) -> Serial {
    let level = stage.level.clone();
    let figure = level.figure(&kind.body);
    let entrance = match kind.rank {
        BossRank::Boss => level.tuning.bosses.entrance,
        BossRank::MidBoss => level.tuning.bosses.mid_boss_entrance,
    };
    let boss = Boss {
        kind: kind.clone(),
        state: State::Enter,
        timer: Timer::of(entrance),
        clock: Timer::of(if let Resolve::Besieged(limit) = resolve { limit } else { kind.limit }),
        resolve,
        phase: 0,
        crowded: 0,
        fury: 0.0,
        next_attack: 0,
        last_choice: None,
        routine: None,
        velocity: Vec2::ZERO,
    };
    let (health, track) = (boss.phase_health(stage), Track::new(kind.home, 180.0, 0.0));
    if kind.rank == BossRank::Boss {
        stage.show.announce(BannerKind::Warning, &kind.name, entrance * GUST_AT);
        stage.signal(EventKind::BossWarning, Cause::at(kind.home));
    }
    stage.stats.appeared += 1;
    let serial = stage.spawn((Role::Boss, boss, track, figure, health));
    part::spawn_all(stage, kind, serial);
    serial
}

type Parts<'a> = (Entity, &'a Serial, &'a mut Boss, &'a mut Track, &'a Figure, &'a mut Health);

pub fn step(ecs: &mut hecs::World, stage: &mut Stage) {
    let mut finished_off = false;
    each::<Boss, Parts>(ecs, |(entity, &serial, boss, track, figure, health)| {
        let speed = stage.level.tuning.bosses.speed;
        let mut actor = Actor { serial, track, figure, side: 1.0, speed };
        let next = boss.state.next(&boss.sense(health, stage));
        if next != boss.state {
            boss.enter(next, &actor, health, stage);
            finished_off |= matches!(next, State::Die | State::Flee);
        }
        health.exposed = next.is_fighting();
        boss.act(&mut actor, health, stage);
        if matches!(next, State::Die | State::Flee) && boss.timer.is_up() {
            stage.despawn(entity);
        }
    });
    if finished_off {
        hazard::clear(ecs, stage);
        mob::dismiss(ecs);
    }
}

impl Boss {
    pub fn phases_left(&self) -> usize {
        self.kind.phases.len() - 1 - self.phase
    }

    pub fn is_enraged(&self) -> bool {
        self.phase > 0 && self.phases_left() == 0
    }

    fn phase_health(&self, stage: &Stage) -> Health {
        Health::new(self.kind.phases[self.phase].health * stage.difficulty.health)
    }

    fn sense(&self, health: &Health, stage: &Stage) -> Senses {
        Senses {
            phase_spent: health.is_spent(),
            last_phase: self.phases_left() == 0,
            out_of_time: self.resolve == Resolve::FleesAtLimit && self.clock.is_up(),
            crowded: self.crowded >= field::ticks(stage.level.tuning.bosses.patience),
            finished: self.timer.is_up() && self.routine.is_none(),
        }
    }

    fn enter(&mut self, state: State, actor: &Actor, health: &mut Health, stage: &mut Stage) {
        let level = stage.level.clone();
        let (tuning, at) = (&level.tuning.bosses, actor.track.now.at);
        (self.state, self.routine, self.velocity) = (state, None, Vec2::ZERO);
        let seconds = match state {
            State::Alert(Alert::Watch) => {
                let haste = if self.is_enraged() { tuning.enraged_rest } else { 1.0 };
                self.kind.phases[self.phase].rest * stage.difficulty.rest * haste
            }
            State::Alert(Alert::Shove) => {
                self.crowded = 0;
                stage.ship.shove = (stage.ship.at() - at).normalize_or(Vec2::NEG_Y) * tuning.shove_speed;
                // Being blown into bullets would be a hit that nobody could have avoided.
                stage.ship.protect(tuning.shove);
                stage.signal(EventKind::Gust, actor.cause());
                tuning.shove
            }
            State::Attack => {
                self.attack(range(actor, stage));
                0.0
            }
            State::Shift => {
                (self.phase, self.next_attack) = (self.phase + 1, 0);
                *health = self.phase_health(stage);
                barrage::clear(stage);
                crystal::scatter(stage, at, tuning.crystals, Loot::Mixed);
                stage.signal(EventKind::BossPhase, actor.cause());
                tuning.phase_change
            }
            State::Die => {
                barrage::clear(stage);
                let seconds_left = self.clock.left() / TICKS_PER_SECOND;
                // Not multiplied, or one moment's multiplier would outweigh the rest of the stage.
                let prize =
                    u64::from(self.kind.points) + u64::from(seconds_left) * u64::from(tuning.time_bonus);
                stage.score.points = stage.score.points.saturating_add(prize);
                stage.show.pop_up(PopupKind::Points, prize, at, &level.tuning.show);
                stage.stats.destroyed += 1;
                let seconds =
                    if self.kind.rank == BossRank::Boss { tuning.death } else { tuning.mid_boss_death };
                // The finishing camera takes the player's eyes off the ship.
                stage.ship.protect(seconds + tuning.phase_change);
                seconds
            }
            State::Flee | State::Enter => tuning.flight,
        };
        self.timer = Timer::of(seconds);
    }

    fn attack(&mut self, range: Range) {
        let attacks = &self.kind.phases[self.phase].attacks;
        let fury = self.kind.fury.as_ref().filter(|fury| self.fury >= fury.threshold);
        let choice = boss_machine::choose(attacks, self.next_attack, range, fury.is_some(), self.last_choice);
        self.last_choice = Some(choice);
        self.routine = match choice {
            Choice::Fury => {
                self.fury = 0.0;
                fury.map(|fury| Routine::new(&fury.acts))
            }
            Choice::Listed(index) => {
                self.next_attack = index + 1;
                Some(Routine::new(attacks[index].acts()))
            }
        };
    }

    fn act(&mut self, actor: &mut Actor, health: &mut Health, stage: &mut Stage) {
        self.timer.step();
        let progress = self.timer.progress();
        match self.state {
            State::Alert(_) | State::Shift => self.drift(actor, stage),
            State::Attack => _ = self.routine.take_if(|routine| routine.step(actor, stage)),
            State::Flee => actor.track.now.at.y += 5.0 * actor.speed * progress * TICK_SECONDS,
            State::Enter | State::Die => {}
        }
        super::face(actor.track, actor.figure, stage);
        match self.state {
            State::Enter => self.make_entrance(actor, stage),
            State::Die => self.break_up(actor, health, stage),
            state if state.is_fighting() => self.keep_watch(actor, health, stage),
            _ => {}
        }
    }

    fn drift(&mut self, actor: &mut Actor, stage: &Stage) {
        let sway = libm::sinf(field::seconds(stage.tick) * SWAY_RATE) * self.kind.sway;
        let wanted =
            ((self.kind.home + Vec2::X * sway - actor.track.now.at) * 2.0).clamp_length_max(actor.speed);
        let agility = stage.level.tuning.mobs.agility;
        self.velocity = self.velocity.lerp(wanted, crate::game::clock::closing(agility));
        actor.track.now.at += self.velocity * TICK_SECONDS;
    }

    /// Runs its clock, and counts what provokes it.
    fn keep_watch(&mut self, actor: &Actor, health: &mut Health, stage: &mut Stage) {
        self.clock.step();
        if self.resolve == Resolve::FleesAtLimit {
            stage.show.count_down(&self.clock);
        }
        let gap = stage.ship.at().distance(actor.track.now.at) - actor.figure.radius;
        let close = stage.ship.is_present() && gap < stage.level.tuning.bosses.crowding;
        self.crowded = if close { self.crowded + 1 } else { 0 };
        if let Some(fury) = &self.kind.fury {
            let far = if range(actor, stage) == Range::Far { TICK_SECONDS } else { 0.0 };
            self.fury += fury.per_hit * std::mem::take(&mut health.hits) as f32 + fury.per_second_far * far;
        }
    }

    /// Rises out of its glyph, and clears the air with a gust.
    fn make_entrance(&self, actor: &mut Actor, stage: &mut Stage) {
        let progress = self.timer.progress();
        let risen = ease(progress / GUST_AT);
        let place = &mut actor.track.now;
        (place.height, place.scale) =
            (ENTRANCE_DEPTH * (risen - 1.0), actor.figure.scale * ease(risen * 2.0));
        let area = Capsule::circle(place.at, actor.figure.radius);
        stage.dangers.push(hazard::Danger::warning(area, progress));
        if self.kind.rank == BossRank::Boss {
            stage.show.darken(if progress < GUST_AT { ease(progress * 4.0) } else { 0.0 });
            if self.timer.just_reached(GUST_AT) {
                barrage::clear(stage);
                stage.signal(EventKind::Gust, actor.cause());
                stage.show.blank();
            }
        }
    }

    fn break_up(&self, actor: &mut Actor, health: &Health, stage: &mut Stage) {
        let (progress, cause) = (self.timer.progress(), actor.cause());
        actor.track.now.bank = 25.0 * progress + 3.0 * libm::sinf(self.timer.elapsed() as f32);
        if self.kind.rank == BossRank::Boss {
            stage.show.finish_on(actor.track.now.position(), actor.figure.radius, progress);
            stage.show.darken(0.5 * arch(progress));
        }
        if self.timer.is_up() {
            super::wreck(stage, actor.track, actor.figure, health.beam);
            crystal::scatter(stage, cause.at, 2 * stage.level.tuning.bosses.crystals, Loot::Mixed);
            let full = self.kind.rank == BossRank::Boss;
            stage.signal(if full { EventKind::BossDestroyed } else { EventKind::LargeEnemyDestroyed }, cause);
        } else if self.timer.elapsed().is_multiple_of(DEATH_BEAT) {
            let offset = field::direction(self.timer.elapsed() as f32 * 16.0) * cause.size * 0.8;
            stage.signal(
                EventKind::EnemyDestroyed,
                Cause { at: cause.at + offset, size: cause.size / 3.0, ..cause },
            );
        }
    }
}

fn range(actor: &Actor, stage: &Stage) -> Range {
    let near = stage.ship.at().distance(actor.track.now.at) < stage.level.tuning.bosses.near;
    if near { Range::Near } else { Range::Far }
}

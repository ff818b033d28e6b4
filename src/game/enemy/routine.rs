//! Carries out a list of acts: a mob's attack or skill, or a boss's attack.

use glam::Vec2;

use super::{Danger, Feast, hazard, summons};
use crate::event::EventKind;
use crate::field::{self, FIELD, TICK_SECONDS};
use crate::game::barrage::{self, Firing, Muzzle};
use crate::game::clock::{arch, ease};
use crate::game::geometry::onto_field;
use crate::game::show::Cause;
use crate::game::stage::{Serial, Stage};
use crate::game::track::Track;
use crate::level::{Act, Acts, Figure, Strike};
use crate::orders::Capsule;

/// A dash runs this far past where the ship was.
const OVERSHOOT: f32 = 2.0;

pub struct Actor<'a> {
    pub serial: Serial,
    pub track: &'a mut Track,
    pub figure: &'a Figure,
    pub side: f32,
    pub speed: f32,
}

impl Actor<'_> {
    pub fn muzzle(&self) -> Muzzle {
        Muzzle { at: self.track.now.at, heading: self.track.now.heading, side: self.side }
    }

    pub fn cause(&self) -> Cause {
        Cause::of(self.track, self.figure)
    }
}

pub struct Routine {
    acts: Acts,
    index: usize,
    /// Ticks into the present act.
    elapsed: u32,
    /// The ends of the present act's movement.
    from: Vec2,
    to: Vec2,
    firing: Option<Firing>,
    background: Vec<Firing>,
}

impl Routine {
    pub fn new(acts: &Acts) -> Self {
        let (from, to) = Default::default();
        Self { acts: acts.clone(), index: 0, elapsed: 0, from, to, firing: None, background: Vec::new() }
    }

    /// Says whether the last act is done.
    pub fn step(&mut self, actor: &mut Actor, stage: &mut Stage) -> bool {
        let acts = self.acts.clone();
        while let Some(act) = acts.get(self.index) {
            if !self.perform(act, actor, stage) {
                self.elapsed += 1;
                break;
            }
            (self.index, self.elapsed) = (self.index + 1, 0);
        }
        self.background.retain_mut(|firing| !barrage::fire(stage, firing, &actor.muzzle()));
        self.index == acts.len()
    }

    /// Says whether the act is done.
    fn perform(&mut self, act: &Act, actor: &mut Actor, stage: &mut Stage) -> bool {
        let (at, starting) = (actor.track.now.at, self.elapsed == 0);
        let seconds = match act {
            Act::Fire(pattern) => {
                let firing = self.firing.get_or_insert_with(|| barrage::start(stage, pattern, actor.side));
                let finished = barrage::fire(stage, firing, &actor.muzzle());
                return self.firing.take_if(|_| finished).is_some();
            }
            Act::Wait(seconds) => *seconds,
            Act::Charge(seconds) => {
                if starting {
                    stage.signal(EventKind::Telegraph, actor.cause());
                }
                actor.track.now.scale = actor.figure.scale * (1.0 + 0.12 * arch(self.progress(*seconds)));
                *seconds
            }
            Act::Move { to, over } => {
                if starting {
                    (self.from, self.to) = (at, *to * Vec2::new(actor.side, 1.0));
                }
                actor.track.now.at = self.from.lerp(self.to, ease(self.progress(*over)));
                *over
            }
            Act::Track(seconds) => {
                let gap = onto_field(stage.ship.at(), actor.figure.radius).x - at.x;
                actor.track.now.at.x += (gap * 3.0).clamp(-actor.speed, actor.speed) * TICK_SECONDS;
                *seconds
            }
            Act::Warp => self.warp(actor, stage),
            Act::Strike(strike) => return self.strike(strike, actor, stage),
            // These keep their own time.
            Act::Start(pattern) => {
                self.background.push(barrage::start(stage, pattern, actor.side));
                return true;
            }
            Act::Rain(rain) => {
                hazard::rain(stage, rain);
                return true;
            }
            Act::Spikes(spikes) => {
                hazard::spikes(stage, spikes, actor);
                return true;
            }
            Act::Wall(wall) => {
                hazard::wall(stage, wall);
                return true;
            }
            Act::Summon { enemy, count } => {
                summons::summon(stage, actor, enemy, *count);
                return true;
            }
            Act::Eat { heal, over } => {
                stage.feasts.push(Feast {
                    master: actor.serial,
                    mouth: at,
                    reach: actor.figure.radius,
                    heal: *heal,
                });
                *over
            }
        };
        self.elapsed >= field::ticks(seconds)
    }

    fn progress(&self, seconds: f32) -> f32 {
        (self.elapsed + 1) as f32 / (field::ticks(seconds) + 1) as f32
    }

    /// Returns how long it takes.
    fn warp(&mut self, actor: &mut Actor, stage: &mut Stage) -> f32 {
        let (seconds, radius) = (stage.level.tuning.bosses.warp, actor.figure.radius);
        if self.elapsed == 0 {
            let far_side = if stage.ship.at().x > 0.0 { -1.0 } else { 1.0 };
            let x = far_side * stage.between((0.25, 0.7)) * FIELD.x;
            self.to = onto_field(Vec2::new(x, stage.between((0.3, 0.7)) * FIELD.y), radius);
            stage.signal(EventKind::Warp, actor.cause());
        }
        let progress = self.progress(seconds);
        stage.dangers.push(Danger::warning(Capsule::circle(self.to, radius), progress));
        actor.track.now.scale = actor.figure.scale * (1.0 - ease(arch(progress) * 1.2));
        if self.elapsed == field::ticks(seconds) / 2 {
            actor.track.jump(self.to);
            stage.signal(EventKind::Warp, actor.cause());
        }
        seconds
    }

    fn strike(&mut self, strike: &Strike, actor: &mut Actor, stage: &mut Stage) -> bool {
        let (warning, dash) = (field::ticks(strike.warning), field::ticks(strike.over).max(1));
        let beat = self.elapsed % (warning + dash);
        if beat == 0 {
            self.from = actor.track.now.at;
            let to_ship = stage.ship.at() - self.from;
            let reach = (to_ship.length() + OVERSHOOT).min(strike.reach);
            self.to = onto_field(self.from + to_ship.normalize_or(Vec2::NEG_Y) * reach, 1.0);
            stage.signal(EventKind::Telegraph, actor.cause());
        }
        let travelled = ease((beat + 1).saturating_sub(warning) as f32 / dash as f32);
        actor.track.now.at = self.from.lerp(self.to, travelled);
        let lane = Capsule { from: actor.track.now.at, to: self.to, radius: actor.figure.radius };
        stage.dangers.push(Danger::warning(lane, beat as f32 / warning.max(1) as f32));
        if let Some(pattern) = strike.then.as_ref().filter(|_| beat + 1 == warning + dash) {
            self.background.push(barrage::start(stage, pattern, actor.side));
        }
        self.elapsed + 1 >= strike.times * (warning + dash)
    }
}

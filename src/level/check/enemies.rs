//! Checks of mobs, bosses and their acts.

use std::sync::Arc;

use super::Checker;
use crate::level::{Act, Acts, BossKind, Gun, MobKind, limits};
use crate::source::Spanned;

const HEALTH: std::ops::RangeInclusive<f32> = 1.0..=1e7;

impl Checker<'_> {
    pub(super) fn mob(&mut self, mob: &Spanned<Arc<MobKind>>) {
        self.span = mob.span;
        self.body(&mob.body);
        self.within("health", mob.health, HEALTH);
        self.within("crystals", mob.crystals, 0..=50);
        self.within("speed", mob.speed, 0.1..=120.0);
        self.seconds("stay", mob.stay);
        self.gun(mob.gun.as_ref());
        mob.revenge.iter().for_each(|pattern| self.pattern(pattern));
        if let Some(chase) = &mob.chase {
            self.within("sight", chase.sight.0, 0.0..=200.0);
            self.within("sight", chase.sight.1, 0.0..=180.0);
            self.within("range", chase.range, 0.0..=200.0);
            self.within("skill_every", chase.skill_every, 1..=1000);
            self.seconds("rest", chase.rest);
            self.acts(&chase.attack);
            self.acts(&chase.skill);
        }
    }

    pub(super) fn boss(&mut self, boss: &Spanned<Arc<BossKind>>) {
        self.span = boss.span;
        self.body(&boss.body);
        self.within("limit", boss.limit, 1.0..=limits::SECONDS);
        self.within("home", boss.home.abs().max_element(), 0.0..=20.0);
        self.within("sway", boss.sway, 0.0..=20.0);
        self.within("the number of phases", boss.phases.len(), 1..=32);
        self.within("the number of parts", boss.parts.len(), 0..=32);
        if let Some(fury) = &boss.fury {
            self.within("threshold", fury.threshold, 0.0..=1e7);
            self.within("per_hit", fury.per_hit, 0.0..=1e7);
            self.within("per_second_far", fury.per_second_far, 0.0..=1e7);
            self.acts(&fury.acts);
        }
        for part in &boss.parts {
            self.span = part.span;
            self.body(&part.body);
            self.point("at", part.at);
            self.within("orbit", part.orbit, -720.0..=720.0);
            self.within("health", part.health, HEALTH);
            self.gun(part.gun.as_ref());
        }
        for phase in &boss.phases {
            self.span = phase.span;
            self.within("health", phase.health, HEALTH);
            self.seconds("rest", phase.rest);
            self.within("the number of attacks", phase.attacks.len(), 1..=256);
            phase.attacks.iter().for_each(|attack| self.acts(attack.acts()));
        }
    }

    fn gun(&mut self, gun: Option<&Gun>) {
        if let Some(gun) = gun {
            self.pattern(&gun.pattern);
            self.seconds("delay", gun.delay);
            self.seconds("reload", gun.reload);
        }
    }

    fn acts(&mut self, acts: &Acts) {
        if let Some(act) = acts.get(limits::ACTS) {
            self.problems.error(act.span, format!("an attack has at most {} acts", limits::ACTS));
        }
        for act in acts.iter() {
            self.span = act.span;
            self.act(act);
        }
    }

    fn act(&mut self, act: &Act) {
        match act {
            Act::Fire(pattern) | Act::Start(pattern) => self.pattern(pattern),
            Act::Wait(seconds) | Act::Charge(seconds) | Act::Track(seconds) => {
                self.seconds("the time", *seconds)
            }
            Act::Move { to, over } => {
                self.point("to", *to);
                self.seconds("over", *over);
            }
            Act::Warp => {}
            Act::Strike(strike) => {
                self.within("times", strike.times, 1..=100);
                self.seconds("warning", strike.warning);
                self.within("over", strike.over, 0.05..=60.0);
                self.within("reach", strike.reach, 0.0..=100.0);
                strike.then.iter().for_each(|pattern| self.pattern(pattern));
            }
            Act::Rain(rain) => {
                self.within("count", rain.count, 1..=100);
                self.seconds("every", rain.every);
                self.seconds("warning", rain.warning);
                self.within("radius", rain.radius, 0.5..=8.0);
                self.within("scatter", rain.scatter, 0.0..=60.0);
                self.material(rain.material.as_ref());
            }
            Act::Spikes(spikes) => {
                self.within("rows", spikes.rows, 1..=24);
                self.within("count", spikes.count, 1..=40);
                self.within("spread", spikes.spread, 0.0..=360.0);
                self.within("spacing", spikes.spacing, 0.5..=40.0);
                self.seconds("every", spikes.every);
                self.seconds("warning", spikes.warning);
                self.seconds("stand", spikes.stand);
            }
            Act::Wall(wall) => {
                self.within("gap", wall.gap, 0.0..=40.0);
                self.within("speed", wall.speed, 0.5..=60.0);
                self.within("radius", wall.radius, 1.0..=8.0);
                self.material(wall.material.as_ref());
            }
            Act::Summon { enemy, count } => {
                self.name("enemy", enemy, &self.file.enemies);
                self.within("count", *count, 1..=32);
            }
            Act::Eat { heal, over } => {
                self.within("heal", *heal, 0.0..=1.0);
                self.seconds("over", *over);
            }
        }
    }
}

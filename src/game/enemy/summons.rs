//! Calling mobs up, and eating them to heal.

use glam::Vec2;
use hecs::Entity;

use super::Health;
use super::mob::{self, Arrival, Mob};
use super::routine::Actor;
use crate::event::EventKind;
use crate::field::{self, TICK_SECONDS};
use crate::game::show::Cause;
use crate::game::stage::{Serial, Stage, each};
use crate::game::track::Track;
use crate::source::Name;

/// Degrees that summons fan out over, round straight down.
const FAN: f32 = 200.0;

/// A master that is drawing in its summons in this tick.
#[derive(Clone, Copy)]
pub struct Feast {
    pub master: Serial,
    pub mouth: Vec2,
    pub reach: f32,
    /// A share of its full health, for each one eaten.
    pub heal: f32,
}

pub fn summon(stage: &mut Stage, master: &Actor, enemy: &Name, count: u32) {
    let level = stage.level.clone();
    let kind = &level.enemies[enemy];
    for index in 0..count {
        let outwards = field::direction(180.0 + FAN * ((index as f32 + 0.5) / count as f32 - 0.5));
        let at = master.track.now.at + outwards * master.figure.radius;
        mob::spawn(
            stage,
            kind,
            Arrival::Summoned { at, velocity: outwards * 2.0 * kind.speed, master: master.serial },
        );
        stage.signal(EventKind::Warp, Cause { colour: master.figure.material.glow, ..Cause::at(at) });
    }
}

pub fn feed(ecs: &mut hecs::World, stage: &mut Stage) {
    for feast in stage.feasts.clone() {
        let mut eaten = 0.0;
        each::<Mob, (Entity, &Mob, &mut Track)>(ecs, |(entity, mob, track)| {
            if mob.master == Some(feast.master) {
                let pull = stage.level.tuning.bosses.suction * TICK_SECONDS;
                track.now.at = track.before.at.move_towards(feast.mouth, pull);
                if track.now.at.distance(feast.mouth) < feast.reach {
                    eaten += 1.0;
                    stage.signal(EventKind::Heal, Cause::at(track.now.at));
                    stage.despawn(entity);
                }
            }
        });
        for (serial, health) in ecs.query_mut::<(&Serial, &mut Health)>() {
            if *serial == feast.master && !health.is_spent() {
                health.left = (health.left + health.full * feast.heal * eaten).min(health.full);
            }
        }
    }
}

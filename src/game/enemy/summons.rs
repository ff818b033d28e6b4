//! Calling mobs up, and eating them to heal.

use hecs::Entity;

use super::mob::{self, Arrival, Mob};
use super::routine::Enemy;
use crate::event::EventKind;
use crate::field::{self, TICK_SECONDS};
use crate::game::actions::Suction;
use crate::game::context::Context;
use crate::game::cosmetics::{Cosmetics, EventSource};
use crate::game::ecs::{Commands, Query};
use crate::game::health::Health;
use crate::game::transform::Transform;
use crate::source::Name;

pub fn summon(
    cx: Context,
    summoner: &Enemy,
    kind: &Name,
    count: u32,
    commands: &mut Commands,
    cosmetics: &mut Cosmetics,
) {
    let (kind, tuning) = (&cx.level.enemies[kind], &cx.tuning.acts);
    for index in 0..count {
        let outwards =
            field::direction(180.0 + tuning.summon_fan * ((index as f32 + 0.5) / count as f32 - 0.5));
        let (at, velocity) =
            (summoner.at() + outwards * summoner.figure.radius, outwards * tuning.summon_pace * kind.speed);
        mob::spawn(cx, kind, Arrival::Summoned { at, velocity, summoner: summoner.entity }, commands);
        cosmetics.event(EventKind::Warp, EventSource::coloured(at, summoner.figure.material.glow));
    }
}

/// Draws summoned mobs towards whoever is eating, in place of their own movement.
pub fn eat(
    mut mobs: Query<(Entity, &Mob, &mut Transform)>,
    mut summoners: Query<&mut Health>,
    cx: Context,
    suctions: &[Suction],
    commands: &mut Commands,
    cosmetics: &mut Cosmetics,
) {
    for suction in suctions {
        let mut eaten = 0.0;
        mobs.for_each(|(entity, mob, transform)| {
            if mob.summoner == Some(suction.summoner) {
                transform.now.at =
                    transform.before.at.move_towards(suction.mouth, cx.tuning.bosses.suction * TICK_SECONDS);
                if transform.now.at.distance(suction.mouth) < suction.reach {
                    eaten += 1.0;
                    cosmetics.event(EventKind::Heal, EventSource::at(transform.now.at));
                    commands.despawn(entity);
                }
            }
        });
        if let Some(health) = summoners.get_mut(suction.summoner).filter(|health| !health.is_spent()) {
            health.left = (health.left + health.full * suction.heal * eaten).min(health.full);
        }
    }
}

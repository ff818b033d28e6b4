//! A boss's breakable parts. They ride on it, fire guns of their own, and hurt it when they break.

use glam::Vec2;
use hecs::Entity;

use super::boss::{Boss, Part};
use super::boss_machine::State;
use super::facing;
use crate::event::EventKind;
use crate::game::actions::Actions;
use crate::game::barrage::Muzzle;
use crate::game::context::Context;
use crate::game::cosmetics::EventSource;
use crate::game::ecs::{Parent, Query};
use crate::game::geometry::turned;
use crate::game::health::Health;
use crate::game::score::{Score, Stats};
use crate::game::ship::state::ShipView;
use crate::game::transform::Transform;
use crate::game::{crystal, wreck};
use crate::level::{Figure, Loot};

pub fn update(
    mut parts: Query<(Entity, &mut Part, &Parent, &mut Transform, &Figure, &mut Health)>,
    mut bosses: Query<(&Boss, &Transform, &Figure, &mut Health)>,
    cx: Context,
    ship: ShipView,
    score: &mut Score,
    stats: &Stats,
    actions: &mut Actions,
) {
    parts.for_each(|(entity, part, parent, transform, figure, health)| {
        let Some((boss, mount, boss_figure, boss_health)) = bosses.get_mut(parent.0) else {
            return actions.commands.despawn(entity);
        };
        if health.is_spent() || boss.state == State::Die {
            boss_health.hurt(health.full * cx.tuning.bosses.part_damage);
            wreck::spawn(cx, transform, figure, health.beam, actions.world);
            actions.cosmetics.event(EventKind::PartBroken, EventSource::of(transform, figure));
            if health.is_spent() {
                score.award_at(part.kind.points, transform.now.at, actions.cosmetics);
                crystal::scatter(
                    cx,
                    transform.now.at,
                    cx.tuning.bosses.crystals,
                    Loot::Mixed,
                    stats,
                    actions,
                );
            }
            return actions.commands.despawn(entity);
        }

        let growth = mount.now.scale / boss_figure.scale;
        let offset = turned(part.kind.at * Vec2::new(part.side, 1.0), part.kind.orbit * cx.seconds());
        transform.now.at = mount.now.at + offset * growth;
        facing::update(transform, figure, ship.at, &cx.tuning.mobs);
        (transform.now.height, transform.now.scale) = (mount.now.height, figure.scale * growth);

        health.exposed = boss.state.is_fighting();
        if let Some(gun) = part.gun.as_mut().filter(|_| health.exposed) {
            let (at, heading) = (transform.now.at, transform.now.heading);
            gun.step(
                cx,
                &mut Muzzle { at, heading, side: part.side, owner: Some(entity), can_move: false },
                ship,
                actions.barrage,
            );
        }
    });
}

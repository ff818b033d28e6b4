//! A boss's breakable parts. They ride on it, fire guns of their own, and hurt it when they break.

use std::sync::Arc;

use glam::Vec2;
use hecs::Entity;

use super::boss::Boss;
use super::boss_machine::State;
use super::{Health, Role};
use crate::event::EventKind;
use crate::field;
use crate::game::barrage::{Gun, Muzzle};
use crate::game::crystal;
use crate::game::geometry::turned;
use crate::game::show::Cause;
use crate::game::stage::{Serial, Stage, each};
use crate::game::track::{Place, Track};
use crate::level::{BossKind, Figure, Loot, PartKind};

struct Part {
    kind: Arc<PartKind>,
    boss: Serial,
    side: f32,
    gun: Option<Gun>,
}

/// What a part needs to know of its boss.
struct Mount {
    serial: Serial,
    entity: Entity,
    state: State,
    place: Place,
    /// Its size as a share of its usual one.
    grown: f32,
}

pub fn spawn_all(stage: &mut Stage, boss: &BossKind, serial: Serial) {
    for kind in &boss.parts {
        for &side in kind.side.signs() {
            let part =
                Part { kind: Arc::clone(kind), boss: serial, side, gun: kind.gun.as_ref().map(Gun::new) };
            let (figure, health) = (stage.level.figure(&kind.body), kind.health * stage.difficulty.health);
            stage.spawn((Role::Part, part, Track::new(boss.home, 180.0, 0.0), figure, Health::new(health)));
        }
    }
}

type Parts<'a> = (Entity, &'a mut Part, &'a mut Track, &'a Figure, &'a mut Health);

pub fn step(ecs: &mut hecs::World, stage: &mut Stage) {
    let mut mounts = Vec::new();
    each::<Boss, (Entity, &Serial, &Boss, &Track, &Figure)>(ecs, |(entity, &serial, boss, track, figure)| {
        let grown = track.now.scale / figure.scale;
        mounts.push(Mount { serial, entity, state: boss.state, place: track.now, grown });
    });
    let mut wounds = Vec::new();
    each::<Part, Parts>(ecs, |(entity, part, track, figure, health)| {
        let Some(mount) = mounts.iter().find(|mount| mount.serial == part.boss) else {
            return stage.despawn(entity);
        };
        if health.is_spent() || mount.state == State::Die {
            wounds.push((mount.entity, health.full * stage.level.tuning.bosses.part_damage));
            part.break_off(track, figure, health, stage);
            return stage.despawn(entity);
        }
        part.ride(mount, track, figure, stage);
        health.exposed = mount.state.is_fighting();
        if let Some(gun) = part.gun.as_mut().filter(|_| health.exposed) {
            gun.step(&Muzzle { at: track.now.at, heading: track.now.heading, side: part.side }, stage);
        }
    });
    for (boss, damage) in wounds {
        if let Ok(health) = ecs.query_one_mut::<&mut Health>(boss) {
            health.hurt(damage, &stage.level.tuning.show);
        }
    }
}

impl Part {
    fn ride(&self, mount: &Mount, track: &mut Track, figure: &Figure, stage: &Stage) {
        let orbit = self.kind.orbit * field::seconds(stage.tick);
        let offset = turned(self.kind.at * Vec2::new(self.side, 1.0), orbit) * mount.grown;
        track.now.at = mount.place.at + offset;
        super::face(track, figure, stage);
        (track.now.height, track.now.scale) = (mount.place.height, figure.scale * mount.grown);
    }

    fn break_off(&self, track: &Track, figure: &Figure, health: &Health, stage: &mut Stage) {
        super::wreck(stage, track, figure, health.beam);
        stage.signal(EventKind::PartBroken, Cause::of(track, figure));
        if health.is_spent() {
            stage.award(self.kind.points, track.now.at);
            crystal::scatter(stage, track.now.at, stage.level.tuning.bosses.crystals, Loot::Mixed);
        }
    }
}

//! Scenery that passes with the ground.

use glam::Vec2;
use hecs::Entity;

use super::stage::{Stage, each};
use super::track::Track;
use crate::field::{ARENA, TICK_SECONDS};
use crate::level::{self, Facing, Figure};

struct Prop;

pub fn spawn(stage: &mut Stage, prop: &level::Prop) {
    for &side in prop.side.signs() {
        let figure = stage.level.figure(&prop.body);
        let heading = if figure.facing == Facing::Down { 180.0 } else { 0.0 };
        let mut track = Track::new(prop.at * Vec2::new(side, 1.0), heading, figure.scale);
        track.now.height = prop.height;
        track.begin_tick();
        stage.spawn((Prop, track, figure));
    }
}

pub fn step(ecs: &mut hecs::World, stage: &mut Stage) {
    each::<Prop, (Entity, &mut Track, &Figure)>(ecs, |(entity, track, figure)| {
        track.now.at.y -= stage.orders.scroll_speed * TICK_SECONDS;
        if let Facing::Spin(degrees) = figure.facing {
            track.now.heading += degrees * TICK_SECONDS;
        }
        // What lies deep below the plane stays in view for longer.
        if track.now.at.y < -ARENA.y - 2.0 * figure.radius - track.now.height.abs() {
            stage.despawn(entity);
        }
    });
}

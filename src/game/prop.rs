//! Scenery that passes with the ground.

use glam::Vec2;
use hecs::Entity;

use super::context::Context;
use super::ecs::{Commands, Query};
use super::transform::Transform;
use crate::field::{ARENA, TICK_SECONDS};
use crate::level::{self, Facing, Figure, limits};

pub struct Prop;

pub fn spawn(cx: Context, prop: &level::Prop, commands: &mut Commands) {
    for &side in prop.side.signs() {
        let figure = cx.level.figure(&prop.body);
        let heading = if figure.facing == Facing::Down { 180.0 } else { 0.0 };
        let mut transform = Transform::new(prop.at * Vec2::new(side, 1.0), heading, figure.scale);
        transform.now.height = prop.height;
        transform.begin_tick();
        match cx.options.rules.props_are_state() {
            true => commands.spawn_actor((Prop, transform, figure)),
            false => commands.spawn((Prop, transform, figure)),
        };
    }
}

/// Beyond the limit on entities, the oldest props vanish.
pub fn update(
    mut props: Query<(Entity, &Prop, &mut Transform, &Figure)>,
    scroll_speed: f32,
    commands: &mut Commands,
) {
    let mut excess = 0..props.len().saturating_sub(limits::ENTITIES as usize);
    props.for_each(|(entity, _, transform, figure)| {
        let place = &mut transform.now;
        place.at.y -= scroll_speed * TICK_SECONDS;
        if let Facing::Spin(degrees) = figure.facing {
            place.heading += degrees * TICK_SECONDS;
        }
        // What lies deep below the plane stays in view for longer.
        if excess.next().is_some() || place.at.y < -ARENA.y - 2.0 * figure.radius - place.height.abs() {
            commands.despawn(entity);
        }
    });
}

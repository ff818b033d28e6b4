//! What attacks leave in the world apart from bullets: falling meteors, spikes and walls.

use glam::Vec2;
use hecs::Entity;

use super::actions::Actions;
use super::context::Context;
use super::cosmetics::EventSource;
use super::danger::{Danger, DangerPhase};
use super::ecs::{Commands, Query};
use super::geometry::{on_field, onto_field};
use super::rock::{self, Meteor};
use super::timer::{Timer, arch};
use super::transform::Transform;
use crate::event::EventKind;
use crate::field::{self, ARENA, FIELD};
use crate::level::{Figure, Geometry, Rain, Spikes, Wall};
use crate::orders::{Capsule, Cover};

/// The height from which a meteor is drawn falling, and the degrees that it rolls on the way.
const FALL_HEIGHT: f32 = 14.0;
const FALL_ROLL: f32 = 300.0;

/// It waits, then warns, then strikes.
pub struct Hazard {
    delay: Timer,
    warning: Timer,
    kind: Kind,
}

enum Kind {
    /// It picks its spot when the warning starts.
    Meteor(Rain),
    Spike {
        standing: Timer,
    },
}

pub fn spawn_rain(cx: Context, rain: &Rain, commands: &mut Commands) {
    let mut figure = cx.level.figure(&cx.tuning.bosses.meteor);
    figure.material = rock::material(cx, rain.material.as_ref());
    for index in 0..rain.count {
        let delay = Timer::of(rain.every * index as f32);
        let hazard = Hazard { delay, warning: Timer::of(rain.warning), kind: Kind::Meteor(rain.clone()) };
        commands.spawn_actor((hazard, Transform::new(Vec2::ZERO, 0.0, 0.0), figure.clone()));
    }
}

/// The rows start at the outline of a body of `radius` at `origin`, and run towards `aim`.
pub fn spawn_spikes(
    cx: Context,
    spikes: &Spikes,
    (origin, radius): (Vec2, f32),
    aim: Vec2,
    commands: &mut Commands,
) {
    let figure = cx.level.figure(&cx.tuning.bosses.spike);
    let heading = field::heading_of(aim - origin);
    for row in 0..spikes.rows {
        let along = field::direction(heading + spikes.spread * (row as f32 - (spikes.rows - 1) as f32 / 2.0));
        for index in 0..spikes.count {
            let at = origin + along * (radius + spikes.spacing * (index + 1) as f32);
            if on_field(at, 0.0) {
                let delay = Timer::of(spikes.every * index as f32);
                let kind = Kind::Spike { standing: Timer::of(spikes.stand) };
                let hazard = Hazard { delay, warning: Timer::of(spikes.warning), kind };
                let transform = Transform::new(at, cx.tuning.acts.spike_twist * index as f32, 0.0);
                commands.spawn_actor((hazard, transform, figure.clone()));
            }
        }
    }
}

pub fn spawn_wall(cx: Context, wall: &Wall, actions: &mut Actions) {
    let gap = actions.random.spread((FIELD.x - wall.gap).max(0.0));
    for side in [-1.0, 1.0] {
        let places = (0..).map(|index| gap + side * (wall.gap / 2.0 + wall.radius * (1 + 2 * index) as f32));
        for x in places.take_while(|x| x.abs() < FIELD.x + wall.radius) {
            let (at, velocity) = (Vec2::new(x, ARENA.y), Vec2::NEG_Y * wall.speed);
            rock::spawn(cx, &Meteor::new(at, velocity, wall.radius, wall.material.as_ref()), actions);
        }
    }
}

/// A standing spike adds itself to `cover`.
pub fn update(
    mut hazards: Query<(Entity, &mut Hazard, &mut Transform, &Figure)>,
    cx: Context,
    ship: Vec2,
    actions: &mut Actions,
    cover: &mut Vec<Cover>,
) {
    hazards.for_each(|(entity, Hazard { delay, warning, kind }, transform, figure)| {
        let is_over = delay.step()
            && match kind {
                Kind::Meteor(rain) => fall(cx, rain, warning, transform, figure, ship, actions),
                Kind::Spike { standing } => {
                    grow(cx, standing, warning, transform, figure, actions.dangers, cover)
                }
            };
        if is_over {
            actions.commands.despawn(entity);
        }
    });
}

/// Takes away every hazard, as when their boss dies.
pub fn clear(hazards: Query<(Entity, &Hazard)>, commands: &mut Commands) {
    hazards.iter().for_each(|(entity, _)| commands.despawn(entity));
}

/// Says whether the meteor has landed.
fn fall(
    cx: Context,
    rain: &Rain,
    warning: &mut Timer,
    transform: &mut Transform,
    figure: &Figure,
    ship: Vec2,
    actions: &mut Actions,
) -> bool {
    let starting = warning.elapsed() == 0;
    if starting {
        let offset =
            field::direction(actions.random.spread(180.0)) * actions.random.between((0.0, rain.scatter));
        transform.now.at = onto_field(ship + offset, rain.radius);
    }
    let landed = warning.step();
    let (at, progress) = (transform.now.at, warning.progress());
    transform.now.height = FALL_HEIGHT * (1.0 - progress * progress);
    // It grows as it falls, or it would hide its own mark.
    transform.now.scale = figure.scale * rain.radius / figure.radius * progress;
    transform.now.bank = FALL_ROLL * progress;
    if starting {
        transform.begin_tick();
    }
    actions.dangers.push(Danger::warning(Capsule::circle(at, rain.radius), progress));
    if landed {
        let velocity = Vec2::NEG_Y * cx.tuning.acts.landed_speed;
        rock::spawn(cx, &Meteor::new(at, velocity, rain.radius, rain.material.as_ref()), actions);
        let source = EventSource { size: rain.radius, ..EventSource::coloured(at, figure.material.glow) };
        actions.cosmetics.event(EventKind::Cut, source);
    }
    landed
}

/// Says whether the spike has sunk again.
fn grow(
    cx: Context,
    standing: &mut Timer,
    warning: &mut Timer,
    transform: &mut Transform,
    figure: &Figure,
    dangers: &mut Vec<Danger>,
    cover: &mut Vec<Cover>,
) -> bool {
    let area = Capsule::circle(transform.now.at, figure.radius);
    let sunk = warning.step() && standing.step();
    let growth = arch(standing.progress());
    transform.now.scale = figure.scale * growth;
    if growth > cx.tuning.acts.spike_live {
        dangers.push(Danger {
            area: Capsule { radius: area.radius * growth, ..area },
            phase: DangerPhase::Live,
        });
        if let Geometry::Faceted(model) = &figure.geometry {
            cover.push(Cover { mesh: model.mesh.clone(), pose: transform.now.pose() });
        }
    } else if standing.progress() < 0.5 {
        dangers.push(Danger::warning(area, warning.progress()));
    }
    sunk
}

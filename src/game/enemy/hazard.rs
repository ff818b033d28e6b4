//! What attacks leave in the world apart from bullets: falling meteors, spikes and walls.

use glam::Vec2;
use hecs::Entity;

use super::routine::Actor;
use crate::event::EventKind;
use crate::field::{self, ARENA, FIELD};
use crate::game::clock::{Timer, arch};
use crate::game::geometry::{on_field, onto_field};
use crate::game::rocks::{self, Meteor};
use crate::game::show::Cause;
use crate::game::stage::{Stage, each};
use crate::game::track::Track;
use crate::level::{Figure, Form, Rain, Spikes, Wall};
use crate::orders::{Capsule, Cover};

/// How high a meteor starts its fall.
const FALL_HEIGHT: f32 = 14.0;
/// How fast it then drifts down the field, in units a second.
const LANDED_SPEED: f32 = 4.0;
/// A spike hurts once it has grown this far. Before that only its tip is through the plane.
const SPIKE_LIVE: f32 = 0.5;

/// A place that is about to hurt, or does now. It is marked on the field, and the autopilot avoids it.
#[derive(Clone, Copy, Debug)]
pub struct Danger {
    pub area: Capsule,
    pub threat: Threat,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Threat {
    /// From 0 as it is first shown to 1 as the blow falls.
    Warning(f32),
    Live,
}

impl Danger {
    pub fn warning(area: Capsule, progress: f32) -> Self {
        Self { area, threat: Threat::Warning(progress.min(1.0)) }
    }

    pub fn is_live(&self) -> bool {
        self.threat == Threat::Live
    }
}

/// Waits, then warns, then strikes.
pub struct Hazard {
    delay: Timer,
    warning: Timer,
    kind: Kind,
}

enum Kind {
    /// It picks its spot as the warning starts.
    Meteor(Rain),
    Spike {
        standing: Timer,
    },
}

pub fn rain(stage: &mut Stage, rain: &Rain) {
    let level = stage.level.clone();
    let mut figure = level.figure(&level.tuning.bosses.meteor);
    figure.material = rocks::material(stage, rain.material.as_ref());
    for index in 0..rain.count {
        let delay = Timer::of(rain.every * index as f32);
        let hazard = Hazard { delay, warning: Timer::of(rain.warning), kind: Kind::Meteor(rain.clone()) };
        stage.spawn((hazard, Track::new(Vec2::ZERO, 0.0, 0.0), figure.clone()));
    }
}

pub fn spikes(stage: &mut Stage, spikes: &Spikes, actor: &Actor) {
    let level = stage.level.clone();
    let figure = level.figure(&level.tuning.bosses.spike);
    let origin = actor.track.now.at;
    let aim = field::heading_of(stage.ship.at() - origin);
    for row in 0..spikes.rows {
        let along = field::direction(aim + spikes.spread * (row as f32 - (spikes.rows - 1) as f32 / 2.0));
        for index in 0..spikes.count {
            let at = origin + along * (actor.figure.radius + spikes.spacing * (index + 1) as f32);
            if on_field(at, 0.0) {
                let delay = Timer::of(spikes.every * index as f32);
                let kind = Kind::Spike { standing: Timer::of(spikes.stand) };
                let hazard = Hazard { delay, warning: Timer::of(spikes.warning), kind };
                stage.spawn((hazard, Track::new(at, 37.0 * index as f32, 0.0), figure.clone()));
            }
        }
    }
}

pub fn wall(stage: &mut Stage, wall: &Wall) {
    let gap = stage.spread((FIELD.x - wall.gap).max(0.0));
    for side in [-1.0, 1.0] {
        let places = (0..).map(|index| gap + side * (wall.gap / 2.0 + wall.radius * (1 + 2 * index) as f32));
        for x in places.take_while(|x| x.abs() < FIELD.x + wall.radius) {
            let (at, velocity) = (Vec2::new(x, ARENA.y), Vec2::NEG_Y * wall.speed);
            let material = wall.material.as_ref();
            rocks::add(stage, &Meteor::new(at, velocity, wall.radius, material));
        }
    }
}

pub fn step(ecs: &mut hecs::World, stage: &mut Stage) {
    each::<Hazard, (Entity, &mut Hazard, &mut Track, &Figure)>(ecs, |(entity, hazard, track, figure)| {
        if !hazard.delay.step() {
            return;
        }
        let done = match &mut hazard.kind {
            Kind::Meteor(rain) => fall(rain, &mut hazard.warning, track, figure, stage),
            Kind::Spike { standing } => grow(standing, &mut hazard.warning, track, figure, stage),
        };
        if done {
            stage.despawn(entity);
        }
    });
}

fn fall(rain: &Rain, warning: &mut Timer, track: &mut Track, figure: &Figure, stage: &mut Stage) -> bool {
    let starting = warning.elapsed() == 0;
    if starting {
        let offset = field::direction(stage.spread(180.0)) * stage.between((0.0, rain.scatter));
        track.now.at = onto_field(stage.ship.at() + offset, rain.radius);
    }
    let landed = warning.step();
    let (at, progress) = (track.now.at, warning.progress());
    track.now.height = FALL_HEIGHT * (1.0 - progress * progress);
    // It grows as it falls, or it would hide its own mark.
    track.now.scale = figure.scale * rain.radius / figure.radius * progress;
    track.now.bank = 300.0 * progress;
    if starting {
        track.begin_tick();
    }
    stage.dangers.push(Danger::warning(Capsule::circle(at, rain.radius), progress));
    if landed {
        let (velocity, material) = (Vec2::NEG_Y * LANDED_SPEED, rain.material.as_ref());
        rocks::add(stage, &Meteor::new(at, velocity, rain.radius, material));
        stage.signal(
            EventKind::Cut,
            Cause { size: rain.radius, colour: figure.material.glow, ..Cause::at(at) },
        );
    }
    landed
}

fn grow(
    standing: &mut Timer,
    warning: &mut Timer,
    track: &mut Track,
    figure: &Figure,
    stage: &mut Stage,
) -> bool {
    let area = Capsule::circle(track.now.at, figure.radius);
    let done = warning.step() && standing.step();
    let growth = arch(standing.progress());
    track.now.scale = figure.scale * growth;
    if growth > SPIKE_LIVE {
        stage
            .dangers
            .push(Danger { area: Capsule { radius: area.radius * growth, ..area }, threat: Threat::Live });
        if let Form::Faceted(model) = &figure.form {
            stage.orders.cover.push(Cover { mesh: model.mesh.clone(), pose: track.now.pose() });
        }
    } else if standing.progress() < 0.5 {
        stage.dangers.push(Danger::warning(area, warning.progress()));
    }
    done
}

/// Takes away every hazard, as when their boss dies.
pub fn clear(ecs: &mut hecs::World, stage: &mut Stage) {
    each::<Hazard, Entity>(ecs, |entity| stage.despawn(entity));
}

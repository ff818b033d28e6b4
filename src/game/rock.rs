//! The rules for rocks: making them, wearing them down and cutting them. `world` holds their rigid bodies.

use glam::{Vec2, Vec3};
use hecs::Entity;

use super::actions::Actions;
use super::beam::Beam;
use super::context::Context;
use super::cosmetics::{Cosmetic, Cosmetics, EventSource};
use super::ecs::{Commands, Query};
use super::random::Random;
use super::score::{Score, Stats};
use crate::event::EventKind;
use crate::field;
use crate::scene::Material;
use crate::source::Name;
use crate::status::PopupKind;
use crate::world::{NewRock, RockId, RockShape, World, WorldEvent};

pub struct Rock {
    /// Its rigid body, which has its place and its shape.
    pub body: RockId,
    damage: f32,
    /// Multiplies the damage that it stands.
    toughness: f32,
}

/// A rock that is to be spawned.
pub struct Meteor<'a> {
    pub at: Vec2,
    pub velocity: Vec2,
    pub radius: f32,
    pub toughness: f32,
    pub material: Option<&'a Name>,
    /// Without one, it gets a random shape.
    pub shape: Option<&'a Name>,
}

impl<'a> Meteor<'a> {
    pub fn new(at: Vec2, velocity: Vec2, radius: f32, material: Option<&'a Name>) -> Self {
        Self { at, velocity, radius, toughness: 1.0, material, shape: None }
    }
}

pub fn material(cx: Context, name: Option<&Name>) -> Material {
    cx.level.materials[name.unwrap_or(&cx.tuning.rocks.material)]
}

pub fn spawn(cx: Context, meteor: &Meteor, actions: &mut Actions) {
    let fastest_spin = cx.tuning.rocks.spin / meteor.radius;
    let spin = Vec3::from([(); 3].map(|()| actions.random.spread(fastest_spin)));
    // The seed is drawn even for a named shape, as stored replays expect.
    let random_shape = RockShape::Meteor(actions.random.seed());
    let body = actions.world.add_rock(&NewRock {
        shape: meteor.shape.map_or(random_shape, |name| RockShape::Model(cx.level.model(name))),
        radius: meteor.radius,
        position: meteor.at,
        velocity: meteor.velocity,
        spin,
        material: material(cx, meteor.material),
    });
    actions.commands.spawn((Rock { body, damage: 0.0, toughness: meteor.toughness },));
}

impl Rock {
    /// Any weapon splits a rock in the end, at a random angle. The Blade does it quickly, and where it is aimed.
    pub fn take_hit(
        &mut self,
        cx: Context,
        (damage, beam): (f32, Option<Beam>),
        world: &mut World,
        random: &mut Random,
        score: &mut Score,
        cosmetics: &mut Cosmetics,
    ) {
        let Some(body) = world.rock(self.body) else { return };
        let tuning = &cx.tuning.rocks;
        self.damage += damage * if beam.is_some() { tuning.blade_advantage } else { 1.0 };
        if self.damage < tuning.health * body.radius * body.radius * self.toughness {
            return cosmetics.event(EventKind::RockHit, EventSource::at(body.position));
        }
        if let Some(beam) = beam {
            if world.cut(self.body, beam.origin, beam.direction) {
                cosmetics.popup(PopupKind::Points, score.cut(&cx.tuning.score), body.position);
            }
        } else {
            world.cut(self.body, body.position, field::direction(random.spread(180.0)));
        }
    }
}

/// Follows a step of the world: the halves of a cut become entities, and rocks that have lost their bodies go.
pub fn update(
    rocks: Query<(Entity, &Rock)>,
    world: &World,
    stats: &mut Stats,
    commands: &mut Commands,
    cosmetics: &mut Cosmetics,
) {
    let source =
        |at, size, material: Material| EventSource { size, ..EventSource::coloured(at, material.glow) };
    for &event in world.events() {
        match event {
            WorldEvent::Cut { at, radius, material, halves } => {
                stats.cuts += 1;
                cosmetics.event(EventKind::Cut, source(at, radius, material));
                for body in halves.into_iter().flatten() {
                    commands.spawn((Rock { body, damage: 0.0, toughness: 1.0 },));
                }
            }
            WorldEvent::Crumbled { at, radius, material } => {
                cosmetics.event(EventKind::RockHit, source(at, radius, material));
            }
            WorldEvent::Splash { at, radius } => {
                cosmetics.push(Cosmetic::Ripple { at, strength: radius / 3.0 })
            }
        }
    }
    let gone = rocks.iter().filter(|(_, rock)| world.rock(rock.body).is_none());
    gone.for_each(|(entity, _)| commands.despawn(entity));
}

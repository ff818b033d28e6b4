//! The rules for rocks: making them, wearing them down and cutting them. `world` does the physics.

use std::collections::BTreeMap;

use glam::{Vec2, Vec3};
use rand::RngExt;

use super::ship::weapon::Beam;
use super::show::Cause;
use super::stage::Stage;
use crate::event::EventKind;
use crate::field;
use crate::scene::Material;
use crate::source::Name;
use crate::status::PopupKind;
use crate::world::{Happening, NewRock, RockId, RockShape};

/// For each rock that has been hit or is not of the usual toughness.
#[derive(Default)]
pub struct Wear(BTreeMap<RockId, Worn>);

#[derive(Clone, Copy)]
struct Worn {
    damage: f32,
    toughness: f32,
}

pub struct Meteor<'a> {
    pub at: Vec2,
    pub velocity: Vec2,
    pub radius: f32,
    pub toughness: f32,
    pub material: Option<&'a Name>,
    /// In place of a random one.
    pub shape: Option<&'a Name>,
}

impl<'a> Meteor<'a> {
    pub fn new(at: Vec2, velocity: Vec2, radius: f32, material: Option<&'a Name>) -> Self {
        Self { at, velocity, radius, toughness: 1.0, material, shape: None }
    }
}

pub fn material(stage: &Stage, name: Option<&Name>) -> Material {
    stage.level.materials[name.unwrap_or(&stage.level.tuning.rocks.material)]
}

pub fn add(stage: &mut Stage, meteor: &Meteor) {
    let level = stage.level.clone();
    let most = level.tuning.rocks.spin / meteor.radius;
    let spin = Vec3::from([(); 3].map(|()| stage.spread(most)));
    let rock = NewRock {
        shape: meteor
            .shape
            .map_or(RockShape::Meteor(stage.rng.random()), |name| RockShape::Model(level.model(name))),
        radius: meteor.radius,
        position: meteor.at,
        velocity: meteor.velocity,
        spin,
        material: material(stage, meteor.material),
    };
    stage.wear.0.insert(stage.world.add_rock(&rock), Worn { damage: 0.0, toughness: meteor.toughness });
}

/// Any weapon splits a rock in the end, at a random angle. The Blade does it quickly, and where it is aimed.
pub fn hit(stage: &mut Stage, id: RockId, damage: f32, beam: Option<Beam>) {
    let level = stage.level.clone();
    let Some(rock) = stage.world.rock(id) else { return };
    let tuning = &level.tuning.rocks;
    let worn = stage.wear.0.entry(id).or_insert(Worn { damage: 0.0, toughness: 1.0 });
    worn.damage += damage * if beam.is_some() { tuning.blade_advantage } else { 1.0 };
    if worn.damage < tuning.health * rock.radius * rock.radius * worn.toughness {
        return stage.signal(EventKind::RockHit, Cause::at(rock.position));
    }
    if let Some(beam) = beam {
        if stage.world.cut(id, beam.origin, beam.direction) {
            score_cut(stage, rock.position);
        }
    } else {
        let direction = field::direction(stage.spread(180.0));
        stage.world.cut(id, rock.position, direction);
    }
}

pub fn score_cut(stage: &mut Stage, at: Vec2) {
    let worth = stage.score.cut(&stage.level.tuning.score);
    stage.show.pop_up(PopupKind::Points, worth, at, &stage.level.tuning.show);
}

pub fn step(stage: &mut Stage) {
    stage.scroll_speed.timer.step();
    stage.orders.scroll_speed = stage.scroll_speed.value(super::clock::mix);
    stage.world.step(stage.orders.scroll_speed);
    for happening in stage.world.happenings().to_vec() {
        let cause = |at, size, material: Material| Cause { size, colour: material.glow, ..Cause::at(at) };
        match happening {
            Happening::Cut { at, radius, material } => {
                stage.stats.cuts += 1;
                stage.signal(EventKind::Cut, cause(at, radius, material));
            }
            Happening::Crumbled { at, radius, material } => {
                stage.signal(EventKind::RockHit, cause(at, radius, material));
            }
            Happening::Splash { at, radius } => stage.show.stir(at, radius / 3.0),
        }
    }
    stage.wear.0.retain(|id, _| stage.world.rock(*id).is_some());
}

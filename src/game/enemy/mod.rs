//! Enemies. Each family has one state machine; what differs between kinds is level data.

pub mod boss;
pub mod boss_machine;
pub mod hazard;
mod health;
pub mod mob;
pub mod mob_machine;
mod part;
mod routine;
mod steering;
mod summons;

use glam::Vec2;
use hecs::Entity;

pub use hazard::Danger;
pub use health::Health;
pub use summons::Feast;

use super::clock::closing;
use super::geometry::on_field;
use super::ship::weapon::Beam;
use super::stage::{Stage, each};
use super::track::{Place, Track};
use crate::field::{self, TICK_SECONDS};
use crate::level::{Facing, Figure, Form};
use crate::orders::Capsule;
use crate::shape::Model;
use crate::world::Wreck;

/// The largest length and radius of a capsule that the pools take, with room for rounding.
const LARGEST: f32 = 15.0;
/// Degrees of bank for each unit a second of sideways speed, and how quickly it is reached.
const BANK: f32 = 2.2;
const BANK_RATE: f32 = 6.0;
const PETRIFIED_BONES: usize = 14;

/// An enemy as the ship, its shots and the autopilot meet it in one tick.
#[derive(Clone, Debug)]
pub struct Foe {
    pub entity: Entity,
    pub role: Role,
    pub at: Vec2,
    pub moved: Vec2,
    pub capsules: Vec<Capsule>,
    /// In view and open to damage.
    pub exposed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Mob,
    Boss,
    Part,
}

impl Foe {
    /// What the ship can fly into: a little less than what its shots can hit.
    pub fn hull(&self, share: f32) -> impl Iterator<Item = Capsule> {
        let solid = self.capsules.iter().filter(|_| self.exposed);
        solid.map(move |capsule| Capsule { radius: capsule.radius * share, ..*capsule })
    }

    pub fn met_by(&self, origin: Vec2, direction: Vec2) -> Option<f32> {
        self.capsules.iter().filter_map(|capsule| capsule.met_by(origin, direction)).min_by(f32::total_cmp)
    }
}

pub fn step(ecs: &mut hecs::World, stage: &mut Stage) {
    health::step(ecs, stage);
    boss::step(ecs, stage);
    part::step(ecs, stage);
    mob::step(ecs, stage);
    summons::feed(ecs, stage);
    hazard::step(ecs, stage);
}

/// Oldest first.
pub fn foes(ecs: &mut hecs::World, stage: &Stage) -> Vec<Foe> {
    let mut foes = Vec::new();
    each::<Role, (Entity, &Role, &Track, &Figure, &Health)>(ecs, |(entity, &role, track, figure, health)| {
        let at = track.now.at;
        let exposed = health.exposed && on_field(at, 0.0);
        let capsules = outline(track, figure, field::seconds(stage.tick));
        foes.push(Foe { entity, role, at, moved: track.moved(), capsules, exposed });
    });
    foes
}

fn outline(track: &Track, figure: &Figure, seconds: f32) -> Vec<Capsule> {
    let place = track.now;
    let Form::Giant(skeleton) = &figure.form else {
        return vec![Capsule::circle(place.at, (figure.radius * place.scale / figure.scale).min(LARGEST))];
    };
    let on_plane =
        |point| place.at + super::geometry::turned(field::to_plane(point) * place.scale, place.heading);
    let bones = skeleton.capsules(seconds).into_iter().map(|bone| Capsule {
        from: on_plane(bone.from),
        to: on_plane(bone.to),
        radius: (bone.radius * place.scale).min(LARGEST),
    });
    bones.flat_map(|bone| bone.split(LARGEST)).collect()
}

/// Turns and banks a body that has just moved.
fn face(track: &mut Track, figure: &Figure, stage: &Stage) {
    let (velocity, rate) = (track.velocity(), stage.level.tuning.mobs.turn_rate / figure.radius.max(1.0));
    let to_ship = field::heading_of(stage.ship.at() - track.now.at);
    match figure.facing {
        Facing::Travel if velocity.length() > 2.0 => track.turn_towards(field::heading_of(velocity), rate),
        Facing::Travel | Facing::Ship => track.turn_towards(to_ship, rate),
        Facing::Down => track.turn_towards(180.0, rate),
        Facing::Spin(degrees) => track.now.heading = (track.now.heading + degrees * TICK_SECONDS) % 360.0,
    }
    let sideways = field::direction(track.now.heading + 90.0).dot(velocity);
    let turning = field::shortest_turn(track.before.heading, track.now.heading) / TICK_SECONDS / 6.0;
    let lean = if matches!(figure.facing, Facing::Spin(_)) { sideways } else { sideways + turning };
    let bank = (lean * BANK / figure.radius.max(1.0)).clamp(-55.0, 55.0);
    track.now.bank += field::shortest_turn(track.now.bank, bank) * closing(BANK_RATE);
    track.now.scale += (figure.scale - track.now.scale) * closing(BANK_RATE);
}

/// Lets a figure fall apart; first along the beam, if that is what destroyed it.
pub fn wreck(stage: &mut Stage, track: &Track, figure: &Figure, beam: Option<Beam>) {
    let mut fall_apart = |model: &Model, place: Place, radius: f32| {
        stage.world.wreck(&Wreck {
            model,
            pose: place.pose(),
            velocity: track.velocity() / 2.0,
            material: figure.material,
            cut: beam.map(|beam| (beam.origin, beam.direction)),
            pieces: ((radius * 3.0) as u32).clamp(3, 20),
        });
    };
    match &figure.form {
        Form::Faceted(model) | Form::Smooth(model, _) => fall_apart(model, track.now, figure.radius),
        // Flesh cannot be cut, so it turns to stone along its thickest bones.
        Form::Giant(_) => {
            let stone = stage.level.model(&stage.level.tuning.bosses.meteor.shape);
            let mut bones = outline(track, figure, field::seconds(stage.tick));
            bones.sort_by(|a, b| b.radius.total_cmp(&a.radius));
            for bone in bones.iter().take(PETRIFIED_BONES) {
                let at = bone.from.midpoint(bone.to);
                fall_apart(stone, Place { at, scale: bone.radius / stone.radius, ..track.now }, bone.radius);
            }
        }
    }
}

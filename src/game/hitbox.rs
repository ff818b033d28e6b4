//! An enemy's outline on the plane, as the ship, its shots and the autopilot meet it.

use glam::Vec2;

use super::context::Context;
use super::ecs::Query;
use super::geometry::{LARGEST_CAPSULE, on_field, turned};
use super::health::Health;
use super::transform::{Placement, Transform};
use crate::field;
use crate::level::{Figure, Geometry};
use crate::orders::Capsule;

#[derive(Clone, Debug)]
pub struct Hitbox {
    pub role: Role,
    pub at: Vec2,
    /// How far it moved in this tick.
    pub moved: Vec2,
    pub capsules: Vec<Capsule>,
    /// Whether it is in view and open to damage.
    pub exposed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Mob,
    Boss,
    Part,
}

impl Hitbox {
    /// It is empty until `update` has run.
    pub fn new(role: Role) -> Self {
        Self { role, at: Vec2::ZERO, moved: Vec2::ZERO, capsules: Vec::new(), exposed: false }
    }

    /// What the ship can fly into: the outline that shots hit, with its radii scaled by `share`.
    pub fn solid_part(&self, share: f32) -> impl Iterator<Item = Capsule> {
        let solid = self.capsules.iter().filter(|_| self.exposed);
        solid.map(move |capsule| Capsule { radius: capsule.radius * share, ..*capsule })
    }

    pub fn raycast(&self, origin: Vec2, direction: Vec2) -> Option<f32> {
        self.capsules.iter().filter_map(|capsule| capsule.raycast(origin, direction)).min_by(f32::total_cmp)
    }
}

/// Runs after every enemy has moved.
pub fn update(mut enemies: Query<(&mut Hitbox, &Transform, &Figure, &Health)>, cx: Context) {
    enemies.for_each(|(hitbox, transform, figure, health)| {
        (hitbox.at, hitbox.moved) = (transform.now.at, transform.moved());
        hitbox.capsules = outline(transform.now, figure, cx.seconds());
        hitbox.exposed = health.exposed && on_field(hitbox.at, 0.0);
    });
}

/// A circle, or for a giant its bones at this moment of its animation.
pub fn outline(place: Placement, figure: &Figure, seconds: f32) -> Vec<Capsule> {
    let Geometry::Giant(skeleton) = &figure.geometry else {
        let radius = (figure.radius * place.scale / figure.scale).min(LARGEST_CAPSULE);
        return vec![Capsule::circle(place.at, radius)];
    };
    let on_plane = |point| place.at + turned(field::to_plane(point) * place.scale, place.heading);
    let bones = skeleton.capsules(seconds).into_iter().map(|bone| Capsule {
        from: on_plane(bone.from),
        to: on_plane(bone.to),
        radius: (bone.radius * place.scale).min(LARGEST_CAPSULE),
    });
    bones.flat_map(|bone| bone.split(LARGEST_CAPSULE)).collect()
}

//! A `Body` with its names looked up: all that it takes to draw a thing and to hit it.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{Body, Facing, Lamp, Level};
use crate::scene::Material;
use crate::scene::living::{Patches, Skeleton};
use crate::shape::Model;
use crate::source::Name;

/// A `Body` that is ready to draw and to hit. Every ship, enemy, crystal and prop has one; the ground and
/// rocks do not.
#[derive(Clone)]
pub struct Figure {
    pub geometry: Geometry,
    pub material: Material,
    pub scale: f32,
    /// The radius of the circle that shots hit, with the scale applied.
    pub radius: f32,
    pub lamp: Option<Lamp>,
    pub facing: Facing,
}

/// What is drawn for a body.
#[derive(Clone)]
pub enum Geometry {
    Faceted(Model),
    /// The patches are drawn, and the model is what the body breaks into when it dies.
    Smooth(Model, Arc<Patches>),
    Giant(Arc<Skeleton>),
}

/// All the geometry that was built while the level was checked.
pub(super) struct Geometries {
    /// The key is the name of a shape and that of its skin, if it has one.
    pub of_bodies: BTreeMap<(String, Option<String>), Geometry>,
    pub models: BTreeMap<String, Model>,
}

impl Body {
    pub(super) fn geometry_key(&self) -> (String, Option<String>) {
        (self.shape.to_string(), self.skin.as_ref().map(ToString::to_string))
    }
}

impl Geometry {
    /// The radius of the circle that holds a model. A giant's limbs sprawl, so it takes that of its thickest
    /// bone.
    fn radius(&self) -> f32 {
        match self {
            Self::Faceted(model) | Self::Smooth(model, _) => model.radius,
            Self::Giant(skeleton) => {
                skeleton.capsules(0.0).iter().map(|bone| bone.radius).fold(1.0, f32::max)
            }
        }
    }
}

impl Level {
    pub fn model(&self, shape: &Name) -> &Model {
        &self.geometries.models[shape.as_str()]
    }

    pub fn figure(&self, body: &Body) -> Figure {
        let geometry = self.geometries.of_bodies[&body.geometry_key()].clone();
        Figure {
            radius: body
                .radius
                .unwrap_or_else(|| geometry.radius() * body.scale * self.tuning.mobs.hit_share),
            geometry,
            material: self.materials[&body.material],
            scale: body.scale,
            lamp: body.lamp,
            facing: body.facing,
        }
    }
}

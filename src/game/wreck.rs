//! Turns a destroyed figure into wreckage.

use super::beam::Beam;
use super::context::Context;
use super::hitbox::outline;
use super::transform::{Placement, Transform};
use crate::level::{Figure, Geometry};
use crate::shape::Model;
use crate::world::{World, Wreck};

/// A giant leaves a stone for each of this many bones.
const PETRIFIED_BONES: usize = 14;

/// The first cut runs along the beam, if that is what destroyed it.
pub fn spawn(cx: Context, transform: &Transform, figure: &Figure, beam: Option<Beam>, world: &mut World) {
    let mut fall_apart = |model: &Model, place: Placement, radius: f32| {
        world.wreck(&Wreck {
            model,
            pose: place.pose(),
            velocity: transform.velocity() / 2.0,
            material: figure.material,
            cut: beam.map(|beam| (beam.origin, beam.direction)),
            pieces: ((radius * 3.0) as u32).clamp(3, 20),
        });
    };
    match &figure.geometry {
        Geometry::Faceted(model) | Geometry::Smooth(model, _) => {
            fall_apart(model, transform.now, figure.radius)
        }
        // A soft body cannot be cut, so it turns to stone along its thickest bones.
        Geometry::Giant(_) => {
            let stone = cx.level.model(&cx.tuning.bosses.meteor.shape);
            let mut bones = outline(transform.now, figure, cx.seconds());
            bones.sort_by(|a, b| b.radius.total_cmp(&a.radius));
            for bone in bones.iter().take(PETRIFIED_BONES) {
                let (at, scale) = (bone.from.midpoint(bone.to), bone.radius / stone.radius);
                fall_apart(stone, Placement { at, scale, ..transform.now }, bone.radius);
            }
        }
    }
}

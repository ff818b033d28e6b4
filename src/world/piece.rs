//! A piece of a solid, made ready off the main thread, and the trajectory that it is drawn along.

use std::sync::Arc;

use glam::{Affine3A, Vec3};
use rapier3d::prelude::{Pose, SharedShape};

use super::physics::Motion;
use crate::interpolated::Interpolated;
use crate::scene::{Material, Solid, Surface};
use crate::shape::{Model, Polyhedron};

/// Its model and collider are centred on its centre of mass.
#[derive(Clone)]
pub struct Piece {
    pub model: Model,
    pub collider: SharedShape,
    /// Where that centre lay in the solid that it came from.
    pub centre: Vec3,
    pub volume: f32,
    /// The radius of the ball that holds it.
    pub radius: f32,
}

impl Piece {
    pub fn new(parts: Vec<Polyhedron>) -> Self {
        let centre = Polyhedron::centroid(&parts);
        let recentre = Affine3A::from_translation(-centre);
        let parts: Vec<_> = parts.into_iter().map(|part| part.transformed(recentre)).collect();
        let points: Vec<_> = parts.iter().flat_map(Polyhedron::vertices).copied().collect();
        Self {
            // Only a speck or a shaving has no hull.
            collider: SharedShape::convex_hull(&points).unwrap_or_else(|| SharedShape::ball(0.05)),
            centre,
            volume: parts.iter().map(Polyhedron::volume).sum(),
            radius: parts.iter().map(Polyhedron::radius).fold(0.0, f32::max),
            model: Model::new(parts),
        }
    }
}

/// A moving piece that has no body in the physics yet, or has just lost it.
pub struct Fragment {
    pub piece: Piece,
    pub motion: Motion,
    pub trajectory: Trajectory,
    pub material: Material,
}

/// A body's poses in the last two ticks.
pub type Trajectory = Interpolated<Pose>;

impl Trajectory {
    /// The trajectory of a piece whose centre is at `centre` in this body's axes, so that a cut shows no jump.
    pub fn of_piece(&self, centre: Vec3) -> Self {
        self.map(|pose| Pose::from_parts(pose.translation + pose.rotation * centre, pose.rotation))
    }

    /// At a `tick_fraction` of 0 it is as it was a tick ago, and at 1 as it is now. Beyond those it extrapolates.
    pub fn at(&self, tick_fraction: f32, scale: f32) -> Affine3A {
        Affine3A::from_scale_rotation_translation(
            Vec3::splat(scale),
            self.before.rotation.lerp(self.now.rotation, tick_fraction),
            self.before.translation.lerp(self.now.translation, tick_fraction),
        )
    }

    pub fn solid(&self, model: &Model, surface: Surface, tick_fraction: f32, scale: f32, heat: f32) -> Solid {
        Solid {
            mesh: Arc::clone(&model.mesh),
            pose: self.at(tick_fraction, scale),
            previous_pose: self.at(tick_fraction - 1.0, scale),
            surface,
            flash: 0.0,
            heat,
        }
    }
}

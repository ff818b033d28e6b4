//! The three kinds of body in rapier's world, and what collides with what.

use glam::Vec3;
use rapier3d::prelude::{
    ColliderBuilder, Group, InteractionGroups, InteractionTestMode, PhysicsWorld, Pose, RigidBody,
    RigidBodyBuilder, RigidBodyHandle, SharedShape,
};

use super::WorldTuning;
use crate::field::TICK_SECONDS;

const GROUND: Group = Group::GROUP_1;
const ROCKS: Group = Group::GROUP_2;
/// Wreckage meets only the ground: it must not nudge rocks, which are part of play, and its pieces' hulls
/// start out overlapping.
const DEBRIS: Group = Group::GROUP_3;

pub struct Physics {
    world: PhysicsWorld,
    bounce: f32,
}

/// Where a body is and how it moves.
#[derive(Clone, Copy, Debug)]
pub struct Motion {
    pub pose: Pose,
    pub velocity: Vec3,
    /// Radians a second about each axis.
    pub spin: Vec3,
}

impl Motion {
    /// The motion of a piece of this body whose centre is at `centre` in the body's own axes.
    pub fn of_piece(&self, centre: Vec3) -> Self {
        let arm = self.pose.rotation * centre;
        Self {
            pose: Pose::from_parts(self.pose.translation + arm, self.pose.rotation),
            velocity: self.velocity + self.spin.cross(arm),
            spin: self.spin,
        }
    }

    fn body(&self) -> RigidBodyBuilder {
        RigidBodyBuilder::dynamic().pose(self.pose).linvel(self.velocity).angvel(self.spin).can_sleep(false)
    }
}

impl Physics {
    pub fn new(tuning: &WorldTuning) -> Self {
        let mut world = PhysicsWorld::new();
        world.gravity = Vec3::NEG_Y * tuning.gravity;
        world.integration_parameters.dt = TICK_SECONDS;
        // Nothing is ever stacked, so a rough solution does.
        world.integration_parameters.num_solver_iterations = 2;
        world.integration_parameters.max_ccd_substeps = 0;
        Self { world, bounce: tuning.bounce }
    }

    pub fn step(&mut self) {
        self.world.step();
    }

    pub fn add_ground(&mut self, shape: SharedShape, at: Vec3) -> RigidBodyHandle {
        let body = RigidBodyBuilder::kinematic_position_based().translation(at);
        self.add(body, ColliderBuilder::new(shape), GROUND, ROCKS | DEBRIS)
    }

    /// A rock tumbles freely, but nothing can push it out of the plane.
    pub fn add_rock(&mut self, shape: SharedShape, motion: Motion) -> RigidBodyHandle {
        let body = motion.body().gravity_scale(0.0).enabled_translations(true, false, true);
        self.add(body, ColliderBuilder::new(shape).friction(0.1), ROCKS, ROCKS | GROUND)
    }

    pub fn add_debris(&mut self, shape: SharedShape, motion: Motion) -> RigidBodyHandle {
        self.add(motion.body().angular_damping(0.3), ColliderBuilder::new(shape), DEBRIS, GROUND)
    }

    fn add(
        &mut self,
        body: RigidBodyBuilder,
        collider: ColliderBuilder,
        is: Group,
        meets: Group,
    ) -> RigidBodyHandle {
        let groups = InteractionGroups::new(is, meets, InteractionTestMode::And);
        self.world.insert(body, collider.restitution(self.bounce).collision_groups(groups)).0
    }

    pub fn remove(&mut self, body: RigidBodyHandle) {
        self.world.remove_body(body);
    }

    pub fn body(&mut self, body: RigidBodyHandle) -> &mut RigidBody {
        &mut self.world.bodies[body]
    }

    pub fn motion(&self, body: RigidBodyHandle) -> Motion {
        let body = &self.world.bodies[body];
        Motion { pose: *body.position(), velocity: body.linvel(), spin: body.angvel() }
    }

    #[cfg(test)]
    pub fn body_count(&self) -> usize {
        self.world.bodies.len()
    }
}

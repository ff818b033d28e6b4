//! What the soft body's solver reads and writes.

use glam::{Vec3, Vec4};

use crate::field::TICK_SECONDS;
use crate::render::constants::MAX_BLASTS;
use crate::render::shader_structs::shader_structs;
use crate::scene::living::Blast;

/// The natural frequencies, in hertz, of the softest mass on its springs to the goal and to the bone.
const GOAL_FREQUENCY: f32 = 1.1;
const INNER_FREQUENCY: f32 = 1.0;
/// Gravity in units per second squared. It is enough to make the softest body sag a little.
const GRAVITY: f32 = 6.0;

shader_structs! {
    in "living/soft_body";

    /// `shaders/living/skinning.wesl` and `soft_body.wesl` say what the fields of all these mean.
    BonePose {
        now: [Vec4; 3],
        before: [Vec4; 3],
    }

    BoneBinding {
        rest: Vec3,
        bone: f32,
    }

    MassState {
        offset: Vec3,
        max_offset: f32,
        previous_offset: Vec4,
        goal: Vec4,
        goal_velocity: Vec4,
        inward: Vec4,
        predicted: Vec4,
    }

    Mass {
        binding: BoneBinding,
        anchor: Vec3,
        softness: f32,
        first_spring: u32,
        end_spring: u32,
        padding: [u32; 2],
    }

    Spring {
        other: u32,
        stiffness: f32,
    }

    Impulse {
        position: Vec3,
        radius: f32,
        speed: Vec4,
    }

    SolverInput {
        impulses: [Impulse; MAX_BLASTS as usize],
        gravity: Vec3,
        impulse_count: u32,
        goal_stiffness: f32,
        inner_stiffness: f32,
        tension: f32,
        is_first: u32,
    }
}

impl SolverInput {
    pub fn new(blasts: &[Blast]) -> Self {
        let stiffness = |frequency: f32| (std::f32::consts::TAU * frequency * TICK_SECONDS).powi(2);
        let mut tick = Self {
            gravity: Vec3::NEG_Y * GRAVITY * TICK_SECONDS * TICK_SECONDS,
            goal_stiffness: stiffness(GOAL_FREQUENCY),
            inner_stiffness: stiffness(INNER_FREQUENCY),
            tension: 0.5,
            ..Self::default()
        };
        // One NaN would spread through the springs and never leave.
        let valid = blasts
            .iter()
            .filter(|blast| blast.position.is_finite() && blast.strength > 0.0 && blast.radius > 0.0);
        for (impulse, blast) in tick.impulses.iter_mut().zip(valid) {
            let speed = Vec4::splat(blast.strength.min(1e4) * TICK_SECONDS);
            *impulse = Impulse { position: blast.position, radius: blast.radius.clamp(0.01, 1e4), speed };
            tick.impulse_count += 1;
        }
        tick
    }
}

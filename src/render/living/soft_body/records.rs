//! What the soft body's solver reads and writes.

use glam::{Vec3, Vec4};

use crate::field::TICK_SECONDS;
use crate::render::twin::twins;
use crate::scene::living::Blast;

/// In one tick; the rest are ignored.
const MOST_BLASTS: usize = 16;
/// How often the softest flesh would swing on its springs to the goal and to the bone alone, in hertz.
const GOAL_FREQUENCY: f32 = 1.1;
const INNER_FREQUENCY: f32 = 1.0;
/// In units a second a second: enough to make the softest flesh sag a little.
const GRAVITY: f32 = 6.0;

twins! {
    in "living/soft_body";

    /// `shaders/living/flesh.wesl` and `soft_body.wesl` say what the fields of all these mean.
    BonePose {
        now: [Vec4; 3],
        before: [Vec4; 3],
    }

    Binding {
        rest: Vec3,
        bone: f32,
    }

    Motion {
        offset: Vec3,
        leash: f32,
        previous_offset: Vec4,
        goal: Vec4,
        stride: Vec4,
        inward: Vec4,
        coasting: Vec4,
    }

    Mass {
        binding: Binding,
        anchor: Vec3,
        softness: f32,
        first_spring: u32,
        end_spring: u32,
        spare: [u32; 2],
    }

    Spring {
        other: u32,
        stiffness: f32,
    }

    Shove {
        position: Vec3,
        radius: f32,
        speed: Vec4,
    }

    Tick {
        shoves: [Shove; MOST_BLASTS],
        gravity: Vec3,
        shove_count: u32,
        goal_stiffness: f32,
        inner_stiffness: f32,
        tension: f32,
        is_first: u32,
    }
}

impl Tick {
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
        let sound = blasts
            .iter()
            .filter(|blast| blast.position.is_finite() && blast.strength > 0.0 && blast.radius > 0.0);
        for (shove, blast) in tick.shoves.iter_mut().zip(sound) {
            let speed = Vec4::splat(blast.strength.min(1e4) * TICK_SECONDS);
            *shove = Shove { position: blast.position, radius: blast.radius.clamp(0.01, 1e4), speed };
            tick.shove_count += 1;
        }
        tick
    }
}

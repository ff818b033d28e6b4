//! Draws the pools straight from their buffers: enemy bullets, the ship's shots and particles.
//!
//! Each is one triangle. They are a few pixels wide, so setting a primitive up costs more than filling it.

use wgpu::RenderPass;

use super::Effect;
use super::context::RenderContext;
use super::phase::{Phase, PhasePipelines};
use crate::gpu::KEEP_GREATEST;
use crate::pools::{BulletPool, Particles, Pools, View};

pub struct Sprites {
    bullets: PhasePipelines,
    shots: PhasePipelines,
    particles: PhasePipelines,
}

impl Sprites {
    pub fn new(context: &RenderContext) -> Self {
        let (layout, particle_layout) =
            (BulletPool::view_layout(&context.gpu), Particles::view_layout(&context.gpu));
        let bullets = |phase, vertex, fragment| {
            context.pipeline(phase, "render/bullets", &[&layout]).vertex(vertex).fragment(fragment)
        };
        let particle_phases: &[_] = if context.is_on(Effect::Particles) { &[Phase::Glow] } else { &[] };
        Self {
            // A maximum blend lets no rim hide a core. Blended in order, a dense ring would be all dark rims.
            bullets: PhasePipelines::new(context, "enemy bullets", &[Phase::Danger], |phase| {
                bullets(phase, "enemy_vertex", "enemy_fragment").blend(KEEP_GREATEST).build()
            }),
            shots: PhasePipelines::new(context, "the ship's shots", &[Phase::Glow], |phase| {
                bullets(phase, "shot_vertex", "shot_fragment").build()
            }),
            particles: PhasePipelines::new(context, "particles", particle_phases, |phase| {
                context.pipeline(phase, "render/particles", &[&particle_layout]).build()
            }),
        }
    }

    pub fn draw(&self, pass: &mut RenderPass, phase: Phase, pools: &Pools) {
        for (pipelines, View { group, slots }) in [
            (&self.particles, pools.particles.view()),
            (&self.shots, pools.shots.view()),
            (&self.bullets, pools.bullets.view()),
        ] {
            if slots > 0 && pipelines.bind(pass, phase) {
                pass.set_bind_group(1, group, &[]);
                pass.draw(0..3 * slots, 0..1);
            }
        }
    }
}

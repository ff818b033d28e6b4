//! Draws the pools straight from their buffers: enemy bullets, the ship's shots and particles.
//!
//! Each is one triangle. They are a few pixels wide, so setting a primitive up costs more than filling it.

use wgpu::{RenderPass, RenderPipeline};

use super::Effect;
use super::context::{Phase, RenderContext};
use crate::gpu::KEEP_GREATEST;
use crate::pools::{BulletPool, Particles, Pools, View};

pub struct Sprites {
    bullets: RenderPipeline,
    shots: RenderPipeline,
    particles: Option<RenderPipeline>,
}

impl Sprites {
    pub fn new(context: &RenderContext) -> Self {
        let gpu = &context.gpu;
        let layout = BulletPool::view_layout(gpu);
        let bullets = |pass, vertex, fragment| {
            context.pipeline(pass, "render/bullets", &[&layout]).vertex(vertex).fragment(fragment)
        };
        let particles =
            || context.pipeline(Phase::Glow, "render/particles", &[&Particles::view_layout(gpu)]).build();
        Self {
            // So no rim hides a body. Drawn one over another, a dense ring is nothing but its own dark rims.
            bullets: bullets(Phase::Danger, "enemy_vertex", "enemy_fragment").blend(KEEP_GREATEST).build(),
            shots: bullets(Phase::Glow, "shot_vertex", "shot_fragment").build(),
            particles: context.is_on(Effect::Particles).then(particles),
        }
    }

    pub fn draw(&self, pass: &mut RenderPass, phase: Phase, pools: &Pools) {
        if phase == Phase::Danger {
            return draw_pool(pass, &self.bullets, pools.bullets.view());
        }
        if let Some(particles) = &self.particles {
            draw_pool(pass, particles, pools.particles.view());
        }
        draw_pool(pass, &self.shots, pools.shots.view());
    }
}

fn draw_pool(pass: &mut RenderPass, pipeline: &RenderPipeline, View { group, slots }: View) {
    if slots > 0 {
        pass.set_pipeline(pipeline);
        pass.set_bind_group(1, group, &[]);
        pass.draw(0..3 * slots, 0..1);
    }
}

//! Draws the pools straight from their buffers: enemy bullets, the ship's shots and particles.
//!
//! Each is one triangle. They are a few pixels wide, so setting a primitive up costs more than filling it.

use wgpu::{RenderPass, RenderPipeline};

use super::Effect;
use super::stage::{Pass, Stage};
use crate::gpu::KEEP_GREATEST;
use crate::pools::{BulletPool, Particles, Pools, View};

pub struct Swarms {
    bullets: RenderPipeline,
    shots: RenderPipeline,
    particles: Option<RenderPipeline>,
}

impl Swarms {
    pub fn new(stage: &Stage) -> Self {
        let gpu = &stage.gpu;
        let layout = BulletPool::view_layout(gpu);
        let bullets = |pass, vertex, fragment| {
            stage.pipeline(pass, "render/bullets", &[&layout]).vertex(vertex).fragment(fragment)
        };
        let particles =
            || stage.pipeline(Pass::Glow, "render/particles", &[&Particles::view_layout(gpu)]).build();
        Self {
            // So no rim hides a body. Drawn one over another, a dense ring is nothing but its own dark rims.
            bullets: bullets(Pass::Danger, "enemy", "threat").blend(KEEP_GREATEST).build(),
            shots: bullets(Pass::Glow, "own", "glow").build(),
            particles: stage.is_on(Effect::Particles).then(particles),
        }
    }

    pub fn draw(&self, pass: &mut RenderPass, which: Pass, pools: &Pools) {
        if which == Pass::Danger {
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

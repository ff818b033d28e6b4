//! Draws the pools straight from their buffers: enemy bullets, the ship's shots and particles.
//!
//! Quads go in indexed batches, not one an instance, since four vertices leave most of a GPU's lanes idle.

use wgpu::{RenderPass, RenderPipeline};

use super::Effect;
use super::stage::{Pass, Stage};
use crate::pools::{BulletPool, Particles, Pools, View};

/// As in `stroke.wesl`.
const QUADS_A_BATCH: u32 = 4096;
const QUAD: [u16; 6] = [0, 1, 2, 2, 1, 3];

pub struct Swarms {
    /// All the rims and then all the bodies. In one pass, a dense ring would be nothing but its own dark rims.
    bullets: [RenderPipeline; 2],
    shots: RenderPipeline,
    particles: Option<RenderPipeline>,
    indices: wgpu::Buffer,
}

impl Swarms {
    pub fn new(stage: &Stage) -> Self {
        let gpu = &stage.gpu;
        let layout = BulletPool::view_layout(gpu);
        let bullets = |pass, vertex, fragment| {
            stage.pipeline(pass, "render/bullets", &[&layout]).vertex(vertex).fragment(fragment).build()
        };
        let particles =
            || stage.pipeline(Pass::Glow, "render/particles", &[&Particles::view_layout(gpu)]).build();
        let indices: Vec<_> =
            (0..QUADS_A_BATCH as u16).flat_map(|quad| QUAD.map(|corner| 4 * quad + corner)).collect();
        Self {
            bullets: ["threat_rim", "threat_body"].map(|layer| bullets(Pass::Danger, "enemy", layer)),
            shots: bullets(Pass::Glow, "own", "glow"),
            particles: stage.is_on(Effect::Particles).then(particles),
            indices: gpu.buffer_with("quads", wgpu::BufferUsages::INDEX, &indices),
        }
    }

    pub fn draw(&self, pass: &mut RenderPass, which: Pass, pools: &Pools) {
        if which == Pass::Danger {
            return self.bullets.iter().for_each(|layer| self.draw_pool(pass, layer, pools.bullets.view()));
        }
        if let Some(particles) = &self.particles {
            self.draw_pool(pass, particles, pools.particles.view());
        }
        self.draw_pool(pass, &self.shots, pools.shots.view());
    }

    fn draw_pool(&self, pass: &mut RenderPass, pipeline: &RenderPipeline, View { group, slots }: View) {
        let (batches, rest) = (slots / QUADS_A_BATCH, slots % QUADS_A_BATCH);
        pass.set_pipeline(pipeline);
        pass.set_bind_group(1, group, &[]);
        pass.set_index_buffer(self.indices.slice(..), wgpu::IndexFormat::Uint16);
        for (quads, instances) in [(QUADS_A_BATCH, 0..batches), (rest, batches..batches + 1)] {
            if quads > 0 && !instances.is_empty() {
                pass.draw_indexed(0..quads * QUAD.len() as u32, 0, instances);
            }
        }
    }
}

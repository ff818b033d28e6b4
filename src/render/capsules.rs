//! Ray-cast capsules and spheres. They are exact at any size and write true depth, so they pierce solids and
//! cast shadows; the price is that writing depth forgoes the early depth test.

use glam::Vec4;
use wgpu::{RenderPass, RenderPipeline};

use super::list::{List, vectors};
use super::stage::{Pass, Stage};
use super::twin::twins;
use crate::scene::{Capsule, Layer, Scene};

twins! {
    in "render/capsule";

    Pill {
        start: Vec4,
        end: Vec4,
        colour: Vec4,
    }
}

pub struct Capsules {
    pipelines: Vec<(Pass, RenderPipeline)>,
    world: List<Pill>,
    dangers: List<Pill>,
}

impl Capsules {
    pub fn new(stage: &Stage) -> Self {
        let attributes = vectors::<Pill>(0);
        let pipeline = |(pass, entry)| {
            let mut builder = stage.pipeline(pass, "render/capsule", &[]).fragment(entry);
            builder.multisample.alpha_to_coverage_enabled = pass == Pass::Main && stage.samples() > 1;
            let quads = builder.topology(wgpu::PrimitiveTopology::TriangleStrip);
            (pass, quads.buffer::<Pill>(wgpu::VertexStepMode::Instance, &attributes).build())
        };
        let entries = [
            (Pass::Shadow, "shadow"),
            (Pass::Survey, "surveyed"),
            (Pass::Main, "lit"),
            (Pass::Danger, "danger"),
        ];
        Self {
            pipelines: entries.into_iter().filter(|&(pass, _)| stage.has(pass)).map(pipeline).collect(),
            world: List::new(&stage.gpu, "capsules"),
            dangers: List::new(&stage.gpu, "dangerous capsules"),
        }
    }

    pub fn prepare(&mut self, scene: &Scene) {
        let on = |layer| {
            scene.capsules.iter().filter(move |capsule| capsule.layer == layer && capsule.radius > 0.0)
        };
        let pill = |capsule: &Capsule| Pill {
            start: capsule.from.extend(capsule.radius),
            end: capsule.to.extend(0.0),
            colour: capsule.colour.0.extend(capsule.glow),
        };
        self.world.fill(on(Layer::World).map(pill));
        self.dangers.fill(on(Layer::Danger).map(pill));
    }

    pub fn draw(&self, pass: &mut RenderPass, which: Pass) {
        if let Some((_, pipeline)) = self.pipelines.iter().find(|(pass, _)| *pass == which) {
            (if which == Pass::Danger { &self.dangers } else { &self.world }).draw_quads(pass, pipeline);
        }
    }
}

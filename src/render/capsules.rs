//! Ray-cast capsules and spheres. They are exact at any size and write true depth, so they pierce solids and
//! cast shadows; the price is that writing depth forgoes the early depth test.

use glam::Vec4;
use wgpu::RenderPass;

use super::context::RenderContext;
use super::instance_buffer::{InstanceBuffer, vec4_attributes};
use super::phase::{Phase, PhasePipelines};
use super::shader_structs::shader_structs;
use crate::scene::{Capsule, Layer, Scene};

shader_structs! {
    in "render/capsule";

    CapsuleInstance {
        start: Vec4,
        end: Vec4,
        colour: Vec4,
    }
}

pub struct Capsules {
    pipelines: PhasePipelines,
    world: InstanceBuffer<CapsuleInstance>,
    dangers: InstanceBuffer<CapsuleInstance>,
}

impl Capsules {
    pub fn new(context: &RenderContext) -> Self {
        let attributes = vec4_attributes::<CapsuleInstance>(0);
        let pipeline = |phase| {
            let builder = context.pipeline(phase, "render/capsule", &[]);
            let builder = match phase {
                Phase::Shadow => builder.fragment("shadow"),
                Phase::Prepass => builder.fragment("prepass_fragment"),
                Phase::Main => builder.fragment("lit").alpha_to_coverage(),
                _ => builder.fragment("danger"),
            };
            let quads = builder.topology(wgpu::PrimitiveTopology::TriangleStrip);
            quads.buffer::<CapsuleInstance>(wgpu::VertexStepMode::Instance, &attributes).build()
        };
        let phases = [Phase::Shadow, Phase::Prepass, Phase::Main, Phase::Danger];
        Self {
            pipelines: PhasePipelines::new(context, "capsules", &phases, pipeline),
            world: InstanceBuffer::new(&context.gpu, "capsules"),
            dangers: InstanceBuffer::new(&context.gpu, "dangerous capsules"),
        }
    }

    pub fn prepare(&mut self, scene: &Scene) {
        let on = |layer| {
            scene.capsules.iter().filter(move |capsule| capsule.layer == layer && capsule.radius > 0.0)
        };
        let instance = |capsule: &Capsule| CapsuleInstance {
            start: capsule.from.extend(capsule.radius),
            end: capsule.to.extend(0.0),
            colour: capsule.colour.0.extend(capsule.glow),
        };
        self.world.fill(on(Layer::World).map(instance));
        self.dangers.fill(on(Layer::Danger).map(instance));
    }

    pub fn draw(&self, pass: &mut RenderPass, phase: Phase) {
        if self.pipelines.bind(pass, phase) {
            (if phase == Phase::Danger { &self.dangers } else { &self.world }).draw_quads(pass);
        }
    }
}

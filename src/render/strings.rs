//! Light strings: glowing strips through lists of points. Two faint ones mark the sides of the field.

use glam::{Vec2, Vec4};
use wgpu::RenderPass;

use super::Effect;
use super::context::RenderContext;
use super::instance_buffer::{InstanceBuffer, vec4_attributes};
use super::phase::{Phase, PhasePipelines};
use super::shader_structs::shader_structs;
use crate::field::{self, ARENA, FIELD};
use crate::scene::{Camera, Colour, Layer, LightString, Look, Scene};

/// Stands for the neighbour that an end segment lacks.
const NO_POINT: Vec4 = Vec4::NEG_ONE;

shader_structs! {
    in "render/string";

    /// A segment's two points and their neighbours, each with its radius in w.
    Segment {
        before: Vec4,
        start: Vec4,
        end: Vec4,
        after: Vec4,
        colour: Vec4,
    }
}

pub struct Strings {
    pipelines: PhasePipelines,
    world: InstanceBuffer<Segment>,
    dangers: InstanceBuffer<Segment>,
    /// Whether decorative strings are drawn. Lasers and the field's limits always are, since the player needs
    /// them.
    decorative: bool,
}

impl Strings {
    pub fn new(context: &RenderContext) -> Self {
        let attributes = vec4_attributes::<Segment>(0);
        let pipeline = |phase| {
            let (vertex, fragment) =
                if phase == Phase::Glow { ("in_world", "glow") } else { ("on_top", "danger") };
            let builder = context.pipeline(phase, "render/string", &[]).vertex(vertex).fragment(fragment);
            let quads = builder.topology(wgpu::PrimitiveTopology::TriangleStrip);
            quads.buffer::<Segment>(wgpu::VertexStepMode::Instance, &attributes).build()
        };
        Self {
            pipelines: PhasePipelines::new(context, "light strings", &[Phase::Glow, Phase::Danger], pipeline),
            world: InstanceBuffer::new(&context.gpu, "strings"),
            dangers: InstanceBuffer::new(&context.gpu, "dangerous strings"),
            decorative: context.is_on(Effect::LightStrings),
        }
    }

    pub fn prepare(&mut self, scene: &Scene, look: &Look) {
        let on = |layer| scene.strings.iter().filter(move |string| string.layer == layer);
        let limits = field_limits(&scene.camera, look);
        self.world.fill(on(Layer::World).filter(|_| self.decorative).chain(&limits).flat_map(segments));
        self.dangers.fill(on(Layer::Danger).flat_map(segments));
    }

    pub fn draw(&self, pass: &mut RenderPass, phase: Phase) {
        if self.pipelines.bind(pass, phase) {
            (if phase == Phase::Danger { &self.dangers } else { &self.world }).draw_quads(pass);
        }
    }
}

/// A lone point gives one segment with no length.
fn segments(string: &LightString) -> impl Iterator<Item = Segment> {
    let last = string.points.len().saturating_sub(1);
    let point = move |index: usize| {
        let [first_radius, last_radius] = string.radii;
        let radius = first_radius + (last_radius - first_radius) * index as f32 / last.max(1) as f32;
        string.points.get(index).map_or(NO_POINT, |point| point.extend(radius.max(0.0)))
    };
    (0..last.max(1).min(string.points.len())).map(move |index| Segment {
        before: point(index.wrapping_sub(1)),
        start: point(index),
        end: point((index + 1).min(last)),
        after: point(index + 2),
        colour: string.colour.0.extend(string.glow),
    })
}

/// Returns the lines at the field's sides. They fade as the camera leaves its place above the field, for a
/// swoop or a close-up.
fn field_limits(camera: &Camera, look: &Look) -> Vec<LightString> {
    let overhead = (camera.eye.y / FIELD.x - 1.0).clamp(0.0, 1.0);
    let glow = 0.11 * look.plane.limits * overhead * overhead;
    // Each line lies just outside the field, where the ship's wing tip stops.
    let side = |x: f32| LightString {
        points: [-ARENA.y, 2.0 * ARENA.y]
            .map(|y| field::to_world(Vec2::new(x * (FIELD.x + 0.8), y)))
            .to_vec(),
        radii: [0.09; 2],
        colour: look.plane.line.lerp(Colour::WHITE, 0.5),
        glow,
        layer: Layer::World,
    };
    if glow > 0.0 { vec![side(-1.0), side(1.0)] } else { Vec::new() }
}

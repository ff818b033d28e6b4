//! Terrain, rocks and figures. A mesh is uploaded once, as plain vertices that carry all the bevel needs, and
//! each solid in a frame is one draw.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use glam::{Affine3A, Mat4, Vec3, Vec4};
use wgpu::{BufferUsages, RenderPass, VertexStepMode};

use super::context::RenderContext;
use super::frame::Frame;
use super::instance_buffer::{InstanceBuffer, vec4_attributes};
use super::material::{MaterialData, Ramps};
use super::motion_vectors::MotionVectors;
use super::phase::{Phase, PhasePipelines};
use super::shader_structs::shader_structs;
use super::{Effect, Quality};
use crate::gpu::MeshBuffer;
use crate::scene::{Look, Material, Scene, Solid, Surface};
use crate::shape::Mesh;

const SHADER: &str = "render/solid";
/// The vertex buffer starts with about as many vertices as a stage holds at once.
const INITIAL_CAPACITY: usize = 1 << 17;
/// The distance given for an edge that a triangle does not have.
const NO_EDGE: f32 = 100.0;
/// The ground always moves, so with full motion blur it would only look soft.
const TERRAIN_SMEAR: f32 = 0.4;

shader_structs! {
    in "render/motion_vectors";

    /// `Vertex` in `shaders/render/solid.wesl` says what each field means.
    MeshVertex {
        position: Vec4,
        normal: Vec4,
        edges: [Vec4; 5],
    }
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Instance {
    pose: [Vec4; 3],
    material: MaterialData,
}

/// A solid as this frame draws it.
pub struct SolidDraw {
    pub vertices: Range<u32>,
    pub pose: Affine3A,
    pub previous_pose: Affine3A,
    /// The corners of its bounding box, in its own space.
    pub bounds: [Vec3; 8],
    pub smear: f32,
    material: MaterialData,
    is_terrain: bool,
}

pub struct Solids {
    figures: PhasePipelines,
    terrain: PhasePipelines,
    motion_vectors: Option<MotionVectors>,
    corners: MeshBuffer<MeshVertex>,
    instances: InstanceBuffer<Instance>,
    draws: Vec<SolidDraw>,
}

impl Solids {
    pub fn new(context: &RenderContext) -> Self {
        let (corner, instance) = (vec4_attributes::<MeshVertex>(0), vec4_attributes::<Instance>(7));
        let builder = |phase, shader, vertex| {
            let builder = context.pipeline(phase, shader, &[]).vertex(vertex);
            builder
                .buffer::<MeshVertex>(VertexStepMode::Vertex, &corner)
                .buffer::<Instance>(VertexStepMode::Instance, &instance)
        };
        let front = |phase, shader, [vertex, fragment]: [&'static str; 2]| {
            builder(phase, shader, vertex).fragment(fragment).cull(wgpu::Face::Back).build()
        };
        let pipelines = |things, lit| {
            PhasePipelines::new(context, things, &[Phase::Shadow, Phase::Prepass, Phase::Main], |phase| {
                match phase {
                    // Back faces cast too, because terrain is open below and a low sun sees under its edge.
                    Phase::Shadow => builder(phase, SHADER, "depth_vertex").build(),
                    Phase::Prepass => front(phase, SHADER, ["depth_vertex", "prepass_fragment"]),
                    _ => context.gpu.with_fallback(
                        &format!("Full shading of {things}"),
                        front(phase, SHADER, lit),
                        || front(phase, "render/fallback", ["solid_vertex", "flat_shaded"]),
                    ),
                }
            })
        };
        let needs_detail = context.is_on(Effect::Shadows) || context.is_on(Effect::Bump);
        let terrain = match context.settings.quality {
            Quality::Low if !needs_detail => ["plain_terrain_vertex", "plain_terrain"],
            _ => ["terrain_vertex", "terrain"],
        };
        Self {
            figures: pipelines("figures", ["figure_vertex", "figure"]),
            terrain: pipelines("terrain", terrain),
            motion_vectors: context.has(Phase::Motion).then(|| MotionVectors::new(context)),
            corners: MeshBuffer::new(
                &context.gpu,
                "solids",
                BufferUsages::VERTEX | BufferUsages::STORAGE,
                INITIAL_CAPACITY,
            ),
            instances: InstanceBuffer::new(&context.gpu, "solids"),
            draws: Vec::new(),
        }
    }

    pub fn prepare(&mut self, scene: &Scene, look: &Look, frame: &Frame, ramps: &mut Ramps) {
        let ground = Material {
            bevel: look.terrain.bevel,
            gloss: look.terrain.gloss,
            bump: look.terrain.bump,
            outline: false,
            smear: TERRAIN_SMEAR,
            ..Material::default()
        };
        self.draws.clear();
        for solid in &scene.solids {
            let vertices = self.corners.place(&solid.mesh, corners);
            self.draws.push(SolidDraw::new(solid, vertices, &ground, ramps));
        }
        // The motion phase relies on the terrain coming last.
        self.draws.sort_by_key(|draw| draw.is_terrain);
        self.instances
            .fill(self.draws.iter().map(|draw| Instance { pose: rows(draw.pose), material: draw.material }));
        if let Some(motion_vectors) = &mut self.motion_vectors {
            motion_vectors.prepare(&self.draws, self.corners.buffer(), frame);
        }
    }

    pub fn draw(&self, pass: &mut RenderPass, phase: Phase, view_projection: Mat4) {
        if let (Phase::Motion, Some(motion_vectors)) = (phase, &self.motion_vectors) {
            return motion_vectors.draw(pass);
        }
        pass.set_vertex_buffer(0, self.corners.buffer().slice(..));
        pass.set_vertex_buffer(1, self.instances.slice());
        // Figures are drawn first, so that the early depth test skips the ground that they hide.
        for (pipelines, is_terrain) in [(&self.figures, false), (&self.terrain, true)] {
            if pipelines.bind(pass, phase) {
                let is_drawn =
                    |draw: &SolidDraw| draw.is_terrain == is_terrain && draw.is_in_view(view_projection);
                for (index, draw) in (0..).zip(&self.draws).filter(|(_, draw)| is_drawn(draw)) {
                    pass.draw(draw.vertices.clone(), index..index + 1);
                }
            }
        }
    }
}

impl SolidDraw {
    fn new(solid: &Solid, vertices: Range<u32>, ground: &Material, ramps: &mut Ramps) -> Self {
        let (material, blocks) = match &solid.surface {
            Surface::Terrain => (ground, 1.0),
            Surface::Rock(material) => (material, 1.0),
            Surface::Figure(material) => (material, 0.0),
        };
        let Mesh { min, max, .. } = *solid.mesh;
        let corner =
            |index: usize| Vec3::select(glam::BVec3::from([1, 2, 4].map(|bit| index & bit != 0)), max, min);
        Self {
            vertices,
            pose: solid.pose,
            previous_pose: solid.previous_pose,
            bounds: std::array::from_fn(corner),
            smear: material.smear,
            material: MaterialData {
                heat: solid.heat,
                blocks,
                ..MaterialData::new(material, solid.flash, ramps)
            },
            is_terrain: matches!(solid.surface, Surface::Terrain),
        }
    }

    /// Returns false only if the whole bounding box lies beyond one side of the view.
    pub fn is_in_view(&self, view_projection: Mat4) -> bool {
        let to_clip = view_projection * Mat4::from(self.pose);
        let sides_passed = |corner: &Vec3| {
            let clip = to_clip * corner.extend(1.0);
            let limit = Vec4::splat(clip.w);
            clip.cmpgt(limit).bitmask() | clip.cmplt(-limit).bitmask() << 4
        };
        self.bounds.iter().map(sides_passed).fold(u32::MAX, |all, sides| all & sides) == 0
    }
}

pub fn rows(pose: Affine3A) -> [Vec4; 3] {
    [0, 1, 2].map(|row| Mat4::from(pose).row(row))
}

fn corners(mesh: &Mesh) -> Vec<MeshVertex> {
    let mut corners = Vec::with_capacity(3 * mesh.triangles.len());
    for triangle in &mesh.triangles {
        let height = triangle.corners.iter().map(|corner| corner.y / 3.0).sum();
        corners.extend(triangle.corners.map(|point| MeshVertex {
            position: point.extend(f32::from(triangle.paint as u8)),
            normal: triangle.normal.extend(height),
            edges: triangle.edges.map(|edge| {
                edge.map_or(Vec4::W * NO_EDGE, |edge| {
                    edge.beyond.extend(edge.inward.dot(point) - edge.offset)
                })
            }),
        }));
    }
    corners
}

#[test]
fn an_instance_is_a_pose_and_then_a_material() {
    let (size, fields) = crate::gpu::layout::in_shader("render/solid", "Instance");
    assert_eq!(
        (size, &fields[3]),
        (size_of::<Instance>(), &("base".to_owned(), std::mem::offset_of!(Instance, material)))
    );
}

//! Terrain, rocks and figures. A mesh is uploaded once, as plain vertices that carry all the bevel needs, and
//! each solid in a frame is one draw.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use glam::{Affine3A, Mat4, Vec3, Vec4};
use wgpu::{BufferUsages, RenderPass, RenderPipeline, VertexStepMode};

use super::coat::{Coat, Ramps};
use super::frame::Frame;
use super::hulls::Hulls;
use super::list::{List, vectors};
use super::stage::{Pass, Stage};
use super::twin::twins;
use super::{Effect, Quality};
use crate::gpu::MeshArena;
use crate::scene::{Look, Material, Scene, Solid, Surface};
use crate::shape::Mesh;

/// Vertices: about what a stage holds at once.
const FIRST_CAPACITY: usize = 1 << 17;
/// The distance given for an edge that a triangle does not have.
const NO_EDGE: f32 = 100.0;
/// The ground always moves, and blurred in full it would only look soft.
const TERRAIN_SMEAR: f32 = 0.4;

twins! {
    in "render/hull";

    /// `Vertex` in `shaders/render/solid.wesl` says what each field means.
    Corner {
        position: Vec4,
        normal: Vec4,
        edges: [Vec4; 5],
    }
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Instance {
    pose: [Vec4; 3],
    coat: Coat,
}

/// A solid as this frame draws it.
pub struct Placed {
    pub vertices: Range<u32>,
    pub pose: Affine3A,
    pub previous_pose: Affine3A,
    /// The corners of its box, in its own space.
    pub bounds: [Vec3; 8],
    pub smear: f32,
    coat: Coat,
    is_terrain: bool,
}

pub struct Solids {
    shadow: Option<RenderPipeline>,
    survey: Option<RenderPipeline>,
    figure: RenderPipeline,
    terrain: RenderPipeline,
    hulls: Option<Hulls>,
    corners: MeshArena<Corner>,
    instances: List<Instance>,
    placed: Vec<Placed>,
}

impl Solids {
    pub fn new(stage: &Stage) -> Self {
        let (corner, instance) = (vectors::<Corner>(0), vectors::<Instance>(7));
        let pipeline = |pass, vertex| {
            let builder = stage.pipeline(pass, "render/solid", &[]).vertex(vertex);
            builder
                .buffer::<Corner>(VertexStepMode::Vertex, &corner)
                .buffer::<Instance>(VertexStepMode::Instance, &instance)
        };
        let front =
            |pass, vertex, fragment| pipeline(pass, vertex).fragment(fragment).cull(wgpu::Face::Back).build();
        let needs_detail = stage.is_on(Effect::Shadows) || stage.is_on(Effect::Bump);
        let [terrain_vertex, terrain] = match stage.settings.quality {
            Quality::Low if !needs_detail => ["plain_terrain_vertex", "plain_terrain"],
            _ => ["terrain_vertex", "terrain"],
        };
        Self {
            // Unculled, because terrain is open below and a low sun sees under its edge.
            shadow: stage.has(Pass::Shadow).then(|| pipeline(Pass::Shadow, "bare").build()),
            survey: stage.has(Pass::Survey).then(|| front(Pass::Survey, "bare", "surveyed")),
            figure: front(Pass::Main, "figure_vertex", "figure"),
            terrain: front(Pass::Main, terrain_vertex, terrain),
            hulls: stage.has(Pass::Motion).then(|| Hulls::new(stage)),
            corners: MeshArena::new(
                &stage.gpu,
                "solids",
                BufferUsages::VERTEX | BufferUsages::STORAGE,
                FIRST_CAPACITY,
            ),
            instances: List::new(&stage.gpu, "solids"),
            placed: Vec::new(),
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
        self.placed.clear();
        for solid in &scene.solids {
            let vertices = self.corners.place(&solid.mesh, corners);
            self.placed.push(Placed::new(solid, vertices, &ground, ramps));
        }
        // Figures first, since they hide the ground and not the other way round.
        self.placed.sort_by_key(|placed| placed.is_terrain);
        self.instances
            .fill(self.placed.iter().map(|placed| Instance { pose: rows(placed.pose), coat: placed.coat }));
        if let Some(hulls) = &mut self.hulls {
            hulls.prepare(&self.placed, self.corners.buffer(), frame);
        }
    }

    pub fn draw(&self, pass: &mut RenderPass, which: Pass, view_projection: Mat4) {
        let [figure, terrain] = match (which, &self.shadow, &self.survey, &self.hulls) {
            (Pass::Shadow, Some(bare), ..) | (Pass::Survey, _, Some(bare), _) => [bare, bare],
            (Pass::Main, ..) => [&self.figure, &self.terrain],
            (Pass::Motion, .., Some(hulls)) => return hulls.draw(pass),
            _ => return,
        };
        pass.set_vertex_buffer(0, self.corners.buffer().slice(..));
        pass.set_vertex_buffer(1, self.instances.slice());
        for (index, placed) in (0..).zip(&self.placed).filter(|(_, placed)| placed.is_seen(view_projection)) {
            pass.set_pipeline(if placed.is_terrain { terrain } else { figure });
            pass.draw(placed.vertices.clone(), index..index + 1);
        }
    }
}

impl Placed {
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
            coat: Coat { heat: solid.heat, blocks, ..Coat::new(material, solid.flash, ramps) },
            is_terrain: matches!(solid.surface, Surface::Terrain),
        }
    }

    /// False only if its whole box lies beyond one side of the view.
    pub fn is_seen(&self, view_projection: Mat4) -> bool {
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

fn corners(mesh: &Mesh) -> Vec<Corner> {
    let mut corners = Vec::with_capacity(3 * mesh.triangles.len());
    for triangle in &mesh.triangles {
        let height = triangle.corners.iter().map(|corner| corner.y / 3.0).sum();
        corners.extend(triangle.corners.map(|point| Corner {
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
fn an_instance_is_a_pose_and_then_a_coat() {
    let (size, fields) = crate::gpu::layout::in_shader("render/solid", "Instance");
    assert_eq!(
        (size, &fields[3]),
        (size_of::<Instance>(), &("base".to_owned(), std::mem::offset_of!(Instance, coat)))
    );
}

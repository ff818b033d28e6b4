//! A map of the terrain under and around the water.
//!
//! The pools' height map is no use here: it ends well inside the view, and holds all that flies above the sea.
//! This one is fixed to the ground, so it is redrawn only every few units of scrolling and never shimmers.

use glam::{Affine3A, Vec2, Vec3, Vec4};
use wgpu::{BufferUsages, CommandEncoder, RenderPipeline, TextureView, VertexStepMode};

use crate::gpu::{Gpu, MeshBuffer, PipelineError, attachment, depth_attachment};
use crate::render::instance_buffer::InstanceBuffer;
use crate::render::phase::{DEPTH, HDR};
use crate::render::solids::rows;
use crate::scene::{Solid, Surface};
use crate::shape::{Mesh, MeshId};

/// The square that the map covers. Beyond it the water is deep.
const CORNER: Vec2 = Vec2::new(-80.0, -116.0);
const SIDE: f32 = 160.0;
const TEXELS: u32 = 640;
/// The map jumps forward by this many units, a whole number of texels, when the ground has carried it as far
/// back.
const STRIDE: f32 = 8.0;
/// The height where there is no terrain.
const NO_GROUND: f64 = -100.0;

pub struct Bed {
    pub map: TextureView,
    gpu: Gpu,
    depth: TextureView,
    pipeline: RenderPipeline,
    /// Each vertex is a position and a normal.
    corners: MeshBuffer<[Vec3; 2]>,
    poses: InstanceBuffer<[Vec4; 3]>,
    /// The scroll that it was drawn for, and the terrain in it, with how high each piece stood.
    drawn: Option<(f32, Vec<(MeshId, f32)>)>,
}

impl Bed {
    pub fn new(gpu: &Gpu) -> Result<Self, PipelineError> {
        let pipeline = gpu
            .render_pipeline("living/bed", &[])
            .buffer::<[Vec3; 2]>(
                VertexStepMode::Vertex,
                &wgpu::vertex_attr_array![0 => Float32x3, 1 => Float32x3],
            )
            .buffer::<[Vec4; 3]>(
                VertexStepMode::Instance,
                &wgpu::vertex_attr_array![2 => Float32x4, 3 => Float32x4, 4 => Float32x4],
            )
            .target(HDR, None)
            .depth(DEPTH, wgpu::CompareFunction::LessEqual, true)
            .build()?;
        Ok(Self {
            map: gpu.target("sea bed", [TEXELS; 2], HDR),
            gpu: gpu.clone(),
            depth: gpu.target("sea bed depth", [TEXELS; 2], DEPTH),
            pipeline,
            corners: MeshBuffer::new(gpu, "sea bed", BufferUsages::VERTEX, 1 << 17),
            poses: InstanceBuffer::new(gpu, "sea bed"),
            drawn: None,
        })
    }

    /// Redraws the map if it is stale, and returns the corner and the size of the area that it covers.
    pub fn update(&mut self, encoder: &mut CommandEncoder, solids: &[Solid], scroll: f32) -> Vec4 {
        let carried = scroll.rem_euclid(STRIDE);
        let corner = CORNER + Vec2::Y * carried;
        let terrain = || solids.iter().filter(|solid| matches!(solid.surface, Surface::Terrain));
        let wanted = Some((
            scroll - carried,
            terrain().map(|solid| (solid.mesh.id, solid.pose.translation.y)).collect(),
        ));
        if self.drawn != wanted {
            self.drawn = wanted;
            self.draw(encoder, &terrain().collect::<Vec<_>>(), corner + SIDE / 2.0);
        }
        Vec4::new(corner.x, corner.y, SIDE, SIDE)
    }

    fn draw(&mut self, encoder: &mut CommandEncoder, terrain: &[&Solid], centre: Vec2) {
        let to_map = Affine3A::from_scale(Vec3::new(2.0 / SIDE, 1.0, 2.0 / SIDE))
            * Affine3A::from_translation(-Vec3::new(centre.x, 0.0, centre.y));
        self.poses.fill(terrain.iter().map(|solid| rows(to_map * solid.pose)));
        let ranges: Vec<_> = terrain.iter().map(|solid| self.corners.place(&solid.mesh, corners)).collect();
        let no_ground = wgpu::Color { r: NO_GROUND, ..wgpu::Color::TRANSPARENT };
        let (map, depth) = (attachment(&self.map, Some(no_ground)), depth_attachment(&self.depth, Some(1.0)));
        let mut pass = self.gpu.render_pass(encoder, "sea bed", &[map], depth);
        pass.set_pipeline(&self.pipeline);
        pass.set_vertex_buffer(0, self.corners.buffer().slice(..));
        pass.set_vertex_buffer(1, self.poses.slice());
        for (index, vertices) in (0..).zip(ranges) {
            pass.draw(vertices, index..index + 1);
        }
    }
}

fn corners(mesh: &Mesh) -> Vec<[Vec3; 2]> {
    mesh.triangles
        .iter()
        .flat_map(|triangle| triangle.corners.map(|corner| [corner, triangle.normal]))
        .collect()
}

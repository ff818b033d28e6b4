//! The collision, height and normal maps, redrawn from the real shapes by a view from straight above.
//!
//! They cover `field::ARENA` at four texels a unit, whatever the window's size or quality, with the top row up
//! the screen (`map_uv` in `arena.wesl`). Cover thinner than a texel may be missed.
//!
//! Only the collision map affects play, and it is drawn from just the triangles that reach above the plane.
//! The other two are drawn from every triangle, which is costly, so particles use older ones, shifted by the
//! ground's motion.

use std::cell::Cell;
use std::collections::HashMap;
use std::ops::Range;
use std::sync::{Arc, Weak};

use glam::{Affine3A, Mat4, Vec3, Vec3A, Vec4};
use wgpu::{BufferUsages, CommandEncoder, RenderPipeline, TextureFormat, TextureView, VertexStepMode};

use super::constants::{GRID_COLUMNS, GRID_ROWS, NO_GROUND, TEXELS_PER_UNIT};
use crate::field::{ARENA, TICK_SECONDS};
use crate::gpu::{ADDITIVE, Binding, Gpu, KEEP_GREATEST, MeshBuffer, PipelineError, attachment};
use crate::orders::Cover;
use crate::shape::{Mesh, MeshId, Triangle};

/// How many ticks old the height and normal maps may be when particles use them.
const MAX_HEIGHT_AGE: u32 = 12;

/// The first three rows of a pose's matrix.
type Pose = [Vec4; 3];

struct Draw {
    /// Holding the mesh keeps its vertices in the mesh buffer.
    _mesh: Arc<Mesh>,
    all: Range<u32>,
    raised: Range<u32>,
}

/// How out of date the height and normal maps are.
#[derive(Clone, Copy, Default)]
struct MapAge {
    ticks: u32,
    scrolled: f32,
}

pub struct Maps {
    /// `R16Float`: how many solids hold the texel's centre at Y = 0.
    pub collision: TextureView,
    /// `R16Float`: the Y of the topmost surface, or `NO_GROUND`.
    pub height: TextureView,
    /// `Rgba16Float`: that surface's normal in world space, and its height again.
    pub normals: TextureView,
    gpu: Gpu,
    count_faces: RenderPipeline,
    /// These draw the height map and the normal map. If either failed to build, particles do not bounce.
    height_pipelines: Option<[RenderPipeline; 2]>,
    height_group: wgpu::BindGroup,
    /// Each mesh's triangles, highest first.
    corners: MeshBuffer<Vec3>,
    /// The height of each triangle's highest corner, in the same order.
    tops: HashMap<MeshId, (Weak<Mesh>, Vec<f32>)>,
    poses: wgpu::Buffer,
    draws: Vec<Draw>,
    is_collision_current: Cell<bool>,
    is_collision_empty: Cell<bool>,
    height_age: Cell<MapAge>,
}

impl Maps {
    /// The size of each map, in texels.
    pub const SIZE: [u32; 2] =
        [(TEXELS_PER_UNIT * GRID_COLUMNS) as u32, (TEXELS_PER_UNIT * GRID_ROWS) as u32];

    pub(super) fn new(gpu: &Gpu) -> Result<Self, PipelineError> {
        let from_above = |fragment, blend| {
            gpu.render_pipeline("pools/maps", &[])
                .vertex("from_above")
                .fragment(fragment)
                .buffer::<Vec3>(VertexStepMode::Vertex, &wgpu::vertex_attr_array![0 => Float32x3])
                .buffer::<Pose>(
                    VertexStepMode::Instance,
                    &wgpu::vertex_attr_array![1 => Float32x4, 2 => Float32x4, 3 => Float32x4],
                )
                .target(TextureFormat::R16Float, Some(blend))
                .build()
        };
        let layout = gpu.layout("heights", wgpu::ShaderStages::FRAGMENT, &[Binding::Texture]);
        let whole_map = gpu.render_pipeline("pools/maps", &[&layout]).vertex("whole_map");
        let height = gpu.target("height map", Self::SIZE, TextureFormat::R16Float);
        let derive_normals = whole_map.fragment("normal").target(TextureFormat::Rgba16Float, None).build();
        let height_pipelines =
            from_above("height", KEEP_GREATEST).and_then(|heights| Ok([heights, derive_normals?]));
        Ok(Self {
            collision: gpu.target("collision map", Self::SIZE, TextureFormat::R16Float),
            normals: gpu.target("normal map", Self::SIZE, TextureFormat::Rgba16Float),
            height_group: gpu.bind("heights", &layout, &[&height]),
            height,
            gpu: gpu.clone(),
            count_faces: from_above("count_face", ADDITIVE)?,
            height_pipelines: gpu.optional("Bouncing particles", height_pipelines),
            corners: MeshBuffer::new(gpu, "cover", BufferUsages::VERTEX, 1 << 17),
            tops: HashMap::new(),
            poses: gpu.buffer::<Pose>("cover poses", BufferUsages::VERTEX, 512),
            draws: Vec::new(),
            is_collision_current: Cell::new(true),
            is_collision_empty: Cell::new(true),
            height_age: Cell::new(MapAge { ticks: MAX_HEIGHT_AGE, scrolled: 0.0 }),
        })
    }

    /// Brings all three maps up to the last tick submitted. Whoever reads one outside the pools calls this
    /// first; it does nothing if they are current.
    pub fn update(&self, encoder: &mut CommandEncoder) {
        self.update_collision(encoder);
        if self.height_age.get().ticks > 0 {
            self.draw_heights(encoder);
        }
    }

    pub(super) fn set_cover(&mut self, cover: &[Cover], scroll_speed: f32) {
        self.draws.clear();
        self.tops.retain(|_, (mesh, _)| mesh.strong_count() > 0);
        let mut poses: Vec<Pose> = Vec::new();
        for Cover { mesh, pose } in cover {
            let centre = pose.transform_point3a(Vec3A::from(mesh.min + mesh.max) / 2.0);
            let half = pose.matrix3.abs() * Vec3A::from(mesh.max - mesh.min) / 2.0;
            if centre.x.abs() - half.x < ARENA.x && centre.z.abs() - half.z < ARENA.y {
                let all = self
                    .corners
                    .place(mesh, |mesh| highest_first(mesh).flat_map(|face| face.corners).collect());
                let raised =
                    if centre.y + half.y > 0.0 { self.raised_triangles(mesh, pose) as u32 } else { 0 };
                self.draws.push(Draw {
                    _mesh: Arc::clone(mesh),
                    raised: all.start..all.start + 3 * raised,
                    all,
                });
                poses.push([0, 1, 2].map(|row| Mat4::from(*pose).row(row)));
            }
        }
        if size_of_val(&poses[..]) as u64 > self.poses.size() {
            self.poses = self.gpu.buffer::<Pose>("cover poses", BufferUsages::VERTEX, 2 * poses.len());
        }
        self.gpu.write(&self.poses, &poses);
        self.is_collision_current.set(false);
        self.height_age.update(|old| MapAge {
            ticks: old.ticks + 1,
            scrolled: old.scrolled + scroll_speed * TICK_SECONDS,
        });
    }

    /// Returns how many of the mesh's highest triangles may reach above the plane. That is all of them unless
    /// it stands upright.
    fn raised_triangles(&mut self, mesh: &Arc<Mesh>, pose: &Affine3A) -> usize {
        let up = pose.matrix3.row(1);
        if up.x != 0.0 || up.z != 0.0 || up.y <= 0.0 {
            return mesh.triangles.len();
        }
        let sorted = || (Arc::downgrade(mesh), highest_first(mesh).map(top).collect());
        let (_, tops) = self.tops.entry(mesh.id).or_insert_with(sorted);
        tops.partition_point(|top| top * up.y + pose.translation.y > 0.0)
    }

    pub(super) fn update_collision(&self, encoder: &mut CommandEncoder) {
        if self.is_collision_current.replace(true) {
            return;
        }
        let is_empty = self.draws.iter().all(|draw| draw.raised.is_empty());
        if !(self.is_collision_empty.replace(is_empty) && is_empty) {
            let target = [attachment(&self.collision, Some(wgpu::Color::BLACK))];
            let pass = self.gpu.render_pass(encoder, "collision map", &target, None);
            self.draw_cover(pass, &self.count_faces, |draw| &draw.raised);
        }
    }

    /// Keeps the height and normal maps recent. Returns how far the ground has moved since they were drawn.
    pub(super) fn refresh_heights(&self, encoder: &mut CommandEncoder) -> f32 {
        if self.height_age.get().ticks >= MAX_HEIGHT_AGE {
            self.draw_heights(encoder);
        }
        self.height_age.get().scrolled
    }

    fn draw_heights(&self, encoder: &mut CommandEncoder) {
        self.height_age.take();
        let Some([keep_highest, derive_normals]) = &self.height_pipelines else { return };
        let nothing = wgpu::Color { r: NO_GROUND.into(), ..wgpu::Color::BLACK };
        let pass =
            self.gpu.render_pass(encoder, "height map", &[attachment(&self.height, Some(nothing))], None);
        self.draw_cover(pass, keep_highest, |draw| &draw.all);

        let mut pass = self.gpu.render_pass(encoder, "normal map", &[attachment(&self.normals, None)], None);
        pass.set_pipeline(derive_normals);
        pass.set_bind_group(0, &self.height_group, &[]);
        pass.draw(0..3, 0..1);
    }

    fn draw_cover(
        &self,
        mut pass: wgpu::RenderPass,
        pipeline: &RenderPipeline,
        part: fn(&Draw) -> &Range<u32>,
    ) {
        pass.set_pipeline(pipeline);
        pass.set_vertex_buffer(0, self.corners.buffer().slice(..));
        pass.set_vertex_buffer(1, self.poses.slice(..));
        for (instance, vertices) in
            (0..).zip(self.draws.iter().map(part)).filter(|(_, range)| !range.is_empty())
        {
            pass.draw(vertices.clone(), instance..instance + 1);
        }
    }
}

fn top(triangle: &Triangle) -> f32 {
    triangle.corners.iter().map(|corner| corner.y).fold(f32::MIN, f32::max)
}

fn highest_first(mesh: &Mesh) -> impl Iterator<Item = &Triangle> {
    let mut triangles: Vec<_> = mesh.triangles.iter().map(|triangle| (top(triangle), triangle)).collect();
    triangles.sort_by(|one, other| other.0.total_cmp(&one.0));
    triangles.into_iter().map(|(_, triangle)| triangle)
}

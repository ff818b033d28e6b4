//! Subdivides curved patches in compute, since wgpu has no tessellation stage.
//!
//! The result is an ordinary indexed mesh in world space, drawn indirectly. That costs memory which a hardware
//! tessellator would not, but is done once for all the passes of a frame. Factors go in powers of two, with
//! vertices sliding between them (`lattice.wesl`), so a patch has up to four times the triangles it asks for.

mod job;
mod mesh;
#[cfg(test)]
mod tests;

use std::mem::offset_of;

use wgpu::{BindGroup, BindGroupLayout, Buffer, BufferUsages, ComputePass, ComputePipeline, RenderPass};

pub use self::job::{Detail, Placement, SkinVertex, View};
use self::job::{Indirect, Job, Plan, Totals};
pub use self::mesh::ControlMesh;
#[cfg(test)]
pub use self::mesh::ControlPoint;
use super::height_maps::HeightMaps;
use super::{WORKGROUP_SIZE, compute_layout};
use crate::gpu::{Binding, Gpu};
use crate::render::Effect;

const SHADER: &str = "living/tessellate";
/// Beyond this many vertices for one mesh's instances, all their edges are held to a lower level.
const VERTEX_BUDGET: u32 = 1 << 18;
/// Instances beyond this many patches are not drawn. Undivided, they just fit the largest storage binding.
const MAX_PATCHES: u32 = 1 << 19;

pub struct Tessellator {
    gpu: Gpu,
    maps: HeightMaps,
    layout: BindGroupLayout,
    indirect_layout: BindGroupLayout,
    /// `measure`, `allocate` and `emit`. If one failed to build, meshes are copied undivided.
    divide: Option<[ComputePipeline; 3]>,
    /// If this failed to build, `divide` does its work more slowly.
    copy: Option<ComputePipeline>,
}

/// The buffers for the subdivided instances of one control mesh.
pub struct Subdivision {
    capacity: Capacity,
    work: Work,
    job: Buffer,
    placements: Buffer,
    totals: Buffer,
    vertices: Buffer,
    indices: Buffer,
    indirect: Buffer,
    group: BindGroup,
    indirect_group: BindGroup,
}

#[derive(Clone, Copy)]
struct Capacity {
    instances: u32,
    vertices: u32,
}

#[derive(Clone, Copy)]
enum Work {
    Divide { plans: u32 },
    Copy { each: u32, instances: u32 },
}

impl Tessellator {
    pub fn new(gpu: &Gpu, maps: &HeightMaps) -> Self {
        let (read, write) = (Binding::Storage, Binding::StorageMut);
        let bindings = [
            Binding::Uniform,
            read,
            read,
            read,
            write,
            write,
            write,
            write,
            HeightMaps::binding(),
            Binding::Sampler,
        ];
        let (layout, indirect_layout) = (compute_layout(gpu, &bindings), compute_layout(gpu, &[write]));
        let kernel = |entry| gpu.compute_pipeline(SHADER, entry, &[&layout]);
        let divide = || {
            Ok([
                kernel("measure")?,
                gpu.compute_pipeline(SHADER, "allocate", &[&layout, &indirect_layout])?,
                kernel("emit")?,
            ])
        };
        Self {
            gpu: gpu.clone(),
            maps: maps.clone(),
            divide: gpu.optional(Effect::Tessellation.label(), divide()),
            copy: gpu.optional("The fast path for undivided skins", kernel("copy")),
            layout,
            indirect_layout,
        }
    }

    pub fn create_buffers(&self, mesh: &ControlMesh, instances: u32, highest_level: u32) -> Subdivision {
        let gpu = &self.gpu;
        let instances = instances.min(MAX_PATCHES / mesh.patch_count.max(1));
        let (plan_count, side) = (instances * mesh.patch_count, 1 << highest_level);
        let vertex_count =
            (plan_count * ((side + 1) * (side + 2) / 2)).min(VERTEX_BUDGET).max(3 * plan_count);
        let storage = BufferUsages::STORAGE;
        let job = gpu.uniform::<Job>("tessellation");
        let placements = gpu.buffer::<Placement>("placements", storage, instances as usize);
        let plans = gpu.buffer::<Plan>("plans", storage, plan_count as usize);
        let totals = gpu.buffer::<Totals>("totals", storage, 1);
        let vertices =
            gpu.buffer::<SkinVertex>("skin", storage | BufferUsages::VERTEX, vertex_count as usize);
        // A lattice has fewer than two triangles a vertex.
        let indices = gpu.buffer::<[u32; 6]>("skin", storage | BufferUsages::INDEX, vertex_count as usize);
        let indirect = gpu.buffer::<Indirect>("skin", storage | BufferUsages::INDIRECT, 1);
        let HeightMaps { layers, sampler } = &self.maps;
        Subdivision {
            capacity: Capacity { instances, vertices: vertex_count },
            work: Work::Divide { plans: 0 },
            group: gpu.bind(
                "tessellation",
                &self.layout,
                &[
                    &job,
                    &mesh.points,
                    &mesh.patches,
                    &placements,
                    &plans,
                    &totals,
                    &vertices,
                    &indices,
                    layers,
                    sampler,
                ],
            ),
            indirect_group: gpu.bind("tessellation", &self.indirect_layout, &[&indirect]),
            job,
            placements,
            totals,
            vertices,
            indices,
            indirect,
        }
    }

    /// `mesh` must be the one that the buffers were created for.
    pub fn prepare(
        &self,
        buffers: &mut Subdivision,
        mesh: &ControlMesh,
        placements: &[Placement],
        detail: Detail,
    ) {
        let instance_count = buffers.capacity.instances.min(placements.len() as u32);
        let job = Job {
            patch_count: mesh.patch_count,
            instance_count,
            vertex_capacity: buffers.capacity.vertices,
            ..Job::new(&mesh.skin, detail)
        };
        let plans = instance_count * mesh.patch_count;
        buffers.work = if (detail.highest_level() > 0 && self.divide.is_some()) || self.copy.is_none() {
            Work::Divide { plans }
        } else {
            self.gpu.write(
                &buffers.indirect,
                &[Indirect { draw: [3 * plans, 1, 0, 0, 0], ..Indirect::default() }],
            );
            Work::Copy { each: mesh.point_count.max(mesh.patch_count), instances: instance_count }
        };
        self.gpu.write(&buffers.job, &[job]);
        self.gpu.write(&buffers.placements, &placements[..instance_count as usize]);
        self.gpu.write(&buffers.totals, &[Totals::default()]);
    }

    pub fn run(&self, pass: &mut ComputePass, buffers: &Subdivision) {
        pass.set_bind_group(0, &buffers.group, &[]);
        match (buffers.work, &self.copy, &self.divide) {
            (Work::Copy { each, instances }, Some(copy), _) => {
                pass.set_pipeline(copy);
                pass.dispatch_workgroups(each.div_ceil(WORKGROUP_SIZE), instances, 1);
            }
            (Work::Divide { plans }, _, Some([measure, allocate, emit])) => {
                pass.set_pipeline(measure);
                pass.dispatch_workgroups(plans.div_ceil(WORKGROUP_SIZE), 1, 1);
                pass.set_pipeline(allocate);
                pass.set_bind_group(1, &buffers.indirect_group, &[]);
                pass.dispatch_workgroups(1, 1, 1);
                pass.set_pipeline(emit);
                pass.dispatch_workgroups_indirect(&buffers.indirect, offset_of!(Indirect, groups) as u64);
            }
            // With no pipeline at all the indirect arguments stay zero, and nothing is drawn.
            _ => {}
        }
    }
}

impl Subdivision {
    /// The pass must have a pipeline set that takes `SkinVertex`es.
    pub fn draw(&self, pass: &mut RenderPass) {
        pass.set_vertex_buffer(0, self.vertices.slice(..));
        pass.set_index_buffer(self.indices.slice(..), wgpu::IndexFormat::Uint32);
        pass.draw_indexed_indirect(&self.indirect, offset_of!(Indirect, draw) as u64);
    }
}

//! The soft bodies of giants: a cage of masses on springs, stepped once per tick, and a finer skin that follows
//! it.
//!
//! Each mass is tied to its neighbours, to its bone and to its goal, the place that plain skinning gives it.
//! The springs are solved implicitly, by a few Jacobi steps that each mass gathers for itself. That needs no
//! atomics and cannot blow up; it also loses energy, which is all the damping there is. Limbs neither collide
//! nor pull on each other, and none of this affects play.

mod mesh;
mod records;
#[cfg(test)]
mod tests;
mod tube;

use std::sync::Arc;

use glam::{Affine3A, Vec4};
use wgpu::{BindGroup, BindGroupLayout, Buffer, BufferUsages, ComputePass, ComputePipeline};

use self::mesh::{DeformedPoint, SoftMesh};
pub use self::records::SolverInput;
use self::records::{BonePose, MassState};
use super::tessellation::ControlMesh;
use super::{WORKGROUP_SIZE, compute_layout};
use crate::field::TICK_SECONDS;
use crate::gpu::{Binding, Gpu, PipelineError};
use crate::render::Effect;
use crate::render::solids::rows;
use crate::scene::living::{Giant, Skeleton};

/// The number of pairs of Jacobi steps in a tick.
const ROUNDS: usize = 2;

pub struct SoftBodies {
    gpu: Gpu,
    fineness: f32,
    layouts: [BindGroupLayout; 3],
    /// `predict`, `solve_even`, `solve_odd` and `commit`. If one failed to build, giants are plainly skinned.
    solver: Option<[ComputePipeline; 4]>,
    deform: ComputePipeline,
    update_control_points: ComputePipeline,
    bodies: Vec<Body>,
}

struct Body {
    id: u64,
    skeleton: Arc<Skeleton>,
    mesh: ControlMesh,
    mass_count: u32,
    skin_point_count: u32,
    has_moved: bool,
    bones: Buffer,
    tick: Buffer,
    tick_fraction: Buffer,
    #[cfg(test)]
    states: Buffer,
    shared: BindGroup,
    solving: BindGroup,
    deforming: BindGroup,
}

impl SoftBodies {
    /// Skins have their points `fineness` times as close together as the simulated ones.
    pub fn new(gpu: &Gpu, fineness: f32) -> Result<Self, PipelineError> {
        let (uniform, read, write) = (Binding::Uniform, Binding::Storage, Binding::StorageMut);
        let shared = compute_layout(gpu, &[read, write]);
        let solving = compute_layout(gpu, &[uniform, read, read, write]);
        let deforming = compute_layout(gpu, &[uniform, read, write, write]);
        let solver = |entry| gpu.compute_pipeline("living/soft_body", entry, &[&shared, &solving]);
        let deformer = |entry| gpu.compute_pipeline("living/deform", entry, &[&shared, &deforming]);
        let steps =
            || Ok([solver("predict")?, solver("solve_even")?, solver("solve_odd")?, solver("commit")?]);
        Ok(Self {
            gpu: gpu.clone(),
            fineness,
            solver: gpu.optional(Effect::SoftBody.label(), steps()),
            deform: deformer("deform")?,
            update_control_points: deformer("update_control_points")?,
            layouts: [shared, solving, deforming],
            bodies: Vec::new(),
        })
    }

    /// Gives each giant a body, in their order, and poses its bones. The bodies of giants that have gone are
    /// dropped.
    pub fn pose(&mut self, giants: &[Giant]) {
        let mut known = std::mem::take(&mut self.bodies);
        for giant in giants {
            let found = known
                .iter()
                .position(|body| body.id == giant.id && Arc::ptr_eq(&body.skeleton, &giant.skeleton));
            let body = match found {
                Some(index) => known.swap_remove(index),
                None => self.create_body(giant, &SoftMesh::new(&giant.skeleton, self.fineness)),
            };
            self.gpu.write(&body.bones, &bone_poses(giant));
            self.bodies.push(body);
        }
    }

    /// Steps every body by one tick.
    pub fn step(&mut self, pass: &mut ComputePass, tick: SolverInput) {
        let Some([predict, even, odd, commit]) = &self.solver else { return };
        for body in &mut self.bodies {
            self.gpu.write(&body.tick, &[SolverInput { is_first: (!body.has_moved).into(), ..tick }]);
            body.has_moved = true;
            pass.set_bind_group(0, &body.shared, &[]);
            pass.set_bind_group(1, &body.solving, &[]);
            let solves = [even, odd].into_iter().cycle().take(2 * ROUNDS);
            for pipeline in [predict].into_iter().chain(solves).chain([commit]) {
                pass.set_pipeline(pipeline);
                pass.dispatch_workgroups(body.mass_count.div_ceil(WORKGROUP_SIZE), 1, 1);
            }
        }
    }

    /// Brings `meshes` up to date, in world space. A body that has never been stepped is plainly skinned.
    pub fn update_control_points(&self, pass: &mut ComputePass, tick_fraction: f32) {
        for body in &self.bodies {
            self.gpu.write(&body.tick_fraction, &[Vec4::splat(tick_fraction)]);
            pass.set_bind_group(0, &body.shared, &[]);
            pass.set_bind_group(1, &body.deforming, &[]);

            for (pipeline, count) in
                [(&self.deform, body.skin_point_count), (&self.update_control_points, body.mesh.point_count)]
            {
                pass.set_pipeline(pipeline);
                pass.dispatch_workgroups(count.div_ceil(WORKGROUP_SIZE), 1, 1);
            }
        }
    }

    /// Yields a control mesh for each giant last posed.
    pub fn meshes(&self) -> impl Iterator<Item = &ControlMesh> {
        self.bodies.iter().map(|body| &body.mesh)
    }

    fn create_body(&self, giant: &Giant, soft_mesh: &SoftMesh) -> Body {
        let (gpu, storage, [shared, solving, deforming]) = (&self.gpu, BufferUsages::STORAGE, &self.layouts);
        let mesh = ControlMesh::new(gpu, &soft_mesh.skin);
        let bones = gpu.buffer_with("bones", storage, &bone_poses(giant));
        let states = gpu.buffer::<MassState>("states", storage, soft_mesh.masses.len());
        let masses = gpu.buffer_with("masses", storage, &soft_mesh.masses);
        let springs = gpu.buffer_with("springs", storage, &soft_mesh.springs);
        let iterates = gpu.buffer::<[Vec4; 2]>("iterates", storage, soft_mesh.masses.len());
        let skin_points = gpu.buffer_with("skin_points", storage, &soft_mesh.skin_points);
        let deformed = gpu.buffer::<DeformedPoint>("deformed", storage, soft_mesh.skin_points.len());
        let (tick, tick_fraction) =
            (gpu.uniform::<SolverInput>("soft body"), gpu.uniform::<Vec4>("tick fraction"));
        Body {
            id: giant.id,
            skeleton: Arc::clone(&giant.skeleton),
            mass_count: soft_mesh.masses.len() as u32,
            skin_point_count: soft_mesh.skin_points.len() as u32,
            has_moved: false,
            shared: gpu.bind("soft_mesh", shared, &[&bones, &states]),
            solving: gpu.bind("soft body", solving, &[&tick, &masses, &springs, &iterates]),
            deforming: gpu.bind(
                "deform",
                deforming,
                &[&tick_fraction, &skin_points, &deformed, &mesh.points],
            ),
            mesh,
            bones,
            tick,
            tick_fraction,
            #[cfg(test)]
            states,
        }
    }
}

fn bone_poses(giant: &Giant) -> Vec<BonePose> {
    let posed = |pose: Affine3A, seconds| {
        giant.skeleton.skinning(seconds).into_iter().map(move |bone| rows(pose * bone))
    };
    let before = posed(giant.previous_pose, giant.seconds - TICK_SECONDS);
    posed(giant.pose, giant.seconds).zip(before).map(|(now, before)| BonePose { now, before }).collect()
}

//! The flesh of giants: a cage of masses on springs, stepped once a tick, and a finer skin that follows it.
//!
//! Each mass is tied to its neighbours, to its bone and to its goal, the place that plain skinning gives it.
//! The springs are solved implicitly, by a few Jacobi steps that each mass gathers for itself. That needs no
//! atomics and cannot blow up; it also loses energy, which is all the damping there is. Limbs neither collide
//! nor pull on each other, and none of this affects play.

mod flesh;
mod records;
#[cfg(test)]
mod tests;
mod tube;

use std::sync::Arc;

use glam::{Affine3A, Vec4};
use wgpu::{BindGroup, BindGroupLayout, Buffer, BufferUsages, ComputePass, ComputePipeline};

use self::flesh::{Drawn, Flesh};
pub use self::records::Tick;
use self::records::{BonePose, Motion};
use super::tessellation::ControlMesh;
use super::{GROUP, compute_layout};
use crate::field::TICK_SECONDS;
use crate::gpu::{Gpu, Slot};
use crate::render::solids::rows;
use crate::scene::living::{Giant, Skeleton};

/// Pairs of Jacobi steps in a tick.
const ROUNDS: usize = 2;

pub struct SoftBodies {
    gpu: Gpu,
    fineness: f32,
    layouts: [BindGroupLayout; 3],
    skin_and_coast: ComputePipeline,
    solve: [ComputePipeline; 2],
    settle: ComputePipeline,
    follow: ComputePipeline,
    dress: ComputePipeline,
    bodies: Vec<Body>,
}

struct Body {
    id: u64,
    skeleton: Arc<Skeleton>,
    mesh: ControlMesh,
    mass_count: u32,
    follower_count: u32,
    has_moved: bool,
    bones: Buffer,
    tick: Buffer,
    tick_fraction: Buffer,
    #[cfg(test)]
    motions: Buffer,
    shared: BindGroup,
    solving: BindGroup,
    following: BindGroup,
}

impl SoftBodies {
    /// Skins have their points `fineness` times as close together as the simulated ones.
    pub fn new(gpu: &Gpu, fineness: f32) -> Self {
        let (uniform, read, write) = (Slot::Uniform, Slot::Storage, Slot::StorageMut);
        let shared = compute_layout(gpu, &[read, write]);
        let solving = compute_layout(gpu, &[uniform, read, read, write]);
        let following = compute_layout(gpu, &[uniform, read, write, write]);
        let solver = |entry| gpu.compute_pipeline("living/soft_body", entry, &[&shared, &solving]);
        let follower = |entry| gpu.compute_pipeline("living/follow", entry, &[&shared, &following]);
        Self {
            gpu: gpu.clone(),
            fineness,
            skin_and_coast: solver("skin_and_coast"),
            solve: ["solve_forth", "solve_back"].map(solver),
            settle: solver("settle"),
            follow: follower("follow"),
            dress: follower("dress"),
            layouts: [shared, solving, following],
            bodies: Vec::new(),
        }
    }

    /// Gives each giant a body, in their order, and poses its bones. It forgets the bodies of any others.
    pub fn pose(&mut self, giants: &[Giant]) {
        let mut known = std::mem::take(&mut self.bodies);
        for giant in giants {
            let found = known
                .iter()
                .position(|body| body.id == giant.id && Arc::ptr_eq(&body.skeleton, &giant.skeleton));
            let body = match found {
                Some(index) => known.swap_remove(index),
                None => self.grow(giant, &Flesh::new(&giant.skeleton, self.fineness)),
            };
            self.gpu.write(&body.bones, &bone_poses(giant));
            self.bodies.push(body);
        }
    }

    /// One tick.
    pub fn step(&mut self, pass: &mut ComputePass, tick: Tick) {
        for body in &mut self.bodies {
            self.gpu.write(&body.tick, &[Tick { is_first: (!body.has_moved).into(), ..tick }]);
            body.has_moved = true;
            pass.set_bind_group(0, &body.shared, &[]);
            pass.set_bind_group(1, &body.solving, &[]);
            let solves = self.solve.iter().cycle().take(2 * ROUNDS);
            for pipeline in [&self.skin_and_coast].into_iter().chain(solves).chain([&self.settle]) {
                pass.set_pipeline(pipeline);
                pass.dispatch_workgroups(body.mass_count.div_ceil(GROUP), 1, 1);
            }
        }
    }

    /// Brings `meshes` up to date, in world space. A body that has never been stepped is plainly skinned.
    pub fn dress(&self, pass: &mut ComputePass, tick_fraction: f32) {
        for body in &self.bodies {
            self.gpu.write(&body.tick_fraction, &[Vec4::splat(tick_fraction)]);
            pass.set_bind_group(0, &body.shared, &[]);
            pass.set_bind_group(1, &body.following, &[]);

            for (pipeline, count) in
                [(&self.follow, body.follower_count), (&self.dress, body.mesh.point_count)]
            {
                pass.set_pipeline(pipeline);
                pass.dispatch_workgroups(count.div_ceil(GROUP), 1, 1);
            }
        }
    }

    /// One for each giant last posed.
    pub fn meshes(&self) -> impl Iterator<Item = &ControlMesh> {
        self.bodies.iter().map(|body| &body.mesh)
    }

    fn grow(&self, giant: &Giant, flesh: &Flesh) -> Body {
        let (gpu, storage, [shared, solving, following]) = (&self.gpu, BufferUsages::STORAGE, &self.layouts);
        let mesh = ControlMesh::new(gpu, &flesh.skin);
        let bones = gpu.buffer_with("bones", storage, &bone_poses(giant));
        let motions = gpu.buffer::<Motion>("motions", storage, flesh.masses.len());
        let masses = gpu.buffer_with("masses", storage, &flesh.masses);
        let springs = gpu.buffer_with("springs", storage, &flesh.springs);
        let guesses = gpu.buffer::<[Vec4; 2]>("guesses", storage, flesh.masses.len());
        let followers = gpu.buffer_with("followers", storage, &flesh.followers);
        let drawn = gpu.buffer::<Drawn>("drawn", storage, flesh.followers.len());
        let (tick, tick_fraction) = (gpu.uniform::<Tick>("soft body"), gpu.uniform::<Vec4>("tick fraction"));
        Body {
            id: giant.id,
            skeleton: Arc::clone(&giant.skeleton),
            mass_count: flesh.masses.len() as u32,
            follower_count: flesh.followers.len() as u32,
            has_moved: false,
            shared: gpu.bind("flesh", shared, &[&bones, &motions]),
            solving: gpu.bind("soft body", solving, &[&tick, &masses, &springs, &guesses]),
            following: gpu.bind("follow", following, &[&tick_fraction, &followers, &drawn, &mesh.points]),
            mesh,
            bones,
            tick,
            tick_fraction,
            #[cfg(test)]
            motions,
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

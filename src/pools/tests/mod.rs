//! The real shaders, against values worked out on paper and against the reference.

mod cover;
mod equality;
mod hits;
mod layouts;
mod maps;
mod motion;
mod particles;

use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use glam::{Affine3A, Vec2, Vec3};

use super::{BulletPool, Field, Particles, PoolTuning, Pools};
use crate::gpu::{Binding, Gpu};
use crate::orders::{
    BulletShape, BulletStyle, Capsule, Cover, Orders, PoolOrders, StyleId, Target, TargetKind, Volley, Weight,
};
use crate::report::{Hit, PoolReport};
use crate::scene::Colour;
use crate::shape::{Mesh, Paint, Triangle};

const PLAIN: StyleId = StyleId(0);
const HEAVY: StyleId = StyleId(1);
const BOUNCY: StyleId = StyleId(2);
const LARGE: StyleId = StyleId(3);

const STYLES: [BulletStyle; 4] = {
    let colour = Colour(Vec3::new(1.0, 0.25, 0.0));
    let plain = BulletStyle {
        shape: BulletShape::Orb,
        colour,
        radius: 0.25,
        damage: 3,
        bounces: 0,
        weight: Weight::Light,
    };
    [
        plain,
        BulletStyle { weight: Weight::Heavy, damage: 10, ..plain },
        BulletStyle { bounces: 2, ..plain },
        BulletStyle { radius: 2.5, ..plain },
    ]
};

fn pools_on(gpu: &Gpu, capacity: u32, field: Field) -> Pools {
    Pools::open(gpu, &PoolTuning { bullets: capacity, shots: capacity, particles: capacity, field }, &STYLES)
        .unwrap()
}

/// Pools, with orders whose targets and cover are repeated on every tick.
struct Fixture {
    pools: Pools,
    orders: Orders,
}

impl Fixture {
    fn new() -> Self {
        Self::on(&Gpu::for_tests())
    }

    fn on(gpu: &Gpu) -> Self {
        Self { pools: pools_on(gpu, 4096, Field::Bounded), orders: Orders::default() }
    }

    fn fire(&mut self, volley: Volley) {
        self.orders.bullets.volleys.push(volley);
    }

    /// Runs some ticks and returns the bullets' reports added up, with the last live count.
    fn run(&mut self, ticks: u32) -> PoolReport {
        let mut total = PoolReport::default();
        for _ in 0..ticks {
            self.pools.submit(&self.orders);
            self.orders.bullets =
                PoolOrders { volleys: Vec::new(), clear: false, ..self.orders.bullets.clone() };
            self.orders.bursts.clear();
            let report = self.pools.receive().unwrap().report.bullets;
            total.hits.extend(report.hits);
            total.blocked += report.blocked;
            total.grazes += report.grazes;
            total.live = report.live;
        }
        total
    }

    fn positions(&self) -> Vec<Vec2> {
        self.pools.bullets.positions().unwrap()
    }

    fn probe_bullets(&self) -> Vec<Probed> {
        self.probed("bullets", &BulletPool::view_layout(&self.pools.gpu), self.pools.bullets.view())
    }

    fn probe_particles(&self) -> Vec<Probed> {
        self.probed("particles", &Particles::view_layout(&self.pools.gpu), self.pools.particles.view())
    }

    fn probed(
        &self,
        entry: &'static str,
        view_layout: &wgpu::BindGroupLayout,
        view: super::View,
    ) -> Vec<Probed> {
        let gpu = &self.pools.gpu;
        let layout = gpu.layout("probe", wgpu::ShaderStages::COMPUTE, &[Binding::StorageMut]);
        let output = gpu.buffer::<Probed>("probe", wgpu::BufferUsages::STORAGE, view.slots as usize);
        let mut encoder = gpu.encoder("probe");
        let mut pass = gpu.compute_pass(&mut encoder, "probe");
        pass.set_pipeline(&gpu.compute_pipeline("pools/probe", entry, &[&layout, view_layout]).unwrap());
        pass.set_bind_group(0, &gpu.bind("probe", &layout, &[&output]), &[]);
        pass.set_bind_group(1, view.group, &[]);
        pass.dispatch_workgroups(view.slots, 1, 1);
        drop(pass);
        gpu.submit(encoder);
        gpu.read_buffer::<Probed>(&output).unwrap().into_iter().filter(|seen| seen.radius > 0.0).collect()
    }
}

#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
struct Probed {
    position: Vec3,
    radius: f32,
    velocity: Vec3,
    detail: f32,
    colour: Vec3,
    age: f32,
}

fn shot(x: f32, y: f32, heading: f32, speed: f32) -> Volley {
    Volley::single(Vec2::new(x, y), heading, speed, PLAIN, 600)
}

fn circle(kind: TargetKind, x: f32, y: f32, radius: f32) -> Target {
    Target { kind, capsules: vec![Capsule::circle(Vec2::new(x, y), radius)], moved: Vec2::ZERO }
}

fn hit(target: u16, bullets: u32, damage: u32) -> Hit {
    Hit { target, bullets, damage }
}

/// Builds a mesh from flat faces of four corners each, anticlockwise.
fn mesh_of(faces: impl IntoIterator<Item = [Vec3; 4]>) -> Arc<Mesh> {
    let triangle = |corners| Triangle { corners, normal: Vec3::Y, paint: Paint::Base, edges: [None; 5] };
    let triangles = faces.into_iter().flat_map(|[a, b, c, d]| [triangle([a, b, c]), triangle([a, c, d])]);
    Arc::new(Mesh::new(triangles.collect()))
}

/// The cube from -1 to 1, posed.
fn cube(pose: Affine3A) -> Cover {
    let faces = (0..3).flat_map(|axis| {
        [1.0, -1.0].map(|side| {
            let (out, u, v) =
                (Vec3::AXES[axis] * side, Vec3::AXES[(axis + 1) % 3] * side, Vec3::AXES[(axis + 2) % 3]);
            [out - u - v, out + u - v, out + u + v, out - u + v]
        })
    });
    Cover { mesh: mesh_of(faces), pose }
}

fn block(centre: Vec3, half: Vec3) -> Cover {
    cube(Affine3A::from_translation(centre) * Affine3A::from_scale(half))
}

/// Open ground, 40 units square, whose height is `rise.x * x + rise.y * z + level`.
fn ramp(rise: Vec2, level: f32) -> Cover {
    let corners = [(-20.0, -20.0), (-20.0, 20.0), (20.0, 20.0), (20.0, -20.0)];
    let face = corners.map(|(x, z)| Vec3::new(x, rise.x * x + rise.y * z, z));
    Cover { mesh: mesh_of([face]), pose: Affine3A::from_translation(Vec3::Y * level) }
}

/// Updates a map and reads its half floats back.
fn read_map(pools: &Pools, map: &wgpu::TextureView) -> Vec<f32> {
    let mut encoder = pools.gpu.encoder("maps");
    pools.maps.update(&mut encoder);
    pools.gpu.submit(encoder);
    // Moving the exponent and fraction into place leaves only the difference in bias, 2^112.
    let widen = |half: u32| f32::from_bits((half & 0x8000) << 16 | (half & 0x7fff) << 13) * 2_f32.powi(112);
    pools.gpu.read_texture::<u16>(map.texture()).unwrap().into_iter().map(|half| widen(half.into())).collect()
}

#[track_caller]
fn assert_near(found: Vec2, x: f32, y: f32, tolerance: f32) {
    assert!(found.distance(Vec2::new(x, y)) <= tolerance, "{found} is not within {tolerance} of [{x}, {y}]");
}

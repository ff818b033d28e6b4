//! Tests of the real shaders. Each sets up a plain scene, draws it, and compares the light in the picture with
//! a value worked out by hand.

mod golden;
mod lens;
mod light;
mod living;
mod shapes;
mod whole;

use std::sync::Arc;

use glam::{Affine3A, UVec2, Vec2, Vec3};
use wgpu::TextureFormat;

use super::*;
use crate::orders::{BulletShape, BulletStyle, Weight};
use crate::pools::{Field, PoolTuning};
use crate::scene::{Camera, Capsule, Colour, Layer, Look, Material, Solid, Surface};
use crate::shape::{Mesh, Paint, Polyhedron, Triangle};

/// The camera looks straight down from here, and sees 8 pixels to the unit at the plane.
const EYE: Vec3 = Vec3::new(0.0, 40.0, 0.0);
const SIZE: UVec2 = UVec2::new(192, 128);
const BLACK: Colour = Colour(Vec3::ZERO);

struct Studio {
    gpu: Gpu,
    renderer: Renderer,
    pools: Pools,
    size: UVec2,
}

impl Studio {
    /// With only these effects on.
    fn new(effects: &[Effect]) -> Self {
        Self::with(Gpu::for_tests(), &only(Quality::Low, effects))
    }

    fn with(gpu: Gpu, settings: &Settings) -> Self {
        let tuning = PoolTuning { bullets: 8192, shots: 64, particles: 1024, field: Field::Bounded };
        let style = |shape| BulletStyle {
            shape,
            colour: Colour::hex(0xff3060),
            radius: 0.8,
            damage: 0,
            bounces: 0,
            weight: Weight::Light,
        };
        let pools =
            Pools::new(&gpu, &tuning, &[BulletShape::Orb, BulletShape::Dart, BulletShape::Streak].map(style));
        Self { renderer: Renderer::new(&gpu, TextureFormat::Rgba8Unorm, settings), gpu, pools, size: SIZE }
    }

    /// What the window shows.
    fn pixels(&mut self, scene: &Scene, panels: &[Panel]) -> Vec<[u8; 4]> {
        let output = self.gpu.target("output", self.size, TextureFormat::Rgba8Unorm);
        let mut encoder = self.gpu.encoder("test");
        self.renderer.cut();
        self.renderer.draw(&mut encoder, scene, &self.pools, &output, self.size);
        self.renderer.frost(&mut encoder, &output, panels);
        self.gpu.submit(encoder);
        self.gpu.read_texture(output.texture()).unwrap()
    }

    /// The green of that, from 0 to 1 as encoded.
    fn shown(&mut self, scene: &Scene, panels: &[Panel]) -> Picture {
        let texels = self.pixels(scene, panels);
        Picture { size: self.size, values: texels.iter().map(|texel| f32::from(texel[1]) / 255.0).collect() }
    }

    /// The linear green light before bloom and tone mapping.
    fn light(&mut self, scene: &Scene) -> Picture {
        self.shown(scene, &[]);
        self.green_of(&self.renderer.lens.targets.picture)
    }

    fn green_of(&self, view: &TextureView) -> Picture {
        let texels = self.gpu.read_texture::<[u16; 4]>(view.texture()).unwrap();
        let size = UVec2::new(view.texture().width(), view.texture().height());
        Picture { size, values: texels.iter().map(|texel| from_half(texel[1])).collect() }
    }
}

fn only(quality: Quality, effects: &[Effect]) -> Settings {
    let switches = Effect::all().iter().map(|effect| (*effect, effects.contains(effect))).collect();
    Settings { switches, ..Settings::preset(quality) }
}

pub(super) fn from_half(bits: u16) -> f32 {
    let (exponent, fraction) = (i32::from(bits >> 10 & 31), f32::from(bits & 1023) / 1024.0);
    let size = match exponent {
        0 => fraction * 2_f32.powi(-14),
        31 => f32::NAN,
        _ => (1.0 + fraction) * 2_f32.powi(exponent - 15),
    };
    if bits >> 15 == 1 { -size } else { size }
}

#[derive(PartialEq)]
struct Picture {
    size: UVec2,
    values: Vec<f32>,
}

impl Picture {
    /// At the pixel that holds this point, in pixels right and down from the centre.
    fn at(&self, x: f32, y: f32) -> f32 {
        let pixel = (self.size.as_vec2() / 2.0 + Vec2::new(x, y)).as_uvec2();
        self.values[(pixel.y * self.size.x + pixel.x) as usize]
    }

    /// Each pixel's middle, measured as for `at`, and its value.
    fn pixels(&self) -> impl Iterator<Item = (Vec2, f32)> {
        let middle = |index: u32| UVec2::new(index % self.size.x, index / self.size.x).as_vec2() + 0.5;
        (0..).zip(&self.values).map(move |(index, value)| (middle(index) - self.size.as_vec2() / 2.0, *value))
    }

    fn furthest_from(&self, other: &Self) -> f32 {
        self.values.iter().zip(&other.values).map(|(own, other)| (own - other).abs()).fold(0.0, f32::max)
    }
}

#[track_caller]
fn assert_near(found: f32, expected: f32, tolerance: f32) {
    assert!((found - expected).abs() <= tolerance, "found {found}, expected {expected}");
}

/// No light from anywhere, no haze, and a lens that changes nothing.
fn dark_scene(solids: Vec<Solid>) -> Scene {
    let mut look = Look::default();
    (look.sun.colour, look.sun.intensity) = (Colour::WHITE, 0.0);
    (look.hemisphere.above, look.hemisphere.below, look.hemisphere.intensity) = (Colour::WHITE, BLACK, 0.0);
    (look.sky.zenith, look.sky.horizon, look.sky.nadir, look.sky.clouds) = (BLACK, BLACK, BLACK, 0.0);
    (look.haze.start, look.haze.end, look.haze.mist) = (399.0, 400.0, 0.0);
    (look.plane.limits, look.lens.saturation, look.lens.vignette) = (0.0, 1.0, 0.0);
    let camera =
        Camera { eye: EYE, target: Vec3::ZERO, up: Vec3::NEG_Z, fov: 2.0 * 0.2_f32.atan().to_degrees() };
    Scene {
        time: 0.0,
        tick_fraction: 1.0,
        scroll: 0.0,
        camera,
        previous_camera: camera,
        shake: Vec3::ZERO,
        look,
        gloom: 0.0,
        flash: 0.0,
        solids,
        capsules: Vec::new(),
        strings: Vec::new(),
        lights: Vec::new(),
        living: Default::default(),
    }
}

/// Lit only from above, so that a white surface shows `0.5 + 0.5 * normal.y`.
fn skylit(solids: Vec<Solid>) -> Scene {
    let mut scene = dark_scene(solids);
    scene.look.hemisphere.intensity = 1.0;
    scene
}

fn chalk() -> Material {
    Material { base: Colour::WHITE, bevel: 0.0, gloss: 0.0, rim: 0.0, outline: false, ..Material::default() }
}

fn grey(level: f32) -> Material {
    Material { base: Colour(Vec3::splat(level)), ..chalk() }
}

fn solid(triangles: Vec<Triangle>, at: Vec3, material: Material) -> Solid {
    let pose = Affine3A::from_translation(at);
    let mesh = Arc::new(Mesh::new(triangles));
    Solid { mesh, pose, previous_pose: pose, surface: Surface::Figure(material), flash: 0.0, heat: 0.0 }
}

/// A level triangle round the origin, with its corners this far out, shaded as if it had this normal.
fn sheet(radius: f32, normal: Vec3) -> Vec<Triangle> {
    let corners =
        [Vec3::NEG_Z, Vec3::new(-0.866, 0.0, 0.5), Vec3::new(0.866, 0.0, 0.5)].map(|corner| corner * radius);
    vec![Triangle { corners, normal, paint: Paint::Base, edges: Default::default() }]
}

/// Fills the view.
fn floor(height: f32, material: Material) -> Solid {
    solid(sheet(300.0, Vec3::Y), Vec3::Y * height, material)
}

/// With the middle of its top at `top`.
fn cube(half: f32, top: Vec3, material: Material) -> Solid {
    solid(Polyhedron::cuboid(Vec3::splat(half)).triangles(), top - Vec3::Y * half, material)
}

/// A cube that gives off this much light.
fn lantern(half: f32, top: Vec3, brightness: f32) -> Solid {
    let mut triangles = Polyhedron::cuboid(Vec3::splat(half)).triangles();
    triangles.iter_mut().for_each(|triangle| triangle.paint = Paint::Glow);
    solid(triangles, top - Vec3::Y * half, Material { glow: Colour::WHITE, brightness, ..chalk() })
}

fn capsule(from: Vec3, to: Vec3, radius: f32) -> Capsule {
    Capsule { from, to, radius, colour: Colour::WHITE, glow: 0.0, layer: Layer::World }
}

/// The unit normal that is this many degrees from straight up, towards +X.
fn tilted(degrees: f32) -> Vec3 {
    Vec3::new(degrees.to_radians().sin(), degrees.to_radians().cos(), 0.0)
}

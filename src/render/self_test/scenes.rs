//! Plain scenes whose light can be worked out by hand. The self-test and the renderer's tests share them.

use std::sync::Arc;

use glam::{Affine3A, Vec3};

use crate::scene::living::{Giant, Patches, Skeleton, Skin, SkinDef};
use crate::scene::{Camera, Colour, Look, Material, Scene, Solid, Surface};
use crate::shape::{Mesh, Paint, Polyhedron, Triangle};

/// The camera looks straight down from here. In a picture 128 pixels high it sees 8 to the unit at the plane.
pub const EYE: Vec3 = Vec3::new(0.0, 40.0, 0.0);
pub const BLACK: Colour = Colour(Vec3::ZERO);

/// A scene with no light from anywhere, no haze, no vignette and no change of saturation.
pub fn dark_scene(solids: Vec<Solid>) -> Scene {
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

/// A scene lit only by the sky, so that a white surface shows `0.5 + 0.5 * normal.y`.
pub fn skylit(solids: Vec<Solid>) -> Scene {
    let mut scene = dark_scene(solids);
    scene.look.hemisphere.intensity = 1.0;
    scene
}

/// A white, matt material with no bevel, rim or outline.
pub fn chalk() -> Material {
    Material { base: Colour::WHITE, bevel: 0.0, gloss: 0.0, rim: 0.0, outline: false, ..Material::default() }
}

pub fn grey(level: f32) -> Material {
    Material { base: Colour(Vec3::splat(level)), ..chalk() }
}

pub fn solid(triangles: Vec<Triangle>, at: Vec3, material: Material) -> Solid {
    let pose = Affine3A::from_translation(at);
    let mesh = Arc::new(Mesh::new(triangles));
    Solid { mesh, pose, previous_pose: pose, surface: Surface::Figure(material), flash: 0.0, heat: 0.0 }
}

/// A level triangle round the origin, with its corners this far out, shaded as if it had this normal.
pub fn sheet(radius: f32, normal: Vec3) -> Vec<Triangle> {
    let corners =
        [Vec3::NEG_Z, Vec3::new(-0.866, 0.0, 0.5), Vec3::new(0.866, 0.0, 0.5)].map(|corner| corner * radius);
    vec![Triangle { corners, normal, paint: Paint::Base, edges: Default::default() }]
}

/// A level floor that fills the view.
pub fn floor(height: f32, material: Material) -> Solid {
    solid(sheet(300.0, Vec3::Y), Vec3::Y * height, material)
}

/// A cube with the middle of its top at `top`.
pub fn cube(half: f32, top: Vec3, material: Material) -> Solid {
    solid(Polyhedron::cuboid(Vec3::splat(half)).triangles(), top - Vec3::Y * half, material)
}

/// A cube that gives off this much light.
pub fn lantern(half: f32, top: Vec3, brightness: f32) -> Solid {
    let mut triangles = Polyhedron::cuboid(Vec3::splat(half)).triangles();
    triangles.iter_mut().for_each(|triangle| triangle.paint = Paint::Glow);
    solid(triangles, top - Vec3::Y * half, Material { glow: Colour::WHITE, brightness, ..chalk() })
}

/// The unit normal that is this many degrees from straight up, towards +X.
pub fn tilted(degrees: f32) -> Vec3 {
    Vec3::new(degrees.to_radians().sin(), degrees.to_radians().cos(), 0.0)
}

/// A scene lit only by a white sun of strength 1, which stands towards +X.
pub fn sunlit(solids: Vec<Solid>, elevation: f32) -> Scene {
    let mut scene = dark_scene(solids);
    (scene.look.sun.intensity, scene.look.sun.heading, scene.look.sun.elevation) = (1.0, 90.0, elevation);
    scene
}

/// A floor that is shaded as if it were tilted by this many degrees.
pub fn facing(degrees: f32, material: Material) -> Vec<Solid> {
    vec![solid(sheet(300.0, tilted(degrees)), Vec3::ZERO, material)]
}

/// An octahedron at the origin with its corners 4 units out, which tessellation rounds off.
pub fn skin(material: Material) -> Skin {
    let mesh = Mesh::new(
        Polyhedron::hull(&Vec3::AXES.map(|axis| [axis * 4.0, axis * -4.0]).concat())
            .expect("an octahedron has volume")
            .triangles(),
    );
    let (patches, pose) =
        (Arc::new(Patches::new(&mesh, &SkinDef { crease: 180.0, ..SkinDef::default() })), Affine3A::IDENTITY);
    Skin { patches, pose, previous_pose: pose, material, flash: 0.0 }
}

/// A soft ball at the origin with a radius of 3.
pub fn giant(material: Material) -> Giant {
    let def = ron::from_str("(limbs: [(joints: [(at: (0, 0, 0), radius: 3)], softness: 1)])")
        .expect("the text is a giant");
    let (skeleton, pose) = (Arc::new(Skeleton::new(&def)), Affine3A::IDENTITY);
    Giant { id: 0, skeleton, seconds: 0.0, pose, previous_pose: pose, material, flash: 0.0 }
}

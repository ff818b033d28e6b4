//! Meteors: a cube clipped by random planes.

use glam::{Affine3A, Vec3};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg32;

use super::{Paint, Plane, Polyhedron};

const FACETS: u32 = 22;
const GOLDEN_ANGLE: f32 = 2.399_963;
/// The share of facets that show a vein of the trim colour.
const VEINED: f32 = 0.16;

/// Makes a meteor whose centre of mass is the origin and whose furthest vertex is `radius` away.
pub fn meteor(seed: u64, radius: f32) -> Polyhedron {
    let mut random = Pcg32::seed_from_u64(seed);
    let mut solid = Polyhedron::cuboid(Vec3::splat(1.1));
    for facet in 0..FACETS {
        // Wholly random planes bunch up and leave corners of the block, so they start from an even spiral.
        let height = 1.0 - (2 * facet + 1) as f32 / FACETS as f32;
        let even = on_sphere(height, facet as f32 * GOLDEN_ANGLE);
        let normal = (even + random_direction(&mut random) * 0.3).normalize();
        let plane = Plane { normal, offset: random.random_range(0.76..0.96) };
        let paint = if random.random::<f32>() < VEINED { Paint::Trim } else { Paint::Base };
        solid = solid.clip(plane, paint).unwrap_or(solid);
    }
    let stretch = Vec3::new(random.random_range(1.0..1.25), random.random_range(0.85..1.0), 1.0);
    let centre = Polyhedron::centroid(std::slice::from_ref(&solid));
    let solid = solid.transformed(Affine3A::from_scale(stretch) * Affine3A::from_translation(-centre));
    let scale = radius / solid.radius();
    solid.transformed(Affine3A::from_scale(Vec3::splat(scale)))
}

/// A unit vector that is uniformly distributed over the sphere.
pub fn random_direction(random: &mut Pcg32) -> Vec3 {
    on_sphere(random.random_range(-1.0..1.0), random.random_range(0.0..std::f32::consts::TAU))
}

fn on_sphere(height: f32, angle: f32) -> Vec3 {
    let (sin, cos) = libm::sincosf(angle);
    let ring = (1.0 - height * height).sqrt();
    Vec3::new(ring * cos, height, ring * sin)
}

//! Crystal spires: clusters of leaning, pointed columns. They are closed solids rooted in the ground.

use std::f32::consts::TAU;

use glam::{Affine3A, Quat, Vec3};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg32;

use super::landform::Grid;
use super::{CHUNK_LENGTH, Landscape};
use crate::shape::{Paint, Plane, Polyhedron};

/// A chunk has this many plots side by side, and one cluster may grow in each.
const PLOTS: i64 = 10;
const PLOT_WIDTH: f32 = 8.5;
/// The spires grow to about this height. Higher ones would hide the field.
const SUMMIT: f32 = 11.0;
/// Ground lower than this is falling away into open space.
const DEEPEST_ROOT: f32 = -64.0;

impl Landscape {
    pub(super) fn crystals_of(&self, chunk: i64) -> Vec<Polyhedron> {
        let start = chunk as f64 * f64::from(CHUNK_LENGTH);
        let mut crystals = Vec::new();
        for plot in -PLOTS / 2..PLOTS / 2 {
            let mut random = Pcg32::seed_from_u64(self.noise.hash(Grid::Crystals, chunk, plot));
            let x = (plot as f32 + random.random::<f32>()) * PLOT_WIDTH;
            let ahead = random.random_range(0.0..CHUNK_LENGTH);
            let distance = start + f64::from(ahead);
            if random.random::<f32>() >= self.crystals(distance) {
                continue;
            }
            let root = Vec3::new(x, self.height(x, distance, 1.0), -ahead);
            if root.y > DEEPEST_ROOT {
                // In the passage they must stay well under the plane.
                let top = if self.passage(distance).outside(x) > 1.0 { SUMMIT } else { -2.5 };
                crystals.extend(cluster(root, (top - root.y).clamp(6.0, 19.0), &mut random));
            }
        }
        crystals.retain(|crystal| self.clears_passage(crystal, start));
        crystals
    }

    fn clears_passage(&self, crystal: &Polyhedron, start: f64) -> bool {
        let plane = Plane { normal: Vec3::NEG_Y, offset: 0.0 };
        let Some(tip) = crystal.clip(plane, Paint::Base) else { return true };
        let all_on = |side: f32| {
            tip.vertices().iter().all(|vertex| {
                let passage = self.passage(start - f64::from(vertex.z));
                (vertex.x - passage.centre) * side > passage.half_width + 1.0
            })
        };
        all_on(-1.0) || all_on(1.0)
    }
}

/// A cluster is one tall column and two smaller ones that lean away from it.
fn cluster(root: Vec3, tallest: f32, random: &mut Pcg32) -> Vec<Polyhedron> {
    let length = tallest * random.random_range(0.7..1.0);
    let facing = random.random_range(0.0..TAU);
    let members = [(5, 1.0, 0.3, 0.0), (4, 0.68, 0.7, 2.0), (4, 0.52, 0.95, 4.1)];
    let grow = |(sides, size, lean, turn): (u32, f32, f32, f32)| {
        let lean = Quat::from_rotation_x(lean * random.random_range(0.6..1.2));
        let place = Affine3A::from_rotation_translation(Quat::from_rotation_y(facing + turn) * lean, root);
        let mut column = column(sides, length * size)?;
        column.paint(Paint::Trim, |_| true);
        // Only tips that can be hit glow; lower down they would pass for bullets.
        if place.transform_point3(Vec3::Y * length * size).y > 0.0 {
            column.paint(Paint::Glow, |normal| normal.y > 0.2);
        }
        Some(column.transformed(place))
    };
    members.into_iter().filter_map(grow).collect()
}

/// A column starts well under the ground, and widens a little to a shoulder below its tip.
fn column(sides: u32, length: f32) -> Option<Polyhedron> {
    let radius = 0.8 + 0.075 * length;
    let edges = (0..sides).flat_map(|side| {
        let (sin, cos) = libm::sincosf(side as f32 * TAU / sides as f32);
        let outward = Vec3::new(cos, 0.0, sin) * radius;
        [outward.with_y(length - 1.9 * radius), (outward * 0.7).with_y(-4.0)]
    });
    Polyhedron::hull(&edges.chain([Vec3::Y * length]).collect::<Vec<_>>())
}

//! Crystal spires: clusters of leaning, pointed columns. They are closed solids rooted in the ground.

use std::f32::consts::TAU;

use glam::{Affine3A, Quat, Vec3};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg32;

use super::{CHUNK_LENGTH, Landscape};
use crate::shape::{Paint, Polyhedron};

/// Places in a chunk where a cluster may grow, side by side.
const PLOTS: i64 = 12;
const PLOT_WIDTH: f32 = 8.0;
/// Sets the plots' dice apart from those of the grid's columns.
const PLOT_DICE: i64 = 1000;
const SIDES: u32 = 5;
/// Ground lower than this is falling away into open space.
const DEEPEST_ROOT: f32 = -64.0;

impl Landscape {
    pub(super) fn crystals_of(&self, chunk: i64) -> Vec<Polyhedron> {
        let start = chunk as f64 * f64::from(CHUNK_LENGTH);
        let mut crystals = Vec::new();
        for plot in -PLOTS / 2..PLOTS / 2 {
            let mut random = Pcg32::seed_from_u64(self.dice(chunk, PLOT_DICE + plot));
            let x = (plot as f32 + random.random::<f32>()) * PLOT_WIDTH;
            let ahead = random.random_range(0.0..CHUNK_LENGTH);
            let distance = start + f64::from(ahead);
            if random.random::<f32>() >= self.crystals(distance) {
                continue;
            }
            let root = Vec3::new(x, self.height(x, distance, 1.0), -ahead);
            if root.y > DEEPEST_ROOT {
                // In the passage only stubs fit.
                let tallest = if self.lane(distance).outside(x) > 1.0 { 17.0 } else { -0.6 * root.y };
                crystals.extend(cluster(root, tallest.clamp(3.0, 17.0), &mut random));
            }
        }
        crystals.retain(|crystal| self.spares_passage(crystal, start));
        crystals
    }

    fn spares_passage(&self, crystal: &Polyhedron, start: f64) -> bool {
        let plane = crate::shape::Plane { normal: Vec3::NEG_Y, offset: 0.0 };
        let Some(tip) = crystal.clip(plane, Paint::Base) else { return true };
        let all_on = |side: f32| {
            tip.vertices().iter().all(|vertex| {
                let lane = self.lane(start - f64::from(vertex.z));
                (vertex.x - lane.centre) * side > lane.half_width + 1.0
            })
        };
        all_on(-1.0) || all_on(1.0)
    }
}

/// One tall column, and two smaller ones that lean away from it.
fn cluster(root: Vec3, tallest: f32, random: &mut Pcg32) -> Vec<Polyhedron> {
    let length = tallest * random.random_range(0.6..1.0);
    let facing = random.random_range(0.0..TAU);
    let members = [(1.0, 0.16, 0.0), (0.62, 0.55, 2.0), (0.45, 0.75, 4.1)];
    let grow = |(size, lean, turn): (f32, f32, f32)| {
        let rotation = Quat::from_rotation_y(facing + turn)
            * Quat::from_rotation_x(lean * random.random_range(0.6..1.2));
        Some(column(length * size)?.transformed(Affine3A::from_rotation_translation(rotation, root)))
    };
    members.into_iter().filter_map(grow).collect()
}

/// It starts at a point well under the ground, and widens to a shoulder below its glowing tip.
fn column(length: f32) -> Option<Polyhedron> {
    let radius = 0.45 + 0.11 * length;
    let shoulder = (0..SIDES).map(|side| {
        let (sin, cos) = libm::sincosf(side as f32 * TAU / SIDES as f32);
        Vec3::new(radius * cos, length - 1.7 * radius + 0.25 * radius * sin, radius * sin)
    });
    let points: Vec<_> = shoulder.chain([Vec3::Y * length, Vec3::Y * (-3.0 - length)]).collect();
    let mut column = Polyhedron::hull(&points)?;
    column.paint(Paint::Trim, |_| true);
    column.paint(Paint::Glow, |normal| normal.y > 0.2);
    Some(column)
}

//! One chunk's meshes: a jittered grid, split along its shorter diagonals, that coarsens to the sides.

use glam::Vec3;

use super::landform::Grid;
use super::{Landscape, NO_GROUND};
use crate::shape::bevel::Neighbours;
use crate::shape::polyhedron::Face;
use crate::shape::{Mesh, Paint, Triangle};

/// The size of a facet near the field.
pub const CELL: f32 = 2.75;
const ROWS: i64 = 8;
pub const CHUNK_LENGTH: f32 = CELL * ROWS as f32;
/// This many columns on each side of the middle have the full detail. They span more than the arena.
const FINE_COLUMNS: i64 = 12;
/// There are this many columns on each side in all. They reach about 108 units.
const COLUMNS: i64 = 29;
/// How much wider each coarse column is than the one before.
const WIDENING: f32 = 0.19;
/// How far a vertex may be moved from its grid point, in cells.
const JITTER: f32 = 0.3;
/// Coordinates are snapped to this many steps a unit, so that adding a chunk's offset to them is exact.
const STEPS_PER_UNIT: f32 = 64.0;

/// Chunk `n` starts at the distance `n * CHUNK_LENGTH`, which is z = 0 in its meshes, and runs towards -Z.
pub struct ChunkMeshes {
    /// The strip that holds all that can reach the arena.
    pub middle: Mesh,
    pub sides: [Mesh; 2],
}

impl Landscape {
    pub fn chunk(&self, index: i64) -> ChunkMeshes {
        // One row more at each end gives the border's bevels the faces beyond them.
        let places = (-1..=ROWS + 1).flat_map(|row| (-COLUMNS..=COLUMNS).map(move |column| (row, column)));
        let vertices: Vec<_> = places.map(|(row, column)| self.vertex(index, row, column)).collect();
        let cells = || (-1..=ROWS).flat_map(|row| (-COLUMNS..COLUMNS).map(move |column| (row, column)));
        let faces: Vec<_> = cells().flat_map(|(row, column)| facets(&vertices, row, column)).collect();
        let neighbours = Neighbours::new(vertices.len(), &faces);

        let mut strips: [Vec<Triangle>; 3] = Default::default();
        for ((_, column), pair) in
            cells().zip(faces.chunks(2)).filter(|((row, _), _)| (0..ROWS).contains(row))
        {
            let strip = usize::from(column >= -FINE_COLUMNS) + usize::from(column >= FINE_COLUMNS);
            let is_ground =
                |face: &&Face| face.corners.iter().any(|&corner| vertices[corner].y > NO_GROUND + 1.0);
            for face in pair.iter().filter(is_ground) {
                neighbours.triangulate(&vertices, face, &mut strips[strip]);
            }
        }
        let fine = FINE_COLUMNS as f32 * CELL;
        for crystal in self.crystals_of(index) {
            let reaches = |side: f32| crystal.vertices().iter().any(|vertex| vertex.x * side > -fine);
            let strip = usize::from(reaches(1.0)) + usize::from(!reaches(-1.0));
            strips[strip].extend(crystal.triangles());
        }
        let [left, middle, right] = strips.map(Mesh::new);
        ChunkMeshes { middle, sides: [left, right] }
    }

    fn vertex(&self, chunk: i64, row: i64, column: i64) -> Vec3 {
        let [across, along, roughness, _] = self.noise.uniforms(Grid::Vertices, chunk * ROWS + row, column);
        let jitter = |share: f32| JITTER * (2.0 * share - 1.0);
        let snap = |value: f32| (value * STEPS_PER_UNIT).round() / STEPS_PER_UNIT;
        let coarse = (column.abs() - FINE_COLUMNS).max(0) as f32;
        let widened = column.signum() as f32 * WIDENING * coarse * (coarse + 1.0) / 2.0;
        let x = snap(column as f32 * CELL + widened + jitter(across) * (CELL + WIDENING * coarse));
        let ahead = row as f32 * CELL + snap(jitter(along) * CELL);
        let distance = chunk as f64 * f64::from(CHUNK_LENGTH) + f64::from(ahead);
        Vec3::new(x, self.height(x, distance, roughness), -ahead)
    }
}

fn facets(vertices: &[Vec3], row: i64, column: i64) -> [Face; 2] {
    let index = |row: i64, column: i64| ((row + 1) * (2 * COLUMNS + 1) + column + COLUMNS) as usize;
    let [a, b, c, d] = [(0, 0), (0, 1), (1, 1), (1, 0)].map(|(up, right)| index(row + up, column + right));
    let normal = |[a, b, c]: [usize; 3]| (vertices[b] - vertices[a]).cross(vertices[c] - vertices[a]);
    // Measured in 3D, the shorter diagonal follows crests and gullies instead of notching them.
    let length = |from: usize, to: usize| vertices[from].distance_squared(vertices[to]);
    let mut splits = [[[a, b, c], [a, c, d]], [[a, b, d], [b, c, d]]];
    if length(b, d) < length(a, c) {
        splits.reverse();
    }
    // Jitter can dent a cell, and then one diagonal would leave a sliver or an overhang.
    let smallest = |split: [[usize; 3]; 2]| normal(split[0]).y.min(normal(split[1]).y);
    let best = if smallest(splits[0]) > 0.4 * smallest(splits[1]) { splits[0] } else { splits[1] };
    best.map(|corners| Face {
        corners: corners.into(),
        normal: normal(corners).normalize(),
        paint: Paint::Base,
    })
}

use std::collections::BTreeMap;

use glam::Vec3;
use proptest::prelude::*;

use super::*;
use crate::shape::tests::seeded;
use crate::shape::{Paint, Triangle};

const SOLID_GROUND: [Landform; 6] = [
    Landform::Plains,
    Landform::Mountains,
    Landform::Ridges,
    Landform::Canyon,
    Landform::Islands,
    Landform::Folds,
];

/// The triangles of some chunks, each moved to where it lies when the ground has scrolled by `scroll`.
fn laid_out(landscape: &Landscape, chunks: std::ops::Range<i64>, scroll: f64) -> Vec<Triangle> {
    let place = |index: i64| {
        let ChunkMeshes { middle, sides: [left, right] } = landscape.chunk(index);
        let shift = Vec3::Z * (scroll - index as f64 * f64::from(CHUNK_LENGTH)) as f32;
        let triangles = [left, middle, right].into_iter().flat_map(|mesh| mesh.triangles);
        triangles.map(move |triangle| Triangle {
            corners: triangle.corners.map(|corner| corner + shift),
            ..triangle
        })
    };
    chunks.flat_map(place).collect()
}

fn sides(triangle: &Triangle) -> [(Vec3, Vec3); 3] {
    let [a, b, c] = triangle.corners;
    [(a, b), (b, c), (c, a)]
}

#[test]
fn the_same_seed_gives_the_same_ground() {
    let ground = |seed| {
        laid_out(&Landscape::new(seed, &TerrainDef { crystals: 0.5, ..TerrainDef::default() }), 3..4, 0.0)
    };
    assert_eq!(ground(1), ground(1));
    assert_ne!(ground(1), ground(2));
}

#[test]
fn chunks_meet_exactly_and_their_bevels_agree_even_hours_into_a_level() {
    let first = 40_000;
    let start = first as f64 * f64::from(CHUNK_LENGTH);
    let mut landscape = Landscape::new(3, &TerrainDef::default());
    landscape.begin(start + 9.0, &TerrainDef { landform: Landform::Canyon, ..TerrainDef::default() });
    let triangles = laid_out(&landscape, first..first + 3, start + 5.125);
    let bits = |point: Vec3| point.to_array().map(f32::to_bits);
    let normals: BTreeMap<_, _> = triangles
        .iter()
        .flat_map(|triangle| sides(triangle).map(|(from, to)| ((bits(from), bits(to)), triangle.normal)))
        .collect();
    for triangle in &triangles {
        assert!(triangle.normal.y > 0.0, "an overhang");
        for (from, to) in sides(triangle) {
            let Some(&beyond) = normals.get(&(bits(to), bits(from))) else {
                assert!(from.x.abs() > 100.0 || from.z > 4.0 || from.z < -60.0, "a crack at {from}");
                continue;
            };
            let is_known = triangle.edges.iter().flatten().any(|edge| edge.beyond.distance(beyond) < 1e-5);
            assert!(is_known || beyond.dot(triangle.normal) > 0.9999);
        }
    }
}

#[test]
fn every_landform_but_plains_pierces_the_plane_when_asked_and_only_then() {
    for landform in SOLID_GROUND {
        let summit = |height| {
            let landscape = Landscape::new(11, &TerrainDef { landform, height, ..TerrainDef::default() });
            let corners = laid_out(&landscape, 0..5, 0.0).into_iter().flat_map(|triangle| triangle.corners);
            corners.filter(|corner| corner.x.abs() < 22.0).map(|corner| corner.y).fold(f32::MIN, f32::max)
        };
        assert_eq!(summit(8.0) > 1.0, landform != Landform::Plains, "{landform:?}");
        assert!(summit(-1.0) < 0.0, "{landform:?}");
    }
}

#[test]
fn a_region_changes_nothing_before_its_start_and_everything_after_its_blend() {
    let open = TerrainDef { landform: Landform::Open, crystals: 1.0, blend: 40.0, ..TerrainDef::default() };
    let before = Landscape::new(4, &TerrainDef::default());
    let mut after = before.clone();
    after.begin(f64::from(CHUNK_LENGTH + 2.0 * CELL), &open);
    assert_eq!(laid_out(&before, 0..1, 0.0), laid_out(&after, 0..1, 0.0));
    assert_ne!(laid_out(&before, 1..2, 0.0), laid_out(&after, 1..2, 0.0));
    assert_eq!(laid_out(&after, 4..5, 0.0), []);
}

#[test]
fn crystals_grow_only_when_asked() {
    for (crystals, expected) in [(0.0, false), (0.6, true)] {
        let landscape =
            Landscape::new(2, &TerrainDef { landform: Landform::Plains, crystals, ..TerrainDef::default() });
        let is_tip = |triangle: &Triangle| triangle.paint == Paint::Glow && triangle.corners[0].y > 0.0;
        assert_eq!(laid_out(&landscape, 0..3, 0.0).iter().any(is_tip), expected);
    }
}

#[test]
fn senseless_values_are_refused_by_name() {
    let usual = TerrainDef::default();
    assert_eq!(usual.check(), Ok(()));
    assert!(TerrainDef { depth: f32::NAN, ..usual }.check().unwrap_err().contains("`depth` is NaN"));
    let passage = Passage { sway: 12.0, wavelength: 64.0, ..usual.passage };
    assert!(
        TerrainDef { passage, ..usual }
            .check()
            .unwrap_err()
            .contains("`passage.sway` is 12, but must be from 0 to 8")
    );
}

fn harsh_terrain() -> impl Strategy<Value = TerrainDef> {
    let parts = (
        prop::sample::select(SOLID_GROUND.to_vec()),
        2.0..12.0_f32,
        0.0..20.0_f32,
        8.0..20.0_f32,
        60.0..112.0_f32,
    );
    parts.prop_map(|(landform, depth, relief, width, wavelength)| TerrainDef {
        landform,
        depth,
        relief,
        height: 30.0,
        spacing: 16.0,
        density: 1.0,
        crystals: 1.0,
        passage: Passage { width, sway: wavelength / 8.0, wavelength },
        blend: 40.0,
    })
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn nothing_rises_in_the_passage(seed: u64, first in harsh_terrain(), second in harsh_terrain()) {
        prop_assert_eq!(first.check(), Ok(()));
        let mut landscape = Landscape::new(seed, &first);
        landscape.begin(30.0, &second);
        let outside = |point: Vec3| {
            let distance = -point.z;
            let share = ((distance - 30.0) / 40.0).clamp(0.0, 1.0);
            let mix = |value: &dyn Fn(Passage) -> f32| {
                value(first.passage) + (value(second.passage) - value(first.passage)) * share * share * (3.0 - 2.0 * share)
            };
            let centre = mix(&|passage| passage.sway * (distance / passage.wavelength * std::f32::consts::TAU).sin());
            (point.x - centre).abs() - mix(&|passage| passage.width) / 2.0
        };
        let is_near = |triangle: &&Triangle| triangle.corners[0].x.abs() < 32.0;
        for (from, to) in laid_out(&landscape, 0..4, 0.0).iter().filter(is_near).flat_map(sides) {
            for point in (0..12).map(|step| from.lerp(to, step as f32 / 12.0)).filter(|point| point.y >= 0.0) {
                prop_assert!(outside(point) >= 0.0, "{point} is {} inside", -outside(point));
            }
        }
    }
}

//! Tests of cutting, hulls, meteors and bevel data.

use std::collections::BTreeMap;

use glam::{Affine3A, Quat, Vec3};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// Judges the drawn triangles alone: each edge is met once each way, and they face outwards on a convex body.
#[track_caller]
pub fn assert_closed(solid: &Polyhedron) {
    let mut edges = BTreeMap::new();
    let tolerance = 2e-4 * solid.radius();
    for triangle in solid.triangles() {
        let [a, b, c] = triangle.corners.map(|corner| corner.to_array().map(f32::to_bits));
        for (from, to) in [(a, b), (b, c), (c, a)] {
            *edges.entry((from.min(to), from.max(to))).or_insert(0) += from.cmp(&to) as i32;
        }
        let [a, b, c] = triangle.corners;
        assert!((b - a).cross(c - a).dot(triangle.normal) > -tolerance, "a triangle faces inwards");
        let plane = Plane::through(a, triangle.normal);
        assert!(solid.vertices().iter().all(|&vertex| plane.distance(vertex) < tolerance), "not convex");
    }
    assert!(edges.values().all(|&balance| balance == 0), "the surface has a hole");
}

#[track_caller]
fn assert_splits(solid: &Polyhedron, plane: Plane) -> [Option<Polyhedron>; 2] {
    let halves = solid.split(plane);
    for (half, side) in halves.iter().zip([1.0, -1.0]) {
        let Some(half) = half else { continue };
        assert_closed(half);
        assert!(half.vertices().iter().all(|&vertex| side * plane.distance(vertex) < 1e-3));
    }
    let total: f32 = halves.iter().flatten().map(Polyhedron::volume).sum();
    assert!((total - solid.volume()).abs() < 1e-4 * solid.radius().powi(3), "{total} of {}", solid.volume());
    halves
}

fn cube() -> Polyhedron {
    Polyhedron::cuboid(Vec3::ONE)
}

fn direction() -> impl Strategy<Value = Vec3> {
    [-1.0..1.0_f32, -1.0..1.0, -1.0..1.0].prop_map(|parts| Vec3::from(parts).normalize_or(Vec3::X))
}

#[test]
fn a_cube_splits_into_the_volumes_that_geometry_gives() {
    let cases = [
        (Vec3::X, Vec3::X * 0.5, [6.0, 2.0], 4),
        // Through two edges, through three vertices, and through the middle in a hexagon.
        (Vec3::new(1.0, 1.0, 0.0), Vec3::ZERO, [4.0, 4.0], 4),
        (Vec3::ONE, Vec3::new(1.0, 1.0, -1.0), [8.0 - 8.0 / 6.0, 8.0 / 6.0], 3),
        (Vec3::ONE, Vec3::ZERO, [4.0, 4.0], 6),
    ];
    for (normal, point, volumes, cap_corners) in cases {
        let halves = assert_splits(&cube(), Plane::through(point, normal.normalize()));
        for (half, volume) in halves.map(Option::unwrap).iter().zip(volumes) {
            assert!((half.volume() - volume).abs() < 1e-4, "{normal}: {}", half.volume());
            let caps = half.faces.iter().filter(|face| face.paint == Paint::Cut);
            assert_eq!(caps.map(|cap| cap.corners.len()).collect::<Vec<_>>(), [cap_corners]);
        }
    }
}

#[test]
fn a_plane_that_misses_or_grazes_leaves_the_solid_whole() {
    for (normal, point) in [
        (Vec3::X, Vec3::X * 3.0),
        (Vec3::X, Vec3::ONE),
        (Vec3::ONE, Vec3::ONE),
        (Vec3::ONE.with_z(0.0), Vec3::ONE),
    ] {
        let plane = Plane::through(point, normal.normalize());
        assert_eq!(cube().split(plane), [Some(cube()), None]);
        assert!(!cube().straddles(plane));
    }
}

#[test]
fn a_sliver_is_still_a_closed_solid() {
    let [_, sliver] = assert_splits(&cube(), Plane { normal: Vec3::X, offset: 0.999 });
    assert!((sliver.unwrap().volume() - 0.004).abs() < 1e-5);
}

proptest! {
    #![proptest_config(seeded(96))]

    #[test]
    fn pieces_can_be_cut_again_and_again(seed: u64, cuts in prop::collection::vec((direction(), -0.4..0.4_f32), 6)) {
        let mut solid = meteor(seed, 3.0);
        for (normal, offset) in cuts {
            let centre = Polyhedron::centroid(std::slice::from_ref(&solid));
            let halves = assert_splits(&solid, Plane::through(centre + normal * offset, normal));
            solid = halves.into_iter().flatten().next().unwrap();
        }
    }

    #[test]
    fn cuts_may_run_through_vertices_edges_and_faces(seed: u64, pick: prop::sample::Index, normal in direction(), nudge in -2e-4..2e-4_f32) {
        let solid = meteor(seed, 2.0);
        let face = pick.get(&solid.faces);
        let [a, b] = [0, 1].map(|corner| solid.vertices[face.corners[corner]]);
        let far = *pick.get(&solid.vertices);
        let normals = [normal, (b - a).cross(normal), (b - a).cross(far - a), face.normal];
        for normal in normals.into_iter().filter_map(Vec3::try_normalize) {
            assert_splits(&solid, Plane::through(a, normal));
            assert_splits(&solid, Plane::through(a + normal * nudge, normal));
        }
    }

    #[test]
    fn a_hull_holds_its_points(points in prop::collection::vec([-2..=2_i8, -2..=2, -2..=2], 1..24)) {
        // Points of a small lattice are often repeated, in line or in one plane.
        let points: Vec<_> = points.into_iter().map(|point| Vec3::from(point.map(f32::from))).collect();
        let Some(hull) = Polyhedron::hull(&points) else {
            let spans = || points.iter().map(|&point| point - points[0]);
            prop_assert!(spans().all(|a| spans().all(|b| spans().all(|c| a.dot(b.cross(c)) == 0.0))));
            return Ok(());
        };
        assert_closed(&hull);
        for triangle in hull.triangles() {
            prop_assert!(points.iter().all(|&point| triangle.normal.dot(point - triangle.corners[0]) < 1e-4));
        }
    }

    #[test]
    fn every_edge_that_touches_a_triangle_is_among_its_five(seed: u64) {
        let solid = meteor(seed, 3.0);
        let mut triangles = solid.triangles().into_iter();
        for face in &solid.faces {
            for (corners, triangle) in face.fan().zip(triangles.by_ref()) {
                for (from, to) in face.edges().filter(|(from, to)| corners.contains(from) || corners.contains(to)) {
                    let ends = [from, to].map(|end| solid.vertices[end]);
                    let is_it = |edge: &BevelEdge| ends.iter().all(|&end| (edge.inward.dot(end) - edge.offset).abs() < 1e-3);
                    prop_assert!(triangle.edges.iter().flatten().any(is_it));
                }
            }
        }
    }
}

#[test]
fn a_hull_merges_flat_faces_and_drops_inner_points() {
    let points: Vec<_> = cube().vertices.into_iter().chain([Vec3::ZERO, Vec3::X, Vec3::ONE]).collect();
    let hull = Polyhedron::hull(&points).unwrap();
    assert_eq!((hull.vertices.len(), hull.faces.len()), (8, 6));
    assert!((hull.volume() - 8.0).abs() < 1e-4);
}

#[test]
fn the_same_seed_gives_the_same_meteor() {
    assert_eq!(meteor(5, 2.0), meteor(5, 2.0));
    assert_ne!(meteor(5, 2.0), meteor(6, 2.0));
    assert!((meteor(5, 2.0).radius() - 2.0).abs() < 1e-5);
    assert!(Polyhedron::centroid(&[meteor(5, 2.0)]).length() < 1e-4);
}

#[test]
fn a_reflected_solid_still_faces_outwards() {
    let place = Affine3A::from_scale_rotation_translation(
        Vec3::new(-2.0, 1.0, 3.0),
        Quat::from_rotation_x(1.0),
        Vec3::X,
    );
    let solid = cube().transformed(place);
    assert_closed(&solid);
    assert!((solid.volume() - 48.0).abs() < 1e-3);
}

#[test]
fn a_cubes_triangles_know_its_edges_and_not_the_diagonals() {
    for triangle in cube().triangles() {
        let edges: Vec<_> = triangle.edges.iter().flatten().collect();
        assert_eq!(edges.len(), 4);
        for edge in edges {
            // The middle of the face lies on the diagonal, and is 1 from every true edge.
            assert_eq!(edge.inward.dot(triangle.normal) - edge.offset, 1.0);
            assert_eq!(edge.beyond, -edge.inward);
        }
    }
}

#[test]
fn a_fresh_cut_has_bevel_edges_on_both_sides() {
    let normal = Vec3::new(1.0, 0.2, 0.1).normalize();
    let triangles = cube().clip(Plane { normal, offset: 0.0 }, Paint::Cut).unwrap().triangles();
    for triangle in triangles.iter().filter(|triangle| triangle.normal != Vec3::NEG_X) {
        let beyond: Vec<_> = triangle.edges.iter().flatten().map(|edge| edge.beyond).collect();
        if triangle.paint == Paint::Cut {
            assert!([Vec3::Y, Vec3::NEG_Y, Vec3::Z, Vec3::NEG_Z].iter().all(|side| beyond.contains(side)));
        } else {
            assert!(beyond.contains(&normal));
        }
    }
}

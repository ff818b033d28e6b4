//! Tests of the real shaders, on a few hand-placed masses or on a whole giant.

use glam::Vec3;

use super::mesh::MIN_MASSES;
use super::records::{BoneBinding, Mass, Spring};
use super::*;
use crate::render::living::tessellation::ControlPoint;
use crate::scene::Material;
use crate::scene::living::Blast;

const TAIL: &str = "joints: [(at: (-6, 0, 0), radius: 3), (at: (6, 0, 0), radius: 2)]";

struct Fixture {
    bodies: SoftBodies,
    giant: Giant,
}

impl Fixture {
    fn new(limb: &str) -> Self {
        let skeleton = Arc::new(Skeleton::new(&ron::from_str(&format!("(limbs: [({limb})])")).unwrap()));
        let (pose, material) = (Affine3A::IDENTITY, Material::default());
        let giant = Giant { id: 1, skeleton, seconds: 0.0, pose, previous_pose: pose, material, flash: 0.0 };
        Self { bodies: SoftBodies::new(&Gpu::for_tests(), 1.3).unwrap(), giant }
    }

    /// Masses on one still bone at the origin, with springs between these pairs.
    fn of(points: &[(Vec3, f32)], pairs: &[(usize, usize)], stiffness: f32) -> Self {
        let mut fixture = Self::new(TAIL);
        let mut soft_mesh = SoftMesh::new(&fixture.giant.skeleton, 0.1);
        (soft_mesh.masses, soft_mesh.springs) = (Vec::new(), Vec::new());
        for (index, &(rest, softness)) in points.iter().enumerate() {
            let first_spring = soft_mesh.springs.len() as u32;
            soft_mesh
                .springs
                .extend(linked(pairs, index).map(|other| Spring { other: other as u32, stiffness }));
            let (binding, end_spring) = (BoneBinding { rest, bone: 0.0 }, soft_mesh.springs.len() as u32);
            soft_mesh.masses.push(Mass { binding, softness, first_spring, end_spring, ..Mass::default() });
        }
        fixture.bodies.bodies.push(fixture.bodies.create_body(&fixture.giant, &soft_mesh));
        fixture
    }

    fn run(&mut self, ticks: u32, tick: SolverInput) {
        let gpu = self.bodies.gpu.clone();
        for _ in 0..ticks {
            self.giant.seconds += TICK_SECONDS;
            self.bodies.pose(std::slice::from_ref(&self.giant));
            let mut encoder = gpu.encoder("test");
            self.bodies.step(&mut gpu.compute_pass(&mut encoder, "test"), tick);
            gpu.submit(encoder);
            self.giant.previous_pose = self.giant.pose;
        }
    }

    fn states(&self) -> Vec<MassState> {
        self.bodies.gpu.read_buffer(&self.bodies.bodies[0].states).unwrap()
    }

    fn largest_offset(&self) -> f32 {
        let offsets: Vec<_> = self.states().iter().map(|state| state.offset.length()).collect();
        assert!(offsets.iter().all(|offset| offset.is_finite()));
        offsets.into_iter().fold(0.0, f32::max)
    }

    fn skin(&self) -> Vec<ControlPoint> {
        let gpu = &self.bodies.gpu;
        let mut encoder = gpu.encoder("test");
        self.bodies.update_control_points(&mut gpu.compute_pass(&mut encoder, "test"), 1.0);
        gpu.submit(encoder);
        gpu.read_buffer(&self.bodies.bodies[0].mesh.points).unwrap()
    }

    fn set_offsets(&self, offset: impl Fn(&MassState) -> Vec3) {
        let moved = |state: MassState| MassState {
            offset: offset(&state),
            previous_offset: offset(&state).extend(0.0),
            ..state
        };
        self.bodies
            .gpu
            .write(&self.bodies.bodies[0].states, &self.states().into_iter().map(moved).collect::<Vec<_>>());
    }
}

fn linked(pairs: &[(usize, usize)], index: usize) -> impl Iterator<Item = usize> {
    pairs.iter().filter(move |(a, b)| *a == index || *b == index).map(move |(a, b)| a + b - index)
}

fn weightless(blasts: &[Blast]) -> SolverInput {
    SolverInput { gravity: Vec3::ZERO, ..SolverInput::new(blasts) }
}

#[test]
fn any_giant_has_enough_masses_under_a_finer_skin() {
    for limb in [
        TAIL,
        "joints: [(at: (0, 0, 0), radius: 0.02)]",
        &format!("{TAIL}, copies: Radial(32), flatten: 0.1"),
    ] {
        let soft_mesh = SoftMesh::new(&Fixture::new(limb).giant.skeleton, 1.3);
        assert!(
            (MIN_MASSES..MIN_MASSES * 3 / 2).contains(&soft_mesh.masses.len()),
            "{}",
            soft_mesh.masses.len()
        );
        assert!(soft_mesh.skin_points.len() > soft_mesh.masses.len() * 3 / 2);
        // Euler's formula for closed surfaces of triangles, each edge being listed twice.
        assert_eq!(
            soft_mesh.springs.len(),
            6 * soft_mesh.masses.len() - 12 * Fixture::new(limb).giant.skeleton.limbs.len()
        );
    }
}

#[test]
fn a_stretched_spring_pulls_its_ends_together() {
    let mut fixture = Fixture::of(&[(Vec3::NEG_X, 1.0), (Vec3::X, 1.0)], &[(0, 1)], 0.1);
    fixture.run(1, SolverInput::default());
    fixture.set_offsets(|state| state.goal.truncate() * 0.3);
    fixture.run(1, SolverInput::default());
    // An implicit step of two unit masses: the stretch x becomes x / (1 + 2k).
    let expected = Vec3::X * 0.3 / 1.2;
    let states = fixture.states();
    assert!(
        states[0].offset.abs_diff_eq(-expected, 1e-4) && states[1].offset.abs_diff_eq(expected, 1e-4),
        "{states:?}"
    );
}

#[test]
fn a_loaded_sheet_settles_where_batched_gauss_seidel_does() {
    // Five by five, held along one side. No spring joins two squares of one colour on a chessboard.
    let points: Vec<_> = (0..25)
        .map(|at| (Vec3::new((at % 5) as f32, 0.5, (at / 5) as f32 + 3.0), (at % 5) as f32 / 4.0))
        .collect();
    let pairs: Vec<_> = (0..25)
        .flat_map(|at| [(at, at + 1), (at, at + 5)])
        .filter(|&(a, b)| b < 25 && (b == a + 5 || b % 5 > 0))
        .collect();
    let (stiffness, tick) =
        (0.2, SolverInput { gravity: Vec3::new(0.004, -0.02, 0.0), ..SolverInput::new(&[]) });
    let mut fixture = Fixture::of(&points, &pairs, stiffness);
    fixture.run(400, tick);

    let mut places: Vec<_> = points.iter().map(|point| point.0).collect();
    for batch in (0..2).cycle().take(600) {
        for at in (0..25).filter(|at| at % 2 == batch && at % 5 > 0) {
            let ((rest, softness), here) = (points[at], places[at]);
            let to_goal = tick.goal_stiffness / (softness * softness);
            let mut force = tick.gravity + (rest - here) * to_goal;
            force += here.normalize() * (rest.length() - here.length()) * tick.inner_stiffness;
            for other in linked(&pairs, at) {
                let (span, rest_span) = (here - places[other], rest - points[other].0);
                let hooke = span.normalize() * (rest_span.length() - span.length());
                force += hooke.lerp(rest_span - span, tick.tension) * stiffness;
            }
            places[at] += force / (to_goal + tick.inner_stiffness + 4.0 * stiffness);
        }
    }
    assert!(places[24].y < 0.0, "the free side sags");
    for (state, expected) in fixture.states().iter().zip(places) {
        let found = state.goal.truncate() + state.offset;
        assert!(found.abs_diff_eq(expected, 2e-3), "{found} against {expected}");
    }
}

#[test]
fn softness_zero_is_plain_skinning_whatever_happens() {
    let mut fixture = Fixture::new(&format!("{TAIL}, softness: 0, sway: 90, period: 0.4"));
    fixture.giant.pose = Affine3A::from_translation(Vec3::Y * 5.0);
    fixture.run(6, SolverInput::new(&[Blast { position: Vec3::Y * 8.0, strength: 100.0, radius: 10.0 }]));
    assert_eq!(fixture.largest_offset(), 0.0);
    // After a quarter of its period, it has turned a right angle about its root.
    for (deformed, rest) in
        fixture.skin().iter().zip(SoftMesh::new(&fixture.giant.skeleton, 1.3).skin.corners)
    {
        let Vec3 { x, y, z } = rest.position;
        assert!(deformed.position.abs_diff_eq(Vec3::new(z - 6.0, y + 5.0, -x - 6.0), 1e-3));
    }
}

#[test]
fn the_finer_skin_follows_its_tetrahedra_and_faces_outwards() {
    let mut fixture = Fixture::new("joints: [(at: (0, 0, 0), radius: 3)]");
    fixture.run(1, weightless(&[]));
    // A linear map that leaves the bone still, which barycentric weights must reproduce exactly.
    let stretch = Vec3::new(0.2, -0.1, 0.0);
    fixture.set_offsets(|state| state.goal.truncate() * stretch);
    for (deformed, rest) in
        fixture.skin().iter().zip(SoftMesh::new(&fixture.giant.skeleton, 1.3).skin.corners)
    {
        assert!(deformed.position.abs_diff_eq(rest.position * (1.0 + stretch), 1e-3));
        assert!(deformed.normal.dot((rest.position / (1.0 + stretch)).normalize()) > 0.999);
    }
}

#[test]
fn flesh_is_left_behind_when_the_giant_sets_off_and_catches_up_at_a_steady_speed() {
    let mut fixture = Fixture::new(&format!("{TAIL}, softness: 0.5"));
    fixture.run(1, weightless(&[]));
    let travel = |fixture: &mut Fixture, ticks| {
        for _ in 0..ticks {
            fixture.giant.pose.translation.x += 0.1;
            fixture.run(1, weightless(&[]));
        }
    };
    travel(&mut fixture, 5);
    assert!(fixture.states().iter().all(|state| state.offset.x < -0.2));
    travel(&mut fixture, 200);
    assert!(fixture.largest_offset() < 0.02);
}

#[test]
fn a_blast_dents_the_flesh_and_the_dent_travels() {
    let mut fixture = Fixture::new(&format!("{TAIL}, softness: 1"));
    let position = Vec3::new(0.0, 2.5, 0.0);
    let deepest = |fixture: &Fixture, ring: std::ops::Range<f32>| {
        let near = fixture
            .states()
            .into_iter()
            .filter(|state| ring.contains(&state.goal.truncate().distance(position)));
        near.map(|state| state.offset.y).fold(0.0, f32::min)
    };
    fixture.run(1, weightless(&[Blast { position, strength: 20.0, radius: 1.5 }]));
    assert!(deepest(&fixture, 0.0..1.0) < -0.1 && deepest(&fixture, 2.8..3.2) > -1e-4);
    fixture.run(16, weightless(&[]));
    assert!(deepest(&fixture, 2.8..3.2) < -0.02, "{}", deepest(&fixture, 2.8..3.2));
}

#[test]
fn it_comes_to_rest_after_a_huge_blast() {
    let mut fixture = Fixture::new(&format!("{TAIL}, softness: 1"));
    let blasts = [(Vec3::Y, 1e30), (Vec3::NAN, 1.0)].map(|(position, strength)| Blast {
        position,
        strength,
        radius: 50.0,
    });
    fixture.run(3, weightless(&blasts));
    // The largest offset allowed on the thickest part is 0.5 + 0.3 × 3.
    assert!((1.0..1.41).contains(&fixture.largest_offset()), "{}", fixture.largest_offset());
    fixture.run(400, weightless(&[]));
    assert!(fixture.largest_offset() < 0.1, "{}", fixture.largest_offset());
}

use std::f64::consts::TAU;

use glam::{DVec2, IVec2};

use super::*;
use crate::orders::Change;
use crate::orders::ChangeKind::{self, Aim, DriftTo, Home, SpeedBy, SpeedTo, TurnBy, TurnTo};
use crate::pools::reference::maths::{heading_of, sine};

fn steered(volley: Volley, changes: &[(u16, u16, ChangeKind)]) -> Volley {
    Volley {
        motion: Some(changes.iter().map(|&(at, over, kind)| Change { at, over, kind }).collect()),
        ..volley
    }
}

#[test]
fn the_integer_trigonometry_is_as_good_as_it_claims() {
    for angle in (0..=u32::MAX).step_by(65_521) {
        let (sin, cos) = (f64::from(angle) / 2_f64.powi(32) * TAU).sin_cos();
        assert!((f64::from(sine(angle)) / 32768.0 - sin).abs() < 1e-4, "the sine of {angle}");
        let found = heading_of(IVec2::new((sin * 3e6) as i32, (cos * 3e6) as i32));
        assert!(
            f64::from(found.wrapping_sub(angle) as i32).abs() / 2_f64.powi(32) * TAU < 2e-4,
            "the heading {angle}"
        );
    }
}

#[test]
fn a_curving_ring_stays_within_a_hundredth_of_the_exact_path_for_three_seconds() {
    let mut fixture =
        Fixture { pools: pools_on(&Gpu::for_tests(), 64, Field::Unbounded), orders: Orders::default() };
    let ring = Volley { count: 50, heading_step: 7.3, speed_step: 0.2, ..shot(10_000.0, -3.0, 11.0, 9.0) };
    fixture.fire(steered(ring, &[(0, 180, TurnBy(100.0)), (30, 100, SpeedBy(12.0))]));
    fixture.run(180);
    for (index, found) in (0..).map(f64::from).zip(fixture.positions()) {
        let moves = (1..=180).map(f64::from).map(|tick| {
            let (sin, cos) = (11.0 + 7.3 * index + tick / 1.8).to_radians().sin_cos();
            DVec2::new(sin, cos) * (9.0 + 0.2 * index + 0.12 * (tick - 30.0).clamp(0.0, 100.0)) / 60.0
        });
        let exact = DVec2::new(10_000.0, -3.0) + moves.sum::<DVec2>();
        assert_near(found, exact.x as f32, exact.y as f32, 0.01);
    }
}

#[test]
fn each_kind_of_change_moves_a_bullet_as_its_definition_says() {
    let half = 0.5_f32.sqrt();
    // From the origin, heading up at a unit a tick, with the aim point far to the right; four ticks.
    let cases: [(&[_], [f32; 2]); 9] = [
        (&[(1, 2, TurnBy(180.0))], [1.0, -1.0]),
        (&[(2, 2, TurnTo(270.0))], [-half - 1.0, 2.0 + half]),
        (&[(0, 1, Aim(90.0))], [0.0, -4.0]),
        (&[(0, 9, Home(45.0 * 60.0))], [half + 3.0, half]),
        (&[(0, 1, Home(45.0 * 60.0))], [4.0 * half, 4.0 * half]),
        (&[(1, 2, SpeedTo(-60.0))], [0.0, -1.0]),
        (&[(0, 2, DriftTo(Vec2::X * 60.0)), (3, 1, DriftTo(Vec2::ZERO))], [2.5, 4.0]),
        (&[(0, 4, SpeedBy(240.0)), (2, 1, SpeedBy(-60.0))], [0.0, 9.0]),
        (&[(0, 4, TurnBy(360.0)), (1, 1, SpeedBy(60.0))], [-1.0, 0.0]),
    ];
    let mut fixture = Fixture::new();
    fixture.orders.bullets.aim = Some(Vec2::X * 10_000.0);
    cases.iter().for_each(|(changes, _)| fixture.fire(steered(shot(0.0, 0.0, 0.0, 60.0), changes)));
    assert_eq!(fixture.run(4).live, 9);
    for (found, (_, [x, y])) in fixture.positions().into_iter().zip(cases) {
        assert_near(found, x, y, 0.002);
    }
}

#[test]
fn a_bullet_is_listed_after_its_last_move_and_gone_a_tick_later() {
    let mut fixture = Fixture::new();
    fixture.fire(Volley { life: 5, ..shot(0.0, 0.0, 90.0, 6.0) });
    assert_eq!(fixture.run(5).live, 1);
    assert_near(fixture.positions()[0], 0.5, 0.0, 0.001);
    assert_eq!((fixture.run(1).live, fixture.positions()), (0, vec![]));
}

#[test]
fn a_bullet_from_beyond_the_arena_lives_while_it_heads_in() {
    let mut fixture = Fixture::new();
    fixture.fire(shot(0.0, 30.0, 180.0, 60.0));
    fixture.fire(shot(0.0, 30.0, 0.0, 60.0));
    assert_eq!([1, 53, 1].map(|ticks| fixture.run(ticks).live), [1, 1, 0]);
}

#[test]
fn a_full_pool_overwrites_its_oldest() {
    let mut fixture =
        Fixture { pools: pools_on(&Gpu::for_tests(), 10, Field::Bounded), orders: Orders::default() };
    let mut fire_row = |first: u16, count: u32| {
        fixture.fire(Volley { count, origin_step: Vec2::X, ..shot(first.into(), 0.0, 0.0, 0.0) });
        let live = fixture.run(1).live;
        (
            live,
            fixture.pools.bullets.counters.overwritten,
            fixture.positions().iter().map(|at| at.x as u32).collect(),
        )
    };
    assert_eq!(fire_row(0, 7), (7, 0, Vec::from_iter(0..7)));
    assert_eq!(fire_row(7, 7), (10, 4, Vec::from_iter(4..14)));
    assert_eq!(fire_row(0, 25), (10, 29, Vec::from_iter(15..25)));
}

#[test]
fn the_window_closes_up_to_the_oldest_live_bullet() {
    let mut fixture = Fixture::new();
    fixture.fire(Volley { count: 3000, ..shot(27.0, 0.0, 90.0, 60.0) });
    fixture.fire(Volley { count: 7, ..shot(0.0, 0.0, 0.0, 0.0) });
    fixture.run(4);
    assert_eq!(fixture.pools.bullets.view().slots, 7);
}

#[test]
fn a_full_table_of_motions_refuses_new_ones_until_its_bullets_are_gone() {
    let mut fixture = Fixture::new();
    let busy = |seed: u16| {
        let changes: Vec<_> = (0..127).map(|at| (2 * at, 1, TurnBy(f32::from(seed) / 1e6))).collect();
        Volley { life: 2, ..steered(shot(0.0, 0.0, 0.0, 0.0), &changes) }
    };
    // Each has 254 steps, so a page holds 16, and the 32 pages hold 512.
    (1..=520).for_each(|seed| fixture.fire(busy(seed)));
    assert_eq!((fixture.run(3).live, fixture.pools.unsteered_volleys()), (0, 8));
    fixture.fire(busy(600));
    assert_eq!((fixture.run(1).live, fixture.pools.unsteered_volleys()), (1, 8));
}

#[test]
fn the_renderer_sees_a_bullet_between_its_last_two_places() {
    let mut fixture = Fixture::new();
    fixture.fire(steered(
        shot(1.0, 2.0, -90.0, 60.0),
        &[(0, 9, TurnBy(810.0)), (1, 1, DriftTo(Vec2::Y * 30.0))],
    ));
    fixture.run(2);
    // Up to (1, 3), then a quarter of a move of (1, 0.5).
    let [seen] = fixture.probe_bullets()[..] else { panic!("there is one") };
    assert!(seen.position.abs_diff_eq(Vec3::new(1.25, 0.0, -3.125), 1e-3), "{seen:?}");
    assert!(seen.velocity.abs_diff_eq(Vec3::new(60.0, 0.0, -30.0), 0.01), "{seen:?}");
    assert!(
        (seen.detail.to_degrees() - 5400.0).abs() < 0.1 && (seen.age * 60.0 - 1.25).abs() < 1e-4,
        "{seen:?}"
    );
    assert_eq!((seen.radius, seen.colour), (0.25, STYLES[0].colour.0));
}

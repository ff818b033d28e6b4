use glam::Quat;

use super::*;
use crate::shape::{Model, Plane, meteor};

fn wall(x: f32, half_width: f32) -> Cover {
    block(Vec3::X * x, Vec3::new(half_width, 1.0, 0.15))
}

fn stream() -> Volley {
    Volley { count: 20, speed_step: 17.0, ..shot(0.0, 8.0, 180.0, 14.0) }
}

#[test]
fn a_thin_wall_stops_a_stream_of_any_speed_that_hits_the_ship_through_a_gap() {
    for gpu in [Gpu::for_tests(), Gpu::gl_for_tests()] {
        let mut fixture = Fixture::on(&gpu);
        fixture.orders.bullets.targets = vec![circle(TargetKind::Ship { graze: 0.0 }, 0.0, -2.0, 0.25)];
        for (cover, blocked) in
            [(vec![wall(0.0, 4.0)], 20), (vec![wall(-2.3, 2.0), wall(2.3, 2.0)], 0), (vec![], 0)]
        {
            fixture.orders.cover = cover;
            fixture.fire(stream());
            let report = fixture.run(45);
            let hits: u32 = report.hits.iter().map(|hit| hit.bullets).sum();
            assert_eq!((report.blocked, hits, report.live), (blocked, 20 - blocked, 0));
        }
    }
}

#[test]
fn a_meteor_shields_the_ship_until_a_cut_opens_a_gap() {
    let mut fixture = Fixture::new();
    fixture.orders.bullets.targets = vec![circle(TargetKind::Ship { graze: 0.0 }, 0.0, -5.0, 0.25)];
    let [left, right] = meteor(3, 3.0).split(Plane::through(Vec3::ZERO, Vec3::X)).map(Option::unwrap);
    let halves = [left, right].map(|half| Model::new(vec![half]).mesh);
    // Side by side, the halves' cut faces cancel and leave no crack.
    for (gap, blocked) in [(0.0, 20), (0.6, 0)] {
        let parted = |mesh: &Arc<Mesh>| {
            let side = (mesh.min.x + mesh.max.x).signum();
            Cover { mesh: Arc::clone(mesh), pose: Affine3A::from_translation(Vec3::X * side * gap / 2.0) }
        };
        fixture.orders.cover = halves.iter().map(parted).collect();
        fixture.fire(stream());
        let report = fixture.run(60);
        assert_eq!(
            (report.blocked, report.hits.iter().map(|hit| hit.bullets).sum()),
            (blocked, 20 - blocked)
        );
    }
}

#[test]
fn a_rock_takes_only_what_its_outline_stops() {
    let mut fixture = Fixture::new();
    fixture.orders.cover = vec![wall(0.0, 1.0), wall(10.0, 1.0)];
    fixture.orders.bullets.targets = vec![circle(TargetKind::Rock, 0.0, 0.0, 3.0)];
    [0.0, 2.0, 10.0].into_iter().for_each(|x| fixture.fire(shot(x, -5.0, 0.0, 60.0)));
    assert_eq!(fixture.run(10), PoolReport { hits: vec![hit(0, 1, 3)], live: 1, blocked: 2, grazes: 0 });
}

#[test]
fn a_bullet_leaves_a_wall_at_the_angle_it_came() {
    let mut fixture = Fixture::new();
    // A wall along the line y = x turns a bullet flying up to the right.
    let turn = Quat::from_rotation_y(45_f32.to_radians());
    let diagonal =
        cube(Affine3A::from_scale_rotation_translation(Vec3::new(9.0, 1.0, 0.5), turn, Vec3::ZERO));
    for (cover, heading, [x, y]) in [(wall(0.0, 9.0), 30.0, [0.5, -0.866]), (diagonal, 0.0, [1.0, 0.0])] {
        fixture.orders.cover = vec![cover];
        fixture.orders.bullets.clear = true;
        fixture.run(1);
        fixture.fire(Volley { style: BOUNCY, ..shot(0.0, -5.0, heading, 60.0) });
        fixture.run(8);
        let before = fixture.positions()[0];
        fixture.run(1);
        assert_near(fixture.positions()[0] - before, x, y, 0.01);
    }
}

#[test]
fn a_bullet_stops_once_its_bounces_are_spent() {
    let mut fixture = Fixture::new();
    fixture.orders.cover = [-4.0, 4.0].map(|x| block(Vec3::X * x, Vec3::ONE)).to_vec();
    fixture.fire(Volley { style: BOUNCY, ..shot(0.0, 0.0, 90.0, 30.0) });
    // 3 units to the first wall and nearly 6 to each after that, at half a unit a tick.
    assert_eq!(fixture.run(25), PoolReport { live: 1, ..PoolReport::default() });
    assert_eq!(fixture.run(6), PoolReport { blocked: 1, ..PoolReport::default() });
}

#[test]
fn a_gun_on_a_peak_can_fire_but_one_buried_in_a_mountain_cannot() {
    let mut fixture = Fixture::new();
    fixture.orders.cover = vec![block(Vec3::X * -10.0, Vec3::ONE), block(Vec3::X * 10.0, Vec3::splat(4.0))];
    fixture.fire(Volley { count: 2, origin_step: Vec2::X * 20.0, ..shot(-10.0, 0.0, 0.0, 12.0) });
    assert_eq!(fixture.run(30).blocked, 1);
    assert_near(fixture.positions()[0], -10.0, 6.0, 0.001);
}

#[test]
fn a_gun_on_a_peak_can_be_hit_but_one_buried_or_behind_a_wall_cannot() {
    let mut fixture = Fixture::new();
    let [peak, mountain] = [(-10.0, 1.5), (10.0, 4.0)].map(|(x, half)| block(Vec3::X * x, Vec3::splat(half)));
    fixture.orders.cover = vec![peak, mountain, wall(0.0, 2.0)];
    let guns = [(-10.0, 0.0), (0.0, 1.0), (10.0, 0.0)].map(|(x, y)| circle(TargetKind::Body, x, y, 0.5));
    fixture.orders.bullets.targets = guns.to_vec();
    fixture.fire(Volley { count: 3, origin_step: Vec2::X * 10.0, ..shot(-10.0, -8.0, 0.0, 12.0) });
    assert_eq!(fixture.run(45), PoolReport { hits: vec![hit(0, 1, 3)], blocked: 2, ..PoolReport::default() });
}

use super::*;
use crate::orders::{Burst, ParticleKind, Spray};

fn burst(count: u32, speed: f32, life: f32) -> Burst {
    let spray = Spray { kind: ParticleKind::Spark, count, radius: 0.0, speed, size: 0.2, life };
    Burst { at: Vec3::ZERO, velocity: Vec3::ZERO, spray, colour: Colour::WHITE }
}

#[test]
fn a_drop_on_a_slope_reflects_about_its_normal() {
    let mut fixture = Fixture::new();
    fixture.orders.cover = vec![ramp(Vec2::new(0.5, 0.0), -2.0)];
    fixture.orders.bursts = vec![Burst { velocity: Vec3::Y * -25.0, ..burst(1, 0.0, 5.0) }];
    fixture.run(4);
    let falling = fixture.probe_particles()[0].velocity;
    assert!(falling.x == 0.0 && falling.y < -20.0);
    fixture.run(1);

    // It lands after one more tick of drag and gravity; half its speed into the slope comes back, and 0.8 of
    // its speed along the slope is kept.
    let landing = Vec3::Y * (falling.y * 0.985 - 0.4);
    let (normal, along) = (Vec3::new(-1.0, 2.0, 0.0).normalize(), Vec3::new(2.0, 1.0, 0.0).normalize());
    let expected = -0.5 * landing.dot(normal) * normal + 0.8 * landing.dot(along) * along;
    let bounced = fixture.probe_particles()[0].velocity;
    assert!(bounced.abs_diff_eq(expected, 0.1), "{bounced} is not {expected}");
}

#[test]
fn particles_that_land_ride_the_ground() {
    let mut fixture = Fixture::new();
    (fixture.orders.cover, fixture.orders.scroll_speed) = (vec![ramp(Vec2::ZERO, -0.5)], 4.0);
    fixture.orders.bursts = vec![burst(1, 0.0, 9.0)];
    fixture.run(90);
    let [seen] = fixture.probe_particles()[..] else { panic!("there is one") };
    assert!((seen.position.y + 0.5).abs() < 0.02 && (seen.velocity.z - 4.0).abs() < 0.3, "{seen:?}");
}

#[test]
fn particles_fade_and_go_and_their_window_closes_after_them() {
    let mut fixture = Fixture::new();
    fixture.orders.bursts = vec![burst(500, 5.0, 0.5)];
    let mut after = |ticks| {
        fixture.run(ticks);
        let fades: Vec<_> = fixture.probe_particles().iter().map(|seen| seen.detail).collect();
        assert_eq!(fades.len() as u32, fixture.pools.particles.counters.live);
        (fades, fixture.pools.particles.view().slots)
    };
    assert_eq!(after(5), (vec![1.0; 500], 500));
    let (fades, _) = after(20);
    assert!((50..250).contains(&fades.len()) && fades.iter().all(|&fade| fade < 0.5), "{fades:?}");
    assert_eq!(after(6), (vec![], 0));
}

#[test]
fn a_full_pool_of_particles_overwrites_its_oldest() {
    let mut fixture = Fixture::new();
    for colour in [Vec3::X, Vec3::Y] {
        fixture.orders.bursts = vec![Burst { colour: Colour(colour), ..burst(3000, 5.0, 1.0) }];
        fixture.run(1);
    }
    let red = fixture.probe_particles().iter().filter(|seen| seen.colour == Vec3::X).count();
    let counters = fixture.pools.particles.counters;
    assert_eq!((red, counters.live, counters.overwritten), (1096, 4096, 1904));
}

#[test]
fn blocked_absorbed_and_cancelled_bullets_throw_sparks_where_they_stop() {
    let mut fixture = Fixture::new();
    fixture.orders.cover = vec![block(Vec3::new(-10.0, 0.0, -6.0), Vec3::ONE)];
    fixture.orders.bullets.targets = vec![circle(TargetKind::Shield, 0.0, 6.0, 0.75)];
    fixture.fire(Volley { count: 3, origin_step: Vec2::X * 10.0, ..shot(-10.0, 2.0, 0.0, 210.0) });
    fixture.run(1);
    fixture.orders.bullets.clear = true;
    assert_eq!(fixture.run(1).live, 0);
    let sparks = fixture.probe_particles();
    assert_eq!((sparks.len(), fixture.pools.particles.counters.live), (9, 9));
    for (spark, (x, y)) in
        sparks.iter().zip([(-10.0, 5.0), (0.0, 5.0), (10.0, 5.5)].iter().flat_map(|at| [*at; 3]))
    {
        assert_near(crate::field::to_plane(spark.position), x, y, 0.45);
        assert!(spark.colour.abs_diff_eq(STYLES[0].colour.0, 0.002));
    }
}

#[test]
fn a_storm_throws_the_same_sparks_twice_and_creates_nothing_once_under_way() {
    let gpu = Gpu::must_open(None);
    let storm = || {
        let mut fixture = Fixture::on(&gpu);
        fixture.orders.cover = vec![ramp(Vec2::new(0.5, 0.0), -2.0)];
        let created = gpu.resources_created();
        for _ in 0..8 {
            fixture.fire(Volley { count: 500, heading_step: 0.72, ..shot(0.0, 0.0, 0.0, 120.0) });
            fixture.run(1);
        }
        assert_eq!(gpu.resources_created(), created);
        fixture.probe_particles()
    };
    let first = storm();
    assert!(first.len() > 1000 && first == storm());
}

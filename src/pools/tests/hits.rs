use super::*;
use crate::pools::queries::QueryFault::{Stale, Withheld};

fn on_both_backends(test: impl Fn(Fixture)) {
    test(Fixture::new());
    test(Fixture::on(&Gpu::gl_for_tests()));
}

#[test]
fn a_fast_bullet_cannot_tunnel() {
    on_both_backends(|mut fixture| {
        // Six units a tick, from starts spread over a whole stride, at a target a tenth of a unit wide.
        fixture.orders.bullets.targets = vec![circle(TargetKind::Body, 0.0, 10.0, 0.05)];
        fixture.fire(Volley { count: 60, origin_step: Vec2::new(0.0, 0.1), ..shot(0.0, -20.0, 0.0, 360.0) });
        let report = fixture.run(8);
        assert_eq!((report.hits.iter().map(|hit| hit.bullets).sum::<u32>(), report.live), (60, 0));
    });
}

#[test]
fn a_fast_target_cannot_tunnel_either() {
    let mut fixture = Fixture::new();
    fixture.fire(shot(0.0, 0.0, 0.0, 0.0));
    fixture.orders.bullets.targets =
        vec![Target { moved: Vec2::X, ..circle(TargetKind::Body, 1.5, 0.0, 0.1) }];
    assert_eq!(fixture.run(2).hits, []);
    fixture.orders.bullets.targets[0].moved = Vec2::X * 3.0;
    assert_eq!(fixture.run(1).hits, [hit(0, 1, 3)]);
}

#[test]
fn a_near_miss_is_a_miss_though_it_is_drawn_under_the_query() {
    on_both_backends(|mut fixture| {
        fixture.orders.bullets.targets = vec![circle(TargetKind::Ship { graze: 1.0 }, 0.0, 0.0, 0.25)];
        // The radii add up to 0.5. Each graze puts its whole sweep past the ship in the query's list.
        for (x, hits, grazes) in [(1.51, 0, 0), (1.49, 0, 1), (0.51, 0, 1), (-0.51, 0, 1), (0.49, 1, 0)] {
            fixture.fire(shot(x, -3.0, 0.0, 360.0));
            let report = fixture.run(2);
            assert_eq!((report.hits.len(), report.grazes), (hits, grazes), "passing at {x}");
        }
    });
}

#[test]
fn a_slow_bullet_grazes_once_and_a_heavy_one_never() {
    let mut fixture = Fixture::new();
    fixture.orders.bullets.targets = vec![circle(TargetKind::Ship { graze: 1.0 }, 0.0, 0.0, 0.25)];
    fixture.fire(shot(1.0, -3.0, 0.0, 12.0));
    fixture.fire(Volley { style: HEAVY, ..shot(-1.0, -3.0, 0.0, 12.0) });
    assert_eq!(fixture.run(30), PoolReport { grazes: 1, live: 2, ..PoolReport::default() });
}

#[test]
fn with_the_query_results_withheld_nothing_is_hit() {
    on_both_backends(|mut fixture| {
        fixture.orders.bullets.targets = vec![circle(TargetKind::Body, 0.0, 0.0, 1.0)];
        for (fault, hits) in [(Some(Withheld), vec![]), (None, vec![hit(0, 5, 15)]), (Some(Withheld), vec![])]
        {
            fixture.pools.queries.fault = fault;
            fixture.fire(Volley { count: 5, ..shot(0.0, -3.0, 0.0, 60.0) });
            assert_eq!(fixture.run(4).hits, hits);
        }
    });
}

#[test]
fn a_stale_query_result_is_no_hit_and_hides_none() {
    on_both_backends(|mut fixture| {
        fixture.pools.queries.fault = Some(Stale);
        let ship = circle(TargetKind::Ship { graze: 1.0 }, 0.0, 0.0, 0.25);
        fixture.orders.bullets.targets = vec![ship, circle(TargetKind::Body, 10.0, 0.0, 1.0)];
        // The first bullet comes near nothing, so both queries are empty. The second grazes, and the third hits.
        for (x, hits) in [(-10.0, vec![]), (1.0, vec![]), (0.0, vec![hit(0, 1, 3)])] {
            fixture.fire(shot(x, -3.0, 0.0, 60.0));
            assert_eq!(fixture.run(6).hits, hits, "passing at {x}");
        }
    });
}

#[test]
fn a_rejected_shader_is_an_error_if_play_needs_it_and_a_notice_if_not() {
    let (gpu, tuning) = (Gpu::must_open(None), PoolTuning::of_bullets(8));
    for name in [
        "pools/advance",
        "pools/fire",
        "pools/resolve",
        "pools/query",
        "pools/samples",
        "pools/maps:count_face",
    ] {
        gpu.break_pipelines(&[name]);
        let message = Pools::open(&gpu, &tuning, &STYLES).err().expect(name).to_string();
        assert!(message.contains(name) && message.contains("--backend"), "{message}");
    }
    for (name, part) in [("pools/particles:fly", "Particles"), ("pools/maps:normal", "Bouncing particles")] {
        gpu.break_pipelines(&[name]);
        let mut fixture = Fixture::on(&gpu);
        fixture.orders.bullets.targets = vec![circle(TargetKind::Body, 0.0, 0.0, 1.0)];
        fixture.fire(shot(0.0, -3.0, 0.0, 60.0));
        assert_eq!(fixture.run(4).hits, [hit(0, 1, 3)]);
        assert!(matches!(&gpu.take_notices()[..], [notice] if notice.starts_with(part)), "{name}");
    }
}

#[test]
fn the_first_thing_met_wins_and_heavy_bullets_pass_shields() {
    let mut fixture = Fixture::new();
    let wall = Capsule { from: Vec2::new(-5.0, 2.0), to: Vec2::new(5.0, 2.0), radius: 0.2 };
    fixture.orders.bullets.targets = vec![
        circle(TargetKind::Body, 0.0, 5.0, 0.5),
        circle(TargetKind::Body, 0.0, 4.0, 0.5),
        Target { kind: TargetKind::Shield, capsules: vec![wall], moved: Vec2::ZERO },
    ];
    fixture.fire(shot(0.0, 0.0, 0.0, 360.0));
    fixture.fire(Volley { style: HEAVY, ..shot(0.0, 0.0, 0.0, 360.0) });
    assert_eq!(fixture.run(1).hits, [hit(1, 1, 10), hit(2, 1, 3)]);
}

#[test]
fn a_large_bullet_hits_with_its_rim() {
    let mut fixture = Fixture::new();
    fixture.orders.bullets.targets = vec![circle(TargetKind::Body, 0.0, 0.0, 0.5)];
    fixture.fire(Volley {
        style: LARGE,
        count: 2,
        origin_step: Vec2::X * 0.1,
        ..shot(2.95, -4.0, 0.0, 12.0)
    });
    assert_eq!(fixture.run(40).hits, [hit(0, 1, 3)]);
}

#[test]
fn each_pool_answers_for_its_own_targets() {
    on_both_backends(|Fixture { mut pools, mut orders }| {
        let row =
            |count: u16| (0..count).map(|x| circle(TargetKind::Body, f32::from(x) / 5.0 - 25.0, 0.0, 0.0));
        // The first is out of reach, and so has no query.
        orders.bullets.targets =
            [circle(TargetKind::Body, 500.0, 0.0, 1.0)].into_iter().chain(row(3)).collect();
        orders.bullets.volleys = vec![shot(-24.6, -0.5, 0.0, 60.0)];
        orders.shots.targets = row(256).collect();
        orders.shots.volleys = vec![shot(26.0, -0.5, 0.0, 60.0), shot(-25.0, -0.5, 0.0, 60.0)];
        pools.submit(&orders);
        let report = pools.receive().unwrap().report;
        assert_eq!(report.bullets.hits, [hit(3, 1, 3)]);
        assert_eq!(report.shots.hits, [hit(0, 1, 3), hit(255, 1, 3)]);
    });
}

#[test]
fn samples_show_the_most_dangerous_bullet_of_each_nearby_cell() {
    let Fixture { mut pools, mut orders } = Fixture::new();
    let heavy = Volley { style: HEAVY, ..shot(5.0, -6.0, 270.0, 6.0) };
    orders.bullets.volleys =
        vec![shot(4.9, -6.0, 0.0, 0.0), heavy, shot(3.0, 1.0, 180.0, 120.0), shot(-20.0, 0.0, 0.0, 1.0)];
    orders.sample_around = Some(Vec2::new(2.0, -3.0));
    pools.submit(&orders);
    let [heavy, fast] = pools.receive().unwrap().samples[..] else { panic!("two are in view") };
    assert_eq!((heavy.weight, fast.weight, fast.radius), (Weight::Heavy, Weight::Light, 0.25));
    assert_near(heavy.position, 4.9, -6.0, 0.04);
    assert_near(heavy.velocity, -6.0, 0.0, 0.06);
    assert_near(fast.position, 3.0, -1.0, 0.04);
    assert_near(fast.velocity, 0.0, -120.0, 2.0);
}

#[test]
fn a_lost_device_is_an_error() {
    let gpu = Gpu::must_open(None);
    let Fixture { mut pools, mut orders } = Fixture::on(&gpu);
    orders.bullets.volleys = vec![shot(0.0, 0.0, 0.0, 1.0)];
    pools.submit(&orders);
    gpu.device.destroy();
    for _ in 0..4 {
        assert!(pools.receive().is_err());
        pools.submit(&orders);
    }
}

use super::*;

fn grid(half: Vec2, step: f32) -> impl Iterator<Item = Vec2> {
    let count = (half / step).as_ivec2();
    (-count.y..=count.y)
        .flat_map(move |y| (-count.x..=count.x).map(move |x| Vec2::new(x as f32, y as f32) * step))
}

#[test]
fn queries_in_the_plane_agree_with_the_grounds_height() {
    let world = World::scrolled_by(
        333.0,
        5,
        &TUNING,
        &TerrainDef { density: 0.9, ..terrain(Landform::Mountains) },
        Wreckage::None,
    );
    let is_inside = |point| world.ground_height(point).unwrap() > 0.0;
    let mut inside = 0;
    for point in grid(ARENA, 1.37) {
        assert_eq!(world.overlaps(point, 0.0) == Some(Obstacle::Terrain), is_inside(point), "{point}");
        inside += u32::from(is_inside(point));
        let clearance = world.clearance(point, 0);
        assert!(clearance.abs() < 0.6 || (clearance < 0.0) == is_inside(point), "{point}");
        if (0.6..5.0).contains(&clearance) {
            assert!(world.overlaps(point, clearance - 0.6).is_none(), "{point}");
            assert!(world.overlaps(point, clearance + 0.6).is_some(), "{point}");
        }
    }
    assert!(inside > 50, "{inside}");
}

#[test]
fn a_ray_stops_where_the_ground_meets_the_plane() {
    let world = world(Landform::Canyon);
    for heading in [-120.0, -90.0, -60.0, 60.0, 90.0, 120.0] {
        let direction = crate::field::direction(heading);
        let RayHit { distance, obstacle } = world.raycast(Vec2::ZERO, direction, 40.0).unwrap();
        assert_eq!(obstacle, Obstacle::Terrain);
        assert!(world.ground_height(direction * distance).unwrap().abs() < 1e-2);
        assert!(
            (0..20).all(|step| world.ground_height(direction * distance * step as f32 / 20.0).unwrap() < 0.0)
        );
        assert_eq!(world.raycast(Vec2::ZERO, direction, distance - 0.1), None);
        assert!(world.overlaps(direction * (distance - 0.2), 0.3).is_some());
    }
}

#[test]
fn clearance_foresees_the_scroll() {
    let mut world = world(Landform::Ridges);
    world.step(12.0);
    let foreseen: Vec<_> = grid(ARENA, 2.0).map(|point| world.clearance(point, 90)).collect();
    assert!(foreseen.iter().any(|&clearance| clearance < 0.0));
    run(&mut world, 90, 12.0);
    assert!(
        grid(ARENA, 2.0).zip(foreseen).all(|(point, then)| (world.clearance(point, 0) - then).abs() < 1e-2)
    );
}

#[test]
fn ground_streams_within_a_budget_and_a_late_start_finds_the_same_ground() {
    let mut world = world(Landform::Mountains);
    let first = Arc::downgrade(&world.cover()[0].mesh);
    for _ in 0..300 {
        world.step(MAX_SCROLL_SPEED);
        assert!(world.counters().chunks <= 11 && world.physics.body_count() <= 9);
        assert!((3..=4).contains(&world.cover().len()));
        assert!(solids(&world).iter().map(|solid| solid.mesh.triangles.len()).sum::<usize>() < 10_000);
        assert!(
            [(-90.0, 130.0), (90.0, -35.0)]
                .into_iter()
                .all(|corner| world.ground_height(corner.into()).is_some())
        );
    }
    assert!(first.upgrade().is_none(), "chunks left behind are freed");
    let late = World::scrolled_by(world.scroll(), 1, &TUNING, &terrain(Landform::Mountains), Wreckage::None);
    for point in grid(ARENA, 7.1) {
        assert!((world.ground_height(point).unwrap() - late.ground_height(point).unwrap()).abs() < 1e-2);
    }
}

#[test]
fn a_new_section_arrives_without_a_pop_and_spares_the_arena() {
    let mut world = world(Landform::Plains);
    let heights = |world: &World| -> Vec<_> {
        (0..50).map(|step| world.ground_height(Vec2::new(18.0, step as f32 * 2.5)).unwrap()).collect()
    };
    let before = heights(&world);
    world.set_terrain(&terrain(Landform::Canyon));
    let mut last = before.clone();
    for _ in 0..250 {
        world.step(0.0);
        let now = heights(&world);
        assert!(now.iter().zip(&last).all(|(now, last)| (now - last).abs() < 0.8));
        last = now;
    }
    assert_eq!(before[..14], last[..14]);
    assert!(last[44..].iter().any(|&height| height > 2.0));
    assert!(world.counters().chunks <= 11, "the old chunks are gone");
}

#[test]
fn even_at_full_speed_what_is_drawn_in_the_arena_is_what_hits() {
    let mut world = world(Landform::Mountains);
    for tick in 0..150 {
        if tick % 9 == 0 {
            world.set_terrain(&terrain([Landform::Canyon, Landform::Islands][tick % 2]));
        }
        world.step(MAX_SCROLL_SPEED);
        for point in (-9..=9).map(|step| Vec2::new(step as f32 * 2.1, crate::field::FIELD.y)) {
            let height = world.ground_height(point).unwrap();
            assert!(
                height.abs() < 0.05 || world.overlaps(point, 0.0).is_some() == (height > 0.0),
                "{tick}: {point}"
            );
        }
    }
}

#[test]
fn the_camera_settles_on_its_goal_without_overshoot() {
    let (world, goal) = (world(Landform::Open), Vec3::new(10.0, 40.0, 0.0));
    let mut camera = SpringCamera::new(goal.with_x(0.0));
    for tick in 1..=120 {
        let phase = TUNING.camera_stiffness * tick as f32 / 60.0;
        let expected = 10.0 * (1.0 - (1.0 + phase) * (-phase).exp());
        assert!(camera.follow(goal, &world).distance(goal.with_x(expected)) < 1e-3);
    }
}

#[test]
fn the_camera_is_never_inside_the_ground_over_a_whole_stage() {
    let mut world = world(Landform::Mountains);
    let mut camera = SpringCamera::new(Vec3::Y * 40.0);
    let mut buried_goals = 0;
    let sections = [Landform::Canyon, Landform::Ridges, Landform::Folds, Landform::Mountains];
    // As far as three and a half minutes go at 8 units a second.
    for tick in 0..2520 {
        if tick % 600 == 300 {
            world.set_terrain(&TerrainDef { height: 16.0, crystals: 0.3, ..terrain(sections[tick / 600]) });
        }
        world.step(40.0);
        let wanted = to_world(crate::field::direction(tick as f32 * 0.7) * 35.0) - Vec3::Y;
        buried_goals += u32::from(world.ground_height(to_plane(wanted)).unwrap() > wanted.y);
        let eye = camera.follow(wanted, &world);
        for side in [Vec2::ZERO, Vec2::X, Vec2::NEG_X, Vec2::Y, Vec2::NEG_Y] {
            // A ball of radius 2 hangs 1.73 below its centre at 1 to the side.
            assert!(eye.y - 1.6 > world.ground_height(to_plane(eye) + side).unwrap(), "{tick}: {eye}");
        }
    }
    assert!(buried_goals > 500, "{buried_goals}");
}

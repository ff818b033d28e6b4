use super::*;

#[test]
fn a_cut_lands_on_its_tick_and_opens_a_gap() {
    let mut world = world(Landform::Open);
    let id = add_cube(&mut world, Vec2::new(0.0, 10.0), Vec2::NEG_Y);
    let hit = world.raycast(Vec2::X, Vec2::Y, 50.0).unwrap();
    assert!((hit.distance - 8.0).abs() < 1e-3 && hit.obstacle == Obstacle::Rock(id), "{hit:?}");

    assert!(world.cut(id, Vec2::X, Vec2::Y));
    assert!(!world.cut(id, Vec2::ZERO, Vec2::Y), "it is being cut already");
    assert!(run(&mut world, CUT_TICKS - 1, 0.0).is_empty() && world.rock(id).is_some());
    assert!(matches!(run(&mut world, 1, 0.0)[..], [WorldEvent::Cut { .. }]));

    // Three quarters and one quarter, parting at 3.5 with no change in momentum.
    let pieces: Vec<_> = world.rocks().collect();
    assert_eq!(pieces.len(), 2);
    for (piece, (x, drift)) in pieces.iter().zip([(1.5, 2.625), (-0.5, -0.875)]) {
        assert!(piece.position.distance(Vec2::new(x, 9.95)) < 1e-3, "{}", piece.position);
        assert!(piece.velocity.distance(Vec2::new(drift, -1.0)) < 1e-3, "{}", piece.velocity);
    }
    for solid in solids(&world) {
        assert!(
            solid.heat == 1.0 && solid.mesh.triangles.iter().any(|triangle| triangle.paint == Paint::Cut)
        );
    }
    run(&mut world, 100, 0.0);
    assert_eq!(world.raycast(Vec2::X, Vec2::Y, 50.0), None);
    assert!(world.raycast(Vec2::X * -2.0, Vec2::Y, 50.0).is_some(), "the pieces still block");
    assert!(world.cover().len() == 2 && solids(&world).iter().all(|solid| solid.heat == 0.0));
}

#[test]
fn a_cut_that_misses_does_nothing() {
    let mut world = world(Landform::Open);
    let id = add_cube(&mut world, Vec2::ZERO, Vec2::ZERO);
    assert!(!world.cut(id, Vec2::X * 2.5, Vec2::Y) && !world.cut(id, Vec2::ZERO, Vec2::ZERO));
    assert!(run(&mut world, 10, 0.0).is_empty() && world.rock(id).is_some());
}

#[test]
fn pieces_of_a_spinning_rock_fly_off_at_a_tangent() {
    let mut world = World::new(
        1,
        &WorldTuning { parting_speed: 0.0, ..TUNING },
        &terrain(Landform::Open),
        Wreckage::Apart,
    );
    let (shape, radius) = (RockShape::Model(&cube()), 2.0 * 3.0_f32.sqrt());
    let id =
        world.add_rock(&NewRock { shape, radius, spin: Vec3::Y * 90.0, ..meteor(0, Vec2::ZERO, Vec2::ZERO) });
    world.cut(id, Vec2::ZERO, Vec2::Y);
    run(&mut world, CUT_TICKS, 0.0);
    assert_eq!(world.rocks().count(), 2);
    for piece in world.rocks() {
        assert!(piece.velocity.distance(piece.position.perp() * std::f32::consts::FRAC_PI_2) < 1e-2);
    }
}

#[test]
fn pieces_stay_in_the_plane_and_can_be_cut_until_they_crumble() {
    let mut world = World::new(
        1,
        &WorldTuning { parting_speed: 1.0, ..TUNING },
        &terrain(Landform::Open),
        Wreckage::Apart,
    );
    world.add_rock(&meteor(3, Vec2::ZERO, Vec2::ZERO));
    let mut rounds = 0;
    while world.rocks().count() > 0 {
        for rock in world.rocks().collect::<Vec<_>>() {
            assert!(world.cut(rock.id, rock.position, crate::field::direction(rounds as f32 * 70.0)));
        }
        run(&mut world, 60, 0.0);
        assert!(world.cover().iter().all(|cover| cover.pose.translation.y.abs() < 0.05));
        rounds += 1;
    }
    // The meteor is some 30 times the least volume.
    assert!((4..=7).contains(&rounds), "{rounds}");
}

#[test]
fn rocks_bounce_off_each_other() {
    let mut world = world(Landform::Open);
    add_cube(&mut world, Vec2::X * -5.0, Vec2::X * 4.0);
    add_cube(&mut world, Vec2::X * 5.0, Vec2::X * -4.0);
    run(&mut world, 90, 0.0);
    for rock in world.rocks() {
        assert!(
            (rock.velocity.x - rock.position.x.signum() * 4.0 * TUNING.bounce).abs() < 0.3,
            "{}",
            rock.velocity
        );
    }
}

#[test]
fn a_rock_bounces_off_a_canyon_wall_and_one_inside_it_crumbles() {
    let mut world = world(Landform::Canyon);
    let id = world.add_rock(&meteor(1, Vec2::ZERO, Vec2::X * 10.0));
    world.add_rock(&meteor(2, Vec2::X * -26.0, Vec2::ZERO));
    assert!(matches!(run(&mut world, 120, 0.0)[..], [WorldEvent::Crumbled { at, .. }] if at.x < -20.0));
    assert!(world.rock(id).unwrap().velocity.x < 2.0);
    assert!(solids(&world)[0].pose.translation.y.abs() < 0.02, "the slope must not lift it");
}

#[test]
fn the_ship_touches_a_rocks_true_outline() {
    let mut world = world(Landform::Open);
    let id = add_cube(&mut world, Vec2::ZERO, Vec2::ZERO);
    assert_eq!(world.overlaps(Vec2::ZERO, 0.3), Some(Obstacle::Rock(id)));
    assert_eq!(world.overlaps(Vec2::X * 2.25, 0.3), Some(Obstacle::Rock(id)));
    assert_eq!(world.overlaps(Vec2::X * 2.35, 0.3), None);
}

#[test]
fn rocks_are_dropped_only_once_they_have_left() {
    let mut world = world(Landform::Open);
    let id = world.add_rock(&meteor(1, Vec2::Y * 90.0, Vec2::Y * -30.0));
    run(&mut world, 240, 0.0);
    assert!(world.rock(id).is_some());
    run(&mut world, 60, 0.0);
    assert_eq!((world.counters().rocks, world.physics.body_count()), (0, 0));
}

#[test]
fn past_the_limits_the_smallest_rocks_and_the_oldest_wreckage_go() {
    let tuning = WorldTuning { max_rocks: 2, max_debris: 5, ..TUNING };
    let mut world = World::new(1, &tuning, &terrain(Landform::Open), Wreckage::Apart);
    let add =
        |radius: f32| world.add_rock(&NewRock { radius, ..meteor(1, Vec2::X * radius * 8.0, Vec2::ZERO) });
    let [large, _, middling] = [3.0, 0.5, 2.0].map(add);
    world.step(0.0);
    assert_eq!(world.rocks().map(|rock| rock.id).collect::<Vec<_>>(), [large, middling]);
    world.wreck(&wreck(&cube(), 5));
    run(&mut world, CUT_TICKS, 0.0);
    assert_eq!(world.counters(), Counters { rocks: 2, debris: 5, overflowed: 2, ..world.counters() });
    assert!(figures(&world).iter().all(|piece| piece.pose.translation.x < 2.0));
}

#[test]
fn a_wreck_parts_along_its_cut() {
    let mut world = world(Landform::Open);
    let pose = Affine3A::from_scale_rotation_translation(
        Vec3::splat(2.0),
        glam::Quat::from_rotation_y(std::f32::consts::FRAC_PI_2),
        Vec3::X * 5.0,
    );
    world.wreck(&Wreck { pose, cut: Some((Vec2::X * 6.0, Vec2::Y)), ..wreck(&cube(), 2) });
    assert_eq!(figures(&world).len(), 1, "it is drawn whole meanwhile");
    run(&mut world, CUT_TICKS, 0.0);
    let mut centres: Vec<_> =
        figures(&world).iter().map(|piece| (piece.pose.translation.x * 100.0).round()).collect();
    centres.sort_by(f32::total_cmp);
    assert_eq!(centres, [450.0, 650.0]);
}

#[test]
fn wreckage_is_harmless_splashes_bounces_and_shrinks_away() {
    let mut world = world(Landform::Plains);
    let bodies = world.physics.body_count();
    world.set_water(Some(-3.0));
    let id = world.add_rock(&meteor(4, Vec2::ZERO, Vec2::ZERO));
    world.shatter(id);
    assert_eq!(world.overlaps(Vec2::ZERO, 1.0), None);
    let splashes =
        run(&mut world, 90, 0.0).iter().filter(|event| matches!(event, WorldEvent::Splash { .. })).count();
    assert_eq!((splashes, figures(&world).len(), world.debris.body_count()), (5, 5, 5));
    assert_eq!(world.physics.body_count(), bodies, "the rocks' physics never holds wreckage");
    // In free fall they would be 27 down by now.
    for piece in figures(&world) {
        let centre = Vec3::from(piece.pose.translation);
        assert!(centre.y > world.ground_height(to_plane(centre)).unwrap() && centre.y < -3.0, "{centre}");
    }
    run(&mut world, 130, 0.0);
    assert_eq!((figures(&world).len(), world.debris.body_count()), (0, 0));
}

#[test]
fn a_run_repeats_exactly_however_late_the_worker_is() {
    let play = |seed: u64, is_slow: bool| {
        let mut world = World::new(seed, &TUNING, &terrain(Landform::Mountains), Wreckage::Apart);
        let mut cuts = 0;
        for tick in 0..400 {
            if tick % 20 == 0 {
                world.add_rock(&meteor(
                    tick,
                    Vec2::new((tick % 7) as f32 * 3.0 - 9.0, 26.0),
                    Vec2::Y * -14.0,
                ));
                world.cutter.run(move || {
                    std::thread::sleep(std::time::Duration::from_millis(if is_slow { 10 } else { 0 }))
                });
                for rock in world.rocks().take(3).collect::<Vec<_>>() {
                    cuts += u32::from(world.cut(rock.id, rock.position, Vec2::new(0.3, 1.0)));
                }
            }
            if tick == 100 {
                world.set_terrain(&terrain(Landform::Canyon));
            }
            world.step(9.0);
        }
        assert!(cuts > 30);
        hash(&world)
    };
    assert_eq!(play(1, false), play(1, true));
    assert_ne!(play(1, false), play(2, false));
}

use super::*;
use crate::orders::{Change, ChangeKind};

#[test]
fn shapes_put_their_bullets_where_the_manual_says() {
    assert_eq!(fired("Fire()").headings(), [90.0]);
    assert_eq!(fired("Ring(count: 4, heading: 10)").headings(), [10.0, 100.0, 190.0, 280.0]);
    assert_eq!(fired("Fan(count: 3, spread: 40)").headings(), [110.0, 90.0, 70.0]);
    assert_eq!(fired("Fan(count: 1.9, spread: 40)").headings(), [90.0]);
    assert_eq!(fired("Line(count: 3, speed: 4, up_to: 9)").speeds(), [4.0, 6.5, 9.0]);
    assert_eq!(fired("Wall(count: 3, width: 8, heading: 180, offset: (1, 0))").xs(), [-3.0, 1.0, 5.0]);
    assert_eq!(fired("Ring(count: 0)").volleys, []);
}

#[test]
fn a_shape_is_one_volley_whatever_its_count() {
    let rig = fired("Ring(count: 60000, radius: 2, gap: 100, then: [Turn(by: 5)])");
    let [(0, Volley { count: 59_900, radius: 2.0, .. })] = rig.volleys[..] else {
        panic!("{:?}", rig.volleys)
    };
}

#[test]
fn gaps_open_round_the_heading_or_where_they_are_put() {
    assert_eq!(fired("Ring(count: 6, gap: 2, heading: 0)").headings(), [90.0, 150.0, 210.0, 270.0]);
    assert_eq!(fired("Fan(count: 5, spread: 40, gap: 1)").headings(), [110.0, 100.0, 80.0, 70.0]);
    assert_eq!(fired("Wall(count: 5, width: 4, heading: 180, gap: 2, gap_at: 0)").xs(), [0.0, 1.0, 2.0]);
    assert_eq!(fired("Ring(count: 3, gap: 7)").volleys, []);
}

#[test]
fn headings_and_speeds_count_from_what_they_name() {
    let rig = fired(
        "Fire(heading: Sequence(7), speed: Sequence(1)), Fire(heading: Sequence(7), speed: Sequence(1)),
         Fire(heading: Aim(-10), speed: Relative(3)), Fire(heading: Relative(20), speed: Absolute(4)),
         StartFrom(heading: 5, speed: 1), Fire(heading: Sequence(1), speed: Sequence(1)),
         Fire(at: (10, 5))",
    );
    assert_eq!(rig.headings(), [90.0, 97.0, 80.0, 200.0, 6.0, 180.0]);
    assert_eq!(rig.speeds(), [10.0, 11.0, 3.0, 4.0, 2.0, 10.0]);
}

#[test]
fn inner_shapes_inherit_from_each_outer_bullet() {
    let rig = fired(
        r#"Ring(count: 2, radius: 3, speed: 5, bullet: "big", life: 2,
            of: Fan(count: 2, spread: 10, speed: Relative("k")))"#,
    );
    assert_eq!(rig.headings(), [95.0, 85.0, 275.0, 265.0]);
    assert_eq!(rig.speeds(), [5.0, 5.0, 6.0, 6.0]);
    assert_eq!(rig.xs(), [3.0, 3.0, -3.0, -3.0]);
    assert!(rig.volleys.iter().all(|(_, volley)| (volley.style, volley.life) == (StyleId(2), 120)));
}

#[test]
fn a_spiral_turns_until_its_time_is_up() {
    let rig = fired("Spiral(arms: 2, turn: 15, every: 0.5, lasting: 1.25), Fire(heading: 0)");
    assert_eq!(rig.headings(), [90.0, 270.0, 105.0, 285.0, 120.0, 300.0, 0.0]);
    assert_eq!(rig.times(), [0, 30, 60, 75]);
}

#[test]
fn mirroring_swaps_left_and_right_but_still_aims() {
    let steps = "Fire(heading: 100, offset: (2, 0)), Fire(heading: Sequence(5)), Fire(heading: Aim(10))";
    assert_eq!(fired(&format!("Flip([{steps}]), Fire(heading: 1)")).headings(), [260.0, 255.0, 80.0, 1.0]);
    assert_eq!(fired(&format!("Mirror([{steps}])")).xs(), [2.0, 0.0, 0.0, -2.0, 0.0, 0.0]);
    let mut mirrored =
        Rig::with(r#""main": [Fire(heading: "aim + 10"), Fire(heading: 30)]"#, Side::Mirrored, 1);
    assert_eq!(mirrored.run(2).unwrap().headings(), [80.0, 330.0]);
    let weave = fired("StartFrom(heading: 0), Repeat(2, [Mirror([Fire(heading: Sequence(10))])])");
    assert_eq!(weave.headings(), [10.0, 350.0, 20.0, 340.0]);
}

#[test]
fn a_style_lasts_to_the_end_of_its_pattern() {
    let mut rig = Rig::new(r#""main": [Run("a"), Fire()], "a": [Style("dart"), Run("b")], "b": [Fire()]"#);
    assert_eq!(rig.run(2).unwrap().each(|volley, _| volley.style.0.into()), [3.0, 1.0]);
}

#[test]
fn timed_scripts_cost_the_cpu_nothing() {
    let mut rig = Rig::of_steps(
        r#"Ring(count: 9, then: [
            Speed(by: -4, over: 0.5), Repeat(2, [Wait(0.1), Turn(by: "10 + i")]),
            Turn(to: Aim(3), over: 1), Wait(1), Home(rate: 30, over: 0.5), Drift(y: -6), Wait(1), Vanish])"#,
    );
    assert_eq!(rig.run(2).unwrap().interpreter.cpu_bullets().len(), 0);
    let [(_, volley)] = &rig.volleys[..] else { panic!("{:?}", rig.volleys) };
    let expected = [
        (1, 30, ChangeKind::SpeedBy(-4.0)),
        (7, 1, ChangeKind::TurnBy(10.0)),
        (13, 1, ChangeKind::TurnBy(11.0)),
        (13, 60, ChangeKind::Aim(3.0)),
        (73, 30, ChangeKind::Home(30.0)),
        (73, 1, ChangeKind::DriftTo(Vec2::new(0.0, -6.0))),
    ];
    assert_eq!(volley.motion.as_deref().unwrap(), expected.map(|(at, over, kind)| Change { at, over, kind }));
    assert_eq!(volley.life, 132);
}

#[test]
fn a_bullet_that_fires_is_run_by_the_cpu_until_its_script_ends() {
    let mut rig =
        Rig::of_steps(r#"Let("n", 3), Fire(speed: 6, then: [Wait(0.5), Ring(count: "n")]), Let("n", 9)"#);
    let bullet = rig.run(21).unwrap().interpreter.cpu_bullets().next().unwrap();
    assert!(bullet.position.abs_diff_eq(Vec2::new(2.0, 0.0), 1e-5));
    let proxy = bullet.proxy(StyleId(7));
    assert!(proxy.origin.abs_diff_eq(Vec2::new(1.9, 0.0), 1e-5) && (proxy.speed - 6.0).abs() < 1e-4);

    assert_eq!(rig.run(20).unwrap().interpreter.cpu_bullets().len(), 0);
    assert_eq!(rig.xs(), [3.0, 3.0, 3.0, 3.1]);
    assert_eq!(rig.volleys[1].1.life, 900 - 31);
}

#[test]
fn cpu_bullets_that_are_removed_or_run_out_of_life_never_fire() {
    let mut rig = Rig::of_steps(
        "Ring(count: 2, then: [Wait(0.5), Fire(), Vanish]), Fire(life: 0.5, then: [Wait(0.2), Parallel([]), Wait(0.3), Fire()])",
    );
    rig.run(5).unwrap().interpreter.retain_cpu_bullets(|bullet| bullet.position.x > 0.0);
    assert_eq!(rig.run(60).unwrap().xs(), [5.0]);
}

#[test]
fn a_laser_warns_then_turns_and_follows_its_emitter() {
    let mut rig = Rig::of_steps("Laser(heading: 180, offset: (1, 0), warning: 0.5, lasting: 1, turn: 60)");
    let seen =
        |rig: &Rig| rig.interpreter.lasers().iter().map(|it| (it.phase, it.heading, it.origin.x)).next();
    assert_eq!(seen(rig.run(30).unwrap()), Some((LaserPhase::Warning, 180.0, 1.0)));
    rig.muzzle.origin.x = 4.0;
    assert_eq!(seen(rig.run(11).unwrap()), Some((LaserPhase::Firing, 190.0, 5.0)));
    assert!(!rig.run(48).unwrap().emitter.is_finished());
    assert!(rig.run(1).unwrap().emitter.is_finished());
    assert_eq!(seen(rig.run(1).unwrap()), None);

    let mut rig = Rig::of_steps("Ring(count: 3, of: Laser())");
    assert_eq!(rig.run(5).unwrap().interpreter.lasers().len(), 3);
    rig.emitter = Emitter::default();
    assert_eq!(rig.run(1).unwrap().interpreter.lasers(), []);
}

#[test]
fn a_warning_marks_each_lane_for_its_time_and_never_fires() {
    let mut rig = Rig::of_steps("Wall(count: 3, width: 10, heading: 180, of: Warn(lasting: 0.5))");
    for _ in 0..30 {
        let lanes: Vec<_> =
            rig.run(1).unwrap().interpreter.warnings().iter().map(|it| it.origin.x.round()).collect();
        assert_eq!(lanes, [-5.0, 0.0, 5.0]);
        assert_eq!(rig.interpreter.lasers(), []);
    }
    assert_eq!(rig.run(1).unwrap().interpreter.warnings(), []);
    assert_eq!(rig.interpreter.lasers(), []);
}

#[test]
fn a_laser_keeps_its_id_when_an_older_one_goes_out() {
    let mut rig = Rig::of_steps("Laser(warning: 0, lasting: 0.1), Warn(), Laser(), Wait(0.2), Laser()");
    let mut ids_after =
        |ticks| rig.run(ticks).unwrap().interpreter.lasers().iter().map(|it| it.id).collect::<Vec<_>>();
    assert_eq!([ids_after(1), ids_after(9), ids_after(9)], [vec![0, 1], vec![1], vec![1, 2]]);
}

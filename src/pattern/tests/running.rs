use super::*;

#[test]
fn formulas_follow_the_usual_rules() {
    for (formula, value) in [
        ("8 + rank * 12", 14.0),
        ("10 - 4 - 3 + 12 / 2 / 3", 5.0),
        ("-(1 + 2) * -2 + 7 % 4 + 1e-1", 9.1),
        ("sin(30) + cos(180) + sqrt(abs(-9))", 2.5),
        ("(1 < 2 && 2 <= 1) + (1 == 1 || 0) * 2 + (3 != 4) * 4", 6.0),
        ("mix(2, 4, 0.25) + clamp(9, 0, 1) + min(1, 2) + max(1, 2) + floor(1.9) + round(1.9)", 9.5),
        ("aim + distance + x + y", 100.0),
    ] {
        assert_eq!(fired(&format!("Fire(speed: {formula:?})")).speeds(), [value], "{formula}");
    }
}

#[test]
fn randomness_follows_the_seed() {
    let speeds = |seed| {
        let mut rig =
            Rig::with(r#""main": [Repeat(50, [Fire(speed: "random(2, 4)")])]"#, Side::AsWritten, seed);
        rig.run(2).unwrap().speeds()
    };
    assert_eq!(speeds(1), speeds(1));
    assert_ne!(speeds(1), speeds(2));
    assert!(speeds(1).iter().all(|speed| (2.0..=4.0).contains(speed)));
}

#[test]
fn loops_and_branches_keep_time() {
    assert_eq!(
        fired("Repeat(3, [Fire(), Wait(0.1)]), Repeat(0, [Fire()]), Wait(0.001), Fire()").times(),
        [0, 6, 12, 19]
    );
    assert_eq!(fired("Every(0.9, [Fire()])").times(), [0, 54, 108]);
    assert_eq!(
        fired("Parallel([[Wait(1), Fire()], [Fire(), Wait(1.5)]]), Wait(0.1), Fire()").times(),
        [0, 60, 96]
    );
    assert_eq!(
        fired("During(1, [Every(0.5, [Fire()])]), During(1, [Wait(0.1)]), Fire()").times(),
        [0, 30, 66]
    );
    assert_eq!(fired("Fire(), Vanish, Wait(0.1), Fire()").times(), [0]);
}

#[test]
fn variables_belong_to_their_list() {
    let rig = fired(
        r#"Let("sum", 0),
        Repeat(2, [Let("row", "i"), Repeat(2, [Let("sum", "sum + 1"), Fire(speed: "10 * row + i")])]),
        If("sum == 4", [Fire(speed: "sum")], [Fire(speed: 99)]), If(0, [Fire()]), Wait(0.5), Fire(speed: "time")"#,
    );
    assert_eq!(rig.speeds(), [0.0, 1.0, 10.0, 11.0, 4.0, 0.5]);
}

#[test]
fn parameters_are_given_by_place_by_name_or_by_default() {
    let mut rig = Rig::new(
        r#""two-part(a, b = rank * 2)": [Fire(speed: "a * 10 + b")],
        "down(n)": [If("n > 0", [Run("down(n - 1)"), Fire(speed: "n")])],
        "main": [Run("two-part(3)"), Run("two-part(b = 4, a = 2)"), Run("two-part(1 == 1, 2)"), Run("down(2)")]"#,
    );
    assert_eq!(rig.run(2).unwrap().speeds(), [31.0, 24.0, 12.0, 1.0, 2.0]);
}

#[test]
fn a_pattern_that_ends_by_running_itself_is_a_loop() {
    let mut rig =
        Rig::new(r#""main": [Run("a(0)")], "a(n)": [Fire(speed: "n / 10"), Wait(0.01), Run("a(n + 1)")]"#);
    assert_eq!(rig.run(3001).unwrap().speeds().last(), Some(&299.9));
}

#[test]
fn a_script_moves_its_emitter_and_then_finishes() {
    let mut rig = Rig::of_steps("Turn(to: 90), Speed(to: 6), Wait(1), Fire(heading: Relative(0))");
    assert!(!rig.run(60).unwrap().emitter.is_finished());
    assert!(rig.run(2).unwrap().emitter.is_finished());
    assert_eq!((rig.xs(), rig.headings()), (vec![5.9], vec![90.0]));
}

#[test]
fn a_script_that_moves_its_enemy_holds_its_course_while_the_enemy_turns() {
    let end_of = |first_step: &str| {
        let mut rig = Rig::of_steps(&format!("{first_step} Turn(to: 90), Speed(to: 6), Wait(2)"));
        rig.run(31).unwrap().muzzle.heading += 90.0;
        rig.run(30).unwrap().muzzle.origin
    };
    assert!(end_of("").abs_diff_eq(Vec2::new(3.0, -3.0), 1e-4));
    assert!(end_of("MoveEnemy,").abs_diff_eq(Vec2::new(6.0, 0.0), 1e-4));
}

#[test]
fn runaway_patterns_are_stopped_at_their_place() {
    for (steps, cause) in [
        (r#"Forever([Wait("rank - 0.5")])"#, "too much work"),
        (r#"If("rank", [Run("main")])"#, "more than 1024 deep"),
        (r#"Wait(0.01), Parallel([[Run("main")]])"#, "more than 64 deep"),
        (r#"Wait(0.01), Mirror([Run("main")])"#, "too much work"),
        (r#"Ring(count: 2, then: [Run("main"), Vanish])"#, "bullets with scripts"),
        ("Repeat(5000, [Fire()])", "volleys in one tick"),
        ("Ring(count: 60000, of: Ring(count: 60000))", "bullets fired in one tick"),
        ("Ring(count: 60000, of: Ring(count: 60000, of: Ring(count: 0)))", "too much work"),
        ("Ring(count: 200, of: Laser())", "lasers at once"),
        ("Ring(count: 100, of: Laser()), Ring(count: 100, of: Warn())", "lasers at once"),
        (r#"Fire(speed: "1 / (rank - 0.5)")"#, "divided by zero"),
    ] {
        let mut rig = Rig::new(&format!("\"main\": [\n{steps}]"));
        assert_mentions(rig.run(100).err(), &["level.ron:2:", cause]);
        assert!(rig.run(3).is_ok() && rig.emitter.is_finished(), "{steps}");
    }
}

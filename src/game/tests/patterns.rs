//! What a pattern's motion steps move.

use super::*;

const BODY: &str = r#"body: (shape: "crab", material: "jade")"#;

/// A pattern that goes right at 6 units a second for one second, and fires as it ends.
fn walk(first_step: &str) -> String {
    format!(r#"patterns: {{"walk": [{first_step} Turn(to: 90), Speed(to: 6), Wait(1), Fire(heading: 180)]}}"#)
}

/// Where the first bullet starts, and where the first enemy is by then.
fn first_shot(fields: &str) -> (Vec2, Option<Vec2>) {
    let mut rig = Rig::with(fields, Options { invulnerable: true, ..Options::default() });
    rig.wait_until(20.0, |game| !game.orders().bullets.volleys.is_empty());
    (rig.game.orders().bullets.volleys[0].origin, rig.enemies().first().map(|enemy| enemy.at))
}

#[track_caller]
fn assert_near(found: Vec2, x: f32) {
    assert!(found.abs_diff_eq(Vec2::new(x, 10.0), 0.25), "{found} is not near ({x}, 10)");
}

#[test]
fn motion_steps_move_a_mob_only_after_move_enemy() {
    let mob = format!(
        r#"paths: {{"there": [(0, 10)]}}, timeline: [Wave(enemy: "mob", path: "there"), Wait(60)],
        enemies: {{"mob": ({BODY}, health: 9, points: 0, speed: 9, stay: 60, gun: (pattern: "walk", delay: 2))}}"#
    );
    for (first_step, mob_x) in [("", 0.0), ("MoveEnemy,", 6.0)] {
        let (bullet, mob) = first_shot(&format!("{}, {mob}", walk(first_step)));
        assert_near(bullet, 6.0);
        assert_near(mob.unwrap(), mob_x);
    }
}

#[test]
fn move_enemy_moves_a_boss_in_an_attack() {
    let boss = format!(
        r#"timeline: [Boss("boss")], bosses: {{"boss": (name: "B", {BODY}, points: 0, limit: 60,
        phases: [(health: 9, attacks: [Any([Fire("walk"), Wait(1)])])])}}"#
    );
    let (bullet, boss) = first_shot(&format!("{}, {boss}", walk("MoveEnemy,")));
    assert_near(bullet, 6.0);
    assert_near(boss.unwrap(), 6.0);
}

#[test]
fn a_storm_has_no_enemy_so_its_emitter_moves() {
    let storm = r#"timeline: [Storm(pattern: "walk", at: (0, 10), over: 0), Wait(60)]"#;
    assert_near(first_shot(&format!("{}, {storm}", walk("MoveEnemy,"))).0, 6.0);
}

use super::*;
use crate::game::enemy::boss::Boss;
use crate::game::enemy::boss_machine::{Alert, State};
use crate::game::enemy::mob::Mob;
use crate::status::Ending;

const BODY: &str = r#"body: (shape: "dart", material: "ruby", radius: 1)"#;

fn mobs(fields: &str, wave: &str) -> Rig {
    let level = format!(
        r#"patterns: {{"shot": [Fire()]}},
        enemies: {{"mob": ({BODY}, health: 100, points: 100, speed: 15, stay: 60, {fields})}},
        timeline: [Wave(enemy: "mob", {wave}), Wait(600)]"#
    );
    Rig::with(&level, Options { invulnerable: true, ..Options::default() })
}

fn boss(fields: &str, attack: &str) -> Rig {
    let phase = format!("(health: 1000, rest: 0.2, attacks: [Any([{attack}])])");
    let level = format!(
        r#"patterns: {{"shot": [Fire()]}},
        enemies: {{"mob": ({BODY}, health: 10, points: 0, speed: 5, stay: 60)}},
        bosses: {{"boss": (name: "B", {BODY}, points: 0, limit: 20, phases: [{phase}, {phase}], {fields})}},
        timeline: [Boss("boss")]"#
    );
    let mut rig = Rig::with(&level, Options { invulnerable: true, ..Options::default() });
    rig.wait_until(6.0, |game| state(game).is_some_and(State::is_fighting));
    rig
}

fn state(game: &Game) -> Option<State> {
    game.simulation.ecs.query::<&Boss>().iter().next().map(|boss| boss.state)
}

#[test]
fn at_most_three_mobs_press_the_ship_and_the_others_get_their_turn() {
    let mut rig =
        mobs(r#"chase: (sight: (60, 180), attack: [Wait(1)])"#, r#"path: "high", formation: Row(8)"#);
    let (mut most, mut pressed) = (0, std::collections::BTreeSet::new());
    for _ in 0..900 {
        rig.idle(1);
        let mut query = rig.game.simulation.ecs.query::<(hecs::Entity, &Mob)>();
        let pressing: Vec<_> =
            query.iter().filter(|(_, mob)| mob.state.presses()).map(|(entity, _)| entity).collect();
        most = most.max(pressing.len());
        pressed.extend(pressing);
    }
    assert_eq!((most, pressed.len()), (3, 8));
}

#[test]
fn nothing_fires_from_off_screen_or_point_blank() {
    let mut rig = mobs(r#"gun: (pattern: "shot", delay: 0, reload: 0)"#, r#"path: "down", lanes: [0.5]"#);
    let mut rows = Vec::new();
    for _ in 0..300 {
        rig.idle(1);
        rows.extend(rig.game.orders().bullets.volleys.iter().map(|volley| volley.origin));
    }
    assert!(rows.len() > 50 && rows.iter().any(|at| at.y < -16.0), "it fires before and after it passes");
    assert!(rows.iter().all(|at| at.y.abs() <= 18.0 && at.distance(rig.game.ship()) >= 5.0));
}

#[test]
fn a_heavy_blow_knocks_a_mob_back_and_a_fatal_one_pays_points_and_crystals() {
    let mut rig = mobs("crystals: 3", r#"path: "middle""#);
    rig.wait(4.0);
    let before = rig.enemies()[0].at;
    rig.hit_enemy(0, 50);
    rig.wait(1.0);
    assert!((rig.enemies()[0].at.y - before.y - 0.9).abs() < 0.05);
    rig.hit_enemy(0, 50);
    assert_eq!((rig.game.status().score, rig.count(EventKind::EnemyDestroyed)), (100, 1));
    rig.place_ship(Vec2::new(0.0, 8.0));
    rig.wait(2.0);
    assert!(rig.game.status().gauges.iter().all(|gauge| (gauge - 0.63).abs() < 1e-5));
}

#[test]
fn a_boss_is_safe_between_phases_is_enraged_in_the_last_and_its_death_clears_the_stage() {
    let mut rig = boss("", r#"Fire("shot")"#);
    rig.hit_enemy(0, 5000);
    assert_eq!(state(&rig.game), Some(State::Shift));
    assert!(rig.game.orders().shots.targets.is_empty());
    rig.wait(2.0);
    let status = rig.game.status().boss.unwrap();
    assert!(status.enraged && status.health == 1.0 && status.phases_left == 0);
    rig.hit_enemy(0, 1000);
    rig.wait_until(7.0, |game| matches!(game.ending(), Some(Ending::Cleared(_))));
    assert_eq!(rig.count(EventKind::BossDestroyed), 1);
}

#[test]
fn a_boss_flees_at_its_time_limit_after_a_countdown() {
    let mut rig = boss("", "Wait(1)");
    rig.wait(19.9);
    assert!(state(&rig.game).unwrap().is_fighting());
    rig.wait(0.2);
    assert_eq!((state(&rig.game), rig.count(EventKind::Countdown)), (Some(State::Flee), 10));
}

#[test]
fn a_ship_that_lingers_is_shoved_away() {
    let mut rig = boss("", "Wait(0.1)");
    rig.place_ship(Vec2::new(0.0, 6.5));
    rig.wait_until(2.0, |game| state(game) == Some(State::Alert(Alert::Shove)));
    rig.wait(1.0);
    assert!(rig.game.ship().y < -3.0);
}

#[test]
fn distance_provokes_the_meteor_rain_which_lands_round_the_ship_as_cover() {
    let fury =
        "fury: (threshold: 10, per_hit: 0, per_second_far: 5, acts: [Rain(count: 1, scatter: 6), Wait(9)])";
    let mut rig = boss(fury, "Wait(0.1)");
    rig.wait(1.9);
    assert!(rig.game.simulation.field.dangers.is_empty());
    rig.wait_until(1.0, |game| !game.simulation.field.dangers.is_empty());
    let marked = rig.game.simulation.field.dangers[0].area.from;
    rig.wait_until(2.0, |game| game.world_counters().rocks == 1);
    assert!(marked.distance(rig.game.ship()) <= 6.0);
    assert!(rig.game.simulation.field.world.rocks().all(|rock| rock.position.distance(marked) < 0.2));
}

#[test]
fn spikes_warn_before_they_hurt() {
    let mut rig = boss("", "Spikes(spacing: 2, warning: 1), Wait(10)");
    rig.wait_until(3.0, |game| {
        game.simulation.field.dangers.iter().any(|danger| danger.area.gap(game.ship()) < 0.0)
    });
    rig.wait(1.0);
    assert_eq!(rig.game.status().hits_taken, 0);
    rig.wait(0.6);
    assert_eq!(rig.game.status().hits_taken, 1);
}

#[test]
fn a_boss_heals_by_eating_its_summons() {
    let mut rig = boss("", r#"Summon(enemy: "mob", count: 2), Wait(1), Eat(heal: 0.1, over: 10)"#);
    rig.hit_enemy(0, 500);
    rig.wait(4.0);
    assert!((rig.game.status().boss.unwrap().health - 0.7).abs() < 1e-5);
    assert_eq!(rig.enemies().len(), 1);
}

#[test]
fn breaking_a_part_hurts_its_boss() {
    let mut rig =
        boss(&format!("parts: [({BODY}, at: (5, 0), side: Both, health: 500, points: 0)]"), "Wait(1)");
    assert_eq!(rig.enemies().iter().map(|foe| foe.at.x.round()).collect::<Vec<_>>(), [0.0, 5.0, -5.0]);
    rig.hit_enemy(1, 500);
    assert_eq!((rig.enemies().len(), rig.game.status().boss.unwrap().health), (2, 0.8));
}

#[test]
fn a_combo_strikes_three_times_and_a_warp_lands_far_from_the_ship() {
    let mut rig = boss("", r#"Strike(times: 3, reach: 3, then: "shot"), Warp, Wait(10)"#);
    rig.place_ship(Vec2::new(10.0, -15.0));
    rig.wait(6.5);
    assert_eq!((rig.count(EventKind::Telegraph), rig.game.stats().bullets_fired), (3, 3));
    assert!(rig.enemies()[0].at.x <= -5.0);
}

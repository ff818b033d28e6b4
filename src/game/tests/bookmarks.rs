use super::*;
use crate::game::Rules;

/// Every kind of thing that can be under way, begun before the bookmark, which comes at 6 s.
const BUSY: &str = r#"
    patterns: {"p": [Ring(count: 10, speed: 1, life: 2), Wait(0.5)]},
    enemies: {"mob": (body: (shape: "dart", material: "ruby"), health: 1, points: 0, speed: 9, stay: 600)},
    sections: {"set": [Scroll(speed: 20, over: 8), Music("dawn")]},
    timeline: [
        Section("set"),
        Meanwhile([Wait(7), Hint("late")]),
        Loop([Title("tick"), Wait(2.5), Title("tock"), Wait(2.5)]),
        Wave(enemy: "mob", path: "high", lanes: [-3, 3], count: 5, every: 1),
        Meteors(count: 10, every: 1, x: (10, 17)),
        Storm(pattern: "p", at: (0, 15), over: 8),
        Wait(6), Hint("before"), Bookmark("b"), Storm(pattern: "p", at: (5, 15), over: 0), Wait(30),
    ]"#;

fn from_b(rules: Rules) -> Options {
    Options { from: Some("b".into()), invulnerable: true, rules, ..Options::default() }
}

fn state(rig: &Rig) -> String {
    let (game, status) = (&rig.game, rig.game.status());
    let rocks: Vec<_> = game.simulation.field.world.rocks().map(|rock| rock.position).collect();
    let (banner, orders) = (status.banner.map(|banner| banner.text), game.orders());
    format!(
        "{:?}",
        (game.enemies(), rocks, &orders.bullets.volleys, orders.scroll_speed, banner, status.music)
    )
}

#[test]
fn a_run_from_a_bookmark_goes_on_exactly_as_a_full_run_does() {
    let mut full = Rig::with(BUSY, Options { invulnerable: true, ..Options::default() });
    full.wait(6.0);
    let mut resumed = Rig::with(BUSY, from_b(Rules::LATEST));
    for tick in 0..300 {
        full.idle(1);
        resumed.idle(1);
        assert_eq!(state(&resumed), state(&full), "{tick} ticks after the bookmark");
    }
    assert_eq!(resumed.enemies().len(), 10);
    assert_eq!(
        resumed.game.stats().bullets_fired,
        50,
        "four more rings of the first storm, and one of the second"
    );
}

#[test]
fn the_bullets_that_are_still_flying_are_handed_to_the_pools() {
    let lead_in: Vec<_> = Rig::with(BUSY, from_b(Rules::LATEST)).game.take_lead_in().collect();
    let bullets: u32 =
        lead_in.iter().flat_map(|orders| &orders.bullets.volleys).map(|volley| volley.count).sum();
    assert_eq!(bullets, 40, "a ring every half second, each lasting two");
    assert!(lead_in.len() <= 120 && lead_in.iter().all(|orders| orders.bullets.targets.is_empty()));
}

#[test]
fn a_wait_for_bullets_to_thin_takes_its_time_on_the_way_to_a_bookmark() {
    let waited = |ring: &str| {
        let level = format!(
            r#"patterns: {{"p": [Ring(count: 10, {ring})]}},
            timeline: [Storm(pattern: "p", at: (0, 0), over: 0), Wait(0.5),
                Until(when: BulletsAtMost(9), limit: 20), Bookmark("b"), Wait(9)]"#
        );
        Rig::with(&level, from_b(Rules::LATEST)).game.simulation.tick as f32 / 60.0
    };
    // The arena's corner is 36.9 units from its middle.
    for (ring, seconds) in
        [("speed: 1, life: 2", 2.0), ("speed: 10, life: 9", 3.69), ("speed: 0, life: 25", 20.5)]
    {
        assert!((waited(ring) - seconds).abs() < 0.1, "{ring}: {}", waited(ring));
    }
}

#[test]
fn bosses_and_sieges_before_a_bookmark_are_over_and_cost_nothing() {
    let mut rig = Rig::with(
        r#"bosses: {"boss": (name: "B", rank: MidBoss, body: (shape: "dart", material: "ruby"), points: 0, limit: 1,
            phases: [(health: 10, attacks: [Any([Strike(reach: 60)])])])},
        timeline: [Boss("boss"), Siege(boss: "boss", limit: 3, rest: 1, phases: []), Bookmark("b"), Wait(9)]"#,
        Options { from: Some("b".into()), ..Options::default() },
    );
    rig.wait(5.0);
    let status = rig.game.status();
    assert_eq!((rig.enemies().len(), status.ending, status.timer), (0, None, None));
    assert_eq!(
        (status.lives, status.hits_taken, status.score, status.ship),
        (3, 0, 0, Vec2::new(0.0, -11.0))
    );
}

#[test]
fn under_the_first_rules_a_bookmark_starts_on_an_empty_field() {
    let mut rig = Rig::with(BUSY, from_b(Rules::numbered(1).unwrap()));
    rig.wait(5.0);
    assert_eq!(
        (rig.enemies().len(), rig.game.world_counters().rocks, rig.game.stats().bullets_fired),
        (0, 0, 10)
    );
}

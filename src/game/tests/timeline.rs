use super::*;
use crate::scene::Surface;
use crate::status::{Difficulty, Ending};

const CAST: &str = r#"
    enemies: {"mob": (body: (shape: "dart", material: "ruby"), health: 1, points: 0, speed: 20, stay: 600)},
    bosses: {"boss": (name: "B", rank: MidBoss, body: (shape: "dart", material: "ruby"), points: 0, limit: 1,
        phases: [(health: 10, attacks: [Any([Wait(1)])])])},"#;

fn hint(rig: &Rig) -> String {
    rig.game.status().banner.map(|banner| banner.text).unwrap_or_default()
}

#[test]
fn waits_repeats_and_sections_take_exactly_their_time() {
    let mut rig = Rig::new(
        r#"sections: {"beat": [Wait(0.5)]},
        timeline: [Meanwhile([Wait(1), Hint("aside")]), Repeat(times: 3, cues: [Section("beat")]), Hint("after"), Wait(1)]"#,
    );
    let hints: Vec<_> = (0..=90).map(|_| (rig.idle(1), hint(&rig)).1).collect();
    assert_eq!([59, 60, 89, 90].map(|tick| hints[tick].as_str()), ["", "aside", "aside", "after"]);
}

#[test]
fn a_loop_runs_until_the_next_resumes_from_a_bookmark_and_is_not_waited_for() {
    let level = r#"timeline: [
        Loop([Hint("tick"), Wait(0.5), Hint("tock"), Wait(0.5)]), Wait(1.2), Bookmark("b"), Wait(0.5),
        Loop([Meanwhile([Wait(9)]), Wait(0.5)]), Wait(1),
    ]"#;
    let mut rig = Rig::new(level);
    let hints: Vec<_> = (0..=130).map(|_| (rig.idle(1), hint(&rig)).1).collect();
    assert_eq!(
        [29, 30, 59, 60, 90, 130].map(|tick| hints[tick].as_str()),
        ["tick", "tock", "tock", "tick", "tock", "tock"]
    );
    rig.wait_until(4.0, |game| game.ending().is_some());

    let mut resumed = Rig::with(level, Options { from: Some("b".into()), ..Options::default() });
    resumed.idle(1);
    assert_eq!(hint(&resumed), "tick");
}

#[test]
fn terrain_that_a_section_sets_in_the_first_tick_arrives() {
    let text = r#"(version: 1, sections: {"land": [Terrain("lowland")]}, timeline: [Terrain("space"), Section("land"), Wait(9)])"#;
    let level = Arc::new(Level::load(Bundle::from_text(text)).unwrap());
    let mut game = Game::new(level, Options::default()).unwrap();
    let has_ground =
        |game: &Game| game.scene(1.0).solids.iter().any(|solid| matches!(solid.surface, Surface::Terrain));
    assert!(!has_ground(&game));
    (0..300).for_each(|_| game.tick(Controls::default(), &Report::default()).unwrap());
    assert!(has_ground(&game));
}

#[test]
fn until_ends_when_the_field_is_clear_or_at_its_limit() {
    let level = format!(
        r#"{CAST} timeline: [Wave(enemy: "mob", path: "high"), Until(when: Clear, limit: 5), Hint("on"), Wait(9)]"#
    );
    let (mut shot, mut spared) = (Rig::new(&level), Rig::new(&level));
    shot.wait(2.0);
    shot.hit_enemy(0, 1);
    shot.idle(1);
    spared.wait(5.0);
    assert_eq!([hint(&shot), hint(&spared)], ["on", ""]);
    spared.idle(1);
    assert_eq!(hint(&spared), "on");
}

#[test]
fn a_cue_can_be_kept_for_harder_difficulties() {
    let shown = Difficulty::ALL.map(|difficulty| {
        let level = r#"timeline: [From(difficulty: Hard, cues: [Hint("hard")]), Wait(1)]"#;
        let mut rig = Rig::with(level, Options { difficulty, ..Options::default() });
        rig.idle(1);
        hint(&rig) == "hard"
    });
    assert_eq!(shown, [false, false, true, true]);
}

#[test]
fn a_bookmark_starts_with_the_settings_before_it_and_a_moment_can_be_returned_to() {
    let level = r#"timeline: [Music("dawn"), Scroll(speed: 20, over: 9), Wait(9), Bookmark("b"), Wait(1), Hint("on"), Wait(9)]"#;
    let mut rig = Rig::with(level, Options { from: Some("b".into()), ..Options::default() });
    rig.idle(1);
    assert_eq!((rig.game.orders().scroll_speed, rig.game.status().music.as_deref()), (20.0, Some("dawn")));

    let mut whole = Rig::new(level);
    whole.wait(10.0);
    let mut back = Rig::with(level, whole.game.moment());
    assert_eq!(hint(&back), "");
    back.idle(1);
    assert_eq!(hint(&back), "on");
}

#[test]
fn a_siege_loops_its_phases_with_a_rest_and_is_lost_when_time_runs_out() {
    let phase =
        |name: &str| format!(r#"[Hint("{name}"), Wave(enemy: "mob", path: "high", lanes: [3]), Wait(3)]"#);
    let phases = [phase("a"), phase("b")].join(",");
    let mut rig = Rig::new(&format!(
        r#"{CAST} timeline: [Siege(boss: "boss", limit: 14, rest: 2, phases: [{phases}])]"#
    ));
    rig.wait(2.0);
    let samples =
        [2.5, 3.0, 2.4, 2.6].map(|seconds| (rig.wait(seconds), (hint(&rig), rig.enemies().len() - 1)).1);
    assert_eq!(samples, [("a", 1), ("b", 1), ("b", 0), ("a", 1)].map(|(text, mobs)| (text.to_owned(), mobs)));
    rig.wait_until(7.0, |game| game.ending() == Some(Ending::GameOver));
    assert_eq!(rig.game.status().lives, 3);
}

#[test]
fn a_level_that_floods_the_field_is_stopped_at_the_cue_to_blame() {
    for (cues, cause) in [
        (r#"Repeat(times: 9999, cues: [Repeat(times: 9999, cues: [Hint("")])])"#, "cues ran in one tick"),
        (r#"Repeat(times: 9, cues: [Wave(enemy: "mob", path: "high", count: 999)])"#, "on the field at once"),
        ("Repeat(times: 999, cues: [Meanwhile([Wait(9)])])", "under way"),
    ] {
        let mut rig = Rig::new(&format!("{CAST}\ntimeline: [{cues}]"));
        let error = rig.game.tick(Controls::default(), &Report::default()).unwrap_err().to_string();
        assert!(error.contains(cause) && error.contains("level.ron:5:"), "{error}");
    }
}

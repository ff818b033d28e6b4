//! Loading levels.

use super::*;
use crate::source::shipped;

fn errors(text: &str) -> String {
    Level::load(Bundle::from_text(text)).err().expect("the level should be refused").to_string()
}

#[test]
fn every_shipped_level_loads() {
    let paths: Vec<_> = shipped::paths().filter(|path| path.starts_with("levels/")).collect();
    assert!(paths.contains(&"levels/01-dawn.ron"));
    for path in paths {
        Level::load(Bundle::shipped(path).unwrap()).unwrap();
    }
}

#[test]
fn every_error_of_meaning_is_reported_in_one_run_with_its_place() {
    let report = errors(
        r#"(version: 1, include: ["shared/enemies.ron"],
enemies: {"blob": (body: (shape: "drat", material: "ruby"), health: -5, points: 0, speed: 1)},
timeline: [
    Wave(enemy: "wsap", path: "down"),
    Storm(pattern: "burst(1, 2)", at: (0, 0), over: 1),
    Rock(at: (0, 0), radius: -2),
    Music("dwan"),
])"#,
    );
    for expected in [
        "level.ron:2:34",
        "`dart`",
        "`health` is -5",
        "level.ron:4:17",
        "`wasp`",
        "level.ron:5:",
        "level.ron:6:5",
        "`radius` is -2",
        "`dawn`",
    ] {
        assert!(report.contains(expected), "{expected} is not in:\n{report}");
    }
}

#[test]
fn a_missing_or_newer_version_is_named_as_the_cause() {
    assert!(errors("(timeline: [])").contains("version: 1"));
    let newer = errors("(version: 2, weather: [], timeline: [Thunder(3)])");
    assert!(newer.contains("format version 2") && !newer.contains("weather`"), "{newer}");
}

#[test]
fn sections_that_run_each_other_and_misplaced_bookmarks_are_refused() {
    let sections = r#"sections: {"a": [Section("b")], "b": [Meanwhile([Section("a")])]}"#;
    assert!(errors(&format!("(version: 1, {sections})")).contains("runs itself"));
    assert!(errors(r#"(version: 1, timeline: [Loop([Hint("again")])])"#).contains("never waits"));
    assert!(errors(r#"(version: 1, timeline: [Meanwhile([Bookmark("a")])])"#).contains("timeline itself"));
    assert!(
        errors(r#"(version: 1, timeline: [Bookmark("a"), Bookmark("a")])"#).contains("already a bookmark")
    );
}

#[test]
fn a_level_replaces_included_definitions_of_the_same_name() {
    let text = r##"(version: 1, bullets: {"orb": (shape: Dart, colour: "#ffffff", radius: 1.5)})"##;
    let styles = Level::load(Bundle::from_text(text)).unwrap().styles;
    let orb = styles.id(&"orb".into());
    assert_eq!((styles[orb].radius, styles[styles.heavy(orb)].radius), (1.5, 1.5));
    assert_eq!(styles[styles.heavy(orb)].weight, crate::orders::Weight::Heavy);
    assert_eq!(styles[styles.laser(3.5)].radius, 3.0, "a laser never hits wider than it is drawn");
}

#[test]
fn every_example_in_the_manual_and_the_template_loads() {
    let manual = include_str!("../../docs/levels.md");
    let examples: Vec<_> =
        manual.split("```ron").skip(1).filter_map(|rest| rest.split("```").next()).collect();
    assert_eq!(examples.len(), 3);
    for text in examples.into_iter().chain([include_str!("../../assets/new-level.ron")]) {
        assert!(!Level::load(Bundle::from_text(text)).unwrap().timeline.is_empty());
    }
}

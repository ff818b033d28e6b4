//! Completion, hover and navigation in whole files.

use super::Project;
use crate::lsp::{navigation, signature};

fn labels(text: &str) -> Vec<String> {
    Project::of(text).labels()
}

#[track_caller]
pub fn assert_offers(text: &str, offered: &[&str], withheld: &[&str]) {
    let labels = labels(text);
    let has = |label: &&str| labels.iter().any(|each| each == label);
    assert!(offered.iter().all(has) && !withheld.iter().any(has), "{text}\ngives {labels:?}");
}

#[test]
fn each_kind_of_list_offers_its_own_words() {
    assert_offers("(timeline: [Wait(1), ‸])", &["Wave", "Until", "Boss"], &["Fire", "Box", "count"]);
    assert_offers("(timeline: [Repeat(times: 2, cues: [Meanwhile([Wa‸])])])", &["Wave"], &["Fire"]);
    assert_offers(r#"(patterns: {"a": [Every(1, [‸])]})"#, &["Ring", "Laser", "Vanish"], &["Wave", "Warp"]);
    assert_offers(r#"(shapes: {"a": [Group([‸])]})"#, &["Gem", "Chamfer"], &["Ring"]);
    assert_offers(r#"(bosses: {"a": (phases: [(attacks: [Any([‸])])])})"#, &["Warp", "Strike"], &["Ring"]);
    assert_offers("(bpm: 100, tracks: {\"a\": (‸)})", &["notes", "octave"], &["bpm"]);
    assert_eq!(labels("(timeline: [Wave(side: ‸)])"), ["AsWritten", "Mirrored", "Both"]);
    assert_eq!(labels("(timeline: [Wave(loot: Only(‸))])"), ["Red", "Green", "Blue"]);
    assert_eq!(labels(r#"(materials: {"a": (outline: ‸)})"#), ["true", "false"]);
}

#[test]
fn only_the_fields_that_are_missing_and_allowed_are_offered() {
    assert_eq!(labels(r#"(enemies: {"a": (gun: (delay: 1, ‸))})"#), ["pattern", "reload"]);
    assert_eq!(labels(r#"(enemies: {"a": (gun: Some(Gun(‸, delay: 1)))})"#), ["pattern", "reload"]);
    assert_offers(
        r#"(patterns: {"a": [Fan(‸)]})"#,
        &["count", "spread", "speed"],
        &["turn", "width", "arms"],
    );
    assert_offers(r#"(patterns: {"a": [Spiral(‸)]})"#, &["arms", "turn"], &["spread", "count"]);
    assert_offers(r#"(patterns: {"a": [Spiral(arms: 2, ‸)]})"#, &["turn"], &["arms", "count"]);
}

#[test]
fn nothing_is_offered_in_comments_numbers_and_free_text() {
    for text in [
        "(timeline: [ // ‸\n])",
        "(timeline: [/* ‸ */])",
        "(timeline: [Wait(1‸)])",
        "(timeline: [Hint(\"‸\")])",
        "(timeline: [Boss(\"a\"‸)])",
    ] {
        assert_eq!(labels(text), [""; 0], "{text}");
    }
}

#[test]
fn names_come_from_the_table_that_fits_the_place() {
    let level = |cue: &str| {
        format!(
            r#"(include: ["shared/enemies.ron"], timeline: [{cue}], paths: {{"mine": []}}, giants: {{"ogre": ()}})"#
        )
    };
    assert_offers(&level(r#"Wave(enemy: "‸")"#), &["wasp", "kite"], &["down", "jade", "ogre"]);
    assert_offers(&level(r#"Wave(path: "‸")"#), &["down", "mine"], &["wasp"]);
    assert_offers(&level(r#"Prop(body: (shape: "‸"))"#), &["crab", "ogre"], &["jade"]);
    assert_offers(&level(r#"Rock(shape: "‸")"#), &["crab"], &["ogre"]);
    assert_offers(&level(r#"Music("‸")"#), &["dawn", "boss"], &["morning"]);
    assert_offers(&level("Water(‸)"), &["None"], &["dawn"]);
    assert_eq!(labels(&level(r#"Wave(path: "‸")"#))[0], "mine");
}

#[test]
fn accepting_a_completion_leaves_the_right_text() {
    let cases = [
        ("Wa‸", "Wave", false, "Wave"),
        ("Wa‸", "Wave", true, r#"Wave(enemy: "$1", path: "$2")"#),
        ("Wa‸it(1)", "Wave", true, "Wave(1)"),
        ("Wave(pa‸)", "path", false, "Wave(path: )"),
        ("Wave(la‸)", "lanes", true, "Wave(lanes: [$1])"),
        ("Wave(pa‸ce: 1)", "path", true, "Wave(path: 1)"),
        ("Wave(path: ‸)", "down", false, r#"Wave(path: "down")"#),
        (r#"Hint("😀"), Wave(path: "d‸x")"#, "down", false, r#"Hint("😀"), Wave(path: "down")"#),
        (r#"Wave(path: "do‸)"#, "down", false, r#"Wave(path: "down")"#),
        (r#"Storm(pattern: "‸")"#, "ray", true, r#"Storm(pattern: "ray(${1:n})")"#),
        (r#"Storm(pattern: "r‸(3)")"#, "ray", true, r#"Storm(pattern: "ray(3)")"#),
        (r#"Storm(pattern: "ray(1 + ra‸)")"#, "rank", true, r#"Storm(pattern: "ray(1 + rank)")"#),
    ];
    let level = |cue| format!(r#"(timeline: [{cue}], patterns: {{"ray(n, speed = max(1, 2))": []}})"#);
    for (typed, label, snippets, expected) in cases {
        assert_eq!(Project::of(&level(typed)).completed(label, snippets), level(expected));
    }
    assert_eq!(Project::of("‸").completed("(..)", true), "(version: 1)");
}

#[test]
fn a_formula_knows_the_variables_that_are_in_scope() {
    let text = r#"(patterns: {"a(petals, speed = 2)": [
        Flip([Let("ended", 1)]), Let("side", 1), Repeat(2, [Fire(heading: "1 + ‸")]), Let("later", 1)]})"#;
    assert_offers(text, &["petals", "speed", "side", "rank", "clamp", "i"], &["ended", "later", "Aim"]);
    assert_eq!(Project::of(&text.replace('‸', "si‸de")).definition().unwrap(), "level.ron:2: \"side\"");
    assert!(Project::of(&text.replace('‸', "ra‸nk")).hover().contains("difficulty"));
}

#[test]
fn hover_gives_units_ranges_and_defaults() {
    let cases: [(&str, &[&str]); 7] = [
        ("(timeline: [Meteors(ev‸ery: 2)])", &["in seconds", "Default: `1`."]),
        ("(timeline: [Meteors(radius: (1‸, 2))])", &["field units", "Default: `(2, 3.5)`."]),
        ("(timeline: [Wave(en‸emy: \"a\")])", &["`enemies`", "Required."]),
        ("(timeline: [Wa‸ve()])", &["Sends in mobs", "- `lanes`:", "Default: `[0]`."]),
        ("(looks: {\"a\": (sun: (elev‸ation: 2))})", &["in degrees", "Range: -90 to 90.", "Default: `27`."]),
        ("(waters: {\"a\": (de‸ep: \"#000000\")})", &["Default: `\"#0b4f86\"`."]),
        (
            "(paths: {\n  // Hugs the\n  // left.\n  \"p\": [(1, 2)]}, timeline: [Wave(path: \"‸p\")])",
            &["[(1, 2)]", "Hugs the left."],
        ),
    ];
    for (text, parts) in cases {
        let hover = Project::of(text).hover();
        assert!(parts.iter().all(|part| hover.contains(part)), "{text}\ngives {hover}");
    }
}

#[test]
fn signature_help_points_at_the_value_being_typed() {
    let cases = [
        (r#"(shapes: {"a": [Box(1, ‸"#, Some("Box(width, <length>, height)")),
        ("(timeline: [Wait(‸)])", Some("Wait(<number>)")),
        ("(timeline: [Look(over: 1‸)])", Some("Look(name:, <over: 0>)")),
        ("(timeline: [Look(‸)])", Some("Look(name:, over: 0)")),
        (r#"(patterns: {"語(a, b = 2)": []}, entry: "語(max(1, 2), ‸"#, Some("語(a, <b = 2>)")),
        ("(timeline: [Meanwhile([‸])])", None),
    ];
    for (text, expected) in cases {
        let shown = signature::at(&Project::of(text).view()).map(|help| {
            let mut label: Vec<_> = help.signatures[0].label.chars().collect();
            if let Some(active) = help.signatures[0].parameters.get(help.active_parameter) {
                label.insert(active.label[1], '>');
                label.insert(active.label[0], '<');
            }
            String::from_iter(label)
        });
        assert_eq!(shown.as_deref(), expected);
    }
}

const PARTS: &str = "(version: 1, patterns: {\n\"core(n)\": [],\n\"main\": [Run(\"core(1)\")],\n})";

#[test]
fn a_definition_is_found_in_includes_under_prefixes_and_among_the_shipped_files() {
    let find = |include: &str, rest: &str| {
        let level = format!("(include: [{include}],\n{rest})");
        Project::new(&[("parts/a.ron", PARTS), ("level.ron", &level)]).definition()
    };
    let (plain, prefixed) = (r#""parts/a.ron""#, r#"Prefixed(file: "parts/a.ron", prefix: "al")"#);
    assert_eq!(find(plain, r#"entry: "co‸re(2)""#).unwrap(), "a.ron:2: \"core(n)\"");
    assert_eq!(find(plain, r#"entry: "co‸re", patterns: {"core": []}"#).unwrap(), "level.ron:2: \"core\"");
    assert_eq!(find(prefixed, r#"entry: "al/ma‸in""#).unwrap(), "a.ron:3: \"main\"");
    assert_eq!(find(prefixed, r#"entry: "ma‸in""#), None);
    assert_eq!(find(plain, r#"timeline: [Boss("ma‸in")]"#), None);
    assert_eq!(find(r#""parts/‸a.ron""#, "").unwrap(), "a.ron:1: ");
    assert_eq!(find("", r#"timeline: [Music("da‸wn")]"#).unwrap(), "dawn.ron:1: ");
    let shipped = find("", r#"timeline: [Rock(material: "ja‸de")]"#).unwrap();
    assert!(shipped.starts_with("prelude.ron:") && shipped.ends_with(": \"jade\""), "{shipped}");
}

#[test]
fn an_include_sees_the_names_of_the_level_that_includes_it() {
    let level = r#"(include: [Prefixed(file: "parts/a.ron", prefix: "al")],
        patterns: {"core": [], "outer": [Run("al/core(3)")]}, timeline: [])"#;
    let project =
        Project::new(&[("level.ron", level), ("parts/a.ron", &PARTS.replace("core(1)", "co‸re(1)"))]);
    assert_eq!(project.labels(), ["outer", "core", "main"]);
    assert_eq!(project.definition().unwrap(), "a.ron:2: \"core(n)\"");
    let uses = navigation::references(&project.view(), false).unwrap();
    let uses: Vec<_> = uses.iter().map(|location| project.show(location)).collect();
    assert_eq!(uses, ["a.ron:3: \"core(1)\"", "level.ron:2: \"al/core(3)\""]);
}

#[test]
fn files_to_include_are_offered() {
    let labels =
        Project::new(&[("parts/a.ron", PARTS), ("notes.txt", ""), ("level.ron", r#"(include: ["‸"])"#)])
            .labels();
    assert_eq!(labels[0], "parts/a.ron");
    assert!(
        labels[1..].iter().all(|path| path.starts_with("shared/"))
            && labels.contains(&"shared/enemies.ron".into())
    );
}

#[test]
fn the_outline_lists_definitions_and_bookmarks() {
    let project =
        Project::of(r#"‸(version: 1, paths: {"a": [], "b": []}, timeline: [Wait(1), Bookmark("boss")])"#);
    let symbols = navigation::symbols(&project.view());
    let names = symbols
        .iter()
        .flat_map(|table| table.children.iter().map(|child| format!("{}.{}", table.name, child.name)));
    assert_eq!(names.collect::<Vec<_>>(), ["paths.a", "paths.b", "timeline.boss"]);
}

//! Kinds of file, warnings, and files from different people in one level.

use super::*;
use crate::source::{Name, shipped};

/// Checks the first of some files, each of which is given without its brackets and its `version`.
fn check(files: &[(&str, &str)]) -> Findings {
    let folder = tempfile::tempdir().unwrap();
    for (name, fields) in files {
        std::fs::write(folder.path().join(name), format!("(version: 1,\n{fields})")).unwrap();
    }
    file(&folder.path().join(files[0].0), &Unsaved::new())
}

fn load(files: &[(&str, &str)]) -> Level {
    let findings = check(files);
    assert!(findings.diagnostics.is_empty(), "{}", findings.diagnostics.into_iter().collect::<Error>());
    findings.level.unwrap()
}

/// For each warning, the names of the file that replaces and of the one that is replaced.
fn clashes(files: &[(&str, &str)]) -> Vec<String> {
    let findings = check(files);
    assert!(findings.passed(), "{}", findings.diagnostics.into_iter().collect::<Error>());
    let stem = |place: source::Place| Path::new(&place.file).file_stem().unwrap().display().to_string();
    let pair = |it: Diagnostic| format!("{} over {}", stem(it.place.unwrap()), stem(it.related.unwrap().1));
    findings.diagnostics.into_iter().map(pair).collect()
}

/// One definition of each kind, all called "x", which between them make every kind of reference.
const OF_EVERY_KIND: [&str; 14] = [
    r##"bullets: {"x": (shape: Orb, colour: "#ffffff", radius: 0.5)}"##,
    r#"patterns: {"x(n = 1)": [Style("x"), Let("x", 1), Ring(count: "x", bullet: "x", then: [Wait(1), Run("x(2)")]),
        Laser(bullet: "x"), Warn(bullet: "x")]}"#,
    r#"shapes: {"x": [Box(1, 1, 1)], "y": [Use("x")]}"#,
    r#"giants: {"z": (limbs: [(joints: [(at: (0, 0, 0), radius: 3)])])}"#,
    r#"skins: {"x": ()}"#,
    r#"materials: {"x": ()}"#,
    r#"looks: {"x": ()}"#,
    r#"terrains: {"x": ()}"#,
    r#"waters: {"x": ()}"#,
    r#"songs: {"x": (tracks: {"kick": (notes: "x...")}, sections: {"a": (play: "kick")}, repeat: "a")}"#,
    r#"paths: {"x": [(0, 20), (0, 0)]}"#,
    r#"enemies: {"x": (body: (shape: "x", material: "x", skin: "x"), health: 1, points: 1, speed: 1,
        gun: (pattern: "x"), revenge: "x(3)", chase: (attack: [Fire("x"), Start("x"), Strike(then: "x"),
        Rain(material: "x"), Wall(material: "x"), Summon(enemy: "x", count: 1)]))}"#,
    r#"bosses: {"x": (name: "x", body: (shape: "z", material: "x"), points: 1, limit: 9,
        phases: [(health: 1, attacks: [Any([Wait(1)])])])}"#,
    r#"sections: {"x": [Wait(1)], "y": [Section("x"), Wave(enemy: "x", path: "x"), Meteors(material: "x"),
        Rock(at: (0, 0), radius: 1, shape: "x", material: "x"), Storm(pattern: "x", at: (0, 0), over: 1), Boss("x"),
        Siege(boss: "x", limit: 9, rest: 1, phases: []), Terrain("x"), Water("x"), Look(name: "x"), Music("x"),
        Title("x")]}"#,
];

#[test]
fn every_shipped_file_is_checked_as_its_kind_and_has_no_warning() {
    let mut kinds = Vec::new();
    for path in shipped::paths().filter(|path| path.ends_with(".ron")) {
        let expected = match path {
            // This is only a part of a tuning, which loading uses to fill in older ones.
            "assets/old-rules.ron" => continue,
            "assets/tuning.ron" => Kind::Tuning,
            "assets/sounds.ron" => Kind::Sounds,
            "assets/instruments.ron" => Kind::Instruments,
            _ if path.starts_with("assets/music/") => Kind::Song,
            _ => Kind::Level,
        };
        let findings = file(Path::new(path), &Unsaved::new());
        assert!(findings.diagnostics.is_empty(), "{}", findings.diagnostics.into_iter().collect::<Error>());
        assert_eq!(findings.kind, expected, "{path}");
        kinds.extend((!kinds.contains(&expected)).then_some(expected));
    }
    assert_eq!(kinds.len(), 5);
}

#[test]
fn a_mistake_in_a_song_sound_or_tuning_has_its_line_whatever_the_file_is_called() {
    for (path, right, wrong) in [
        ("assets/music/dawn.ron", "bpm: ", "bpm: 99"),
        ("assets/music/dawn.ron", "tracks:", "trakcs:"),
        ("assets/sounds.ron", "menu: {", "menu: ["),
        ("assets/instruments.ron", "version: 1", "version: 1,5"),
        ("assets/tuning.ron", "lives: ", "lives: 10"),
        ("assets/tuning.ron", "material: \"rock\"", "material: \"rokc\""),
    ] {
        let text = str::from_utf8(shipped::get(path).unwrap()).unwrap();
        let line = 1 + text.lines().position(|line| line.contains(right)).unwrap();
        let copy = source::canonical(Path::new("copy.ron"));
        let findings = file(&copy, &[(copy.clone(), text.replacen(right, wrong, 1))].into());
        let places: Vec<_> = findings
            .diagnostics
            .iter()
            .flat_map(|it| &it.place)
            .map(|it| (it.line, it.path.clone()))
            .collect();
        assert_eq!(
            places,
            [(line, Some(copy))],
            "{wrong}: {}",
            findings.diagnostics.into_iter().collect::<Error>()
        );
    }
}

#[test]
fn a_file_with_few_fields_is_a_level_unless_one_says_otherwise() {
    for text in [
        "",
        "(version: 1)",
        "(version: 1, sections: {})",
        "(version: 1, bosses: {",
        "(songs: {\"a\": (bpm: 1)})",
    ] {
        assert_eq!(Kind::of(text), Kind::Level, "{text}");
    }
    assert_eq!(Kind::of("(sections: {}, bpm: 1"), Kind::Song);
}

#[test]
fn a_clash_names_both_places_and_the_later_include_still_wins() {
    let findings = check(&[
        ("level.ron", r#"include: ["a.ron", "b.ron"]"#),
        ("a.ron", r#"paths: {"core": [(1, 1)]}"#),
        ("b.ron", "paths: {\n\"core\": [(2, 2)]}"),
    ]);
    let [warning] = &findings.diagnostics[..] else { panic!("{:?}", findings.diagnostics) };
    let text = warning.to_string();
    assert!(
        text.starts_with("warning: `core` in `paths`")
            && text.contains("b.ron:3:1")
            && text.contains("a.ron:2:9"),
        "{text}"
    );
    assert_eq!(findings.level.unwrap().paths[&Name::from("core")].at(0.0), glam::Vec2::splat(2.0));
}

#[test]
fn definitions_of_every_kind_can_clash() {
    let all = OF_EVERY_KIND.join(",\n");
    let found = clashes(&[("level.ron", r#"include: ["a.ron", "b.ron"]"#), ("a.ron", &all), ("b.ron", &all)]);
    // Two of the tables have a second definition.
    assert_eq!(found, ["b over a"; OF_EVERY_KIND.len() + 2]);
    let level = ("level.ron", r#"include: ["a.ron", "b.ron"]"#);
    assert_eq!(
        clashes(&[level, ("a.ron", r#"patterns: {"p(n)": []}"#), ("b.ron", r#"patterns: {" p": []}"#)]),
        ["b over a"]
    );
    assert_eq!(
        clashes(&[level, ("a.ron", r#"shapes: {"z": [Box(1, 1, 1)]}"#), ("b.ron", OF_EVERY_KIND[3])]),
        ["a over b"]
    );
}

#[test]
fn only_a_replacement_that_nobody_chose_is_warned_of() {
    let defines = r#"patterns: {"p": []}"#;
    let (a, b) = (("a.ron", defines), ("b.ron", defines));
    let replaces_a = ("b.ron", r#"include: ["a.ron"], patterns: {"p": []}"#);
    assert!(
        clashes(&[("level.ron", r#"include: ["a.ron", "b.ron"], patterns: {"p": []}"#), a, b]).is_empty()
    );
    assert!(clashes(&[("level.ron", r#"include: ["a.ron", "b.ron"]"#), a, replaces_a]).is_empty());
    assert!(
        clashes(&[
            ("level.ron", r#"include: ["a.ron", "b.ron"]"#),
            a,
            ("b.ron", r#"paths: {"p": [(0, 0)]}"#)
        ])
        .is_empty()
    );

    let uses_a = ("c.ron", r#"include: ["a.ron"]"#);
    assert_eq!(
        clashes(&[("level.ron", r#"include: ["b.ron", "c.ron"]"#), a, replaces_a, uses_a]),
        ["b over a"]
    );
    assert_eq!(
        clashes(&[("level.ron", r#"include: ["a.ron"]"#), ("a.ron", r#"materials: {"ruby": ()}"#)]),
        ["a over prelude"]
    );
}

/// Nothing is called plain "x" in this level, so it loads only if every reference has taken the prefix.
#[test]
fn a_prefix_reaches_every_kind_of_definition_and_reference() {
    let level = load(&[
        (
            "level.ron",
            r#"include: [Prefixed(file: "a.ron", prefix: "al"), Prefixed(prefix: "bo", file: "a.ron")],
            timeline: [Section("al/y"), Boss("bo/x")]"#,
        ),
        ("a.ron", &OF_EVERY_KIND.join(",\n")),
    ]);
    for prefix in ["al", "bo"] {
        let name = Name::from(format!("{prefix}/x"));
        assert_eq!(level.enemies[&name].body.material, name);
        assert_eq!(level.enemies[&name].revenge.as_deref(), Some(&format!("{prefix}/x(3)")));
        assert_eq!(level.bosses[&name].name, "x");
    }
}

#[test]
fn a_prefixed_name_is_looked_for_from_the_inside_out_and_survives_in_a_replay() {
    let mob = |material: &str| {
        format!(r#"(body: (shape: "crab", material: "{material}"), health: 1, points: 1, speed: 1)"#)
    };
    let inner =
        ["own", "outer", "level", "jade", "given"].map(|name| format!("\"{name}\": {}", mob(name))).join(",");
    let level = load(&[
        (
            "level.ron",
            r#"include: [Prefixed(file: "a.ron", prefix: "a")], materials: {"level": (), "own": (), "a/b/given": ()}"#,
        ),
        ("a.ron", r#"include: ["shared/enemies.ron", "helper.ron", Prefixed(file: "b.ron", prefix: "b")]"#),
        ("helper.ron", r#"materials: {"outer": (), "own": ()}"#),
        ("b.ron", &format!(r#"materials: {{"own": ()}}, enemies: {{{inner}}}"#)),
    ]);
    let stored = serde_json::to_string(&level.bundle.without_folders()).unwrap();
    for level in [Level::load(serde_json::from_str(&stored).unwrap()).unwrap(), level] {
        let material = |enemy: &str| level.enemies[&Name::from(enemy)].body.material.to_string();
        let found = ["a/b/own", "a/b/outer", "a/b/level", "a/b/jade", "a/b/given"].map(material);
        assert_eq!(found, ["a/b/own", "a/outer", "level", "jade", "a/b/given"]);
        assert_eq!(
            level.enemies[&Name::from("wasp")].body.shape.as_str(),
            "wasp",
            "shipped files keep their names"
        );
    }
}

#[test]
fn a_prefix_that_cannot_begin_a_name_is_refused() {
    for prefix in ["", "a/b", "a(", " a", &"a".repeat(200)] {
        let include = format!(r#"include: [Prefixed(file: "a.ron", prefix: "{prefix}")]"#);
        let findings = check(&[("level.ron", &include), ("a.ron", "")]);
        let places: Vec<_> =
            findings.diagnostics.iter().flat_map(|it| &it.place).map(|it| (it.line, it.column)).collect();
        assert_eq!((findings.passed(), places), (false, vec![(2, 11)]), "{prefix}");
    }
}

/// U+10FFFD is the last character for private use, which fonts do not have.
#[test]
fn text_that_no_font_can_draw_is_warned_of_where_it_shows() {
    let fields = r#"name: "@", // @
        looks: {"@": ()}, timeline: [Look(name: "@"), Bookmark("@"), Title("plain"),
        Title("a@"),
        Meanwhile([Hint("@")])]"#;
    let findings = check(&[("level.ron", &fields.replace('@', "\u{10fffd}"))]);
    let lines: Vec<_> =
        findings.diagnostics.iter().flat_map(|it| &it.place).map(|place| place.line).collect();
    assert_eq!((findings.passed(), lines), (true, vec![2, 4, 5]));
}

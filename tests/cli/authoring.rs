//! `check`, `import` and `trace`, run as an author runs them.

use std::fs;
use std::path::Path;

/// The exit code, standard output and standard error.
fn outcome(folder: &Path, arguments: &[&str]) -> (Option<i32>, String, String) {
    let output = crate::facetfall(folder, "").args(arguments).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code(), text(output.stdout), text(output.stderr))
}

#[test]
fn check_goes_through_every_file_and_fails_if_any_does() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("my café.ron"), "(version: 1, patterns: {\"main\": [\n  Rign(count: 3)]})")
        .unwrap();
    let (code, passed, errors) = outcome(folder.path(), &["check", "my café.ron", "levels/01-dawn.ron"]);
    assert_eq!((code, passed.as_str()), (Some(1), "levels/01-dawn.ron: ok\n"));
    assert!(errors.contains("my café.ron:2:3") && errors.contains("did you mean `Ring`?"), "{errors}");
    assert_eq!(outcome(folder.path(), &["check", "01"]).0, Some(0));
}

#[test]
fn an_imported_pattern_is_traced_in_its_own_units() {
    let folder = tempfile::tempdir().unwrap();
    let xml = "<bulletml><action label='top'><fire><speed>$rank*10+$rand*10</speed><bullet/></fire></action></bulletml>";
    fs::write(folder.path().join("a.xml"), xml).unwrap();
    fs::write(folder.path().join("a.ron"), outcome(folder.path(), &["import", "a.xml"]).1).unwrap();
    let trace = ["trace", "a.ron", "--ticks", "11,1", "--rank", "0.2", "--rand", "0.3", "--target", "-30,40"];
    let (code, rows, errors) = outcome(folder.path(), &trace);
    assert_eq!(code, Some(0), "{errors}");
    let cells = rows.strip_prefix("tick,x,y\n").unwrap().trim().split([',', '\n']);
    let rounded: Vec<_> = cells.map(|cell| (cell.parse::<f64>().unwrap() * 10.0).round() / 10.0).collect();
    assert_eq!(rounded, [1.0, 0.0, 0.0, 11.0, -30.0, 40.0]);
}

#[test]
fn imports_from_different_people_each_fire_their_own_bullets() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| fs::write(folder.path().join(name), text).unwrap();
    for (name, heading) in [("left", 240), ("right", 120)] {
        let fire = format!("<fire><direction type='absolute'>{heading}</direction><bullet/></fire>");
        write("a.xml", &format!("<bulletml><action label='top'>{fire}</action></bulletml>"));
        write(&format!("{name}.ron"), &outcome(folder.path(), &["import", "a.xml", "--name", name]).1);
        write(&format!("plain-{name}.ron"), &outcome(folder.path(), &["import", "a.xml"]).1);
    }
    let named = r#"include: ["left.ron", "right.ron"]"#;
    let prefixed = r#"include: [Prefixed(file: "plain-left.ron", prefix: "l"), "plain-right.ron"]"#;
    for (includes, entry, x) in [(named, "left", -8.66), (named, "right", 8.66), (prefixed, "l/main", -8.66)]
    {
        write("both.ron", &format!("(version: 1, units: BulletML, {includes}, entry: {entry:?})"));
        let (_, rows, warnings) = outcome(folder.path(), &["trace", "both.ron", "--ticks", "11"]);
        let cells: Vec<f64> = rows.lines().nth(1).expect(&warnings).split(',').flat_map(str::parse).collect();
        assert!((cells[1] - x).abs() < 0.02 && (cells[2] - 5.0).abs() < 0.02, "{entry}: {rows}");
        assert!(!warnings.contains("warning"), "{warnings}");
    }
    assert_eq!(outcome(folder.path(), &["trace", "left.ron", "--ticks", "1"]).1.lines().count(), 2);
    assert_eq!(outcome(folder.path(), &["import", "a.xml", "--name", "a(b)"]).0, Some(2));
}

#[test]
fn a_clash_of_includes_is_a_warning_and_changes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    for (name, fields) in [
        ("a.ron", r#"patterns: {"from-a": [Run("core")], "core": [Ring(count: 10)]}"#),
        ("b.ron", r#"patterns: {"core": [Ring(count: 99)]}"#),
        (
            "clash.ron",
            r#"include: ["a.ron", "b.ron"], timeline: [Storm(pattern: "from-a", at: (0, 15), over: 0), Wait(1)]"#,
        ),
    ] {
        fs::write(folder.path().join(name), format!("(version: 1, {fields})")).unwrap();
    }
    for (command, result) in [
        (&["check", "clash.ron"][..], "clash.ron: ok"),
        (&["simulate", "clash.ron", "--json"], "\"bullets_peak\":99"),
    ] {
        let (code, printed, warnings) = outcome(folder.path(), command);
        assert!(code == Some(0) && printed.contains(result), "{printed}{warnings}");
        assert!(
            ["warning: `core`", "a.ron:1:50", "b.ron:1:25"].iter().all(|it| warnings.contains(it)),
            "{warnings}"
        );
    }
}

#[test]
fn a_song_is_checked_as_a_song_and_is_not_played_as_a_level() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("tune.ron"), include_str!("../../assets/music/dawn.ron")).unwrap();
    assert_eq!(outcome(folder.path(), &["check", "tune.ron"]).1, "tune.ron: ok, as a song\n");
    assert!(outcome(folder.path(), &["simulate", "tune.ron"]).2.contains("this is a song, not a level"));
}

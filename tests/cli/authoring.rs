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

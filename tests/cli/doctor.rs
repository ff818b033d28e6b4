//! `facetfall doctor`.

use crate::facetfall;

fn doctor(arguments: &str) -> (Option<i32>, String, tempfile::TempDir) {
    let home = tempfile::tempdir().unwrap();
    let mut command = facetfall(home.path(), &format!("doctor {arguments}"));
    let output =
        command.envs(["XDG_CONFIG_HOME", "XDG_DATA_HOME"].map(|name| (name, home.path()))).output().unwrap();
    (output.status.code(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap(), home)
}

#[test]
fn the_doctor_names_the_adapter_and_tests_it() {
    let (code, report, home) = doctor("");
    assert_eq!(code, Some(0), "{report}");
    let tested = report.lines().find_map(|line| line.strip_prefix("Self-test on ")).unwrap();
    assert!(report.contains(&format!("are tried\n  {tested}: ")), "{report}");
    assert!(report.contains("ok      Bloom") && report.contains("checks passed"), "{report}");
    assert_eq!(home.path().read_dir().unwrap().count(), 0, "it must change nothing");
}

#[test]
fn with_no_adapter_the_doctor_fails_but_reports_the_rest() {
    let (code, report, _home) = doctor("--adapter abacus");
    assert_eq!(code, Some(1), "{report}");
    for part in ["\nSound\n", "\nGamepads\n", "replays (not made yet)", "error: no graphics adapter"] {
        assert!(report.contains(part), "no {part:?} in {report}");
    }
}

use super::*;

#[test]
fn edits_keep_every_line_in_its_place() {
    let text = "#![enable(implicit_some)]\nLevel(\n  a: (x: [1, // one\n 2], y: \"é,)\"),\n  b: {\"k\": (z: 1), \"l\": (z: 2, w: 3)}\n)";
    let mut document = Document { text: text.into() };
    assert_eq!(document.get("a.x").as_deref(), Some("[1,2]"));
    document.remove("a.y");
    document.remove("b.*.z");
    document.fill("", "(a: (x: [9], v: On(at: 4)), b: {\"m\": ()}, c: (\n 5, // five\n 6))");
    let values = ["a", "b", "c"].map(|path| document.get(path).unwrap());
    assert_eq!(values, ["(v:On(at:4),x:[1,2],)", "{\"k\":(),\"l\":(w:3)}", "(5,6)"]);
    assert_eq!(document.text.lines().position(|line| line.contains("b: {")), Some(4));
}

#[test]
fn a_file_goes_through_each_migration_from_its_own_version_on() {
    const HISTORY: Format =
        Format(&[|file| file.remove("looks.*.glare"), |file| file.fill("", "(wear: false)")]);
    let upgraded = |version: &str| {
        let mut file = Document { text: format!("(version: {version}, looks: {{\"a\": (glare: 1)}})") };
        HISTORY.upgrade(&mut file);
        file.get("").unwrap()
    };
    assert_eq!(upgraded("1"), "(wear:false,version:3,looks:{\"a\":()})");
    assert_eq!(upgraded("2.0"), "(wear:false,version:3,looks:{\"a\":(glare:1)})");
    for untouched in ["3", "4", "0"] {
        assert_eq!(upgraded(untouched), format!("(version:{untouched},looks:{{\"a\":(glare:1)}})"));
    }
}

#[test]
fn the_first_tuning_opens_whole_with_its_rules_moved_out_of_show() {
    let released = include_str!("../../../tests/data/released/tuning.ron");
    let edited = released
        .replace("margin: 1.5", "margin: 4")
        .replace("scroll: 7", "scroll: 9")
        .replace("storm: 9", "storm: 5");
    let bundle = Bundle::from_text("(version: 1)").with_tuning("tuning.ron", edited.as_bytes()).unwrap();
    let tuning = crate::level::Level::load(bundle).unwrap().tuning;
    assert_eq!((tuning.mobs.fire_margin, tuning.show.margin), (4.0, 4.0));
    assert_eq!(
        (tuning.level.scroll, tuning.level.terrain.as_str(), tuning.level.ending),
        (9.0, "lowland", 2.5)
    );
    assert_eq!((tuning.bosses.sway_rate, tuning.autopilot.storm), (0.6, 5));
}

#[test]
fn no_text_upsets_the_outline() {
    let deep = "(".repeat(100_000);
    for text in ["", ")", "(:", "(a:)", "(,,:,)", "(a: \"", "(é: é(é", &deep] {
        let mut document = Document { text: text.into() };
        document.remove("a");
        document.fill("", "(b: 1)");
        assert_eq!(document.get("b").is_some(), text.starts_with('('), "{text:.20}");
    }
}

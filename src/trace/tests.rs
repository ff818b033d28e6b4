use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use serde::Deserialize;

use super::*;
use crate::bulletml;
use crate::pattern::Patterns;
use crate::source::{self, Problems};

fn start(file: &str) -> Trace {
    #[derive(Deserialize)]
    struct File {
        #[serde(rename = "version")]
        _version: u32,
        #[serde(default)]
        units: Units,
        patterns: Patterns,
    }
    let file: File = source::parse("a.ron", file.as_bytes()).unwrap();
    let (mut patterns, mut problems) = (Patterns::default(), Problems::default());
    patterns.extend(file.patterns, file.units);
    let mut library = patterns.compile(&BTreeMap::new(), &mut problems);
    library.add_entry(&"main".into(), &mut problems);
    assert!(problems.is_empty(), "{problems:?}");
    let (library, units) = (Arc::new(library), file.units);
    let target = DVec2::new(40.0, 300.0);
    Trace::new(
        &Gpu::for_tests(),
        Setup { library, entry: "main", units, rank: 0.5, random: RandomSource::Fixed(0.5), target },
    )
    .unwrap()
}

/// Pairs each expected bullet with the nearest one left.
fn compare(mut found: Vec<DVec2>, expected: &[DVec2], tolerance: f64) -> Result<(), String> {
    if found.len() != expected.len() {
        return Err(format!("{} bullets instead of {}", found.len(), expected.len()));
    }
    for wanted in expected {
        let distances = found.iter().map(|bullet| bullet.distance(*wanted)).enumerate();
        let (nearest, distance) = distances.min_by(|a, b| a.1.total_cmp(&b.1)).unwrap();
        if distance > tolerance {
            return Err(format!("the nearest bullet to {wanted} is at {}", found[nearest]));
        }
        found.swap_remove(nearest);
    }
    Ok(())
}

#[test]
fn the_pool_flies_a_script_as_the_cpu_does() {
    let file = |first_step: &str| {
        format!(
            r#"(version: 1, patterns: {{"main": [Mirror([Ring(count: 7, radius: 3, up_to: 14, then: [{first_step}
                Turn(by: 400, over: 1), Speed(by: -6, over: 0.5), Drift(x: 2, y: -3, over: 1), Wait(0.3),
                Turn(to: 70, over: 0.4), Speed(to: Sequence(8), over: 1), Wait(0.5),
                Home(rate: 90, over: 0.3), Drift(x: Relative(1), y: 0), Wait(0.4),
                Turn(to: Aim(20), over: 0.2), Speed(to: -4), Wait(0.5), Vanish])])]}})"#
        )
    };
    let (mut planned, mut on_cpu) = (start(&file("")), start(&file(r#"Let("here", "x"),"#)));
    for tick in [1, 2, 30, 70, 103] {
        let bullets = planned.bullets_after(tick).unwrap();
        compare(on_cpu.bullets_after(tick).unwrap(), &bullets, 0.02).unwrap();
        assert_eq!(
            (bullets.len(), planned.interpreter.cpu_bullets().len(), on_cpu.interpreter.cpu_bullets().len()),
            (14, 0, 14)
        );
    }
    assert_eq!((planned.bullets_after(104).unwrap(), on_cpu.bullets_after(104).unwrap()), (vec![], vec![]));
}

/// Each bullet is fired in tick 1, and so has made 10 moves after tick 11.
#[test]
fn imported_bullets_end_up_where_arithmetic_says() {
    let xml = r#"<bulletml type="horizontal">
        <action label="top">
            <fire><direction type="absolute">270</direction><speed>7 % 4</speed><bullet/></fire>
            <fire><direction type="sequence">90</direction><bulletRef label="b"><param>$rank*4</param></bulletRef></fire>
            <fire><speed>0</speed><bullet><action>
                <accel><horizontal>3</horizontal><term>3</term></accel>
            </action></bullet></fire>
        </action>
        <bullet label="b"><speed>$1</speed><action>
            <wait>4.9</wait><changeSpeed><speed>$1+$2</speed><term>1</term></changeSpeed>
        </action></bullet></bulletml>"#;
    let mut trace = start(&bulletml::import("a.xml", xml.as_bytes(), None).unwrap());
    let expected = [(0.0, 30.0), (-(5.0 * 2.0 + 5.0 * 3.0), 0.0), (0.0, -(1.0 + 2.0 + 7.0 * 3.0))];
    compare(trace.bullets_after(11).unwrap(), &expected.map(DVec2::from), 0.02).unwrap();
}

#[test]
fn an_imported_sequence_counts_from_the_goal_of_a_change() {
    let xml = r#"<bulletml><action label="top">
        <changeDirection><direction type="absolute">45</direction><term>99</term></changeDirection>
        <changeSpeed><speed>2</speed><term>99</term></changeSpeed>
        <fire><direction type="sequence">45</direction><speed type="sequence">1</speed><bullet/></fire>
    </action></bulletml>"#;
    let mut trace = start(&bulletml::import("a.xml", xml.as_bytes(), None).unwrap());
    compare(trace.bullets_after(11).unwrap(), &[DVec2::new(30.0, 0.0)], 0.02).unwrap();
}

/// The x of each bullet after 10 ticks is libBulletML's. A bullet that is fired after `wait` ticks, at speed 1,
/// has come 9 - `wait` pixels.
#[test]
fn elements_out_of_place_run_or_are_dropped_as_in_libbulletml() {
    let cases: [(&str, &[f64]); 21] = [
        (
            "<repeat>TWICE<action>RIGHT WAIT</action><action>LEFT WAIT</action></repeat>",
            &[9.0, -7.0, 5.0, -3.0],
        ),
        ("<repeat>TWICE CALL CALL</repeat>", &[-9.0, -7.0, -5.0, -3.0]),
        ("<repeat>TWICE CALL<action>RIGHT WAIT</action></repeat>", &[9.0, 7.0]),
        ("<repeat>TWICE CALL<action>RIGHT WAIT</action>CALL</repeat>", &[9.0, -7.0, 5.0, -3.0]),
        ("<repeat>TWICE<action>RIGHT</action>WAIT</repeat>", &[9.0, 7.0]),
        ("<repeat>TWICE WAIT<action>RIGHT</action></repeat>", &[9.0, 9.0]),
        ("<repeat>TWICE<times>3</times><action>WAIT</action>RIGHT</repeat>", &[7.0, 5.0]),
        ("<fire>EAST<bullet/>WAIT</fire>LEFT", &[9.0, -7.0]),
        ("<fire>WAIT EAST<bullet/></fire>LEFT", &[9.0, -9.0]),
        ("<fire>EAST<bullet/><vanish/></fire>WAIT LEFT", &[9.0]),
        ("<fire>EAST<speed>2</speed><bullet/><bullet>WEST</bullet>FAST</fire>", &[18.0, -18.0, -27.0]),
        ("<fire>EAST FAST<bullet/></fire>", &[9.0]),
        ("<fire>EAST FAST WAIT FAST</fire>", &[27.0, 21.0]),
        ("<fire>EAST WEST<speed>1</speed><speed>2</speed><bullet/></fire>", &[9.0]),
        ("<fireRef label='slow'/>RIGHT", &[-9.0, 7.0]),
        ("<bullet>EAST<speed type='sequence'>5</speed></bullet>", &[9.0]),
        ("RIGHT WAIT<bullet/>WAIT FAST", &[9.0, 7.0, 15.0]),
        ("<fire>EAST<bullet><action>WAIT</action><vanish/>LEFT</bullet></fire>", &[9.0]),
        (
            "<accel><horizontal>1</horizontal><horizontal>4</horizontal><term>1</term>WAIT</accel>WAIT WAIT RIGHT",
            &[8.0],
        ),
        ("<actionRef label='left'>RIGHT WAIT</actionRef>RIGHT", &[-9.0, 7.0]),
        ("RIGHT</action>WAIT CALL<action>LEFT", &[9.0]),
    ];
    let definitions = "<action label='left'>LEFT WAIT</action><fire label='slow'>WEST<bullet/>WAIT</fire>
        <bullet label='fast'><speed>3</speed></bullet>";
    let shorthand = [
        ("RIGHT", "<fire>EAST<bullet/></fire>"),
        ("LEFT", "<fire>WEST<bullet/></fire>"),
        ("EAST", "<direction type='absolute'>90</direction>"),
        ("WEST", "<direction type='absolute'>270</direction>"),
        ("WAIT", "<wait>2</wait>"),
        ("TWICE", "<times>2</times>"),
        ("CALL", "<actionRef label='left'/>"),
        ("FAST", "<bulletRef label='fast'/>"),
    ];
    for (top, xs) in cases {
        let xml = format!("<bulletml><action label='top'>{top}</action>{definitions}</bulletml>");
        let xml = shorthand.iter().fold(xml, |xml, (short, long)| xml.replace(short, long));
        let found =
            start(&bulletml::import("a.xml", xml.as_bytes(), None).unwrap()).bullets_after(10).unwrap();
        let expected: Vec<_> = xs.iter().map(|x| DVec2::new(*x, 0.0)).collect();
        assert_eq!(compare(found, &expected, 0.02), Ok(()), "{top}");
    }
}

fn cases_in(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let found = paths.flat_map(|path| if path.is_dir() { cases_in(&path) } else { vec![path] });
    found.filter(|path| path.extension().is_some_and(|extension| extension == "xml")).collect()
}

fn check_case(case: &Path) -> Result<(), String> {
    let mut expected = BTreeMap::from([10, 60, 180].map(|tick| (tick, Vec::new())));
    for row in fs::read_to_string(case.with_extension("csv")).unwrap().lines().skip(1) {
        let cells: Vec<f64> = row.split(',').map(|cell| cell.parse().unwrap()).collect();
        expected.entry(cells[0] as u32).or_default().push(DVec2::new(cells[1], cells[2]));
    }
    let mut trace =
        start(&bulletml::import("case", &fs::read(case).unwrap(), None).map_err(|it| it.to_string())?);
    expected.into_iter().try_for_each(|(tick, expected)| {
        let found = trace.bullets_after(tick).map_err(|error| error.to_string())?;
        compare(found, &expected, 1.0).map_err(|difference| format!("tick {tick}: {difference}"))
    })
}

#[test]
#[ignore = "needs FACETFALL_BULLETML: a folder of X.xml, each with libBulletML's trace in X.csv"]
fn collections_match_libbulletml() {
    let cases = cases_in(Path::new(&std::env::var_os("FACETFALL_BULLETML").unwrap()));
    let check = |case: &PathBuf| Some(format!("{}: {}", case.display(), check_case(case).err()?));
    let failures: Vec<_> = cases.iter().filter_map(check).collect();
    assert!(!cases.is_empty() && failures.is_empty(), "of {} cases:\n{}", cases.len(), failures.join("\n"));
}

use std::fs;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};

use serde::Deserialize;
use tempfile::tempdir;

use super::*;
use crate::status::Difficulty::{self, Easy, Hard, Normal};
use crate::status::Grade;

fn store(root: &Path) -> Store {
    Store::new(Folders::under(root))
}

fn scores_of(points: &[u64]) -> Scores {
    let mut scores = Scores::default();
    for &score in points {
        scores.add(Board::Campaign, Normal, Entry::new("ABC", score, Marks::default()));
    }
    scores
}

fn points(scores: &Scores) -> Vec<u64> {
    scores.table(&Board::Campaign, Normal).iter().map(|entry| entry.score).collect()
}

#[test]
fn a_first_run_has_defaults_and_nothing_to_report() {
    let root = tempdir().unwrap();
    let mut store = store(&root.path().join("not/yet"));
    assert_eq!(store.load::<Scores>(), Scores::default());
    assert_eq!(store.take_notices(), []);
}

#[test]
fn scores_come_back_with_their_marks() {
    let root = tempdir().unwrap();
    let mut scores = scores_of(&[5, 9]);
    let marks = Marks { speed_percent: 70, continues: 2, assisted: true };
    scores.add(Board::Custom("café \"2\"".into()), Hard, Entry::new("ÉLAN", u64::MAX, marks));
    store(root.path()).save(&mut scores);

    let loaded: Scores = store(root.path()).load();
    assert_eq!(loaded, scores);
    let entry = &loaded.table(&Board::Custom("café \"2\"".into()), Hard)[0];
    assert_eq!((entry.initials.as_str(), entry.marks), ("ÉLA", marks));
}

#[test]
fn a_table_keeps_the_best_ten_and_a_tie_ranks_below() {
    let scores = scores_of(&[30, 110, 10, 50, 90, 70, 20, 100, 40, 80, 60]);
    assert_eq!(points(&scores), [110, 100, 90, 80, 70, 60, 50, 40, 30, 20]);
    let ranks = [111, 110, 21, 20].map(|score| scores.rank(&Board::Campaign, Normal, score));
    assert_eq!(ranks, [Some(0), Some(1), Some(9), None]);
    assert_eq!(scores.rank(&Board::Siege, Normal, 1), Some(0));
    assert_eq!(scores.rank(&Board::Siege, Normal, 0), None);
}

#[test]
fn progress_from_two_copies_keeps_the_better_of_each() {
    let root = tempdir().unwrap();
    let (mut first, mut second) = (Progress::default(), Progress::default());
    first.clear("one", Normal, Grade::A);
    first.reach("two");
    second.clear("one", Normal, Grade::C);
    second.clear("one", Easy, Grade::S);
    store(root.path()).save(&mut first);
    store(root.path()).save(&mut second);

    let progress: Progress = store(root.path()).load();
    let grades = [Easy, Normal, Hard].map(|difficulty| progress.best_grade("one", difficulty));
    assert_eq!(grades, [Some(Grade::S), Some(Grade::A), None]);
    assert!(progress.has_reached("two") && !progress.has_reached("three"));
}

#[test]
fn every_corrupt_file_is_kept_under_its_own_name() {
    let root = tempdir().unwrap();
    let senseless = br#"(version: 1, data: {(Siege, Easy): [(initials: "TOO LONG", score: 1, set_at: 0)]})"#;
    let damaged: [&[u8]; 5] = [b"", b"(version: 1, data: {", b"\xff\0\xfe", b"(data: {})", senseless];
    for (index, bytes) in damaged.iter().enumerate() {
        fs::write(root.path().join("scores.ron"), bytes).unwrap();
        let mut store = store(root.path());
        // Damage may be met at start-up or only when saving.
        let mut scores = if index % 2 == 0 { store.load() } else { scores_of(&[1]) };
        store.save(&mut scores);
        let notices = store.take_notices();
        assert!(matches!(notices[..], [Notice::SetAside { .. }]), "{notices:?}");
        assert!(notices[0].to_string().ends_with(&format!("scores.ron.corrupt-{}.", index + 1)));
    }
    for (index, bytes) in damaged.iter().enumerate() {
        assert_eq!(fs::read(root.path().join(format!("scores.ron.corrupt-{}", index + 1))).unwrap(), *bytes);
    }
}

#[test]
fn a_newer_file_is_left_alone_and_reported_once() {
    let root = tempdir().unwrap();
    let path = root.path().join("scores.ron");
    let future = "(version: 2, data: [Online(league: Gold, at: (1, 2.5))], owner: \"me\")";
    fs::write(&path, future).unwrap();
    let mut store = store(root.path());
    assert_eq!(store.load::<Scores>(), Scores::default());
    assert_eq!(store.take_notices(), [Notice::Newer { path: path.clone() }]);
    store.save(&mut scores_of(&[7]));
    assert_eq!(store.take_notices(), []);
    assert_eq!(fs::read_to_string(path).unwrap(), future);
}

/// Three layouts of one document, as `migrate` describes. The last serves versions 3 and 4.
#[derive(Deserialize)]
struct LapV1 {
    seconds: f32,
    difficulty: Difficulty,
}

#[derive(Deserialize)]
struct LapV2 {
    ticks: u32,
    difficulty: Difficulty,
}

#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
struct Laps(Vec<(Difficulty, u32)>);

impl Layout for LapV1 {
    const VERSION: u32 = 1;
    type Previous = Self;
}

impl Layout for LapV2 {
    const VERSION: u32 = 2;
    type Previous = LapV1;
}

impl Layout for Laps {
    const VERSION: u32 = 4;
    type Previous = LapV2;
}

impl From<LapV1> for LapV2 {
    fn from(old: LapV1) -> Self {
        Self { ticks: (old.seconds * 60.0) as u32, difficulty: old.difficulty }
    }
}

impl From<LapV2> for Laps {
    fn from(old: LapV2) -> Self {
        Self(vec![(old.difficulty, old.ticks)])
    }
}

impl Document for Laps {
    const FILE: &'static str = "laps.ron";
    const FOLDER: Folder = Folder::Data;

    fn check(&self) -> Result<(), String> {
        self.0.iter().try_for_each(|(_, ticks)| crate::source::within("ticks", *ticks, 1..=1000))
    }
}

#[test]
fn an_older_file_is_upgraded_step_by_step_and_rewritten_only_by_a_save() {
    let root = tempdir().unwrap();
    let path = root.path().join("laps.ron");
    let versions = [
        "(version: 1, data: (seconds: 1.5, difficulty: Hard))",
        "(version: 2, data: (ticks: 90, difficulty: Hard))",
        "(version: 3, data: [(Hard, 90)])",
        "(version: 4, data: [(Hard, 90)])",
    ];
    for text in versions {
        fs::write(&path, text).unwrap();
        let mut store = store(root.path());
        let mut laps: Laps = store.load();
        assert_eq!(laps, Laps(vec![(Hard, 90)]), "{text}");
        assert_eq!(fs::read_to_string(&path).unwrap(), text);

        store.save(&mut laps);
        assert!(fs::read_to_string(&path).unwrap().contains("version: 4"));
        assert_eq!((store.load::<Laps>(), store.take_notices()), (laps, vec![]));
    }
}

#[test]
fn an_older_file_is_held_to_its_own_layout_and_to_todays_checks() {
    let damaged = [
        ("(version: 1, data: [(Hard, 90)])", "1:20"),
        ("(version: 1, data: (seconds: 99, difficulty: Hard))", "5940"),
    ];
    for (text, cause) in damaged {
        let root = tempdir().unwrap();
        fs::write(root.path().join("laps.ron"), text).unwrap();
        let mut store = store(root.path());
        assert_eq!(store.load::<Laps>(), Laps::default());
        let notice = store.take_notices()[0].to_string();
        assert!(notice.contains(cause) && notice.contains("set aside"), "{notice}");
    }
}

#[test]
fn a_file_saved_by_a_windows_editor_still_loads() {
    let root = tempdir().unwrap();
    let text = "\u{feff}(version: 1,\r\n data: (reached: [\"two\"]))\r\n";
    for bytes in [text.as_bytes().to_vec(), text.encode_utf16().flat_map(u16::to_le_bytes).collect()] {
        fs::write(root.path().join("progress.ron"), bytes).unwrap();
        assert!(store(root.path()).load::<Progress>().has_reached("two"));
    }
}

#[test]
fn a_disk_that_refuses_writes_still_loads_and_a_later_save_catches_up() {
    let root = tempdir().unwrap();
    let mut store = store(root.path());
    store.save(&mut scores_of(&[1]));
    // Permissions do not stop root, but a folder in the lock file's place stops everyone.
    let obstacle = root.path().join("scores.lock");
    fs::remove_file(&obstacle).unwrap();
    fs::create_dir(&obstacle).unwrap();

    let mut scores: Scores = store.load();
    scores.merge(scores_of(&[2]));
    store.save(&mut scores);
    assert!(matches!(store.take_notices()[..], [Notice::NotSaved { .. }]));
    assert_eq!(points(&store.load()), [1]);

    fs::remove_dir(&obstacle).unwrap();
    store.save(&mut scores);
    assert_eq!(points(&store.load()), [2, 1]);
}

/// Starts this test program again as another copy of the game, which saves `count` scores under `name`.
fn start_copy(mut command: Command, root: &Path, name: &str, count: u32) -> Child {
    command
        .args(["--exact", "save::tests::another_copy", "--ignored", "--nocapture"])
        .envs([("COPY_NAME", name), ("COPY_COUNT", &count.to_string())])
        .env("COPY_ROOT", root)
        .stdout(Stdio::null())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap()
}

fn this_program() -> Command {
    Command::new(std::env::current_exe().unwrap())
}

fn board(name: &str, index: u32) -> Board {
    Board::Custom(format!("{name}-{index}"))
}

fn saved_by(name: &str, scores: &Scores) -> usize {
    (0..).take_while(|&index| scores.table(&board(name, index), Normal).len() == 1).count()
}

#[test]
#[ignore = "not a test: the second process of the tests below"]
fn another_copy() {
    let [Ok(root), Ok(name), Ok(count)] = ["COPY_ROOT", "COPY_NAME", "COPY_COUNT"].map(std::env::var) else {
        return;
    };
    let mut store = store(Path::new(&root));
    for index in 0..count.parse().unwrap() {
        // Starting empty each time means that a lost score is not made good by a later save.
        let mut scores = Scores::default();
        scores.add(board(&name, index), Normal, Entry::new(&name, 100, Marks::default()));
        store.save(&mut scores);
        eprintln!("{:?}", store.take_notices());
    }
}

#[test]
fn two_running_copies_lose_no_score() {
    let root = tempdir().unwrap();
    for copy in ["a", "b"].map(|name| start_copy(this_program(), root.path(), name, 15)) {
        assert!(copy.wait_with_output().unwrap().status.success());
    }
    let scores = store(root.path()).load();
    assert_eq!([saved_by("a", &scores), saved_by("b", &scores)], [15, 15]);
}

#[test]
fn a_kill_between_or_during_saves_loses_no_finished_save_and_frees_the_lock() {
    let root = tempdir().unwrap();
    for round in 1..=5 {
        let name = round.to_string();
        let mut copy = start_copy(this_program(), root.path(), &name, u32::MAX);
        let mut lines = BufReader::new(copy.stderr.take().unwrap()).lines();
        assert!(lines.by_ref().take(round).all(|notices| notices.unwrap() == "[]"));
        copy.kill().unwrap();
        copy.wait().unwrap();

        let mut store = store(root.path());
        assert!(saved_by(&name, &store.load()) >= round);
        assert_eq!(store.take_notices(), []);
    }
}

/// A limit on file size stops a write part-way, even for root. Its signal kills the process unless it is
/// ignored, and then the write fails as it does on a full disk.
#[cfg(unix)]
#[test]
fn a_write_cut_short_by_a_kill_or_a_full_disk_leaves_the_old_file() {
    for (prelude, survives) in [("ulimit -c 0", false), ("trap '' XFSZ", true)] {
        let root = tempdir().unwrap();
        store(root.path()).save(&mut scores_of(&[1, 2, 3, 4, 5, 6, 7, 8, 9, 10]));
        let before = fs::read(root.path().join("scores.ron")).unwrap();
        assert!(before.len() > 1024);

        let mut shell = Command::new("sh");
        shell.args(["-c", &format!("{prelude}; ulimit -f 1; exec \"$0\" \"$@\"")]);
        shell.arg(this_program().get_program());
        let output = start_copy(shell, root.path(), "a", 1).wait_with_output().unwrap();
        assert_eq!(output.status.success(), survives);
        assert_eq!(String::from_utf8_lossy(&output.stderr).contains("NotSaved"), survives);
        assert_eq!(fs::read(root.path().join("scores.ron")).unwrap(), before);
    }
}

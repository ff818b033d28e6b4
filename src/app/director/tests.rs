use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};

use glam::Vec2;
use winit::keyboard::KeyCode;

use super::*;
use crate::app::run::Scored;
use crate::app::screens::Command;
use crate::app::{Script, catalogue};
use crate::field::TICK_SECONDS;
use crate::game::{Carried, Options};
use crate::input::{Button, PadButton};
use crate::level::Level;
use crate::save::{Board, Folder, Folders, Marks};
use crate::source::Bundle;
use crate::status::Difficulty;

const PAD: Source = Source::Pad(0);
const CALM: &str = r#"(version: 1, name: "Calm", timeline: [Wait(0.5), Bookmark("middle"), Wait(600)])"#;
const BRIEF: &str = "(version: 1, timeline: [Wait(1)])";
const DEADLY: &str = r#"(version: 1, patterns: {"hail": [Repeat(900, [Fire(speed: 40), Wait(0.1)])]},
    timeline: [Storm(pattern: "hail", at: (0, 12), over: 90), Wait(90)])"#;

struct Harness {
    director: Director,
    home: tempfile::TempDir,
}

fn level(text: &str) -> Arc<Level> {
    Arc::new(Level::load(Bundle::from_text(text)).unwrap())
}

fn play(text: &str, script: Script) -> Launch {
    Launch::Play { level: level(text), options: Options::default(), script, watch: None }
}

impl Harness {
    /// It has no gamepad support, so every test here also shows that the game does without.
    fn on(gpu: &Gpu, launch: Launch) -> Self {
        let home = tempfile::tempdir().unwrap();
        let mut profile = Profile::load(Folders::under(home.path()));
        profile.override_settings(|settings| settings.volumes.master = 0.0);
        let peripherals = Peripherals { audio: Audio::new(profile.settings.volumes), pads: Pads::default() };
        Self { director: Director::new(gpu, launch, profile, peripherals).unwrap(), home }
    }

    fn new(launch: Launch) -> Self {
        Self::on(&Gpu::for_tests(), launch)
    }

    /// Starts a campaign run at the named stage, with `text` as that stage's level.
    fn in_campaign(stage: &str, text: &str) -> Self {
        let mut harness = Self::new(play(text, Script::default()));
        let role = Role::Scored(Scored {
            board: Board::Campaign,
            level: stage.into(),
            marks: Marks::default(),
            best: None,
        });
        let carried = Some(Carried { score: 7000, lives: 1, gauges: [0.25, 0.5, 1.0] });
        harness.director.run =
            Run::new(&Gpu::for_tests(), level(text), Options { carried, ..Options::default() }, role)
                .unwrap();
        harness.director.has_title = true;
        harness
    }

    fn frames(&mut self, count: u32, seconds: f32) {
        (0..count).for_each(|_| self.director.update(seconds, &mut |_| {}).unwrap());
    }

    fn until(&mut self, what: &str, done: impl Fn(&Director) -> bool) {
        let started = Instant::now();
        while !done(&self.director) {
            assert!(
                started.elapsed() < Duration::from_secs(120),
                "never {what}: {:?}",
                self.director.describe()
            );
            self.frames(1, 0.1);
        }
    }

    fn until_screen(&mut self, name: &str) {
        self.until(name, |director| director.describe().0.starts_with(name));
    }

    fn tap(&mut self, key: KeyCode) {
        self.director.feed(Source::Keyboard, InputEvent::Pressed(Button::Key(key)));
        self.director.feed(Source::Keyboard, InputEvent::Released(Button::Key(key)));
        self.frames(1, 0.0);
    }

    fn ticks(&self) -> u32 {
        self.director.run.session.ticks()
    }

    fn paused_by(&self) -> Option<PauseCause> {
        if let Some(Screen::Pause(cause)) = self.director.screens.top() { Some(*cause) } else { None }
    }

    fn saved(&self) -> Profile {
        Profile::load(Folders::under(self.home.path()))
    }
}

#[test]
fn a_run_is_the_same_at_30_60_and_144_frames_a_second() {
    let runs = [30, 60, 144].map(|rate| {
        let mut harness =
            Harness::new(play(DEADLY, Script { autopilot: true, ticks: Some(90), exits: true }));
        harness.frames(rate, 1.0 / rate as f32);
        assert!(harness.ticks().abs_diff(60) <= 1, "{} ticks in a second at {rate}", harness.ticks());
        harness.frames(rate, 1.0 / rate as f32);
        (harness.director.finished, harness.ticks(), harness.director.run.session.summary().hash)
    });
    assert!(runs.iter().all(|run| *run == (true, 90, runs[0].2.clone())), "{runs:?}");
}

#[test]
fn a_long_stall_costs_one_tick() {
    let mut harness = Harness::new(play(CALM, Script::default()));
    harness.frames(1, 45.0);
    assert_eq!(harness.ticks(), 1);
}

#[test]
fn losing_the_focus_or_the_active_pad_pauses_and_lets_go() {
    let holds = [
        (Source::Keyboard, Button::Key(KeyCode::ArrowLeft), PauseCause::FocusLost),
        (PAD, Button::Pad(PadButton::Left), PauseCause::PadUnplugged),
    ];
    for (source, button, cause) in holds {
        let mut harness = Harness::new(play(CALM, Script::default()));
        harness.director.feed(source, InputEvent::Pressed(button));
        harness.director.feed(Source::Pad(7), InputEvent::Disconnected);
        harness.frames(5, TICK_SECONDS);
        assert_eq!(harness.paused_by(), None, "a pad that nobody held does not matter");
        match source {
            Source::Keyboard => {
                [false, true].into_iter().for_each(|focused| harness.director.set_focus(focused))
            }
            Source::Pad(_) => harness.director.feed(source, InputEvent::Disconnected),
        }
        let ship = harness.director.status.ship;
        harness.frames(5, TICK_SECONDS);
        assert_eq!((harness.paused_by(), harness.ticks()), (Some(cause), 5));

        harness.director.feed(PAD, InputEvent::Pressed(Button::Pad(PadButton::Start)));
        harness.frames(5, TICK_SECONDS);
        assert!(ship.x < 0.0);
        assert_eq!((harness.ticks(), harness.director.status.ship), (10, ship));
    }
}

#[test]
fn a_pad_does_nothing_while_another_window_has_the_focus() {
    let mut harness = Harness::new(play(CALM, Script::default()));
    let south = Button::Pad(PadButton::South);
    harness.director.set_focus(false);
    for event in [InputEvent::Pressed(south), InputEvent::Released(south), InputEvent::StickY(-1.0)] {
        harness.director.feed(PAD, event);
    }
    harness.frames(5, TICK_SECONDS);
    assert_eq!(harness.director.describe().0, "Pause[0] in Calm, Keyboard");

    harness.director.feed(PAD, InputEvent::StickY(0.0));
    harness.director.set_focus(true);
    harness.frames(1, TICK_SECONDS);
    assert_eq!(harness.ticks(), 0, "the ignored press must not arrive late");
    harness.director.feed(PAD, InputEvent::Pressed(south));
    harness.frames(5, TICK_SECONDS);
    assert_eq!(harness.ticks(), 5);
}

#[test]
fn the_key_that_closes_the_pause_menu_spends_no_sweep() {
    let mut harness = Harness::in_campaign("", CALM);
    [KeyCode::Escape, KeyCode::KeyX].into_iter().for_each(|key| harness.tap(key));
    harness.frames(3, TICK_SECONDS);
    assert_eq!((harness.ticks(), harness.director.status.gauges[2]), (3, 1.0));
    harness.tap(KeyCode::KeyX);
    harness.frames(3, TICK_SECONDS);
    assert!(harness.director.status.gauges[2] < 1.0);
}

#[test]
fn a_lost_device_is_replaced_and_the_run_goes_on_as_it_would_have() {
    let (doomed, mut undisturbed) = (Gpu::must_open(None), Harness::new(play(DEADLY, Script::default())));
    let mut harness = Harness::on(&doomed, play(DEADLY, Script::default()));
    harness.frames(25, TICK_SECONDS);
    doomed.device.destroy();
    doomed.wait().ok();
    harness.frames(3, TICK_SECONDS);
    harness.director.run.session.release_gpu();
    harness.director.run.session.rebuild(&Gpu::for_tests()).unwrap();
    harness.frames(240 - harness.ticks(), TICK_SECONDS);
    undisturbed.frames(240, TICK_SECONDS);
    let [after, expected] = [&harness, &undisturbed].map(|harness| harness.director.run.session.summary());
    assert!(expected.hits_taken > 0);
    assert_eq!((after.ticks, after.hash), (240, expected.hash));
}

#[test]
fn start_dives_from_the_title_without_a_cut() {
    let mut harness = Harness::new(Launch::Title);
    harness.frames(10, 0.1);
    let portrait = harness.director.scene().camera.eye;
    [KeyCode::Enter; 2].into_iter().for_each(|key| harness.tap(key));
    let mut eye = portrait;
    while harness.director.run.dive < 1.0 {
        harness.frames(1, TICK_SECONDS);
        let step = std::mem::replace(&mut eye, harness.director.scene().camera.eye).distance(eye);
        assert!(step < 1.5 && harness.director.fade.opacity == 0.0, "a cut of {step} units");
    }
    assert!(eye.distance(portrait) > 20.0 && harness.director.run.is_played());
}

#[test]
fn an_idle_title_shows_the_demo_until_a_key_is_pressed() {
    let mut harness = Harness::new(Launch::Title);
    harness.until("flew", |director| {
        matches!(director.run.role, Role::Demo) && director.run.session.ticks() > 5
    });
    assert!(harness.director.clock > IDLE_SECONDS);
    harness.tap(KeyCode::KeyG);
    harness.until_screen("Main");
    assert!(!harness.home.path().join("replays").exists(), "demos are not kept");
}

#[test]
fn the_campaign_carries_the_ship_into_the_next_stage() {
    let mut harness = Harness::in_campaign("00-prologue", BRIEF);
    harness.until_screen("Results");
    let score = harness.director.status.score;
    harness.director.execute(Command::Proceed);
    harness.until_screen("Fight");
    let (status, first) = (&harness.director.status, catalogue::stages()[0]);
    assert!(score > 7000);
    assert_eq!((status.score, status.lives, status.gauges), (score, 1, [0.25, 0.5, 1.0]));
    assert_eq!(harness.director.run.session.game().level().name, Level::open(first).unwrap().name);
    let progress = harness.saved().progress;
    assert!(progress.has_reached(first) && progress.best_grade("00-prologue", Difficulty::Normal).is_some());
}

#[test]
fn the_last_stage_leads_through_the_credits_to_the_high_scores_and_a_replay() {
    let mut harness = Harness::in_campaign("99-finale", BRIEF);
    harness.director.profile.settings.game_speed = 0.75;
    harness.until_screen("Results");
    let (score, hash) = (harness.director.status.score, harness.director.run.session.summary().hash);
    harness.director.execute(Command::Proceed);
    harness.until_screen("Credits");
    harness.until_screen("Initials");
    harness.frames(10, 0.1);
    [KeyCode::Enter; 3].into_iter().for_each(|key| harness.tap(key));
    let entries = harness.saved().scores.table(&Board::Campaign, Difficulty::Normal).to_vec();
    assert_eq!(
        Vec::from_iter(entries.iter().map(|entry| (entry.score, entry.marks.speed_percent))),
        [(score, 75)]
    );

    let kept = crate::replay::list(&harness.director.profile.store.folders().path(Folder::Replays));
    harness.director.execute(Command::Watch(kept[0].0.clone()));
    harness.until_screen("Fight");
    let start = harness.ticks();
    for (key, ticks) in [(KeyCode::ArrowRight, 12), (KeyCode::Enter, 12), (KeyCode::ArrowDown, 13)] {
        harness.tap(key);
        harness.frames(6, TICK_SECONDS);
        assert_eq!(harness.ticks() - start, ticks, "after {key:?}");
    }
    harness.tap(KeyCode::Enter);
    harness.until("ended", |director| director.run.is_over());
    assert_eq!(harness.director.run.session.summary().hash, hash);
}

#[test]
fn a_continue_resets_the_score_but_the_table_gets_the_best() {
    let mut harness = Harness::in_campaign("", DEADLY);
    harness.until_screen("GameOver");
    let score = harness.director.status.score;
    harness.frames(10, 0.1);
    harness.tap(KeyCode::Enter);
    harness.frames(2, TICK_SECONDS);
    assert_eq!((harness.director.status.score, harness.director.status.lives), (0, 3));
    harness.director.shut_down();
    assert!(score >= 7000);
    assert_eq!(harness.saved().best(&Board::Campaign, Difficulty::Normal), score);
}

#[test]
fn restart_begins_the_stage_again() {
    let mut harness = Harness::new(play(CALM, Script::default()));
    let home = harness.director.status.ship;
    harness.tap(KeyCode::ArrowUp);
    harness.frames(40, TICK_SECONDS);
    assert_eq!((harness.director.status.ship - home).normalize(), Vec2::Y);
    let keys = [KeyCode::Escape, KeyCode::ArrowDown, KeyCode::Enter, KeyCode::ArrowDown, KeyCode::Enter];
    keys.into_iter().for_each(|key| harness.tap(key));
    harness.until_screen("Fight");
    assert!(harness.ticks() < 10 && harness.director.status.ship == home);
}

#[test]
fn a_broken_custom_level_says_where_and_leaves_the_menu_open() {
    let mut harness = Harness::new(Launch::Title);
    let file = harness.home.path().join("broken.ron");
    std::fs::write(&file, "(version: 1,\n timeline: [Wiat(1)])").unwrap();
    let mode = crate::app::request::Mode::Scored(Board::Custom("broken".into()));
    harness.director.execute(Command::Play(crate::app::request::RunRequest {
        level: file,
        mode,
        difficulty: Difficulty::Easy,
    }));
    harness.until("complained", |director| !director.notices.is_empty());
    assert!(harness.director.notices[0].0.contains("broken.ron:2:13"), "{:?}", harness.director.notices);
    assert!(matches!(harness.director.screens.top(), Some(Screen::Main)));
}

/// Saves as editors do, by renaming a new file over the old one.
fn save(path: &Path, text: &str) {
    std::fs::write(path.with_extension("swp"), text).unwrap();
    std::fs::rename(path.with_extension("swp"), path).unwrap();
}

#[test]
fn a_watched_level_comes_back_to_the_same_moment_and_outlives_a_broken_save() {
    let folder = tempfile::tempdir().unwrap();
    let (path, part) = (folder.path().join("level.ron"), folder.path().join("part.ron"));
    let text = CALM.replace("name:", r#"include: ["part.ron"], name:"#);
    save(&part, "(version: 1)");
    save(&path, &text);
    let (level, watch) = (Level::open(&path).unwrap(), Some(path.clone()));
    let mut harness =
        Harness::new(Launch::Play { level, options: Options::default(), script: Script::default(), watch });
    harness.frames(50, TICK_SECONDS);
    let moment = harness.director.run.session.game().moment();
    harness.director.run.playback.paused = true;

    save(&path, &text.replace("Calm", "Edited"));
    harness.until("reloaded", |director| director.run.session.game().level().name == "Edited");
    assert_eq!(
        (moment.from.as_deref(), &harness.director.run.session.game().moment()),
        (Some("middle"), &moment)
    );

    save(&part, "(version: 1, pattrens: {})");
    harness.until("complained", |director| {
        director.problem().is_some_and(|problem| problem.contains("part.ron:1:"))
    });
    harness.director.run.playback.paused = false;
    let before = harness.ticks();
    harness.frames(5, TICK_SECONDS);
    assert_eq!(harness.ticks() - before, 5, "the last good level runs on");
    save(&part, "(version: 1)");
    harness.until("recovered", |director| director.problem().is_none());
}

#[test]
fn a_watched_level_may_be_broken_from_the_start() {
    recovers_from(&CALM.replace("timeline", "timelnie"), "timelnie");
}

#[test]
fn a_watched_level_may_overstep_a_limit_before_its_bookmark() {
    let text = r#"(version: 1, timeline: [Wait(1),
        Repeat(times: 300, cues: [Meanwhile([Wait(9)])]), Wait(1), Bookmark("middle"), Wait(9)])"#;
    recovers_from(text, "are under way");
}

fn recovers_from(broken: &str, complaint: &str) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("level.ron");
    save(&path, broken);
    let options = Options { from: Some("middle".into()), ..Options::default() };
    let (level, _) = crate::app::open_to_watch(&path, &options).unwrap();
    let watch = Some(path.clone());
    let mut harness = Harness::new(Launch::Play { level, options, script: Script::default(), watch });
    harness.frames(30, TICK_SECONDS);
    harness.director.run.playback.paused = true;
    harness.until("complained", |director| {
        director.problem().is_some_and(|problem| problem.contains(complaint))
    });

    save(&path, CALM);
    harness.until("recovered", |director| director.problem().is_none());
    harness.director.run.playback.paused = false;
    harness.frames(5, TICK_SECONDS);
    let game = harness.director.run.session.game();
    assert_eq!((game.level().name.as_str(), game.moment().from.as_deref()), ("Calm", Some("middle")));
    assert!(game.moment().skip <= 6, "the time spent waiting is not skipped");
}

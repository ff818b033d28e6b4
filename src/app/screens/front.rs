//! The menus between the title and a fight.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::menu::{Menu, variant};
use super::{Command, Screen, Transition};
use crate::app::catalogue::{self, SIEGE};
use crate::app::profile::Profile;
use crate::app::request::{Mode, Practice, RunRequest};
use crate::field;
use crate::replay::Summary;
use crate::save::{Board, Folder};
use crate::status::Difficulty;
use crate::ui::menu::Value;
use crate::ui::{clock, grouped};

pub fn main(menu: &mut Menu, profile: &Profile) {
    let levels = profile.store.folders().path(Folder::Levels);
    let first_stage = catalogue::stages().first().copied().unwrap_or_default();
    menu.link("Start", "", || Screen::Difficulty(first_stage.into(), Board::Campaign));
    menu.link("Stage select", "", || Screen::Stages);
    menu.link("Practice", "", || Screen::Practice);
    menu.link("Siege", "", || Screen::Difficulty(SIEGE.into(), Board::Siege));
    menu.link("Custom levels", "", || Screen::Customs(catalogue::custom_levels(&levels)));
    menu.link("Replays", "", || Screen::replays(profile));
    menu.link("High scores", "", || Screen::scores(Board::Campaign, profile.settings.difficulty, None));
    menu.link("How to play", "", || Screen::Guide(0));
    menu.link("Options", "", || Screen::Options);
    menu.command("Quit", "", Command::Exit);
}

pub fn difficulty(menu: &mut Menu, profile: &mut Profile, level: &Path, board: &Board) {
    menu.title(&catalogue::board_title(board));
    for difficulty in Difficulty::ALL {
        let help = match difficulty {
            Difficulty::Easy => "Thinner, slower patterns. Room to learn the weapons.",
            Difficulty::Normal => "The fight as it is meant to be. Use your tendrils and the rocks.",
            Difficulty::Hard => "Denser patterns with new twists. Dodging alone will not do.",
            Difficulty::Insane => "Everything at once. Every gauge and every cut counts.",
        };
        let best = profile.best(board, difficulty);
        let note = if best > 0 { Value::Note(grouped(best)) } else { Value::None };
        if menu.button(&variant(&difficulty), help, note) {
            profile.settings.difficulty = difficulty;
            let request = RunRequest { level: level.into(), mode: Mode::Scored(board.clone()), difficulty };
            menu.transition = Some(Transition::Do(Command::Play(request)));
        }
    }
}

pub fn stages(menu: &mut Menu, profile: &Profile) {
    menu.title("Stage select");
    for (index, stage) in catalogue::stages().into_iter().enumerate() {
        let title = catalogue::title(stage);
        if index > 0 && !profile.progress.has_reached(stage) {
            menu.locked(&title, "Reach it in the campaign to play it for score. Practice is always open.");
            continue;
        }
        let hardest_clear = Difficulty::ALL.into_iter().rev().find_map(|difficulty| {
            Some(format!("{difficulty:?}  {:?}", profile.progress.best_grade(stage, difficulty)?))
        });
        if menu.button(
            &title,
            "One stage, with its own high scores.",
            hardest_clear.map_or(Value::None, Value::Note),
        ) {
            menu.transition =
                Some(Transition::Open(Screen::Difficulty(stage.into(), Board::Stage(stage.into()))));
        }
    }
}

pub fn practice(menu: &mut Menu, profile: &mut Profile, practice: &mut Practice) {
    menu.title("Practice");
    let stages = catalogue::stages();
    let stage = |index: usize| stages.get(index).copied().unwrap_or_default();
    let indices: Vec<_> = (0..stages.len()).collect();
    let part = |boss_only: &bool| if *boss_only { "Boss only" } else { "Whole stage" }.into();
    let difficulty = &mut profile.settings.difficulty;
    menu.choice("Stage", "Every stage is open here.", &mut practice.stage, &indices, |&index| {
        catalogue::title(stage(index))
    });
    menu.choice(
        "Part",
        "From the start, or straight to the boss.",
        &mut practice.boss_only,
        &[false, true],
        part,
    );
    menu.choice(
        "Difficulty",
        "Patterns change with it, not only health.",
        difficulty,
        &Difficulty::ALL,
        variant,
    );
    menu.switch("Invulnerable", "Hits are counted, but cost no life.", &mut practice.invulnerable);
    menu.slider("Speed", "Slow motion, to study a pattern.", &mut practice.speed, 0.25..=1.0);
    let request = RunRequest {
        level: stage(practice.stage).into(),
        mode: Mode::Practice(*practice),
        difficulty: *difficulty,
    };
    menu.command("Begin", "Practice sets no high scores.", Command::Play(request));
}

pub fn customs(menu: &mut Menu, profile: &Profile, levels: &[PathBuf]) {
    menu.title("Custom levels");
    let folder = profile.store.folders().path(Folder::Levels);
    if levels.is_empty() {
        menu.locked("None yet. Try: facetfall new FILE", &format!("Put level files in {}", folder.display()));
    }
    for level in levels {
        let board = catalogue::custom_board(&folder, level);
        let help = level.display().to_string();
        menu.link(&catalogue::board_title(&board), &help, || {
            Screen::Difficulty(level.clone(), board.clone())
        });
    }
}

pub fn replays(menu: &mut Menu, replays: &[(PathBuf, Summary)]) {
    menu.title("Replays");
    if replays.is_empty() {
        menu.locked("None yet", "Every run that you play is recorded, and appears here.");
    }
    let now = SystemTime::UNIX_EPOCH.elapsed().map_or(0, |since| since.as_secs());
    for (path, summary) in replays {
        let help = format!(
            "{:?} · {} · {} · {}",
            summary.difficulty,
            clock(field::seconds(summary.ticks)),
            if summary.cleared { "cleared" } else { "not cleared" },
            ago(now.saturating_sub(summary.recorded_at)),
        );
        if menu.button(&summary.level, &help, Value::Note(grouped(summary.score))) {
            menu.transition = Some(Transition::Do(Command::Watch(path.clone())));
        }
    }
}

fn ago(seconds: u64) -> String {
    let units = [(86_400, "day"), (3600, "hour"), (60, "minute")];
    match units.into_iter().map(|(length, unit)| (seconds / length, unit)).find(|(count, _)| *count > 0) {
        Some((1, unit)) => format!("1 {unit} ago"),
        Some((count, unit)) => format!("{count} {unit}s ago"),
        None => "just now".into(),
    }
}

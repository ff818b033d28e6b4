//! The player's settings, scores and progress, and when they are written.

use serde::{Deserialize, Serialize};

use super::settings::Settings;
use crate::save::{Board, Entry, Folders, Marks, Progress, Scores, Store};
use crate::status::Difficulty;

pub struct Profile {
    pub store: Store,
    pub settings: Settings,
    pub scores: Scores,
    pub progress: Progress,
    saved_settings: Settings,
}

/// A score that has not been added to its high-score table yet.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PendingScore {
    pub board: Board,
    pub difficulty: Difficulty,
    pub score: u64,
    pub marks: Marks,
}

impl Profile {
    pub fn load(folders: Folders) -> Self {
        let mut store = Store::new(folders);
        let mut settings: Settings = store.load();
        settings.input.bind_new_weapons();
        Self {
            saved_settings: settings.clone(),
            settings,
            scores: store.load(),
            progress: store.load(),
            store,
        }
    }

    /// Changes the settings without marking them as needing to be saved.
    pub fn override_settings(&mut self, change: impl Fn(&mut Settings)) {
        change(&mut self.settings);
        change(&mut self.saved_settings);
    }

    /// Writes the settings if they have changed.
    pub fn save_settings(&mut self) {
        if self.settings != self.saved_settings {
            self.store.save(&mut self.settings);
            self.saved_settings = self.settings.clone();
        }
    }

    /// Changes the progress, and writes it if that made a difference.
    pub fn update_progress(&mut self, change: impl FnOnce(&mut Progress)) {
        let before = self.progress.clone();
        change(&mut self.progress);
        if self.progress != before {
            self.store.save(&mut self.progress);
        }
    }

    pub fn is_high_score(&self, pending: &PendingScore) -> bool {
        self.scores.rank(&pending.board, pending.difficulty, pending.score).is_some()
    }

    /// Adds a score under the last initials used. Returns its row, or `None` if it is too low for the table.
    pub fn add_score(&mut self, pending: &PendingScore) -> Option<usize> {
        if !self.is_high_score(pending) {
            return None;
        }
        let entry = Entry::new(&String::from_iter(self.settings.initials), pending.score, pending.marks);
        self.scores.add(pending.board.clone(), pending.difficulty, entry.clone());
        self.store.save(&mut self.scores);
        self.scores.table(&pending.board, pending.difficulty).iter().position(|listed| *listed == entry)
    }

    pub fn best(&self, board: &Board, difficulty: Difficulty) -> u64 {
        self.scores.table(board, difficulty).first().map_or(0, |entry| entry.score)
    }
}

#[cfg(test)]
mod tests {
    use winit::keyboard::KeyCode;

    use super::*;
    use crate::controls::{Hue, Sweep, Switch, Weapon};
    use crate::input::{Action, Button, PadButton};
    use crate::render::{Effect, Palette, Quality};
    use crate::save::Folder;
    use crate::status::Grade;

    #[test]
    fn weapons_added_since_the_settings_were_saved_get_their_keys_if_those_are_free() {
        let home = tempfile::tempdir().unwrap();
        let text = "(version: 1, data: (input: (bindings: [(Fire, Key(Digit5))], known_weapons: 4)))";
        std::fs::write(home.path().join("settings.ron"), text).unwrap();
        let input = Profile::load(Folders::under(home.path())).settings.input;
        let actions = [KeyCode::Digit4, KeyCode::Digit5, KeyCode::Digit6]
            .map(|key| input.bindings.action(Button::Key(key)));
        assert_eq!(actions, [None, Some(Action::Fire), Some(Action::Switch(Switch::To(Weapon::Bulwark)))]);
        assert_eq!(input.known_weapons, Weapon::ALL.len());
    }

    /// Players have files like these, so they are never edited. A new format gets new ones beside them.
    #[test]
    fn files_of_the_first_format_open_whole() {
        let home = tempfile::tempdir().unwrap();
        let folders = Folders::under(home.path());
        for (folder, name, text) in [
            (Folder::Config, "settings.ron", include_str!("../../tests/data/saves/settings.ron")),
            (Folder::Data, "scores.ron", include_str!("../../tests/data/saves/scores.ron")),
            (Folder::Data, "progress.ron", include_str!("../../tests/data/saves/progress.ron")),
        ] {
            std::fs::create_dir_all(folders.path(folder)).unwrap();
            std::fs::write(folders.path(folder).join(name), text).unwrap();
        }
        let Profile { mut store, settings, scores, progress, .. } = Profile::load(folders);
        assert_eq!(store.take_notices(), []);

        let Settings { input, volumes, picture, .. } = &settings;
        let buttons =
            [Button::Key(KeyCode::KeyJ), Button::Key(KeyCode::Digit9), Button::Pad(PadButton::South)];
        let actions =
            [Action::Fire, Action::Switch(Switch::To(Weapon::Blade)), Action::Sweep(Sweep::Of(Hue::Red))];
        assert_eq!(buttons.map(|button| input.bindings.action(button)), actions.map(Some));
        assert_eq!([input.dead_zone, input.rumble, settings.game_speed], [0.35, 0.1, 0.75]);
        assert_eq!([volumes.master, volumes.music, volumes.effects], [0.25, 0.5, 0.75]);
        assert_eq!(
            [picture.render_scale, picture.flash, picture.shake, picture.background_dimming],
            [0.5, 0.25, 0.5, 0.75]
        );
        assert_eq!((picture.quality, picture.palette), (Quality::Medium, Palette::Tritanopia));
        assert!(picture.is_on(Effect::MotionBlur) && !picture.is_on(Effect::Bloom));
        assert!(input.auto_fire && settings.aim_assist && settings.damage_numbers);
        assert!(settings.quality_chosen && settings.fullscreen && !settings.vsync);
        assert_eq!((settings.difficulty, settings.initials), (Difficulty::Insane, ['X', 'Y', 'Z']));

        let boards = [
            Board::Campaign,
            Board::Siege,
            Board::Stage("02-belt".into()),
            Board::Custom("pack/boss".into()),
        ];
        let entries: Vec<_> =
            boards.iter().zip(Difficulty::ALL).flat_map(|(board, on)| scores.table(board, on)).collect();
        assert_eq!(entries.iter().map(|entry| entry.score).collect::<Vec<_>>(), [4, 3, 5, 6, 7]);
        let marks = Marks { speed_percent: 70, continues: 2, assisted: true };
        assert_eq!(*entries[2], Entry { initials: "CCC".into(), score: 5, marks, set_at: 3 });
        assert!(progress.has_reached("02-belt"));
        assert_eq!(progress.best_grade("01-dawn", Difficulty::Hard), Some(Grade::C));
    }
}

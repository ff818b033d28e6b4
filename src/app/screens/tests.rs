use std::collections::BTreeSet;

use glam::uvec2;
use wgpu::DeviceType;
use winit::keyboard::KeyCode;

use super::*;
use crate::app::request::Mode;
use crate::app::settings::Settings;
use crate::input::{Button, Input, InputEvent, PadButton, Source};
use crate::render::{Effect, Quality};
use crate::save::{Folders, Marks};
use crate::status::Grade;
use crate::ui::Canvas;

/// Operates the screens with real presses of one device's buttons.
struct Player {
    screens: Screens,
    profile: Profile,
    input: Input,
    device: Device,
    home: tempfile::TempDir,
}

impl Player {
    fn at(screen: Screen, device: Device) -> Self {
        let (home, mut screens) = (tempfile::tempdir().unwrap(), Screens::default());
        screens.open(screen);
        Self {
            screens,
            profile: Profile::load(Folders::under(home.path())),
            input: Input::default(),
            device,
            home,
        }
    }

    fn tap(&mut self, button: Button) -> Option<Command> {
        for event in [InputEvent::Pressed(button), InputEvent::Released(button)] {
            self.input.feed(Source::Keyboard, event);
        }
        self.screens.handle(self.input.take_menu_inputs(0.0)[0], &mut self.profile).command
    }

    fn go(&mut self, nav: Nav) -> Option<Command> {
        let (key, pad) = match nav {
            Nav::Up => (KeyCode::ArrowUp, PadButton::Up),
            Nav::Down => (KeyCode::ArrowDown, PadButton::Down),
            Nav::Left => (KeyCode::ArrowLeft, PadButton::Left),
            Nav::Right => (KeyCode::ArrowRight, PadButton::Right),
            Nav::Confirm => (KeyCode::Enter, PadButton::South),
            Nav::Back => (KeyCode::Escape, PadButton::East),
            Nav::Escape | Nav::Start => (KeyCode::Escape, PadButton::Start),
        };
        self.tap(if self.device == Device::Pad { Button::Pad(pad) } else { Button::Key(key) })
    }

    fn wait(&mut self, seconds: f32) -> Reply {
        self.screens.advance(seconds, &mut self.profile)
    }

    fn labels(&mut self) -> Vec<String> {
        let mut menu = Menu::new(0, None);
        list(&mut menu, self.screens.top().unwrap(), &mut self.profile, &mut Practice::default());
        menu.page.rows.into_iter().map(|row| row.label).collect()
    }

    /// Moves down to a row, and does something to it.
    fn on(&mut self, label: &str, nav: Nav) -> Option<Command> {
        let row = self.labels().iter().position(|known| known == label).expect(label);
        while self.screens.stack.last().unwrap().cursor != row {
            self.go(Nav::Down);
        }
        self.go(nav)
    }

    fn choose(&mut self, path: &[&str]) -> Option<Command> {
        path.iter().fold(None, |_, label| self.on(label, Nav::Confirm))
    }

    fn words(&mut self) -> Vec<String> {
        let mut canvas = Canvas::new();
        canvas.begin(uvec2(640, 360));
        self.wait(0.5);
        self.screens.draw(&mut canvas, &mut self.profile, self.device);
        canvas.words()
    }

    /// Opens everything under the top screen, draws it, and comes back.
    fn tour(&mut self, seen: &mut BTreeSet<String>) {
        let depth = self.screens.stack.len();
        if seen.insert(format!("{:?}", self.screens.top().unwrap())) {
            let expected = match self.screens.top().unwrap() {
                Screen::Capture(..) => "Press a".into(),
                Screen::Guide(_) => "Flying".into(),
                Screen::Scores { .. } => "Campaign".into(),
                Screen::Credits { .. } => "Facet".into(),
                _ => self.labels().remove(0),
            };
            let shown = self.words().concat().to_lowercase();
            assert!(shown.contains(&expected.to_lowercase()), "no {expected:?} in {shown:?}");
            for label in self.labels().into_iter().filter(|label| label != "Resume" && label != "No") {
                self.on(&label, Nav::Confirm);
                if self.screens.stack.len() > depth {
                    self.tour(seen);
                    self.go(if matches!(self.screens.top(), Some(Screen::Capture(..))) {
                        Nav::Start
                    } else {
                        Nav::Back
                    });
                }
                assert_eq!(self.screens.stack.len(), depth, "no way back from {label}");
            }
        }
    }

    fn saved(&self) -> Profile {
        Profile::load(Folders::under(self.home.path()))
    }
}

fn results() -> Screen {
    let (destroyed, appeared, grazes, absorbed, cuts, hits_taken) = (5, 6, 7, 8, 9, 0);
    let results = Results {
        destroyed,
        appeared,
        grazes,
        absorbed,
        cuts,
        hits_taken,
        clear_bonus: 1,
        no_hit_bonus: 2,
        grade: Grade::S,
    };
    Screen::Results { results, score: 1234 }
}

#[test]
fn either_device_alone_reaches_every_screen_and_comes_back() {
    for device in [Device::Keyboard, Device::Pad] {
        let mut seen = BTreeSet::new();
        Player::at(Screen::Main, device).tour(&mut seen);
        Player::at(Screen::Pause(PauseCause::Asked), device).tour(&mut seen);
        let names = "Difficulty Stages Practice Customs Replays Scores Guide Credits Capture Confirmation Section(Game \
                     Section(Controls Section(Bindings Section(Sound Section(Display Section(Effects Section(Comfort";
        for name in names.split(' ') {
            assert!(seen.iter().any(|screen| screen.starts_with(name)), "{device:?} never reached {name}");
        }
    }
}

#[test]
fn two_presses_start_the_campaign_on_the_last_difficulty() {
    let mut player = Player::at(Screen::Main, Device::Pad);
    player.profile.settings.difficulty = Difficulty::Hard;
    player.go(Nav::Start);
    let Some(Command::Play(request)) = player.go(Nav::Start) else { panic!("nothing started") };
    assert_eq!((request.mode, request.difficulty), (Mode::Scored(Board::Campaign), Difficulty::Hard));
    assert!(request.level.to_string_lossy().starts_with("01-"));
}

#[test]
fn practice_passes_on_what_was_chosen() {
    let mut player = Player::at(Screen::Practice, Device::Keyboard);
    for (label, nav) in [
        ("Part", Nav::Right),
        ("Difficulty", Nav::Left),
        ("Invulnerable", Nav::Confirm),
        ("Speed", Nav::Left),
    ] {
        player.on(label, nav);
    }
    let Some(Command::Play(request)) = player.choose(&["Begin"]) else { panic!("nothing started") };
    let practice = Practice { stage: 0, boss_only: true, invulnerable: false, speed: 0.95 };
    assert_eq!((request.mode, request.difficulty), (Mode::Practice(practice), Difficulty::Easy));
}

#[test]
fn a_level_in_the_players_folder_is_offered() {
    let mut player = Player::at(Screen::Main, Device::Keyboard);
    let file = player.home.path().join("levels").join("my-boss.ron");
    std::fs::create_dir(file.parent().unwrap()).unwrap();
    std::fs::write(&file, "").unwrap();
    let request = RunRequest {
        level: file,
        mode: Mode::Scored(Board::Custom("my-boss".into())),
        difficulty: Difficulty::Insane,
    };
    assert_eq!(player.choose(&["Custom levels", "My Boss", "Insane"]), Some(Command::Play(request)));
}

#[test]
fn options_stop_at_their_ends_and_are_saved_on_the_way_out() {
    let mut player = Player::at(Screen::Options, Device::Pad);
    player.choose(&["Game"]);
    (0..30).for_each(|_| _ = player.on("Game speed", Nav::Left));
    player.go(Nav::Back);
    player.choose(&["Controls", "Auto-fire"]);
    player.on("Dead zone", Nav::Right);
    player.go(Nav::Back);
    let saved = player.saved().settings;
    assert_eq!((saved.game_speed, saved.input.auto_fire, saved.input.dead_zone), (0.5, true, 0.25));
}

#[test]
fn a_software_adapter_starts_on_low_until_a_preset_is_chosen() {
    let mut player = Player::at(Screen::Options, Device::Keyboard);
    player.profile.override_settings(|settings| settings.apply_adapter_default(DeviceType::Cpu));
    assert_eq!(player.profile.settings.picture.quality, Quality::Low);
    player.choose(&["Display", "Effects", "Bloom"]);
    assert!(!player.profile.settings.picture.is_on(Effect::Bloom));
    player.go(Nav::Back);
    player.on("Quality", Nav::Right);
    player.go(Nav::Back);
    let mut saved: Settings = player.saved().settings;
    saved.apply_adapter_default(DeviceType::Cpu);
    assert_eq!((saved.picture.quality, saved.picture.is_on(Effect::Bloom)), (Quality::Medium, true));
}

#[test]
fn an_integrated_gpu_starts_on_medium_and_a_discrete_one_on_high() {
    let presets = [DeviceType::IntegratedGpu, DeviceType::DiscreteGpu].map(|adapter| {
        let mut settings = Settings::default();
        settings.apply_adapter_default(adapter);
        settings.picture.quality
    });
    assert_eq!(presets, [Quality::Medium, Quality::High]);
}

#[test]
fn rebinding_takes_the_next_button_of_that_device_or_gives_up() {
    let mut player = Player::at(Screen::Options, Device::Keyboard);
    let enter = Button::Key(KeyCode::Enter);
    player.choose(&["Controls", "Keyboard", "Focus"]);
    player.tap(enter);
    let rebound = player.saved().settings.input.bindings;
    assert_eq!(rebound.action(enter), Some(Action::Focus));

    for cancel in [Some(Button::Key(KeyCode::Escape)), Some(Button::Pad(PadButton::South)), None] {
        player.choose(&["Fire"]);
        match cancel {
            Some(button) => _ = player.tap(button),
            None => _ = player.wait(6.0),
        }
        assert!(matches!(player.screens.top(), Some(Screen::Section(_))));
        assert_eq!(player.profile.settings.input.bindings, rebound);
    }
}

#[test]
fn a_player_still_tapping_fire_skips_nothing() {
    let mut player = Player::at(Screen::GameOver { can_continue: true }, Device::Pad);
    assert_eq!(player.go(Nav::Confirm), None);
    player.wait(1.0);
    assert_eq!(player.go(Nav::Confirm), Some(Command::Continue));
}

#[test]
fn the_first_press_finishes_the_count_and_the_second_goes_on() {
    let mut player = Player::at(results(), Device::Keyboard);
    assert_eq!(player.wait(0.8).sound, Some(MenuSound::Count));
    assert_eq!(player.go(Nav::Confirm), None);
    assert!(player.words().concat().contains("SCORE1,234S"));
    assert_eq!(player.go(Nav::Confirm), Some(Command::Proceed));
}

#[test]
fn initials_are_signed_and_the_score_is_shown_with_its_marks() {
    let marks = Marks { speed_percent: 80, ..Marks::default() };
    let pending = PendingScore { board: Board::Siege, difficulty: Difficulty::Hard, score: 500, marks };
    let mut player = Player::at(Screen::Initials(pending), Device::Pad);
    player.wait(1.0);
    for nav in [Nav::Up, Nav::Up, Nav::Confirm, Nav::Confirm, Nav::Down, Nav::Confirm] {
        player.go(nav);
    }
    assert_eq!(player.saved().scores.table(&Board::Siege, Difficulty::Hard)[0].initials, "CA-");
    assert!(matches!(player.screens.top(), Some(Screen::Scores { new_row: Some(0), .. })));
    assert!(player.words().contains(&"80% speed".into()));
}

#[test]
fn prompts_follow_the_device_used_last() {
    let caps = [Device::Keyboard, Device::Pad].map(|device| {
        let words = Player::at(Screen::Options, device).words();
        ["Esc", "B"].map(|cap| words.contains(&cap.into()))
    });
    assert_eq!(caps, [[true, false], [false, true]]);
}

#[test]
fn senseless_settings_are_set_aside() {
    let mut player = Player::at(Screen::Main, Device::Keyboard);
    player.profile.settings.game_speed = 0.0;
    player.profile.save_settings();
    let mut reloaded = player.saved();
    assert_eq!(reloaded.settings, Settings::default());
    assert!(reloaded.store.take_notices()[0].to_string().contains("game_speed"));
}

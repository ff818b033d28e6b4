//! The screens round the fight, as a stack. With none open, the player has the ship.
//!
//! They need no window and no GPU: gestures and time go in, and sounds and [`Command`]s come out.

mod fight;
mod front;
mod menu;
mod options;
mod sheets;
#[cfg(test)]
mod tests;
mod view;

use std::path::PathBuf;

pub use fight::Cause;
use menu::Menu;

use super::plan::{Plan, Practice};
use super::profile::{Claim, Profile};
use crate::audio::MenuSound;
use crate::input::{Action, Device, Gesture, Nav};
use crate::replay::{self, Summary};
use crate::save::{Board, Folder};
use crate::status::{Difficulty, Results};

/// What only the rest of the app can do.
#[derive(Clone, Debug, PartialEq)]
pub enum Command {
    Play(Plan),
    Watch(PathBuf),
    Restart,
    Continue,
    /// On from the results of a cleared stage.
    Proceed,
    /// Ends the run.
    Leave,
    Exit,
}

#[derive(Debug)]
pub enum Screen {
    Main,
    Difficulty(PathBuf, Board),
    Stages,
    Practice,
    Customs(Vec<PathBuf>),
    Replays(Vec<(PathBuf, Summary)>),
    Options,
    Section(options::Section),
    Pause(Cause),
    /// Asks before doing what its verb says.
    Sure(&'static str, Command),
    GameOver {
        can_continue: bool,
    },
    /// After a cleared run that leads nowhere.
    Again,
    Capture(Action, Device),
    Guide(usize),
    Results {
        tally: Results,
        score: u64,
    },
    Initials(Claim),
    /// `fresh` is the row that was just set.
    Scores {
        board: Board,
        difficulty: Difficulty,
        fresh: Option<usize>,
    },
    Credits {
        won: bool,
    },
}

impl Screen {
    fn scores(board: Board, difficulty: Difficulty, fresh: Option<usize>) -> Self {
        Self::Scores { board, difficulty, fresh }
    }

    pub fn replays(profile: &Profile) -> Self {
        Self::Replays(replay::list(&profile.store.folders().path(Folder::Replays)))
    }

    /// Screens that open by themselves ignore buttons for a moment, since fire also confirms.
    fn deaf_seconds(&self) -> f32 {
        match self {
            Self::GameOver { .. }
            | Self::Results { .. }
            | Self::Initials(_)
            | Self::Credits { won: true } => 0.7,
            _ => 0.0,
        }
    }
}

enum Step {
    Open(Screen),
    Replace(Screen),
    Close,
    Do(Command),
}

#[derive(Debug, Default, PartialEq)]
pub struct Reply {
    pub sound: Option<MenuSound>,
    pub command: Option<Command>,
}

struct Open {
    screen: Screen,
    cursor: usize,
    /// Follows the cursor, smoothly.
    highlight: f32,
    /// Seconds since it came to the top.
    age: f32,
}

#[derive(Default)]
pub struct Screens {
    stack: Vec<Open>,
    practice: Practice,
}

impl Screens {
    pub fn top(&self) -> Option<&Screen> {
        self.stack.last().map(|open| &open.screen)
    }

    pub fn open(&mut self, screen: Screen) {
        self.stack.push(Open { screen, cursor: 0, highlight: 0.0, age: 0.0 });
    }

    /// Returns them, top last.
    pub fn close_all(&mut self) -> Vec<Screen> {
        self.stack.drain(..).map(|open| open.screen).collect()
    }

    /// The top screen's name and its cursor.
    pub fn describe(&self) -> Option<String> {
        let open = self.stack.last()?;
        let name: String =
            format!("{:?}", open.screen).chars().take_while(char::is_ascii_alphabetic).collect();
        Some(format!("{name}[{}]", open.cursor))
    }

    pub fn is_paused(&self) -> bool {
        matches!(self.stack.first(), Some(Open { screen: Screen::Pause(_), .. }))
    }

    pub fn handle(&mut self, gesture: Gesture, profile: &mut Profile) -> Reply {
        let Some(open) = self.stack.last_mut().filter(|open| open.age >= open.screen.deaf_seconds()) else {
            return Reply::default();
        };
        let nav = gesture.nav.map(|nav| match (nav, &open.screen) {
            (Nav::Escape, _) | (Nav::Start, Screen::Pause(_)) => Nav::Back,
            (Nav::Start, _) => Nav::Confirm,
            (nav, _) => nav,
        });
        let mut menu = Menu::new(open.cursor, nav);
        let (sound, step) = if list(&mut menu, &open.screen, profile, &mut self.practice) {
            steer(open, menu, nav)
        } else {
            sheets::handle(open, gesture, nav, profile)
        };
        self.take(sound, step, profile)
    }

    pub fn advance(&mut self, seconds: f32, profile: &mut Profile) -> Reply {
        const GLIDE_RATE: f32 = 28.0;
        let Some(open) = self.stack.last_mut() else { return Reply::default() };
        open.highlight += (open.cursor as f32 - open.highlight) * (1.0 - (-GLIDE_RATE * seconds).exp());
        let (sound, step) = sheets::pass_time(open, seconds);
        self.take(sound, step, profile)
    }

    fn take(&mut self, sound: Option<MenuSound>, step: Option<Step>, profile: &mut Profile) -> Reply {
        let Some(step) = step else { return Reply { sound, command: None } };
        profile.save_settings();
        match step {
            Step::Do(command) => return Reply { sound, command: Some(command) },
            Step::Open(screen) => self.open(screen),
            Step::Replace(screen) => {
                self.stack.pop();
                self.open(screen);
            }
            Step::Close => _ = self.stack.pop(),
        }
        if let Some(open) = self.stack.last_mut() {
            if open.age == 0.0 && matches!(open.screen, Screen::Difficulty(..)) {
                open.cursor = profile.settings.difficulty as usize;
                open.highlight = open.cursor as f32;
            }
            open.age = 0.0;
        }
        Reply { sound, command: None }
    }
}

/// Runs the screen's menu, if it is one.
fn list(menu: &mut Menu, screen: &Screen, profile: &mut Profile, practice: &mut Practice) -> bool {
    match screen {
        Screen::Main => front::main(menu, profile),
        Screen::Difficulty(level, board) => front::difficulty(menu, profile, level, board),
        Screen::Stages => front::stages(menu, profile),
        Screen::Practice => front::practice(menu, profile, practice),
        Screen::Customs(levels) => front::customs(menu, profile, levels),
        Screen::Replays(replays) => front::replays(menu, replays),
        Screen::Options => options::sections(menu),
        Screen::Section(section) => options::section(menu, &mut profile.settings, *section),
        Screen::Pause(cause) => fight::pause(menu, *cause),
        Screen::Sure(verb, command) => fight::sure(menu, verb, command),
        Screen::GameOver { can_continue } => fight::game_over(menu, *can_continue),
        Screen::Again => {
            menu.title("Cleared");
            fight::again(menu);
        }
        Screen::Capture(..)
        | Screen::Guide(_)
        | Screen::Results { .. }
        | Screen::Initials(_)
        | Screen::Scores { .. }
        | Screen::Credits { .. } => return false,
    }
    true
}

/// Moves the cursor or goes back, or else passes on what the row did.
fn steer(open: &mut Open, menu: Menu, nav: Option<Nav>) -> (Option<MenuSound>, Option<Step>) {
    let rows = menu.page.rows.len().max(1);
    open.cursor = match nav {
        Some(Nav::Up) => (open.cursor + rows - 1) % rows,
        Some(Nav::Down) => (open.cursor + 1) % rows,
        // There is nothing behind these, so going back points at their way out.
        Some(Nav::Back) if matches!(open.screen, Screen::Main | Screen::GameOver { .. } | Screen::Again) => {
            rows - 1
        }
        Some(Nav::Back) => return (Some(MenuSound::Back), Some(Step::Close)),
        _ => return (menu.sound, menu.step),
    };
    (Some(MenuSound::Move), None)
}

//! The stack of menus and other screens. While it is empty, the player controls the ship.
//!
//! They need no window and no GPU: menu input and time go in, and sounds and [`Command`]s come out.

mod fight;
mod front;
mod menu;
mod options;
mod sheets;
#[cfg(test)]
mod tests;
mod view;

use std::path::PathBuf;

pub use fight::PauseCause;
use menu::Menu;

use super::profile::{PendingScore, Profile};
use super::request::{Practice, RunRequest};
use crate::input::{Action, Device, MenuInput, Nav};
use crate::music::MenuSound;
use crate::replay::{self, Summary};
use crate::save::{Board, Folder};
use crate::status::{Difficulty, Results};

/// An action that a screen asks the director to perform.
#[derive(Clone, Debug, PartialEq)]
pub enum Command {
    Play(RunRequest),
    Watch(PathBuf),
    Restart,
    Continue,
    /// Moves on from the results of a cleared stage.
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
    Pause(PauseCause),
    /// Asks before running a command. The text is the verb that names it, such as "Quit".
    Confirmation(&'static str, Command),
    GameOver {
        can_continue: bool,
    },
    /// Offers to restart or quit after an unscored run is cleared.
    Cleared,
    Capture(Action, Device),
    Guide(usize),
    Results {
        results: Results,
        score: u64,
    },
    Initials(PendingScore),
    /// `new_row` is the row that was just set.
    Scores {
        board: Board,
        difficulty: Difficulty,
        new_row: Option<usize>,
    },
    Credits {
        won: bool,
    },
}

impl Screen {
    fn scores(board: Board, difficulty: Difficulty, new_row: Option<usize>) -> Self {
        Self::Scores { board, difficulty, new_row }
    }

    pub fn replays(profile: &Profile) -> Self {
        Self::Replays(replay::list(&profile.store.folders().path(Folder::Replays)))
    }

    /// Screens that open by themselves ignore buttons for a moment, since fire also confirms.
    fn input_delay(&self) -> f32 {
        match self {
            Self::GameOver { .. }
            | Self::Results { .. }
            | Self::Initials(_)
            | Self::Credits { won: true } => 0.7,
            _ => 0.0,
        }
    }
}

enum Transition {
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

struct OpenScreen {
    screen: Screen,
    cursor: usize,
    /// The row where the highlight is drawn, which eases towards the cursor.
    highlight: f32,
    /// Seconds since it came to the top.
    age: f32,
}

#[derive(Default)]
pub struct Screens {
    stack: Vec<OpenScreen>,
    practice: Practice,
}

impl Screens {
    pub fn top(&self) -> Option<&Screen> {
        self.stack.last().map(|open| &open.screen)
    }

    pub fn open(&mut self, screen: Screen) {
        self.stack.push(OpenScreen { screen, cursor: 0, highlight: 0.0, age: 0.0 });
    }

    pub fn close_all(&mut self) {
        self.stack.clear();
    }

    /// The top screen's name and its cursor.
    pub fn describe(&self) -> Option<String> {
        let open = self.stack.last()?;
        let name: String =
            format!("{:?}", open.screen).chars().take_while(char::is_ascii_alphabetic).collect();
        Some(format!("{name}[{}]", open.cursor))
    }

    pub fn is_paused(&self) -> bool {
        matches!(self.stack.first(), Some(OpenScreen { screen: Screen::Pause(_), .. }))
    }

    pub fn handle(&mut self, menu_input: MenuInput, profile: &mut Profile) -> Reply {
        let Some(open) = self.stack.last_mut().filter(|open| open.age >= open.screen.input_delay()) else {
            return Reply::default();
        };
        let nav = menu_input.nav.map(|nav| match (nav, &open.screen) {
            (Nav::Escape, _) | (Nav::Start, Screen::Pause(_)) => Nav::Back,
            (Nav::Start, _) => Nav::Confirm,
            (nav, _) => nav,
        });
        let mut menu = Menu::new(open.cursor, nav);
        let (sound, transition) = if list(&mut menu, &open.screen, profile, &mut self.practice) {
            navigate(open, menu, nav)
        } else {
            sheets::handle(open, menu_input, nav, profile)
        };
        self.apply(sound, transition, profile)
    }

    pub fn advance(&mut self, seconds: f32, profile: &mut Profile) -> Reply {
        const GLIDE_RATE: f32 = 28.0;
        let Some(open) = self.stack.last_mut() else { return Reply::default() };
        open.highlight += (open.cursor as f32 - open.highlight) * (1.0 - (-GLIDE_RATE * seconds).exp());
        let (sound, transition) = sheets::advance(open, seconds);
        self.apply(sound, transition, profile)
    }

    fn apply(
        &mut self,
        sound: Option<MenuSound>,
        transition: Option<Transition>,
        profile: &mut Profile,
    ) -> Reply {
        let Some(transition) = transition else { return Reply { sound, command: None } };
        profile.save_settings();
        match transition {
            Transition::Do(command) => return Reply { sound, command: Some(command) },
            Transition::Open(screen) => self.open(screen),
            Transition::Replace(screen) => {
                self.stack.pop();
                self.open(screen);
            }
            Transition::Close => _ = self.stack.pop(),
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

/// Runs the screen's menu. Returns false if the screen is not a list of rows.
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
        Screen::Confirmation(verb, command) => fight::confirmation(menu, verb, command),
        Screen::GameOver { can_continue } => fight::game_over(menu, *can_continue),
        Screen::Cleared => {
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
fn navigate(open: &mut OpenScreen, menu: Menu, nav: Option<Nav>) -> (Option<MenuSound>, Option<Transition>) {
    let rows = menu.page.rows.len().max(1);
    open.cursor = match nav {
        Some(Nav::Up) => (open.cursor + rows - 1) % rows,
        Some(Nav::Down) => (open.cursor + 1) % rows,
        // These screens cannot be closed, so Back moves the cursor to their last row, Quit.
        Some(Nav::Back)
            if matches!(open.screen, Screen::Main | Screen::GameOver { .. } | Screen::Cleared) =>
        {
            rows - 1
        }
        Some(Nav::Back) => return (Some(MenuSound::Back), Some(Transition::Close)),
        _ => return (menu.sound, menu.transition),
    };
    (Some(MenuSound::Move), None)
}

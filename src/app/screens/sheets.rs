//! Input and timing of the screens that are not lists of rows, such as results, initials and credits.

use super::menu::cycled;
use super::{Command, OpenScreen, Screen, Transition};
use crate::app::catalogue;
use crate::app::profile::Profile;
use crate::input::{Bindings, MenuInput, Nav};
use crate::music::MenuSound as Sound;
use crate::save::{Board, Folder, Scores};
use crate::status::Difficulty;
use crate::ui::sheets::{COUNT_UP_SECONDS, CREDITS_SECONDS, GUIDE_PAGES};

/// Waiting for a button gives up after this, so that a player with only the other device is never stuck.
pub const CAPTURE_SECONDS: f32 = 5.0;
const LETTERS: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789.-";

type Outcome = (Option<Sound>, Option<Transition>);
const NOTHING: Outcome = (None, None);
const MOVED: Outcome = (Some(Sound::Move), None);
const CLOSED: Outcome = (Some(Sound::Back), Some(Transition::Close));

pub fn handle(
    open: &mut OpenScreen,
    menu_input: MenuInput,
    nav: Option<Nav>,
    profile: &mut Profile,
) -> Outcome {
    let backwards = matches!(nav, Some(Nav::Left | Nav::Up));
    match (&mut open.screen, nav) {
        (Screen::Capture(action, device), _) => match menu_input.button {
            Some(button) if button.device() == *device && Bindings::allows(button) => {
                profile.settings.input.bindings.bind(*action, button);
                (Some(Sound::Confirm), Some(Transition::Close))
            }
            Some(_) => CLOSED,
            None => NOTHING,
        },
        (Screen::Initials(_), Some(nav)) => edit_initials(open, nav, profile),
        (Screen::Results { .. }, Some(Nav::Confirm)) if open.age < COUNT_UP_SECONDS => {
            open.age = COUNT_UP_SECONDS;
            (Some(Sound::Award), None)
        }
        (Screen::Results { .. }, Some(Nav::Confirm)) => {
            (Some(Sound::Confirm), Some(Transition::Do(Command::Proceed)))
        }
        (Screen::Credits { won }, Some(Nav::Confirm | Nav::Back)) => {
            (Some(Sound::Back), Some(after_credits(*won)))
        }
        (Screen::Guide(page), Some(Nav::Confirm)) if *page + 1 == GUIDE_PAGES => CLOSED,
        (Screen::Guide(page), Some(Nav::Left | Nav::Right | Nav::Confirm)) => {
            *page = cycled(&Vec::from_iter(0..GUIDE_PAGES), page, backwards);
            MOVED
        }
        (Screen::Scores { board, new_row, .. }, Some(Nav::Left | Nav::Right)) => {
            (*board, *new_row) = (cycled(&boards(profile), board, backwards), None);
            MOVED
        }
        (Screen::Scores { difficulty, new_row, .. }, Some(Nav::Up | Nav::Down)) => {
            (*difficulty, *new_row) = (cycled(&Difficulty::ALL, difficulty, backwards), None);
            MOVED
        }
        (Screen::Guide(_) | Screen::Scores { .. }, Some(Nav::Confirm | Nav::Back)) => CLOSED,
        _ => NOTHING,
    }
}

pub fn advance(open: &mut OpenScreen, seconds: f32) -> Outcome {
    const CLICKS_PER_SECOND: f32 = 14.0;
    let before = open.age;
    open.age += seconds;
    let clicks = |age: f32| (age * CLICKS_PER_SECOND) as u32;
    match open.screen {
        Screen::Results { .. } if before >= COUNT_UP_SECONDS => NOTHING,
        Screen::Results { .. } if open.age >= COUNT_UP_SECONDS => (Some(Sound::Award), None),
        Screen::Results { .. } if clicks(open.age) > clicks(before) => (Some(Sound::Count), None),
        Screen::Capture(..) if open.age >= CAPTURE_SECONDS => CLOSED,
        Screen::Credits { won } if open.age >= CREDITS_SECONDS => (None, Some(after_credits(won))),
        _ => NOTHING,
    }
}

fn after_credits(won: bool) -> Transition {
    if won { Transition::Do(Command::Leave) } else { Transition::Close }
}

fn edit_initials(open: &mut OpenScreen, nav: Nav, profile: &mut Profile) -> Outcome {
    const LAST: usize = Scores::INITIALS - 1;
    match (nav, &open.screen) {
        (Nav::Confirm, Screen::Initials(pending)) if open.cursor == LAST => {
            let table = Screen::scores(pending.board.clone(), pending.difficulty, profile.add_score(pending));
            return (Some(Sound::Award), Some(Transition::Replace(table)));
        }
        (Nav::Up | Nav::Down, _) => {
            let letter = &mut profile.settings.initials[open.cursor];
            *letter = cycled(&Vec::from_iter(LETTERS.chars()), letter, nav == Nav::Down);
            return (Some(Sound::Adjust), None);
        }
        (Nav::Left | Nav::Back, _) => open.cursor = open.cursor.saturating_sub(1),
        _ => open.cursor = (open.cursor + 1).min(LAST),
    }
    MOVED
}

fn boards(profile: &Profile) -> Vec<Board> {
    let folder = profile.store.folders().path(Folder::Levels);
    let stages = catalogue::stages().into_iter().map(|stage| Board::Stage(stage.into()));
    let customs =
        catalogue::custom_levels(&folder).into_iter().map(|level| catalogue::custom_board(&folder, &level));
    [Board::Campaign, Board::Siege].into_iter().chain(stages).chain(customs).collect()
}

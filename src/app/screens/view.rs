//! Draws the top screen, with its prompts.

use super::menu::{Menu, variant};
use super::sheets::CAPTURE_SECONDS;
use super::{OpenScreen, Screen, Screens, list};
use crate::app::catalogue;
use crate::app::profile::Profile;
use crate::input::Device;
use crate::ui::menu::{self, Motion, Page, Value};
use crate::ui::{Canvas, Prompts, logo, overlays, sheets};

impl Screens {
    pub fn draw(&mut self, canvas: &mut Canvas, profile: &mut Profile, device: Device) {
        let Some(open) = self.stack.last() else { return };
        canvas.raise();
        let mut menu = Menu::new(open.cursor, None);
        let is_list = list(&mut menu, &open.screen, profile, &mut self.practice);
        let prompts = Prompts { bindings: &profile.settings.input.bindings, device };
        let footer = if is_list {
            draw_list(canvas, open, &menu.page, matches!(self.stack[0].screen, Screen::Main))
        } else {
            draw_sheet(canvas, open, profile, prompts)
        };
        overlays::footer(canvas, prompts, &footer.join("      "));
    }
}

fn draw_list(canvas: &mut Canvas, open: &OpenScreen, page: &Page, on_title: bool) -> Vec<&'static str> {
    let motion = Motion { age: open.age, highlight: open.highlight };
    if matches!(open.screen, Screen::Main) {
        logo::draw_title(canvas, open.age);
        menu::draw_bare(canvas, page, motion);
    } else {
        menu::draw(canvas, page, motion, on_title);
    }
    let action = match page.rows.get(page.cursor).map(|row| &row.value) {
        Some(Value::Choice(_) | Value::Switch(_) | Value::Slider(..)) => "{sideways} Change",
        _ => "{confirm} Choose",
    };
    match open.screen {
        Screen::Main | Screen::GameOver { .. } | Screen::Cleared => vec!["{upright} Move", action],
        _ => vec!["{upright} Move", action, "{back} Back"],
    }
}

fn draw_sheet(
    canvas: &mut Canvas,
    open: &OpenScreen,
    profile: &Profile,
    prompts: Prompts,
) -> Vec<&'static str> {
    let age = open.age;
    match &open.screen {
        Screen::Capture(action, device) => {
            sheets::capture(canvas, &action.label(), *device, 1.0 - age / CAPTURE_SECONDS, age);
            vec!["{pause} Cancel"]
        }
        Screen::Guide(page) => {
            sheets::guide(canvas, *page, prompts, age);
            vec!["{sideways} Page", "{back} Back"]
        }
        Screen::Results { results, score } => {
            sheets::results(canvas, results, *score, age);
            vec!["{confirm} Go on"]
        }
        Screen::Initials(pending) => {
            sheets::initials(canvas, &profile.settings.initials, open.cursor, pending.score, age);
            vec!["{upright} Letter", "{confirm} Next"]
        }
        Screen::Scores { board, difficulty, new_row } => {
            let heading = [&*catalogue::board_title(board), &*variant(difficulty)];
            sheets::scores(canvas, heading, profile.scores.table(board, *difficulty), *new_row, age);
            vec!["{sideways} Mode", "{upright} Difficulty", "{back} Back"]
        }
        Screen::Credits { won } => {
            sheets::credits(canvas, *won, age);
            vec!["{confirm} Skip"]
        }
        _ => Vec::new(),
    }
}

//! The menus that open over a fight.

use super::menu::Menu;
use super::{Command, Screen, Step};
use crate::ui::menu::Value;

/// Why the game paused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    Asked,
    FocusLost,
    PadUnplugged,
    DeviceLost,
}

pub fn pause(menu: &mut Menu, cause: Cause) {
    menu.title("Paused");
    let help = match cause {
        Cause::Asked | Cause::FocusLost => "Back to the fight.",
        Cause::PadUnplugged => "The gamepad was unplugged. Plug it in again, or go on with the keyboard.",
        Cause::DeviceLost => "The graphics device was reset. The fight is just as you left it.",
    };
    if menu.button("Resume", help, Value::None) {
        menu.step = Some(Step::Close);
    }
    menu.link("Restart", "From the start of this stage.", || Screen::Sure("Restart", Command::Restart));
    menu.link("How to play", "Controls, weapons and cover.", || Screen::Guide(0));
    menu.link("Options", "They take effect at once.", || Screen::Options);
    menu.link("Quit", "End this run.", || Screen::Sure("Quit", Command::Leave));
}

pub fn sure(menu: &mut Menu, verb: &str, command: &Command) {
    menu.title(&format!("{verb}?"));
    if menu.button("No", "Back to the pause menu.", Value::None) {
        menu.step = Some(Step::Close);
    }
    menu.command(
        &format!("Yes, {}", verb.to_lowercase()),
        "A high score is kept either way.",
        command.clone(),
    );
}

pub fn game_over(menu: &mut Menu, can_continue: bool) {
    menu.title("Game over");
    if can_continue {
        menu.command(
            "Continue",
            "Fight on from here with new ships. The score starts again.",
            Command::Continue,
        );
    }
    again(menu);
}

pub fn again(menu: &mut Menu) {
    menu.command("Restart", "From the start of this stage.", Command::Restart);
    menu.command("Quit", "End this run.", Command::Leave);
}

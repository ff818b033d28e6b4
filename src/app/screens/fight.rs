//! The menus that open over a fight.

use super::menu::Menu;
use super::{Command, Screen, Transition};
use crate::ui::menu::Value;

/// Why the game paused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PauseCause {
    Asked,
    FocusLost,
    PadUnplugged,
    DeviceLost,
    OutOfMemory,
}

pub fn pause(menu: &mut Menu, cause: PauseCause) {
    menu.title("Paused");
    let help = match cause {
        PauseCause::Asked | PauseCause::FocusLost => "Back to the fight.",
        PauseCause::PadUnplugged => {
            "The gamepad was unplugged. Plug it in again, or go on with the keyboard."
        }
        PauseCause::DeviceLost => "The graphics device was reset. The fight is just as you left it.",
        PauseCause::OutOfMemory => "Video memory ran out. The fight is just as you left it.",
    };
    if menu.button("Resume", help, Value::None) {
        menu.transition = Some(Transition::Close);
    }
    menu.link("Restart", "From the start of this stage.", || {
        Screen::Confirmation("Restart", Command::Restart)
    });
    menu.link("How to play", "Controls, weapons and cover.", || Screen::Guide(0));
    menu.link("Options", "They take effect at once.", || Screen::Options);
    menu.link("Quit", "End this run.", || Screen::Confirmation("Quit", Command::Leave));
}

pub fn confirmation(menu: &mut Menu, verb: &str, command: &Command) {
    menu.title(&format!("{verb}?"));
    if menu.button("No", "Back to the pause menu.", Value::None) {
        menu.transition = Some(Transition::Close);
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

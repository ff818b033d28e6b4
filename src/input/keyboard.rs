//! Turns a window's keyboard events into presses and releases.

use winit::event::{KeyEvent, WindowEvent};
use winit::keyboard::{KeyCode, PhysicalKey};

use super::{Button, InputEvent};

#[derive(Default)]
pub struct Keyboard {
    /// Whether the system last said that either Shift is down.
    shift_down: bool,
}

impl Keyboard {
    /// Key repeat is left out, and so are the presses that winit makes up for keys held as the focus arrives.
    pub fn translate(&mut self, event: &WindowEvent) -> Vec<InputEvent> {
        match *event {
            WindowEvent::KeyboardInput {
                event: KeyEvent { physical_key: PhysicalKey::Code(key), state, repeat: false, .. },
                is_synthetic,
                ..
            } => match state.is_pressed() {
                true if is_synthetic => Vec::new(),
                true => vec![InputEvent::Pressed(Button::Key(key))],
                false => vec![InputEvent::Released(Button::Key(key))],
            },
            // When both Shifts are held, Windows reports the release of only the last to come up.
            WindowEvent::ModifiersChanged(modifiers) => {
                let was_down = std::mem::replace(&mut self.shift_down, modifiers.state().shift_key());
                let shifts = [KeyCode::ShiftLeft, KeyCode::ShiftRight].map(Button::Key);
                if was_down && !self.shift_down {
                    shifts.map(InputEvent::Released).into()
                } else {
                    Vec::new()
                }
            }
            _ => Vec::new(),
        }
    }
}

//! Which button does what in play. The menus' buttons are fixed, so that no rebinding can lock a player out.

use serde::{Deserialize, Serialize};
use winit::keyboard::KeyCode;

use super::{Button, Device, PadButton};
use crate::controls::{Hue, Sweep, Switch, Weapon};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Action {
    Up,
    Down,
    Left,
    Right,
    Fire,
    Focus,
    Switch(Switch),
    Sweep(Sweep),
}

impl Action {
    pub const NEXT_WEAPON: Self = Self::Switch(Switch::Next);
    pub const PREVIOUS_WEAPON: Self = Self::Switch(Switch::Previous);
    pub const PANIC_SWEEP: Self = Self::Sweep(Sweep::Fullest);

    /// In the order that the options list them.
    pub fn all() -> impl Iterator<Item = Self> {
        [Self::Up, Self::Down, Self::Left, Self::Right, Self::Fire, Self::Focus]
            .into_iter()
            .chain([Self::NEXT_WEAPON, Self::PREVIOUS_WEAPON, Self::PANIC_SWEEP])
            .chain(Hue::ALL.map(|hue| Self::Sweep(Sweep::Of(hue))))
            .chain(Weapon::ALL.map(|weapon| Self::Switch(Switch::To(weapon))))
    }

    pub fn label(self) -> String {
        match self {
            Self::Switch(Switch::To(weapon)) => format!("{weapon:?}"),
            Self::Switch(step) => format!("{step:?} weapon"),
            Self::Sweep(Sweep::Of(hue)) => format!("{hue:?} sweep"),
            Self::Sweep(Sweep::Fullest) => "Panic sweep".into(),
            plain => format!("{plain:?}"),
        }
    }
}

/// A button has one action. An action may have many buttons, of which prompts show the first.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Bindings(Vec<(Action, Button)>);

impl Bindings {
    pub fn action(&self, button: Button) -> Option<Action> {
        self.0.iter().find(|(_, bound)| *bound == button).map(|(action, _)| *action)
    }

    pub fn buttons(&self, action: Action, device: Device) -> impl Iterator<Item = Button> {
        self.0
            .iter()
            .filter(move |(bound, button)| *bound == action && button.device() == device)
            .map(|pair| pair.1)
    }

    /// Whether a button can be bound. Escape and Start are reserved for pausing.
    pub fn allows(button: Button) -> bool {
        !matches!(button, Button::Key(KeyCode::Escape) | Button::Pad(PadButton::Start))
    }

    /// Makes `button` the action's first on its device. If another action had it, the two swap buttons.
    pub fn bind(&mut self, action: Action, button: Button) {
        let replaced =
            self.0.iter().position(|(bound, old)| *bound == action && old.device() == button.device());
        let taken = self.0.iter().position(|(_, bound)| *bound == button);
        match (replaced, taken) {
            (Some(replaced), Some(taken)) => {
                self.0[taken].1 = self.0[replaced].1;
                self.0[replaced].1 = button;
            }
            (Some(replaced), None) => self.0[replaced].1 = button,
            (None, Some(taken)) => self.0[taken].0 = action,
            (None, None) => self.0.push((action, button)),
        }
    }

    /// Gives each weapon after the first `known` its default key, unless the player has a use for that key.
    pub fn bind_new_weapons(&mut self, known: usize) {
        for (action, button) in weapon_keys().skip(known) {
            if self.action(button).is_none() {
                self.0.push((action, button));
            }
        }
    }

    pub fn reset(&mut self, device: Device) {
        self.0.retain(|(_, button)| button.device() != device);
        self.0.extend(Self::default().0.into_iter().filter(|(_, button)| button.device() == device));
    }
}

impl Default for Bindings {
    /// Two keyboard layouts at once: arrows with the bottom row, and WASD with the keys round it.
    fn default() -> Self {
        use KeyCode as K;
        use PadButton as P;
        let sweep = |hue| Action::Sweep(Sweep::Of(hue));
        let table = [
            (Action::Up, [K::ArrowUp, K::KeyW], P::Up),
            (Action::Down, [K::ArrowDown, K::KeyS], P::Down),
            (Action::Left, [K::ArrowLeft, K::KeyA], P::Left),
            (Action::Right, [K::ArrowRight, K::KeyD], P::Right),
            (Action::Fire, [K::KeyZ, K::Space], P::South),
            (Action::Focus, [K::ShiftLeft, K::ShiftRight], P::LeftTrigger),
            (Action::NEXT_WEAPON, [K::KeyC, K::KeyE], P::RightBumper),
            (Action::PREVIOUS_WEAPON, [K::KeyV, K::KeyQ], P::LeftBumper),
            (Action::PANIC_SWEEP, [K::KeyX, K::KeyF], P::RightTrigger),
            (sweep(Hue::Red), [K::KeyB, K::KeyJ], P::East),
            (sweep(Hue::Green), [K::KeyN, K::KeyK], P::North),
            (sweep(Hue::Blue), [K::KeyM, K::KeyL], P::West),
        ];
        let shared = table.into_iter().flat_map(|(action, [first, second], pad)| {
            [Button::Key(first), Button::Key(second), Button::Pad(pad)].map(|button| (action, button))
        });
        Self(shared.chain(weapon_keys()).collect())
    }
}

/// The number keys select the weapons in order.
fn weapon_keys() -> impl Iterator<Item = (Action, Button)> {
    use KeyCode as K;
    let digits =
        [K::Digit1, K::Digit2, K::Digit3, K::Digit4, K::Digit5, K::Digit6, K::Digit7, K::Digit8, K::Digit9];
    Weapon::ALL.map(|weapon| Action::Switch(Switch::To(weapon))).into_iter().zip(digits.map(Button::Key))
}

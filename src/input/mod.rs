//! Keyboard and gamepads, turned into one [`Controls`] a tick and into steps through the menus.
//!
//! [`Input`] is plain state that is fed [`InputEvent`]s, so it needs neither a window nor a device. Frames and ticks
//! do not line up, so every press is latched until a tick takes it: a tap between two ticks is never lost.

mod bindings;
mod button;
mod keyboard;
mod nav;
mod pads;
mod rumble;
#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::ops::RangeInclusive;

use glam::Vec2;
use serde::{Deserialize, Serialize};

pub use bindings::{Action, Bindings};
pub use button::{Button, Device, PadButton};
pub use keyboard::Keyboard;
pub use nav::Nav;
pub use pads::Pads;

use crate::controls::{Controls, Stick, Weapon};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub bindings: Bindings,
    /// The fraction of the stick's travel, in any direction, that does nothing.
    pub dead_zone: f32,
    /// The ship fires by itself, and holding fire stops it.
    pub auto_fire: bool,
    /// The strength of rumble, from 0 to 1.
    pub rumble: f32,
    /// How many weapons the game had when `bindings` was saved. It tells a new weapon from one left unbound.
    #[serde(default = "weapons_in_first_release")]
    pub known_weapons: usize,
}

fn weapons_in_first_release() -> usize {
    6
}

impl Settings {
    pub const DEAD_ZONES: RangeInclusive<f32> = 0.0..=0.6;

    /// Gives default keys to the weapons that were added since these settings were saved.
    pub fn bind_new_weapons(&mut self) {
        self.bindings.bind_new_weapons(self.known_weapons);
        self.known_weapons = self.known_weapons.max(Weapon::ALL.len());
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            bindings: Bindings::default(),
            dead_zone: 0.2,
            auto_fire: false,
            rumble: 0.7,
            known_weapons: Weapon::ALL.len(),
        }
    }
}

/// Tells the keyboard and each pad apart, so that unplugging one releases only what it held.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Source {
    Keyboard,
    Pad(usize),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum InputEvent {
    Pressed(Button),
    Released(Button),
    /// The left stick as the driver reports it, from -1 (left) to 1.
    StickX(f32),
    /// The same stick's other axis, from -1 (down) to 1.
    StickY(f32),
    /// The source was unplugged, so it will send no releases for what it held.
    Disconnected,
}

#[derive(Default)]
pub struct Input {
    held: BTreeSet<(Source, Button)>,
    sticks: BTreeMap<Source, Vec2>,
    /// Presses that no tick has taken yet, oldest first.
    latched: VecDeque<Button>,
    /// Presses that the menus have not seen yet.
    menu_presses: Vec<Button>,
    repeat: nav::Repeat,
    active_source: Option<Source>,
    /// While this is set, presses and sticks are ignored.
    disabled: bool,
}

impl Input {
    /// A tilt beyond this cannot be drift, so it makes that pad the active source.
    const DELIBERATE_TILT: f32 = 0.6;

    pub fn feed(&mut self, source: Source, event: InputEvent) {
        match event {
            InputEvent::Pressed(button) => {
                if !self.disabled && self.held.insert((source, button)) {
                    self.latched.push_back(button);
                    self.menu_presses.push(button);
                    self.active_source = Some(source);
                }
            }
            InputEvent::Released(button) => {
                self.held.remove(&(source, button));
            }
            InputEvent::StickX(x) => self.tilt_axis(source, 0, x),
            InputEvent::StickY(y) => self.tilt_axis(source, 1, y),
            InputEvent::Disconnected => {
                self.held.retain(|(holder, _)| *holder != source);
                self.sticks.remove(&source);
                self.latched.clear();
            }
        }
    }

    /// Disabling releases every button and ignores input until it is enabled again. It is for a window that
    /// has lost the focus, since pads go on reporting to it.
    pub fn set_enabled(&mut self, enabled: bool) {
        if !enabled {
            self.held.clear();
            self.latched.clear();
            self.menu_presses.clear();
        }
        self.disabled = !enabled;
    }

    fn tilt_axis(&mut self, source: Source, axis: usize, value: f32) {
        self.sticks.entry(source).or_default()[axis] = value;
        if !self.disabled && value.abs() > Self::DELIBERATE_TILT {
            self.active_source = Some(source);
        }
    }

    /// The keyboard or pad that the player used last.
    pub fn active_source(&self) -> Source {
        self.active_source.unwrap_or(Source::Keyboard)
    }

    pub fn device(&self) -> Device {
        match self.active_source() {
            Source::Keyboard => Device::Keyboard,
            Source::Pad(_) => Device::Pad,
        }
    }

    /// The controls of the next tick. It consumes the latched presses, but only one switch and one sweep a tick.
    pub fn take_controls(&mut self, settings: &Settings) -> Controls {
        let bindings = &settings.bindings;
        let mut controls = Controls::default();
        let mut active: Vec<Action> =
            self.held.iter().filter_map(|&(_, button)| bindings.action(button)).collect();
        self.latched.retain(|&button| match bindings.action(button) {
            Some(Action::Switch(switch)) => !fill_if_empty(&mut controls.switch, switch),
            Some(Action::Sweep(sweep)) => !fill_if_empty(&mut controls.sweep, sweep),
            tapped => {
                active.extend(tapped);
                false
            }
        });

        let axis = |less, more| f32::from(active.contains(&more)) - f32::from(active.contains(&less));
        let digital = Vec2::new(axis(Action::Left, Action::Right), axis(Action::Down, Action::Up));
        controls.stick =
            Stick::new(digital.normalize_or_zero() + apply_dead_zone(self.tilt(), settings.dead_zone));
        controls.fire = active.contains(&Action::Fire) != settings.auto_fire;
        controls.focus = active.contains(&Action::Focus);
        controls
    }

    /// Keeps what was pressed in a menu from reaching the ship.
    pub fn clear_latched(&mut self) {
        self.latched.clear();
    }

    /// Every button pressed since the last call, then any step that the stick or a held direction makes.
    pub fn take_menu_inputs(&mut self, seconds: f32) -> Vec<MenuInput> {
        let mut menu_inputs: Vec<_> = self
            .menu_presses
            .drain(..)
            .map(|button| MenuInput { button: Some(button), nav: Nav::of(button) })
            .collect();
        let held = self.held.iter().filter_map(|&(_, button)| Nav::of(button)).find(|nav| nav.is_direction());
        let step = self.repeat.step(held, self.tilt(), seconds);
        menu_inputs.extend(step.map(|nav| MenuInput { button: None, nav: Some(nav) }));
        menu_inputs
    }

    /// The stick that is pushed furthest, so that an idle pad's drift adds nothing.
    fn tilt(&self) -> Vec2 {
        self.sticks
            .values()
            .copied()
            .filter(|_| !self.disabled)
            .max_by(|a, b| a.length().total_cmp(&b.length()))
            .unwrap_or_default()
    }
}

/// One input to a menu: the button pressed, if any, and its meaning there, if it has one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MenuInput {
    pub button: Option<Button>,
    pub nav: Option<Nav>,
}

fn fill_if_empty<T>(slot: &mut Option<T>, value: T) -> bool {
    let was_empty = slot.is_none();
    slot.get_or_insert(value);
    was_empty
}

/// Keeps the direction and rescales the length, so that speed rises from nothing at the zone's edge.
fn apply_dead_zone(tilt: Vec2, dead_zone: f32) -> Vec2 {
    // Worn sticks and round gates stop short of 1.
    const FULL_TILT: f32 = 0.95;
    tilt.normalize_or_zero() * ((tilt.length() - dead_zone) / (FULL_TILT - dead_zone)).clamp(0.0, 1.0)
}

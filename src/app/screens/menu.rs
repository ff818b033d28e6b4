//! Immediate-mode menus: one function lists a screen's rows, and runs both to draw them and to handle input.

use std::ops::RangeInclusive;

use super::{Command, Screen, Transition};
use crate::input::Nav;
use crate::music::MenuSound;
use crate::ui::menu::{Page, Row, Value};

pub struct Menu {
    pub page: Page,
    /// What the player did to the row under the cursor. `None` when only drawing.
    nav: Option<Nav>,
    pub transition: Option<Transition>,
    pub sound: Option<MenuSound>,
}

impl Menu {
    pub fn new(cursor: usize, nav: Option<Nav>) -> Self {
        Self { page: Page { cursor, ..Page::default() }, nav, transition: None, sound: None }
    }

    pub fn title(&mut self, title: &str) {
        self.page.title = title.into();
    }

    /// Adds a button, and returns whether it was chosen.
    pub fn button(&mut self, label: &str, help: &str, value: Value) -> bool {
        let chosen = self.row(label, help, value, true) == Some(Nav::Confirm);
        if chosen {
            self.sound = Some(MenuSound::Confirm);
        }
        chosen
    }

    pub fn link(&mut self, label: &str, help: &str, screen: impl FnOnce() -> Screen) {
        if self.button(label, help, Value::None) {
            self.transition = Some(Transition::Open(screen()));
        }
    }

    pub fn command(&mut self, label: &str, help: &str, command: Command) {
        if self.button(label, help, Value::None) {
            self.transition = Some(Transition::Do(command));
        }
    }

    /// Adds a row that cannot be chosen. Its help should say why.
    pub fn locked(&mut self, label: &str, help: &str) {
        if self.row(label, help, Value::None, false) == Some(Nav::Confirm) {
            self.sound = Some(MenuSound::Refuse);
        }
    }

    /// Adds an on/off row, and returns whether the value changed.
    pub fn switch(&mut self, label: &str, help: &str, on: &mut bool) -> bool {
        let changed = self.adjustable(label, help, Value::Switch(*on)).is_some();
        *on ^= changed;
        changed
    }

    /// Adds a row that cycles through `choices`, and returns whether the value changed.
    pub fn choice<T: Clone + PartialEq>(
        &mut self,
        label: &str,
        help: &str,
        value: &mut T,
        choices: &[T],
        name: impl Fn(&T) -> String,
    ) -> bool {
        let nav = self.adjustable(label, help, Value::Choice(name(value)));
        nav.inspect(|&nav| *value = cycled(choices, value, nav == Nav::Left)).is_some()
    }

    /// Adds a slider, shown as a percentage, that moves in steps of 5%.
    pub fn slider(&mut self, label: &str, help: &str, value: &mut f32, range: RangeInclusive<f32>) {
        const STEPS: f32 = 20.0;
        let (least, most) = range.into_inner();
        let reading = Value::Slider((*value - least) / (most - least), format!("{:.0}%", *value * 100.0));
        let step = match self.row(label, help, reading, true) {
            Some(Nav::Left) => -1.0,
            Some(Nav::Right) => 1.0,
            _ => return,
        };
        let moved = (((*value * STEPS).round() + step) / STEPS).max(least).min(most);
        self.sound = Some(if moved == *value { MenuSound::Refuse } else { MenuSound::Adjust });
        *value = moved;
    }

    fn adjustable(&mut self, label: &str, help: &str, value: Value) -> Option<Nav> {
        let nav = self
            .row(label, help, value, true)
            .filter(|nav| matches!(nav, Nav::Left | Nav::Right | Nav::Confirm));
        nav.inspect(|_| self.sound = Some(MenuSound::Adjust))
    }

    fn row(&mut self, label: &str, help: &str, value: Value, enabled: bool) -> Option<Nav> {
        let under_cursor = self.page.rows.len() == self.page.cursor;
        self.page.rows.push(Row { label: label.into(), help: help.into(), value, enabled });
        self.nav.filter(|_| under_cursor)
    }
}

/// The choice after `current`, or before it, wrapping round.
pub fn cycled<T: Clone + PartialEq>(choices: &[T], current: &T, backwards: bool) -> T {
    let index = choices.iter().position(|choice| choice == current).unwrap_or(0);
    let next =
        (index + if backwards { choices.len().saturating_sub(1) } else { 1 }).checked_rem(choices.len());
    next.map_or(current, |next| &choices[next]).clone()
}

/// Names a choice by its variant.
pub fn variant(value: &impl std::fmt::Debug) -> String {
    format!("{value:?}")
}

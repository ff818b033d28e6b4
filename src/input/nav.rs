//! What buttons and the stick mean in a menu.

use glam::Vec2;
use winit::keyboard::KeyCode;

use super::{Button, PadButton};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Nav {
    Up,
    Down,
    Left,
    Right,
    Confirm,
    Back,
    /// Pauses and resumes; in other menus, goes back.
    Escape,
    /// Pauses and resumes; in other menus, confirms.
    Start,
}

impl Nav {
    pub(super) fn of(button: Button) -> Option<Self> {
        use Button::{Key, Pad};
        use KeyCode as K;
        Some(match button {
            Key(K::ArrowUp | K::KeyW) | Pad(PadButton::Up) => Self::Up,
            Key(K::ArrowDown | K::KeyS) | Pad(PadButton::Down) => Self::Down,
            Key(K::ArrowLeft | K::KeyA) | Pad(PadButton::Left) => Self::Left,
            Key(K::ArrowRight | K::KeyD) | Pad(PadButton::Right) => Self::Right,
            Key(K::Enter | K::NumpadEnter | K::Space | K::KeyZ) | Pad(PadButton::South) => Self::Confirm,
            Key(K::Backspace | K::KeyX) | Pad(PadButton::East) => Self::Back,
            Key(K::Escape) => Self::Escape,
            Pad(PadButton::Start) => Self::Start,
            _ => return None,
        })
    }

    pub fn pauses(self) -> bool {
        matches!(self, Self::Escape | Self::Start)
    }

    pub(super) fn is_direction(self) -> bool {
        matches!(self, Self::Up | Self::Down | Self::Left | Self::Right)
    }
}

/// Turns a tilted stick into steps, and repeats whichever direction is held.
#[derive(Default)]
pub(super) struct Repeat {
    direction: Option<Nav>,
    /// Seconds to the next step.
    wait: f32,
}

impl Repeat {
    const DELAY: f32 = 0.4;
    const INTERVAL: f32 = 0.09;
    /// The stick engages further out than it releases, so that it cannot chatter at the threshold.
    const ENGAGE: f32 = 0.6;
    const RELEASE: f32 = 0.4;
    /// A slow frame says nothing about how long a button was really down, so it counts for no more than this.
    const MAX_FRAME_SECONDS: f32 = 0.05;

    pub fn step(&mut self, button: Option<Nav>, tilt: Vec2, seconds: f32) -> Option<Nav> {
        let direction = button.or_else(|| self.direction_of(tilt));
        if direction != self.direction {
            *self = Self { direction, wait: Self::DELAY };
            // A button's first step is its press.
            return direction.filter(|_| button.is_none());
        }
        self.wait -= seconds.min(Self::MAX_FRAME_SECONDS);
        if self.wait > 0.0 {
            return None;
        }
        self.wait = Self::INTERVAL;
        direction
    }

    fn direction_of(&self, tilt: Vec2) -> Option<Nav> {
        let pulls = [(Nav::Up, tilt.y), (Nav::Down, -tilt.y), (Nav::Left, -tilt.x), (Nav::Right, tilt.x)];
        let kept = pulls.into_iter().find(|&(nav, pull)| Some(nav) == self.direction && pull > Self::RELEASE);
        let strongest = pulls.into_iter().max_by(|a, b| a.1.total_cmp(&b.1));
        kept.or(strongest.filter(|(_, pull)| *pull > Self::ENGAGE)).map(|(nav, _)| nav)
    }
}

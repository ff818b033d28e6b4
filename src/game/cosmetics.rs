//! What systems ask to have shown and sounded. They only ever write here, and `presentation` only reads.

use glam::{Vec2, Vec3};

use super::timer::Timer;
use super::transform::Transform;
use crate::event::EventKind;
use crate::field::TICKS_PER_SECOND;
use crate::level::{Cue, Figure};
use crate::scene::Colour;
use crate::status::{BannerKind, PopupKind};

/// How many seconds before a time limit the countdown starts.
const COUNTDOWN: u32 = 10;

/// Where an event happened, and the size and colour of what it happened to.
#[derive(Clone, Copy)]
pub struct EventSource {
    pub at: Vec2,
    pub velocity: Vec2,
    pub size: f32,
    pub colour: Colour,
}

impl EventSource {
    pub fn at(at: Vec2) -> Self {
        Self { at, velocity: Vec2::ZERO, size: 1.0, colour: Colour::WHITE }
    }

    pub fn coloured(at: Vec2, colour: Colour) -> Self {
        Self { colour, ..Self::at(at) }
    }

    pub fn of(transform: &Transform, figure: &Figure) -> Self {
        let (at, velocity) = (transform.now.at, transform.velocity());
        Self { at, velocity, size: figure.radius, colour: figure.material.glow }
    }
}

pub enum Cosmetic {
    /// Sounds an event, and shows the feedback that the tuning gives for it.
    Event(EventKind, EventSource),
    Popup {
        kind: PopupKind,
        amount: u64,
        at: Vec2,
    },
    Banner {
        kind: BannerKind,
        text: String,
        seconds: f32,
    },
    Ripple {
        at: Vec2,
        strength: f32,
    },
    /// Dims the sun and the sky, from 0 to 1. It must be asked for in every tick that it lasts.
    Darken(f32),
    /// Circles a dying boss as `progress` runs from 0 to 1. It must be asked for in every tick that it lasts.
    CloseUp {
        subject: Vec3,
        radius: f32,
        progress: f32,
    },
    /// Whites out the view, which then comes back by itself.
    WhiteOut,
    /// A cue that changes only what is seen or heard.
    Cue(Cue),
}

#[derive(Default)]
pub struct Cosmetics(Vec<Cosmetic>);

impl Cosmetics {
    pub fn push(&mut self, cosmetic: Cosmetic) {
        self.0.push(cosmetic);
    }

    pub fn event(&mut self, kind: EventKind, source: EventSource) {
        self.push(Cosmetic::Event(kind, source));
    }

    pub fn popup(&mut self, kind: PopupKind, amount: u64, at: Vec2) {
        if amount > 0 {
            self.push(Cosmetic::Popup { kind, amount, at });
        }
    }

    /// Sounds the last seconds of a time limit. Call it in each tick that the clock runs.
    pub fn count_down(&mut self, clock: &Timer) {
        let left = clock.left();
        if (1..=COUNTDOWN * TICKS_PER_SECOND).contains(&left) && left.is_multiple_of(TICKS_PER_SECOND) {
            self.event(EventKind::Countdown, EventSource::at(Vec2::ZERO));
        }
    }

    pub fn take(&mut self) -> Vec<Cosmetic> {
        std::mem::take(&mut self.0)
    }
}

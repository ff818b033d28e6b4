//! The feedback on events: particles, shock rings, lights, popups, shake and flash.

use glam::Vec2;

use crate::field;
use crate::game::cosmetics::EventSource;
use crate::game::timer::{Timer, damping};
use crate::level::tuning::Feedback;
use crate::orders::{Burst, Spray};
use crate::scene::Colour;
use crate::scene::living::{Blast, Ripple};
use crate::status::Popup;

/// How quickly, each second, each of these dies away.
const SHAKE_RATE: f32 = 6.0;
const FLASH_RATE: f32 = 5.0;
/// The most rings, lights or popups at once. The oldest give way.
const MOST_TIMED: usize = 48;
const STRONGEST_RIPPLE: f32 = 3.0;

/// Something that is shown for a time.
pub struct Timed<T> {
    pub value: T,
    pub timer: Timer,
}

/// A shock ring or a passing light.
#[derive(Clone, Copy)]
pub struct Flare {
    pub at: Vec2,
    pub colour: Colour,
    /// A ring's last radius, or a light's range.
    pub reach: f32,
    pub intensity: f32,
}

#[derive(Default)]
pub struct ActiveFeedback {
    pub shake: f32,
    pub flash: f32,
    pub rings: Vec<Timed<Flare>>,
    pub lights: Vec<Timed<Flare>>,
    pub popups: Vec<Timed<Popup>>,
    /// These three hold only what the last tick added.
    pub ripples: Vec<Ripple>,
    pub blasts: Vec<Blast>,
    pub bursts: Vec<Burst>,
}

impl ActiveFeedback {
    pub fn begin_tick(&mut self) {
        self.ripples.clear();
        self.blasts.clear();
        self.shake *= 1.0 - damping(SHAKE_RATE);
        self.flash *= 1.0 - damping(FLASH_RATE);
        self.popups.retain_mut(|popup| !popup.timer.step());
        self.rings.retain_mut(|ring| !ring.timer.step());
        self.lights.retain_mut(|light| !light.timer.step());
    }

    pub fn add_popup(&mut self, popup: Popup, seconds: f32) {
        add(&mut self.popups, popup, seconds);
    }

    pub fn add_ripple(&mut self, position: Vec2, strength: f32) {
        self.ripples.push(Ripple { position, strength: strength.min(STRONGEST_RIPPLE) });
    }

    /// Everything grows with the size of the source.
    pub fn add_event(&mut self, feedback: &Feedback, source: EventSource) {
        let EventSource { at, velocity, size, colour } = source;
        self.bursts.extend(feedback.sprays.iter().map(|&(own_colour, spray)| Burst {
            at: field::to_world(at),
            velocity: field::to_world(velocity) / 3.0,
            colour: own_colour.unwrap_or(colour),
            spray: Spray {
                count: (spray.count as f32 * size).ceil() as u32,
                radius: spray.radius * size,
                speed: spray.speed * size.sqrt(),
                size: spray.size * size.sqrt(),
                ..spray
            },
        }));
        if let Some((radius, seconds)) = feedback.ring {
            add(&mut self.rings, Flare { at, colour, reach: radius * size, intensity: 1.0 }, seconds);
        }
        if let Some((intensity, range, seconds)) = feedback.light {
            add(&mut self.lights, Flare { at, colour, reach: range * size, intensity }, seconds);
        }
        self.shake = self.shake.max(feedback.shake);
        self.flash = self.flash.max(feedback.flash);
        if feedback.impact > 0.0 {
            let strength = feedback.impact * size.sqrt();
            self.add_ripple(at, strength);
            let (position, radius) = (field::to_world(at), 3.0 + 6.0 * strength);
            self.blasts.push(Blast { position, strength: 30.0 * strength, radius });
        }
    }
}

fn add<T>(list: &mut Vec<Timed<T>>, value: T, seconds: f32) {
    if list.len() == MOST_TIMED {
        list.remove(0);
    }
    list.push(Timed { value, timer: Timer::of(seconds) });
}

//! Lasers: a harmless warning line, then a beam. Each belongs to the script that lit it, and ends with it.

use std::ops::RangeInclusive;

use glam::{DVec2, Vec2};

use super::Fault;
use super::body::Body;
use super::fire::Launch;
use super::thread::Moment;
use crate::orders::StyleId;
use crate::pattern::code;

pub const LASER_WIDTHS: RangeInclusive<f64> = 0.1..=8.0;
pub const LASER_LENGTHS: RangeInclusive<f64> = 0.1..=100.0;

/// A laser as it is in this tick. The game cuts it short at cover, draws it and makes it hit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Laser {
    pub origin: Vec2,
    pub heading: f32,
    pub length: f32,
    pub width: f32,
    pub style: StyleId,
    pub phase: LaserPhase,
    /// Ticks since this phase began, so 0 is the moment for its sound.
    pub elapsed: u32,
    /// Ticks that this phase lasts; at least 1.
    pub duration: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LaserPhase {
    Warning,
    Firing,
    /// The whole life of a `Warn`: it shows which way a volley will come, and where cover will stop it.
    Forecast,
}

#[derive(Clone, Debug)]
pub struct Beam {
    anchor: Anchor,
    heading: f64,
    degrees_a_tick: f64,
    length: f32,
    width: f32,
    style: StyleId,
    opening: LaserPhase,
    warning: u32,
    lasting: u32,
    age: u32,
}

#[derive(Clone, Copy, Debug)]
enum Anchor {
    Field(DVec2),
    Owner { offset: DVec2 },
}

impl Beam {
    pub(super) fn new(
        laser: &code::Laser,
        launch: &Launch,
        owner: &Body,
        moment: &mut Moment,
    ) -> Result<Self, Fault> {
        let scale = moment.units.length();
        let size =
            |size: f64, range: RangeInclusive<f64>| (size * scale).clamp(*range.start(), *range.end()) as f32;
        let offset = launch.origin - owner.position;
        Ok(Self {
            anchor: if launch.fixed { Anchor::Field(launch.origin) } else { Anchor::Owner { offset } },
            heading: launch.heading,
            degrees_a_tick: moment.thread.side * moment.number(&laser.turn)? / moment.units.time(),
            length: size(moment.number(&laser.length)?, LASER_LENGTHS),
            width: size(moment.number(&laser.width)?, LASER_WIDTHS),
            style: launch.style,
            opening: laser.opening,
            warning: moment.ticks(&laser.warning)?,
            lasting: moment.ticks(&laser.lasting)?,
            age: 0,
        })
    }

    pub fn is_spent(&self) -> bool {
        self.age >= self.warning.saturating_add(self.lasting)
    }

    /// It turns only once it fires, so the warning shows exactly where it will first strike.
    pub fn step(&mut self, owner: DVec2) -> Laser {
        let fired_for = self.age.checked_sub(self.warning);
        let (phase, elapsed, duration) = match fired_for {
            None => (self.opening, self.age, self.warning),
            Some(elapsed) => (LaserPhase::Firing, elapsed, self.lasting),
        };
        self.age += 1;
        let origin = match self.anchor {
            Anchor::Field(point) => point,
            Anchor::Owner { offset } => owner + offset,
        };
        let heading = self.heading + self.degrees_a_tick * f64::from(fired_for.unwrap_or(0));
        let Self { length, width, style, .. } = *self;
        let heading = heading.rem_euclid(360.0) as f32;
        Laser { origin: origin.as_vec2(), heading, length, width, style, phase, elapsed, duration }
    }
}

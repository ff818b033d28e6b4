//! Lasers and volley warnings. Both are rays that belong to the script that made them, and end with it.

use std::ops::RangeInclusive;

use glam::{DVec2, Vec2};

use super::body::Body;
use super::execution::Execution;
use super::fire::Launch;
use super::{Fault, Output};
use crate::orders::StyleId;
use crate::pattern::code;
use crate::pattern::formula::Expr;

/// The widths that a laser may have, in field units.
pub const LASER_WIDTHS: RangeInclusive<f64> = 0.1..=8.0;
/// The lengths that a laser or a warning may have, in field units.
pub const RAY_LENGTHS: RangeInclusive<f64> = 0.1..=100.0;

/// A laser as it is in this tick. The game cuts it short at cover, draws it and makes it hit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Laser {
    /// It stays the same for the laser's whole life, and no other laser of the run has it.
    pub id: u32,
    pub origin: Vec2,
    pub heading: f32,
    pub length: f32,
    pub width: f32,
    pub style: StyleId,
    pub phase: LaserPhase,
    /// The ticks since this phase began, so 0 is the moment for its sound.
    pub elapsed: u32,
    /// The ticks that this phase lasts, which is at least 1.
    pub duration: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LaserPhase {
    /// A harmless line shows where the beam will be.
    Warning,
    Firing,
}

/// A `Warn` as it is in this tick. It shows which way a volley will come, and never hits anything.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct VolleyWarning {
    pub origin: Vec2,
    pub heading: f32,
    /// The game cuts it short at cover, to show where the volley will be stopped.
    pub length: f32,
    pub style: StyleId,
    /// The ticks since it began, so 0 is the moment for its sound.
    pub elapsed: u32,
    /// The ticks that it lasts, which is at least 1.
    pub duration: u32,
}

/// The state of a laser or a warning from one tick to the next.
#[derive(Clone, Debug)]
pub struct Ray {
    anchor: Anchor,
    heading: f64,
    length: f32,
    style: StyleId,
    /// In ticks.
    age: u32,
    kind: Kind,
}

#[derive(Clone, Copy, Debug)]
enum Anchor {
    Field(DVec2),
    Owner { offset: DVec2 },
}

/// Times are in ticks.
#[derive(Clone, Copy, Debug)]
enum Kind {
    Laser { id: u32, width: f32, degrees_a_tick: f64, warning: u32, lasting: u32 },
    VolleyWarning { lasting: u32 },
}

impl Ray {
    // Formulas draw random numbers, so the order in which they are evaluated here is part of the rules.
    pub(super) fn laser(
        laser: &code::Laser,
        launch: &Launch,
        owner: &Body,
        execution: &mut Execution,
    ) -> Result<Self, Fault> {
        let degrees_a_tick = execution.thread.side * execution.number(&laser.turn)? / execution.units.time();
        let length = execution.size(&laser.length, RAY_LENGTHS)?;
        let width = execution.size(&laser.width, LASER_WIDTHS)?;
        let (warning, lasting) = (execution.ticks(&laser.warning)?, execution.ticks(&laser.lasting)?);
        let id = *execution.context.next_laser_id;
        *execution.context.next_laser_id = id.wrapping_add(1);
        Ok(Self::new(launch, owner, length, Kind::Laser { id, width, degrees_a_tick, warning, lasting }))
    }

    pub(super) fn warning(
        warn: &code::Warn,
        launch: &Launch,
        owner: &Body,
        execution: &mut Execution,
    ) -> Result<Self, Fault> {
        let length = execution.size(&warn.length, RAY_LENGTHS)?;
        Ok(Self::new(launch, owner, length, Kind::VolleyWarning { lasting: execution.ticks(&warn.lasting)? }))
    }

    fn new(launch: &Launch, owner: &Body, length: f32, kind: Kind) -> Self {
        let anchor = match launch.fixed {
            true => Anchor::Field(launch.origin),
            false => Anchor::Owner { offset: launch.origin - owner.position },
        };
        Self { anchor, heading: launch.heading, length, style: launch.style, age: 0, kind }
    }

    pub fn has_ended(&self) -> bool {
        match self.kind {
            Kind::Laser { warning, lasting, .. } => self.age >= warning.saturating_add(lasting),
            Kind::VolleyWarning { lasting } => self.age >= lasting,
        }
    }

    /// Adds its present state to `output`, and ages it by a tick.
    pub(super) fn step(&mut self, owner: DVec2, output: &mut Output) {
        let Self { length, style, age, .. } = *self;
        self.age += 1;
        let origin = match self.anchor {
            Anchor::Field(point) => point.as_vec2(),
            Anchor::Owner { offset } => (owner + offset).as_vec2(),
        };
        let turned_by = |degrees: f64| (self.heading + degrees).rem_euclid(360.0) as f32;
        match self.kind {
            Kind::Laser { id, width, degrees_a_tick, warning, lasting } => {
                let fired_for = age.checked_sub(warning);
                let (phase, elapsed, duration) = match fired_for {
                    None => (LaserPhase::Warning, age, warning),
                    Some(elapsed) => (LaserPhase::Firing, elapsed, lasting),
                };
                // It turns only once it fires, so the warning shows exactly where it will first strike.
                let heading = turned_by(degrees_a_tick * f64::from(fired_for.unwrap_or(0)));
                output.lasers.push(Laser {
                    id,
                    origin,
                    heading,
                    length,
                    width,
                    style,
                    phase,
                    elapsed,
                    duration,
                });
            }
            Kind::VolleyWarning { lasting: duration } => {
                let heading = turned_by(0.0);
                output.warnings.push(VolleyWarning {
                    origin,
                    heading,
                    length,
                    style,
                    elapsed: age,
                    duration,
                });
            }
        }
    }
}

impl Execution<'_, '_> {
    /// Evaluates a length, in field units and within a range.
    fn size(&mut self, size: &Expr, range: RangeInclusive<f64>) -> Result<f32, Fault> {
        Ok((self.number(size)? * self.units.length()).clamp(*range.start(), *range.end()) as f32)
    }
}

//! Works out headings, speeds and changes of motion from what a script says.

use glam::DVec2;

use super::Fault;
use super::body::{Body, Timing, heading_of, short_way};
use super::execution::Execution;
use crate::pattern::Units;
use crate::pattern::code::Change;
use crate::pattern::formula::Expr;
use crate::pattern::value::Setting;

/// A change with its numbers evaluated and any mirroring applied, in degrees and field units a tick.
#[derive(Clone, Copy, Debug)]
pub enum Goal {
    TurnBy(f64),
    TurnTo(f64),
    Aim(f64),
    Home(f64),
    SpeedBy(f64),
    SpeedTo(f64),
    DriftTo([Option<f64>; 2]),
}

impl Goal {
    pub fn start(self, body: &mut Body, timing: Timing, aim: DVec2) {
        let heading = body.heading.value;
        let nearest = |to: f64| heading + short_way(to - heading);
        match self {
            Self::TurnBy(by) => body.heading.ramp_to(heading + by, timing),
            Self::TurnTo(to) => body.heading.ramp_to(nearest(to), timing),
            Self::Aim(by) => body.heading.ramp_to(nearest(heading_of(aim - body.position) + by), timing),
            Self::Home(rate) => body.heading.home(rate, timing),
            Self::SpeedBy(by) => body.speed.ramp_to(body.speed.value + by, timing),
            Self::SpeedTo(to) => body.speed.ramp_to(to, timing),
            Self::DriftTo(axes) => {
                for (axis, to) in body.drift.iter_mut().zip(axes) {
                    to.inspect(|to| axis.ramp_to(*to, timing));
                }
            }
        }
    }
}

/// Wraps a heading into 0 to 360. As in libBulletML, 360 itself stays 360.
fn wrap(heading: f64) -> f64 {
    if (0.0..=360.0).contains(&heading) { heading } else { heading.rem_euclid(360.0) }
}

/// The turn that libBulletML takes for the shortest. It settles a half turn by the signs of the two headings,
/// and it takes off only one whole turn, so a bullet that has spun a long way unwinds.
fn bulletml_turn(from: f64, to: f64) -> f64 {
    let direct = to - from;
    let other = if direct > 0.0 { direct - 360.0 } else { direct + 360.0 };
    if direct.abs() < other.abs() { direct } else { other }
}

impl Execution<'_, '_> {
    pub fn timing(&mut self, over: &Expr, branch: usize) -> Result<Timing, Fault> {
        Ok(Timing { now: self.now, start: self.thread.clock, over: self.ticks(over)?, branch })
    }

    /// The heading on the field of a firing from `origin`, where `Relative` counts from `own`.
    pub fn heading(&mut self, setting: &Setting<Expr>, origin: DVec2, own: f64) -> Result<f64, Fault> {
        let side = self.thread.side;
        let amount = side * self.number(setting.amount())?;
        let aim = || heading_of(self.context.aim - origin);
        Ok(wrap(match setting {
            Setting::Aim(_) => amount + aim(),
            Setting::Absolute(_) => amount,
            Setting::Relative(_) => amount + own,
            Setting::Sequence(_) => self.thread.last_heading.map_or_else(aim, |last| amount + side * last),
        }))
    }

    /// The speed of a firing, where `Relative` counts from `own`.
    pub fn speed(&mut self, setting: &Setting<Expr>, own: f64) -> Result<f64, Fault> {
        let amount = self.units.speed(self.number(setting.amount())?);
        Ok(match setting {
            Setting::Aim(_) | Setting::Absolute(_) => amount,
            Setting::Relative(_) => amount + own,
            Setting::Sequence(_) => {
                self.thread.last_speed.map_or(self.units.default_speed(), |last| amount + last)
            }
        })
    }

    pub fn goal(&mut self, change: &Change, over: u32, body: &Body) -> Result<Goal, Fault> {
        // In a change, `Sequence` is a rate.
        let duration = f64::from(over) / self.units.time();
        Ok(match change {
            Change::TurnBy(by) => Goal::TurnBy(self.thread.side * self.number(by)?),
            Change::TurnTo(to) => self.turn_goal(to, duration, body)?,
            Change::Home(rate) => Goal::Home(self.number(rate)?.max(0.0) / self.units.time()),
            Change::Speed(to) => self.speed_goal(to, duration, body)?,
            Change::Drift([x, y]) => {
                let scale = self.axes() / self.units.time();
                let mut axis = |to: &Setting<Expr>, index: usize| {
                    let (amount, own) = (self.number(to.amount())? * scale[index], body.drift[index].value);
                    Ok(match to {
                        Setting::Aim(_) | Setting::Absolute(_) => amount,
                        Setting::Relative(_) => own + amount,
                        Setting::Sequence(_) => own + amount * duration,
                    })
                };
                let x = x.as_ref().map(|to| axis(to, 0)).transpose()?;
                Goal::DriftTo([x, y.as_ref().map(|to| axis(to, 1)).transpose()?])
            }
        })
    }

    fn turn_goal(&mut self, to: &Setting<Expr>, duration: f64, body: &Body) -> Result<Goal, Fault> {
        let (side, own) = (self.thread.side, body.heading.value);
        if self.units == Units::BulletMl && !matches!(to, Setting::Sequence(_)) {
            let heading = self.heading(to, body.position, own)?;
            // libBulletML's next `sequence` counts from a change's goal, as it does from a firing.
            self.thread.last_heading = Some(side * heading);
            return Ok(Goal::TurnBy(bulletml_turn(own, heading)));
        }
        let amount = self.number(to.amount())?;
        Ok(match to {
            Setting::Aim(_) => Goal::Aim(side * amount),
            Setting::Absolute(_) => Goal::TurnTo(side * amount),
            Setting::Relative(_) => Goal::TurnBy(side * short_way(amount)),
            Setting::Sequence(_) => Goal::TurnBy(side * amount * duration),
        })
    }

    fn speed_goal(&mut self, to: &Setting<Expr>, duration: f64, body: &Body) -> Result<Goal, Fault> {
        let amount = self.units.speed(self.number(to.amount())?);
        let (goal, reached) = match to {
            Setting::Aim(_) | Setting::Absolute(_) => (Goal::SpeedTo(amount), amount),
            Setting::Relative(_) => (Goal::SpeedBy(amount), body.speed.value + amount),
            Setting::Sequence(_) => return Ok(Goal::SpeedBy(amount * duration)),
        };
        if self.units == Units::BulletMl {
            self.thread.last_speed = Some(reached);
        }
        Ok(goal)
    }
}

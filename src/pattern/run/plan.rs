//! Turns a bullet's script into timed changes that the GPU pool can carry out alone.
//!
//! The script is simply run ahead, skipping over its waits, so loops, calls and arithmetic all work. The
//! attempt is dropped at the first step that fires, forks, or depends on where the bullet will be.

use std::sync::Arc;

use glam::DVec2;

use super::Context;
use super::body::{Body, Timing};
use super::change::Goal;
use super::execution::Execution;
use super::thread::Thread;
use crate::orders::{Change, ChangeKind, MAX_BULLET_SPEED, MAX_CHANGES};
use crate::pattern::Units;
use crate::pattern::code::{self, Action};
use crate::pattern::units::TICK_RATE;
use crate::pattern::value::Setting;

/// The fastest that the pool can move a bullet, in field units a tick.
pub const MAX_SPEED: f64 = MAX_BULLET_SPEED as f64 / TICK_RATE;

pub struct Plan {
    pub motion: Option<Arc<[Change]>>,
    pub life: u16,
}

pub struct Planner {
    /// The motion of the volley's first bullet. Its position is not used.
    pub body: Body,
    /// Whether all the volley's bullets have `body`'s heading.
    pub heading_known: bool,
    pub life: u16,
}

impl Planner {
    pub fn plan(mut self, mut thread: Thread, context: &mut Context) -> Option<Plan> {
        let mut changes = Vec::new();
        let mut now = 0;
        while !thread.has_ended() && now < u32::from(self.life) {
            self.body.steer(now, 0, DVec2::ZERO);
            let mut execution = Execution::new(&mut thread, context, now, None);
            while let Some(action) = execution.next_action().ok()? {
                match action {
                    Action::Change { what, over } if changes.len() < MAX_CHANGES => {
                        let timing = execution.timing(over, 0).ok()?;
                        changes.push(self.change(what, timing, &mut execution)?);
                    }
                    Action::Vanish if now > 0 => self.life = now as u16,
                    _ => return None,
                }
            }
            now = thread.clock.max(now + 1);
        }
        changes.retain(|change| change.at < self.life);
        Some(Plan { motion: (!changes.is_empty()).then(|| changes.into()), life: self.life })
    }

    fn change(&mut self, what: &code::Change, timing: Timing, execution: &mut Execution) -> Option<Change> {
        if timing.start != timing.now || !self.can_plan(what, execution.units) {
            return None;
        }
        let goal = execution.goal(what, timing.over, &self.body).ok()?;
        let kind = self.kind(goal)?;
        self.heading_known &= !matches!(goal, Goal::Aim(_) | Goal::Home(_));
        goal.start(&mut self.body, timing, DVec2::ZERO);
        Some(Change { at: timing.now as u16 + 1, over: timing.over.max(1).try_into().ok()?, kind })
    }

    /// Whether the pool would make this change exactly as the CPU does. A BulletML turn depends on the exact
    /// heading, and takes its aim a tick before the pool would.
    fn can_plan(&self, what: &code::Change, units: Units) -> bool {
        match (units, what) {
            (Units::BulletMl, code::Change::TurnTo(Setting::Aim(_))) => false,
            (Units::BulletMl, code::Change::TurnTo(_)) => self.heading_known,
            _ => true,
        }
    }

    fn kind(&self, goal: Goal) -> Option<ChangeKind> {
        let a_second = |a_tick: f64| (a_tick * TICK_RATE) as f32;
        let in_range = |speed: f64| (speed.abs() <= MAX_SPEED).then_some(speed);
        Some(match goal {
            Goal::TurnBy(by) => ChangeKind::TurnBy(by as f32),
            Goal::TurnTo(to) => ChangeKind::TurnTo(to.rem_euclid(360.0) as f32),
            Goal::Aim(by) => ChangeKind::Aim(by.rem_euclid(360.0) as f32),
            Goal::Home(rate) => ChangeKind::Home(a_second(rate.min(180.0))),
            Goal::SpeedBy(by) => {
                in_range(self.body.speed.value + by).map(|_| ChangeKind::SpeedBy(a_second(by)))?
            }
            Goal::SpeedTo(to) => ChangeKind::SpeedTo(a_second(in_range(to)?)),
            Goal::DriftTo(axes) => {
                // The pool ramps both axes together, so one that is left out must be at rest.
                let [x, y] = [0, 1].map(|index| {
                    let own = self.body.drift[index];
                    axes[index].or(own.is_steady().then_some(own.value)).and_then(in_range).map(a_second)
                });
                ChangeKind::DriftTo([x?, y?].into())
            }
        })
    }
}

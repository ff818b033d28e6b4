//! Timed changes of motion, flattened into steps that all bullets share through one table on the GPU.
//!
//! A step is a stretch of life in which no change starts or ends. A bullet holds its step's index and its
//! current rates, so it reads the table only as it passes from one step to the next.
//!
//! The table is a ring of pages. Equal motions share their steps within the page being filled, and a page is
//! filled again once every bullet that used it must be gone. If the next page is still in use, volleys with a
//! new motion fly without it and are counted.

use std::collections::HashMap;
use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use glam::{IVec2, Vec2};

use super::constants::{
    AIM, HOME, KEEP, RATE, REACH, SPEED_ACTION, SPEED_TICKS, STEP_END, STEP_START, TICK_MASK, TURN_ACTION,
    TURN_TICKS,
};
use super::records;
use crate::field::TICKS_PER_SECOND;
use crate::orders::{Change, ChangeKind, MAX_BULLET_LIFE, MAX_CHANGES};

const PAGE: usize = 4096;
const PAGES: usize = 32;
/// Step 0 changes nothing and never ends. The pages follow it.
pub const TABLE_LENGTH: usize = 1 + PAGES * PAGE;

#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Pod, Zeroable)]
pub struct Step {
    pub control: [u32; 4],
    pub drift: [IVec2; 2],
}

impl Step {
    pub const STRAIGHT: Self = Self { control: [STEP_END.put(TICK_MASK), 0, 0, 0], drift: [IVec2::ZERO; 2] };
}

/// What a step does to the turn or to the acceleration as it begins.
#[derive(Clone, Copy, PartialEq)]
#[repr(u32)]
pub enum Action {
    /// Leaves the rate as it is.
    Keep = KEEP,
    /// Sets the rate to the step's value.
    Rate = RATE,
    /// Sets the rate that reaches the value in the step's ticks.
    Reach = REACH,
    /// Sets the turn that reaches the aim point, plus the value, in the step's ticks.
    Aim = AIM,
    /// Turns towards the aim point on every tick, by at most the value.
    Home = HOME,
}

/// The turn, or the acceleration, while a motion is being flattened.
#[derive(Clone, Copy)]
struct Channel {
    action: Action,
    value: i32,
    over: u32,
    /// The age at which the change under way is over.
    ends: u32,
}

impl Channel {
    const IDLE: Self = Self { action: Action::Keep, value: 0, over: 0, ends: TICK_MASK };

    /// Carries the channel into the step that begins at `age`. A bullet keeps its own rates, so only homing
    /// must be repeated.
    fn carry_to(&mut self, age: u32) {
        if self.ends == age {
            *self = Self { action: Action::Rate, ..Self::IDLE };
        } else if self.action != Action::Home {
            *self = Self { ends: self.ends, ..Self::IDLE };
        }
    }
}

fn flatten(changes: &[Change]) -> Vec<Step> {
    let mut changes = changes.iter().take(MAX_CHANGES).peekable();
    let (mut turn, mut speed) = (Channel::IDLE, Channel::IDLE);
    let (mut drift, mut drift_rate, mut drift_ends) = (IVec2::ZERO, IVec2::ZERO, TICK_MASK);
    let (mut steps, mut age) = (Vec::new(), 0);
    while age < MAX_BULLET_LIFE.into() {
        turn.carry_to(age);
        speed.carry_to(age);
        if drift_ends == age {
            (drift_rate, drift_ends) = (IVec2::ZERO, TICK_MASK);
        }
        while let Some(change) = changes.next_if(|change| u32::from(change.at) <= age) {
            let over = u32::from(change.over.max(1));
            let ends = (age + over).min(TICK_MASK);
            let begin = |action, value| Channel { action, value, over, ends };
            match change.kind {
                ChangeKind::TurnBy(by) => {
                    turn = begin(Action::Rate, records::angle(f64::from(by) / f64::from(over)))
                }
                ChangeKind::TurnTo(heading) => turn = begin(Action::Reach, records::angle(heading)),
                ChangeKind::Aim(offset) => turn = begin(Action::Aim, records::angle(offset)),
                ChangeKind::Home(rate) => turn = begin(Action::Home, homing_limit(rate)),
                ChangeKind::SpeedBy(by) => speed = begin(Action::Rate, records::speed(by / over as f32, 2.0)),
                ChangeKind::SpeedTo(goal) => speed = begin(Action::Reach, records::speed(goal, 1.0)),
                ChangeKind::DriftTo(goal) => {
                    (drift_rate, drift_ends) = ((fixed_drift(goal) - drift) / over as i32, ends)
                }
            }
        }
        let next_change = changes.peek().map_or(TICK_MASK, |change| change.at.into());
        let until = next_change.min(turn.ends).min(speed.ends).min(drift_ends);
        let timing = STEP_START.put(age)
            | STEP_END.put(until)
            | TURN_ACTION.put(turn.action as u32)
            | SPEED_ACTION.put(speed.action as u32);
        let ticks = TURN_TICKS.put(turn.over) | SPEED_TICKS.put(speed.over);
        let control = [timing, ticks, turn.value as u32, speed.value as u32];
        steps.push(Step { control, drift: [drift, drift_rate] });
        drift += drift_rate * (until - age) as i32;
        age = until;
    }
    steps
}

/// Returns the most that a homing bullet turns in a tick. It stays short of a half turn, which would wrap.
fn homing_limit(degrees_a_second: f32) -> i32 {
    records::angle((degrees_a_second.abs() / TICKS_PER_SECOND as f32).min(179.99))
}

fn fixed_drift(drift: Vec2) -> IVec2 {
    IVec2::new(records::speed(drift.x, 1.0), records::speed(drift.y, 1.0))
}

#[derive(Default)]
pub struct StepTable {
    page: usize,
    used: usize,
    /// For each page, the first tick on which no bullet can be using it.
    free_at: [u32; PAGES],
    in_page: HashMap<Vec<Step>, u32>,
    /// The last motion and its first step, which saves flattening when many volleys in a row share a motion.
    latest: Option<(Arc<[Change]>, u32)>,
    new: Vec<(usize, Vec<Step>)>,
    pub refused: u64,
}

impl StepTable {
    /// Returns the index of a motion's first step, for bullets fired at tick `now` that live for `life` ticks.
    pub fn first_step(&mut self, motion: &Arc<[Change]>, now: u32, life: u32) -> u32 {
        let known =
            self.latest.as_ref().filter(|(latest, _)| Arc::ptr_eq(latest, motion)).map(|(_, first)| *first);
        let Some(first) = known.or_else(|| self.intern(flatten(motion), now)) else {
            self.refused += 1;
            return 0;
        };
        self.latest = Some((Arc::clone(motion), first));
        self.free_at[self.page] = self.free_at[self.page].max(now + life + 1);
        first
    }

    /// Returns the runs of steps added since the last call, each with the index of its first.
    pub fn take_new(&mut self) -> Vec<(usize, Vec<Step>)> {
        std::mem::take(&mut self.new)
    }

    fn intern(&mut self, steps: Vec<Step>, now: u32) -> Option<u32> {
        if let Some(&first) = self.in_page.get(&steps) {
            return Some(first);
        }
        if self.used + steps.len() > PAGE {
            let next = (self.page + 1) % PAGES;
            if self.free_at[next] > now {
                return None;
            }
            (self.page, self.used) = (next, 0);
            self.in_page.clear();
        }
        let first = 1 + self.page * PAGE + self.used;
        self.used += steps.len();
        match self.new.last_mut() {
            Some((start, run)) if *start + run.len() == first => run.extend(&steps),
            _ => self.new.push((first, steps.clone())),
        }
        self.in_page.insert(steps, first as u32);
        Some(first as u32)
    }
}

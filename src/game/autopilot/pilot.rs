//! The autopilot's memory, and its choice of controls in each tick.

use std::collections::VecDeque;

use super::threats::Threats;
use super::view::View;
use super::{dodge, tactics};
use crate::controls::{Controls, Stick, Sweep, Switch};
use crate::game::run::Game;
use crate::game::ship::state::State;
use crate::game::timer::Timer;
use crate::report::{BulletSample, LATENCY};

#[derive(Default)]
pub struct Autopilot {
    /// It keeps its weapon until this runs out, unless it has to guard.
    weapon_hold: Timer,
    /// The bullets that it has been shown and has not yet reacted to, oldest first.
    seen: VecDeque<Vec<BulletSample>>,
    /// It keeps to one move until this runs out.
    move_hold: Timer,
    stick: Stick,
    focus: bool,
}

impl Autopilot {
    pub fn fly(&mut self, game: &Game, samples: Vec<BulletSample>) -> Controls {
        let view = &View::of(game);
        let tuning = &view.tuning.autopilot;
        self.seen.push_back(samples);
        if self.seen.len() > tuning.reaction_ticks + 1 {
            self.seen.pop_front();
        }
        let threats = Threats::gather(view, &self.seen[0], (LATENCY + self.seen.len() - 1) as f32);
        let target = tactics::target(view);
        let plan = dodge::safest(view, &threats, tactics::goal(view, &threats, target));
        if self.move_hold.step() {
            self.move_hold = Timer::of_ticks(tuning.hand_ticks);
            (self.stick, self.focus) = (Stick::new(plan.direction), plan.focus);
        }

        let must_guard = threats.incoming.len() >= if plan.hit_in.is_some() { 1 } else { tuning.storm };
        let weapon = match self.weapon_hold.step() {
            _ if must_guard => tactics::guard(view, &threats),
            true => tactics::weapon(view, target),
            false => view.weapon,
        };
        if must_guard || weapon != view.weapon {
            self.weapon_hold = Timer::of(tuning.weapon_hold);
        }

        let doomed = view.ship.is_vulnerable() && plan.hit_in.is_some_and(|ticks| ticks < tuning.panic_ticks);
        let struck = matches!(view.ship.state, State::Struck(_));
        let affordable = view.ship.gauges.iter().any(|gauge| *gauge >= view.tuning.sweeps.cost);
        Controls {
            stick: self.stick,
            fire: true,
            focus: self.focus,
            switch: (weapon != view.weapon).then_some(Switch::To(weapon)),
            sweep: ((doomed || struck) && affordable).then_some(Sweep::Fullest),
            resume: false,
        }
    }
}

//! A pilot that plays by the player's rules: it reads only what is on screen, sees bullets as late and as
//! roughly as the pools report them, and answers with an ordinary `Controls`.
//! Like a person it reacts late, misjudges speeds, attends to only so many bullets and cannot change its move
//! in every tick, so that a harder level hits it more often.
//!
//! In each tick it lists the `threats`, picks a weapon and a place to be (`tactics`), and tries a fan of short
//! moves against the threats to find the safest way there (`dodge`).

mod dodge;
mod tactics;
mod threats;

use std::collections::VecDeque;

use super::clock::Timer;
use super::{Game, ship};
use crate::controls::{Controls, Stick, Sweep, Switch};
use crate::report::{BulletSample, LATENCY};
use threats::Threats;

#[derive(Default)]
pub struct Autopilot {
    /// It keeps a weapon at least this long, unless it has to guard.
    hold: Timer,
    /// What it has been shown and not yet reacted to, oldest first.
    seen: VecDeque<Vec<BulletSample>>,
    /// Its hand stays on one move until this is up.
    hand: Timer,
    move_held: (Stick, bool),
}

impl Autopilot {
    pub fn fly(&mut self, game: &Game, samples: Vec<BulletSample>) -> Controls {
        let (ship, tuning) = (&game.stage.ship, &game.stage.level.tuning);
        self.seen.push_back(samples);
        if self.seen.len() > tuning.autopilot.reaction_ticks + 1 {
            self.seen.pop_front();
        }
        let threats = Threats::gather(game, &self.seen[0], (LATENCY + self.seen.len() - 1) as f32);
        let quarry = tactics::quarry(game);
        let plan = dodge::safest(game, &threats, tactics::station(game, &threats, quarry));
        if self.hand.step() {
            self.hand = Timer::of_ticks(tuning.autopilot.hand_ticks);
            self.move_held = (Stick::new(plan.direction), plan.focus);
        }

        let enough = if plan.hit_in.is_some() { 1 } else { tuning.autopilot.storm };
        let besieged = threats.incoming.len() >= enough;
        let weapon = match self.hold.step() {
            _ if besieged => tactics::guard(&threats),
            true => tactics::weapon(game, quarry),
            false => ship.weapon,
        };
        if besieged || weapon != ship.weapon {
            self.hold = Timer::of(tuning.autopilot.weapon_hold);
        }

        let doomed =
            ship.is_vulnerable() && plan.hit_in.is_some_and(|ticks| ticks < tuning.autopilot.panic_ticks);
        let struck = matches!(ship.state, ship::State::Struck(_));
        let affordable = ship.gauges.iter().any(|gauge| *gauge >= tuning.sweeps.cost);
        Controls {
            stick: self.move_held.0,
            fire: true,
            focus: self.move_held.1,
            switch: (weapon != ship.weapon).then_some(Switch::To(weapon)),
            sweep: ((doomed || struck) && affordable).then_some(Sweep::Fullest),
            resume: false,
        }
    }
}

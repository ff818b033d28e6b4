//! A pilot that plays by the player's rules: it reads only what is on screen, sees bullets as late and as
//! roughly as the pools report them, and answers with an ordinary `Controls`.
//!
//! In each tick it lists the `threats`, picks a weapon and a place to be (`tactics`), and tries a fan of short
//! moves against the threats to find the safest way there (`dodge`).

mod dodge;
mod tactics;
mod threats;

use super::clock::Timer;
use super::{Game, ship};
use crate::controls::{Controls, Stick, Sweep, Switch, Weapon};
use crate::report::Glimpse;
use threats::Threats;

#[derive(Default)]
pub struct Autopilot {
    /// It keeps a weapon at least this long, unless it has to raise the Bulwark.
    hold: Timer,
}

impl Autopilot {
    pub fn fly(&mut self, game: &Game, glimpses: &[Glimpse]) -> Controls {
        let (ship, tuning) = (&game.stage.ship, &game.stage.level.tuning);
        let threats = Threats::gather(game, glimpses);
        let quarry = tactics::quarry(game);
        let plan = dodge::safest(game, &threats, tactics::station(game, &threats, quarry));

        let besieged =
            plan.hit_in.is_some() && threats.incoming > 0 || threats.incoming >= tuning.autopilot.storm;
        let weapon = match self.hold.step() {
            _ if besieged => Weapon::Bulwark,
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
            stick: Stick::new(plan.direction),
            fire: true,
            focus: plan.focus,
            switch: (weapon != ship.weapon).then_some(Switch::To(weapon)),
            sweep: ((doomed || struck) && affordable).then_some(Sweep::Fullest),
            resume: false,
        }
    }
}

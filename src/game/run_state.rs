//! Deciding a run, ending it, and letting a continue take it up again.

use super::barrage::Barrage;
use super::context::Context;
use super::cosmetics::{Cosmetics, EventSource};
use super::ecs::Query;
use super::enemy::mob::{self, Mob};
use super::score::{Score, Stats};
use super::ship::state::{ShipParts, State};
use super::timeline::Timeline;
use super::timer::Timer;
use crate::event::EventKind;
use crate::status::Ending;

#[derive(Clone, Copy, PartialEq)]
pub enum RunState {
    Playing,
    /// Each of these waits a moment for the last explosion to play out.
    Won(Timer),
    Lost(Timer),
    Ended(Ending),
}

impl RunState {
    /// The run is lost with its last ship or a siege's last second, and won when the timeline has finished.
    pub fn decide(
        &mut self,
        mut ship: Query<ShipParts>,
        mut mobs: Query<&mut Mob>,
        cx: Context,
        timeline: &Timeline,
        barrage: &mut Barrage,
    ) {
        let (ship, ..) = ship.single_mut();
        let pause = Timer::of(cx.tuning.level.ending);
        if ship.state == State::Lost || timeline.siege_clock().is_some_and(|clock| clock.is_up()) {
            *self = Self::Lost(pause);
        } else if timeline.is_finished() && ship.state == State::Flying {
            mob::dismiss(&mut mobs);
            barrage.stop_storms();
            barrage.clear();
            *self = Self::Won(pause);
        }
        ship.spared = *self != Self::Playing;
    }

    /// Counts down the pause after a decided run, and then ends it.
    pub fn wind_down(
        &mut self,
        cx: Context,
        ship: EventSource,
        score: &mut Score,
        stats: &Stats,
        cosmetics: &mut Cosmetics,
    ) {
        let won = matches!(self, Self::Won(_));
        if let Self::Won(pause) | Self::Lost(pause) = self
            && pause.step()
        {
            *self = Self::Ended(if won {
                Ending::Cleared(score.close(stats, &cx.tuning.score))
            } else {
                Ending::GameOver
            });
            cosmetics.event(if won { EventKind::StageCleared } else { EventKind::GameOver }, ship);
        }
    }
}

/// Spends a continue: new ships, and the score back at nothing.
pub fn resume(
    mut ship: Query<ShipParts>,
    cx: Context,
    timeline: &mut Timeline,
    score: &mut Score,
    stats: &mut Stats,
    barrage: &mut Barrage,
    cosmetics: &mut Cosmetics,
) {
    let (ship, transform, figure) = ship.single_mut();
    (ship.lives, ship.spared, *score) = (cx.tuning.ship.lives, false, Score::starting_at(0));
    ship.respawn(cx, transform, figure, cosmetics);
    stats.continues += 1;
    barrage.clear();
    timeline.restart_siege_clock();
}

/// Decays the multiplier, and pays out extra lives.
pub fn update_score(mut ship: Query<ShipParts>, cx: Context, score: &mut Score, cosmetics: &mut Cosmetics) {
    let (tuning, (ship, transform, figure)) = (&cx.tuning.score, ship.single_mut());
    score.step(tuning);
    if score.take_milestone() {
        cosmetics.event(EventKind::MultiplierUp, EventSource::of(transform, figure));
    }
    if ship.lives > 0 && score.take_extra_life(tuning) {
        ship.lives = (ship.lives + 1).min(tuning.most_lives);
        cosmetics.event(EventKind::ExtraLife, EventSource::of(transform, figure));
    }
}

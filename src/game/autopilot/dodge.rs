//! Tries a fan of moves, each "hold this direction for so long, then stop", and keeps the one that costs least.

use glam::Vec2;

use super::threats::Threats;
use crate::field::{self, TICK_SECONDS};
use crate::game::Game;
use crate::game::geometry::onto_field;

/// Ticks for which a move is held, and whether focused.
const STRIDES: [(f32, bool); 4] = [(3.0, true), (6.0, true), (6.0, false), (14.0, false)];
const DIRECTIONS: u32 = 12;
/// A gap smaller than this counts as a hit, since bullets are seen only roughly.
const DOUBT: f32 = 0.1;
/// What a hit costs, against 1 for the closest of shaves.
const HIT: f32 = 40.0;
/// Shares of the horizon at which a move is tested against areas and terrain.
const SAMPLES: [f32; 5] = [0.08, 0.2, 0.4, 0.7, 1.0];

#[derive(Clone, Copy)]
pub struct Plan {
    pub direction: Vec2,
    pub focus: bool,
    /// Ticks until the hit that even this move does not avoid.
    pub hit_in: Option<f32>,
    cost: f32,
}

pub fn safest(game: &Game, threats: &Threats, station: Vec2) -> Plan {
    let mut best = try_move(game, threats, station, Vec2::ZERO, (0.0, false));
    for stride in STRIDES {
        for index in 0..DIRECTIONS {
            let direction = field::direction(360.0 * index as f32 / DIRECTIONS as f32);
            let plan = try_move(game, threats, station, direction, stride);
            if plan.cost < best.cost {
                best = plan;
            }
        }
    }
    best
}

fn try_move(
    game: &Game,
    threats: &Threats,
    station: Vec2,
    direction: Vec2,
    (held, focus): (f32, bool),
) -> Plan {
    let (stage, tuning) = (&game.stage, &game.stage.level.tuning);
    let (horizon, comfort) = (tuning.autopilot.horizon_ticks as f32, tuning.autopilot.comfort);
    let speed = tuning.ship.speed * TICK_SECONDS * if focus { tuning.ship.focus_speed } else { 1.0 };
    let start = stage.ship.at();
    let end = onto_field(start + direction * speed * held, tuning.ship.hit_radius);
    let velocity = (end - start) / held.max(1.0);
    let safe_for = stage.ship.shield.left() as f32 - horizon / 2.0;

    // A little for moving at all, or it would jitter between moves that are as good as each other.
    // In a flood a great deal, since it would fly out of its own tendrils' shadow.
    let inertia =
        if threats.incoming.len() >= tuning.autopilot.storm { tuning.autopilot.flood_inertia } else { 0.1 };
    let cost = tuning.autopilot.goal_weight * (end.distance(station) + inertia * end.distance(start));
    let mut plan = Plan { direction, focus, hit_in: None, cost };
    let mut weigh = |gap: f32, ticks: f32, weight: f32| {
        let gap = gap - tuning.ship.hit_radius;
        if gap < comfort && ticks > safe_for {
            let (closeness, urgency) = (1.0 - gap / comfort, 1.0 - 0.8 * ticks / horizon);
            plan.cost += weight * urgency * if gap < DOUBT { HIT * closeness } else { closeness * closeness };
            if gap < 0.0 && weight >= 1.0 {
                plan.hit_in = Some(plan.hit_in.map_or(ticks, |sooner| sooner.min(ticks)));
            }
        }
    };
    for mover in &threats.movers {
        let moving = mover.closest(start + velocity * 0.5, velocity, (0.5, held.min(mover.life)));
        let stopped = mover.closest(end, Vec2::ZERO, (held, mover.life));
        let (gap, ticks) = if held > mover.life || moving.0 < stopped.0 { moving } else { stopped };
        weigh(gap, ticks, mover.weight);
    }
    for ticks in SAMPLES.map(|share| share * horizon) {
        let at = start + velocity * ticks.min(held);
        // Under 1, since standing in a marked place for a moment is no reason to spend a sweep.
        threats.areas.iter().for_each(|area| weigh(area.gap(at), ticks, 0.5));
        weigh(stage.world.clearance(at, ticks as u32) - 0.7, ticks, 0.9);
    }
    plan
}

//! Tries a fan of moves, each "hold this direction for so long, then stop", and keeps the one that costs least.

use glam::Vec2;

use super::threats::Threats;
use super::view::View;
use crate::field::{self, TICK_SECONDS};
use crate::game::geometry::onto_field;

#[derive(Clone, Copy)]
pub struct Plan {
    pub direction: Vec2,
    pub focus: bool,
    /// How many ticks remain until the hit that even this move does not avoid.
    pub hit_in: Option<f32>,
    cost: f32,
}

pub fn safest(view: &View, threats: &Threats, goal: Vec2) -> Plan {
    let tuning = &view.tuning.autopilot.dodging;
    let mut best = try_move(view, threats, goal, Vec2::ZERO, (0.0, false));
    for &length in &tuning.moves {
        for index in 0..tuning.directions {
            let direction = field::direction(360.0 * index as f32 / tuning.directions as f32);
            let plan = try_move(view, threats, goal, direction, length);
            if plan.cost < best.cost {
                best = plan;
            }
        }
    }
    best
}

/// The move is held for `held` ticks.
fn try_move(view: &View, threats: &Threats, goal: Vec2, direction: Vec2, (held, focus): (f32, bool)) -> Plan {
    let (ship, pilot, tuning) = (&view.tuning.ship, &view.tuning.autopilot, &view.tuning.autopilot.dodging);
    let (horizon, comfort, start) = (pilot.horizon_ticks as f32, pilot.comfort, view.at);
    let speed = ship.speed * TICK_SECONDS * if focus { ship.focus_speed } else { 1.0 };
    let end = onto_field(start + direction * speed * held, ship.hit_radius);
    let velocity = (end - start) / held.max(1.0);
    let safe_for = view.ship.shield.left() as f32 - horizon / 2.0;

    let inertia = if threats.incoming.len() >= pilot.storm { pilot.flood_inertia } else { tuning.inertia };
    let cost = pilot.goal_weight * (end.distance(goal) + inertia * end.distance(start));
    let mut plan = Plan { direction, focus, hit_in: None, cost };
    let mut weigh = |gap: f32, ticks: f32, weight: f32| {
        let gap = gap - ship.hit_radius;
        if gap < comfort && ticks > safe_for {
            let (closeness, urgency) = (1.0 - gap / comfort, 1.0 - tuning.discount * ticks / horizon);
            plan.cost += weight * urgency * closeness_cost(closeness, gap < tuning.doubt, tuning.hit_weight);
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
    for ticks in tuning.checkpoints.iter().map(|share| share * horizon) {
        let at = start + velocity * ticks.min(held);
        view.dangers.iter().for_each(|area| weigh(area.gap(at), ticks, tuning.danger_weight));
        weigh(view.world.clearance(at, ticks as u32) - tuning.terrain_margin, ticks, tuning.terrain_weight);
    }
    plan
}

fn closeness_cost(closeness: f32, counts_as_hit: bool, hit_weight: f32) -> f32 {
    closeness * if counts_as_hit { hit_weight } else { closeness }
}

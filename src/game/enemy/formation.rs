//! Spawns one group of a wave in its formation.

use glam::Vec2;

use super::mob::{self, Arrival, Route};
use crate::field;
use crate::game::context::Context;
use crate::game::ecs::Commands;
use crate::level::tuning::MobTuning;
use crate::level::{Formation, Wave};

pub fn spawn_group(cx: Context, wave: &Wave, lane: f32, commands: &mut Commands) {
    let (kind, tuning) = (&cx.level.enemies[&wave.enemy], &cx.tuning.mobs);
    let spacing = tuning.formation_spacing * cx.level.figure(&kind.body).radius;
    let wheel = if matches!(wave.formation, Formation::Ring(_)) { tuning.ring_wheel } else { 0.0 };
    for &side in wave.side.signs() {
        for index in 0..wave.formation.size() {
            let (path, slot) =
                (cx.level.paths[&wave.path].clone(), slot(wave.formation, index, tuning) * spacing);
            let route = Route { path, travelled: 0.0, lane: lane * tuning.lane_width, slot, wheel, side };
            mob::spawn(cx, kind, Arrival::Wave { route, pace: wave.pace, loot: wave.loot }, commands);
        }
    }
}

/// A member's offset from the middle of its group, where neighbours are 1 apart.
fn slot(formation: Formation, index: u32, tuning: &MobTuning) -> Vec2 {
    let count = formation.size() as f32;
    let across = index as f32 - (count - 1.0) / 2.0;
    match formation {
        Formation::Single | Formation::Row(_) => Vec2::new(across, 0.0),
        Formation::Vee(_) => Vec2::new(across, across.abs()) * tuning.vee_spacing,
        Formation::Ring(_) => field::direction(360.0 * index as f32 / count) * count / std::f32::consts::TAU,
    }
}

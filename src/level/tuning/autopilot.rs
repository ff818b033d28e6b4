//! The tuning of the autopilot. A replay holds its controls, so these numbers never affect one.

use serde::Deserialize;

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct AutopilotTuning {
    pub reaction_ticks: usize,
    pub hand_ticks: u32,
    pub attention: usize,
    pub misjudgement: f32,
    pub horizon_ticks: u32,
    pub comfort: f32,
    pub home_row: f32,
    pub goal_weight: f32,
    pub weapon_hold: f32,
    pub storm: usize,
    pub flood_inertia: f32,
    pub panic_ticks: f32,
    pub dodging: Dodging,
    pub placing: Placing,
    pub aiming: Aiming,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Dodging {
    pub moves: Vec<(f32, bool)>,
    pub directions: u32,
    pub checkpoints: Vec<f32>,
    pub inertia: f32,
    pub discount: f32,
    pub doubt: f32,
    pub hit_weight: f32,
    pub shielded_weight: f32,
    pub danger_weight: f32,
    pub terrain_weight: f32,
    pub terrain_margin: f32,
    pub enemy_margin: f32,
    pub incoming: f32,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Placing {
    pub inset: f32,
    pub terrain_ticks: Vec<u32>,
    pub terrain_room: f32,
    pub terrain_weight: f32,
    pub danger_room: f32,
    pub rock_room: f32,
    pub danger_weight: f32,
    pub travel_weight: f32,
    pub lee: f32,
    pub shelter_reach: f32,
    pub crystal_row: f32,
    pub crystal_reach: f32,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Aiming {
    pub lead: f32,
    pub ahead: f32,
    pub behind_weight: f32,
    pub range_weight: f32,
    pub boss_preference: f32,
    pub least_lookout: f32,
    pub fan_slope: f32,
    pub crowd: usize,
    pub aside: f32,
    pub guard_sectors: (f32, f32),
}

//! The tuning of mobs, bosses, their acts and rocks.

use serde::Deserialize;

use crate::level::Body;
use crate::source::Name;

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct MobTuning {
    pub lane_width: f32,
    pub formation_spacing: f32,
    pub hit_share: f32,
    pub ram_share: f32,
    pub chasers: usize,
    pub point_blank: f32,
    pub hold_off: f32,
    pub lose_sight: f32,
    pub agility: f32,
    pub turn_rate: f32,
    pub stagger_share: f32,
    pub stagger: f32,
    pub knock_back: f32,
    pub victory: f32,
    pub large: f32,
    pub laser_share: f32,
    pub fire_margin: f32,
    pub entry_inset: f32,
    pub growth_rate: f32,
    pub knock_back_rate: f32,
    pub cruising: f32,
    pub braking: f32,
    pub least_braking: f32,
    pub ring_wheel: f32,
    pub vee_spacing: f32,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SteeringTuning {
    pub inset: f32,
    pub arrival_rate: f32,
    pub circling: f32,
    pub circling_lift: f32,
    pub circling_pace: f32,
    pub anchored_pace: f32,
    pub roam_pace: f32,
    pub roam_across: f32,
    pub roam_lowest: f32,
    pub roam_arrival: f32,
    pub leave_speed: f32,
    pub leave_slant: f32,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ActTuning {
    pub charge_swell: f32,
    pub track_rate: f32,
    pub strike_overshoot: f32,
    pub strike_inset: f32,
    pub warp_across: (f32, f32),
    pub warp_up: (f32, f32),
    pub warp_shrink: f32,
    pub summon_fan: f32,
    pub summon_pace: f32,
    pub landed_speed: f32,
    pub spike_live: f32,
    pub spike_twist: f32,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct BossTuning {
    pub entrance: f32,
    pub mid_boss_entrance: f32,
    pub phase_change: f32,
    pub death: f32,
    pub mid_boss_death: f32,
    pub flight: f32,
    pub near: f32,
    pub crowding: f32,
    pub patience: f32,
    pub shove: f32,
    pub shove_speed: f32,
    pub speed: f32,
    pub enraged_rest: f32,
    pub warp: f32,
    pub part_damage: f32,
    pub crystals: u32,
    pub time_bonus: u32,
    pub suction: f32,
    pub spike: Body,
    pub meteor: Body,
    pub sway_rate: f32,
    pub arrival_rate: f32,
    pub flight_pace: f32,
    pub gust_at: f32,
    pub entrance_depth: f32,
    pub entrance_growth: f32,
    pub death_drops: u32,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct RockTuning {
    pub material: Name,
    pub health: f32,
    pub blade_advantage: f32,
    pub spin: f32,
}

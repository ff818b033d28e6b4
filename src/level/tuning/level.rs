//! The tuning of a level as a whole: how it starts and ends, its score and its difficulty.

use serde::Deserialize;

use crate::source::Name;
use crate::status::Grade;

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct LevelTuning {
    pub scroll: f32,
    pub terrain: Name,
    pub ending: f32,
    pub jitter_blend: f32,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ScoreTuning {
    pub cap: f32,
    pub hold: f32,
    pub decay: f32,
    pub graze: Reward,
    pub absorb: Reward,
    pub cut: Reward,
    pub most_a_tick: u32,
    pub chain: f32,
    pub longest_chain: u32,
    pub extra_life: u64,
    pub most_lives: u32,
    pub clear_bonus: u64,
    pub no_hit_bonus: u64,
    pub hit_penalty: f32,
    pub grades: Vec<(f32, Grade)>,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Reward {
    pub points: u32,
    pub multiplier: f32,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct DifficultyTuning {
    pub rank: f32,
    pub health: f32,
    pub rest: f32,
}

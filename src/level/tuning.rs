//! The numbers that every level shares. `assets/tuning.ron` holds them and says what each is for.

use std::collections::{BTreeMap, HashMap};

use glam::Vec2;
use serde::Deserialize;

use super::Body;
use crate::controls::{Hue, Weapon};
use crate::event::EventKind;
use crate::orders::Spray;
use crate::pool_tuning::PoolTuning;
use crate::scene::Colour;
use crate::source::{Name, Spanned};
use crate::status::{Difficulty, Grade};
use crate::world::WorldTuning;

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Tuning {
    pub version: Spanned<u32>,
    pub pools: PoolTuning,
    pub world: WorldTuning,
    pub ship: ShipTuning,
    pub tendrils: TendrilTuning,
    pub weapons: ForEach<Weapon, WeaponTuning>,
    pub hues: ForEach<Hue, HueTuning>,
    pub sweeps: SweepTuning,
    pub crystals: CrystalTuning,
    pub mobs: MobTuning,
    pub bosses: BossTuning,
    pub rocks: RockTuning,
    pub score: ScoreTuning,
    pub difficulties: ForEach<Difficulty, DifficultyTuning>,
    pub show: ShowTuning,
    pub feedback: HashMap<EventKind, Feedback>,
    pub autopilot: AutopilotTuning,
}

/// An enum whose values can be listed.
pub trait Listed: Copy + Ord + std::fmt::Debug + 'static {
    const VALUES: &[Self];
}

impl Listed for Weapon {
    const VALUES: &[Self] = &Self::ALL;
}

impl Listed for Hue {
    const VALUES: &[Self] = &Self::ALL;
}

impl Listed for Difficulty {
    const VALUES: &[Self] = &Self::ALL;
}

/// A map that is known to hold every key.
#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "BTreeMap<K, V>")]
pub struct ForEach<K: Listed, V>(BTreeMap<K, V>);

impl<K: Listed, V> TryFrom<BTreeMap<K, V>> for ForEach<K, V> {
    type Error = String;

    fn try_from(map: BTreeMap<K, V>) -> Result<Self, String> {
        match K::VALUES.iter().find(|key| !map.contains_key(key)) {
            Some(missing) => Err(format!("there is no entry for {missing:?}")),
            None => Ok(Self(map)),
        }
    }
}

impl<K: Listed, V> std::ops::Index<K> for ForEach<K, V> {
    type Output = V;

    fn index(&self, key: K) -> &V {
        &self.0[&key]
    }
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ShipTuning {
    pub body: Body,
    pub start: Vec2,
    pub speed: f32,
    pub focus_speed: f32,
    pub hit_radius: f32,
    pub graze: f32,
    pub lives: u32,
    pub late_sweep_ticks: u32,
    pub respawn_after: f32,
    pub fly_in: f32,
    pub respawn_shield: f32,
    pub practice_shield: f32,
    pub bank: f32,
    pub aim_assist: f32,
    pub exhaust: Spray,
    pub exhaust_colour: Colour,
    pub wake: f32,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct TendrilTuning {
    pub radius: f32,
    pub shortest: f32,
    pub root_follow: f32,
    pub tip_follow: f32,
    pub wave: f32,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct WeaponTuning {
    pub style: Name,
    pub every_ticks: u32,
    pub fire: Firing,
    pub formation: [Vec<Vec2>; 3],
    #[serde(default)]
    pub orbit: f32,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Firing {
    Shots(Shots),
    Beam { range: f32, width: f32 },
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Shots {
    pub count: u32,
    pub spacing: f32,
    pub spread: f32,
    pub focused_spread: f32,
    pub speed: f32,
    pub range: f32,
    #[serde(default)]
    pub homing: Option<f32>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct HueTuning {
    pub colour: Colour,
    pub crystal: Body,
    pub sweep: SweepShape,
    pub lasts: f32,
    pub damage: f32,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum SweepShape {
    Lance { radius: f32 },
    Ring { radius: f32 },
    Wall { depth: f32 },
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SweepTuning {
    pub cost: f32,
    pub start: f32,
    pub shield: f32,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CrystalTuning {
    pub fill: f32,
    pub points: u32,
    pub scatter: f32,
    pub fall: f32,
    pub magnet: f32,
    pub pull: f32,
    pub reach: f32,
}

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
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct RockTuning {
    pub material: Name,
    pub health: f32,
    pub blade_advantage: f32,
    pub spin: f32,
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

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ShowTuning {
    pub scroll: f32,
    pub terrain: Name,
    pub tilt: f32,
    pub fov: f32,
    pub margin: f32,
    pub finishing_distance: f32,
    pub title: f32,
    pub hint: f32,
    pub popup: f32,
    pub hit_flash: f32,
    pub ending: f32,
    pub warning_colour: Colour,
}

/// How an event is shown. Lengths are multiples of the size of whatever caused it.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Feedback {
    /// Each in its own colour, or that of the cause.
    pub sprays: Vec<(Option<Colour>, Spray)>,
    /// A shock ring's last radius, and its seconds. A negative radius closes in instead.
    pub ring: Option<(f32, f32)>,
    /// A light's intensity, range and seconds.
    pub light: Option<(f32, f32, f32)>,
    pub shake: f32,
    pub flash: f32,
    /// How hard it stirs water and flesh.
    pub impact: f32,
}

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
}

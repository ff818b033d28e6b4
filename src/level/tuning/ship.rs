//! The tuning of the ship, its weapons, its sweeps and the crystals that feed them.

use std::collections::BTreeMap;

use glam::Vec2;
use serde::Deserialize;

use crate::controls::Weapon;
use crate::level::Body;
use crate::orders::Spray;
use crate::scene::Colour;
use crate::source::Name;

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
    pub shove_drag: f32,
    pub lock_cosine: f32,
    pub beam_bite: f32,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct TendrilTuning {
    pub radius: f32,
    pub shortest: f32,
    pub root_follow: f32,
    pub tip_follow: f32,
    pub wave: f32,
    pub wave_rate: f32,
}

/// The weapons that the ship has. It need not have them all, so a tuning stays whole when a weapon is added.
#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "BTreeMap<Weapon, WeaponTuning>")]
pub struct Arsenal(BTreeMap<Weapon, WeaponTuning>);

impl TryFrom<BTreeMap<Weapon, WeaponTuning>> for Arsenal {
    type Error = &'static str;

    fn try_from(weapons: BTreeMap<Weapon, WeaponTuning>) -> Result<Self, Self::Error> {
        if weapons.is_empty() { Err("the ship needs at least one weapon") } else { Ok(Self(weapons)) }
    }
}

impl Arsenal {
    /// The weapons, in the order that switching goes through them.
    pub fn all(&self) -> impl Iterator<Item = Weapon> {
        self.0.keys().copied()
    }

    /// The weapon that a run starts with.
    pub fn first(&self) -> Weapon {
        self.all().next().unwrap_or_default()
    }
}

/// Panics for a weapon that `all` does not list, which an old replay's tuning may lack.
impl std::ops::Index<Weapon> for Arsenal {
    type Output = WeaponTuning;

    fn index(&self, weapon: Weapon) -> &WeaponTuning {
        &self.0[&weapon]
    }
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct WeaponTuning {
    pub style: Name,
    pub every_ticks: u32,
    pub fire: FireMode,
    pub formation: [Vec<Vec2>; 3],
    #[serde(default)]
    pub orbit: f32,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum FireMode {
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
    pub lance_growth: f32,
    pub lance_snap: u8,
    pub ring_growth: f32,
    pub ring_snap: u8,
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
    pub slowest: f32,
    pub fall_rate: f32,
    pub pull_rate: f32,
}

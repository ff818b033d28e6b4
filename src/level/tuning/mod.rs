//! The numbers that every level shares. `assets/tuning.ron` holds them and says what each is for.

mod autopilot;
mod enemies;
mod level;
pub(super) mod ranges;
mod ship;
mod show;

use std::collections::{BTreeMap, HashMap};

use serde::Deserialize;

pub use enemies::MobTuning;
pub use level::{DifficultyTuning, Reward, ScoreTuning};
pub use ship::{FireMode, ShipTuning, Shots, SweepShape, SweepTuning, TendrilTuning};
pub use show::{Feedback, ShowTuning};

use crate::controls::Hue;
use crate::event::EventKind;
use crate::pool_tuning::PoolTuning;
use crate::source::Spanned;
use crate::status::Difficulty;
use crate::world::WorldTuning;
use autopilot::AutopilotTuning;
use enemies::{ActTuning, BossTuning, RockTuning, SteeringTuning};
use level::LevelTuning;
use ship::{Arsenal, CrystalTuning, HueTuning};

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Tuning {
    pub version: Spanned<u32>,
    pub pools: PoolTuning,
    pub world: WorldTuning,
    pub ship: ShipTuning,
    pub tendrils: TendrilTuning,
    pub weapons: Arsenal,
    pub hues: ForEach<Hue, HueTuning>,
    pub sweeps: SweepTuning,
    pub crystals: CrystalTuning,
    pub mobs: MobTuning,
    pub steering: SteeringTuning,
    pub acts: ActTuning,
    pub bosses: BossTuning,
    pub rocks: RockTuning,
    pub level: LevelTuning,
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

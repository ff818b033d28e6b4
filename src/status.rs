//! What the HUD, the menus and the music may know about a run.

use glam::Vec2;
use serde::{Deserialize, Serialize};

use crate::controls::Weapon;

#[derive(Clone, Debug, Default)]
pub struct Status {
    pub tick: u32,
    pub score: u64,
    /// Ships left, the one in play included.
    pub lives: u32,
    pub hits_taken: u32,
    pub weapon: Weapon,
    pub ship: Vec2,
    /// 0 to 1, in the order of `Hue::ALL`.
    pub gauges: [f32; 3],
    /// The share of a gauge that one sweep spends.
    pub sweep_cost: f32,
    pub multiplier: f32,
    pub multiplier_cap: f32,
    pub boss: Option<BossStatus>,
    /// Seconds left of a boss's or a siege's time limit.
    pub timer: Option<f32>,
    pub banner: Option<Banner>,
    pub popups: Vec<Popup>,
    /// The name of the song that should be playing.
    pub music: Option<String>,
    /// How hectic the fight is, 0 to 1.
    pub intensity: f32,
    /// Set once the run is decided and its last explosion has played out.
    pub ending: Option<Ending>,
}

#[derive(Clone, Debug)]
pub struct BossStatus {
    pub name: String,
    /// The share of the current phase's health that is left, from 0 to 1.
    pub health: f32,
    /// Phases still to come after this one.
    pub phases_left: u32,
    pub enraged: bool,
}

#[derive(Clone, Debug)]
pub struct Banner {
    pub kind: BannerKind,
    /// A hint may name an action as `{move}`, `{fire}`, `{focus}`, `{switch}` or `{sweep}`, which is shown as
    /// its key or button.
    pub text: String,
    /// From 0 as it appears to 1 as it goes.
    pub progress: f32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BannerKind {
    Title,
    Hint,
    Warning,
}

#[derive(Clone, Copy, Debug)]
pub struct Popup {
    pub kind: PopupKind,
    pub amount: u64,
    pub at: Vec2,
    /// From 0 as it appears to 1 as it goes.
    pub progress: f32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PopupKind {
    Points,
    Damage,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ending {
    Cleared(Results),
    GameOver,
}

/// The sheet at the end of a stage. The bonuses are already in the score.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Results {
    pub destroyed: u32,
    pub appeared: u32,
    pub grazes: u32,
    pub absorbed: u32,
    pub cuts: u32,
    pub hits_taken: u32,
    pub clear_bonus: u64,
    pub no_hit_bonus: u64,
    pub grade: Grade,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Grade {
    D,
    C,
    B,
    A,
    S,
}

#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, clap::ValueEnum,
)]
pub enum Difficulty {
    /// Enemies are weaker and fire the fewest bullets.
    Easy,
    /// The game is as it was designed.
    #[default]
    Normal,
    /// Enemies are tougher and fire more.
    Hard,
    /// Enemies fire all that their patterns allow.
    Insane,
}

impl Difficulty {
    pub const ALL: [Self; 4] = [Self::Easy, Self::Normal, Self::Hard, Self::Insane];
}

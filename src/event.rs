//! What happened in a tick, for sound and rumble. Nothing flows back from here into the rules.

use glam::Vec2;
use serde::Deserialize;

use crate::controls::{Hue, Weapon};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Event {
    pub kind: EventKind,
    /// Where on the field, for panning.
    pub at: Vec2,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize)]
pub enum EventKind {
    Fired(Weapon),
    WeaponSwitched,
    EnemyFired,
    LaserWarning,
    LaserFired,
    /// A volley with no gap is on its way.
    StormWarning,
    EnemyHit,
    EnemyDestroyed,
    LargeEnemyDestroyed,
    RockHit,
    Cut,
    /// Enemy bullets stopped on terrain or rock.
    Blocked,
    Absorbed,
    Grazed,
    Crystal(Hue),
    GaugeFull,
    Sweep(Hue),
    SweepRefused,
    /// The late-sweep window opens.
    ShipHit,
    ShipDestroyed,
    Respawned,
    ExtraLife,
    MultiplierUp,
    BossWarning,
    Gust,
    /// An attack is about to start.
    Telegraph,
    BossPhase,
    PartBroken,
    BossDestroyed,
    Warp,
    Heal,
    /// One of the last ten seconds of a time limit.
    Countdown,
    StageCleared,
    GameOver,
}

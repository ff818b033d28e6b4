//! What the numbers in a pattern mean. Scripts run in ticks and field units, whatever they are written in.

use glam::DVec2;
use serde::Deserialize;

use crate::field::TICKS_PER_SECOND;
use crate::orders::MAX_BULLET_LIFE;

pub const TICK_RATE: f64 = TICKS_PER_SECOND as f64;

/// A file's `units` field, which holds for the patterns defined in that file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
pub enum Units {
    /// Times are seconds and lengths are field units, with y up.
    #[default]
    Field,
    /// Times are ticks and lengths are BulletML's pixels, 8 to a field unit, with y down. Numbers are rounded as
    /// libBulletML rounds them. `import` writes this.
    #[serde(rename = "BulletML")]
    BulletMl,
}

impl Units {
    /// The field units in one unit of length. An eighth makes the field 320 pixels wide, like the screens that
    /// BulletML was written for, and being a power of two it adds no rounding.
    pub fn length(self) -> f64 {
        match self {
            Self::Field => 1.0,
            Self::BulletMl => 0.125,
        }
    }

    /// What a point is multiplied by to lie on the field.
    pub fn axes(self) -> DVec2 {
        match self {
            Self::Field => DVec2::ONE,
            Self::BulletMl => DVec2::new(1.0, -1.0) * self.length(),
        }
    }

    /// The ticks in one unit of time.
    pub(super) fn time(self) -> f64 {
        match self {
            Self::Field => TICK_RATE,
            Self::BulletMl => 1.0,
        }
    }

    /// Converts a time to whole ticks.
    pub(super) fn ticks(self, time: f64) -> u32 {
        match self {
            Self::Field => ((time * TICK_RATE).round() as u32).max(u32::from(time > 0.0)),
            Self::BulletMl => time as u32,
        }
    }

    /// Converts a speed to field units a tick.
    pub(super) fn speed(self, speed: f64) -> f64 {
        speed * self.length() / self.time()
    }

    pub(super) fn default_speed(self) -> f64 {
        self.speed(match self {
            Self::Field => 10.0,
            Self::BulletMl => 1.0,
        })
    }

    pub(super) fn default_life(self) -> u16 {
        match self {
            Self::Field => self.ticks(15.0) as u16,
            Self::BulletMl => MAX_BULLET_LIFE,
        }
    }

    /// Rounds down, but not so strictly that `0.29 * 100` is 28.
    pub(super) fn count(self, count: f64) -> u32 {
        match self {
            Self::Field => (count + 1e-6) as u32,
            Self::BulletMl => count as u32,
        }
    }

    /// The rounds of a `Repeat`. libBulletML always runs at least one.
    pub(super) fn repeats(self, times: f64) -> u32 {
        self.count(times).max(u32::from(self == Self::BulletMl))
    }
}

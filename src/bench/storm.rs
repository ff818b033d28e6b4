//! Orders that hold a pool at a steady number of steering bullets, spread over the whole field.
//!
//! Every bullet turns and changes speed on every tick. Those that cover stops, that tendrils absorb or that
//! grow old are replaced, in a fixed number of volleys however many they are.

use std::collections::VecDeque;
use std::sync::Arc;

use glam::Vec2;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg32;

use crate::field::FIELD;
use crate::orders::{Change, ChangeKind, StyleId, Volley};
use crate::report::LATENCY;

/// A bullet's life, in ticks.
pub const LIFE: u16 = 120;
const VOLLEYS_A_TICK: u32 = 32;
const GOLDEN_ANGLE: f32 = 137.507_77;

pub struct Storm {
    bullets: u32,
    style: StyleId,
    motions: [Arc<[Change]>; 2],
    rng: Pcg32,
    /// How many were fired on each tick that `last_live` does not yet include, oldest first.
    unreported: VecDeque<u32>,
    last_live: u32,
}

impl Storm {
    pub fn new(bullets: u32, style: StyleId) -> Self {
        let motion = |turn: f32, speed: f32| {
            [ChangeKind::TurnBy(turn), ChangeKind::SpeedTo(speed)]
                .map(|kind| Change { at: 0, over: LIFE, kind })
                .into()
        };
        let motions = [motion(360.0, 9.0), motion(-540.0, 3.0)];
        Self {
            bullets,
            style,
            motions,
            rng: Pcg32::seed_from_u64(0),
            unreported: VecDeque::new(),
            last_live: 0,
        }
    }

    /// A pool keeps a stopped bullet's slot until the older ones are gone, so it needs more slots than bullets.
    pub fn capacity(bullets: u32) -> u32 {
        bullets.saturating_add(bullets / 4)
    }

    /// The most bullets that a pool of this capacity can hold steady.
    pub fn max_bullets_in(capacity: u32) -> u32 {
        capacity / 5 * 4
    }

    /// This tick's volleys. `live` is the pool's count as of `LATENCY` ticks ago.
    pub fn volleys(&mut self, live: u32) -> Vec<Volley> {
        if self.unreported.is_empty() {
            return self.fill();
        }
        let count = if self.unreported.len() < LATENCY {
            0
        } else {
            let lost = (self.last_live + self.unreported.pop_front().unwrap_or(0)).saturating_sub(live);
            self.last_live = live;
            // Making good only part of the shortfall keeps a late count from setting off a swing.
            let wanted = i64::from(lost) + (i64::from(self.bullets) - i64::from(live)) / 8;
            wanted.clamp(0, (4 * self.bullets / u32::from(LIFE) + 1).into()) as u32
        };
        self.unreported.push_back(count);
        (0..VOLLEYS_A_TICK).map(|index| self.line((count + index) / VOLLEYS_A_TICK, LIFE)).collect()
    }

    /// Fills the pool in one tick, with the spread of remaining lives that a long run would have.
    fn fill(&mut self) -> Vec<Volley> {
        self.unreported.push_back(self.bullets);
        let lines = u32::from(LIFE) * VOLLEYS_A_TICK;
        (0..lines)
            .map(|index| self.line((self.bullets + index) / lines, (index / VOLLEYS_A_TICK) as u16 + 1))
            .collect()
    }

    fn line(&mut self, count: u32, life: u16) -> Volley {
        let mut point =
            || Vec2::new(self.rng.random_range(-1.0..1.0), self.rng.random_range(-1.0..1.0)) * FIELD;
        let (origin, end) = (point(), point());
        Volley {
            count,
            origin_step: (end - origin) / count.max(1) as f32,
            heading_step: GOLDEN_ANGLE,
            motion: Some(Arc::clone(&self.motions[self.rng.random_range(0..2)])),
            ..Volley::single(origin, self.rng.random_range(0.0..360.0), 6.0, self.style, life)
        }
    }
}

//! The orders that put the enemies' bullets where a full run would have them at a bookmark.

use std::collections::{BTreeMap, VecDeque};

use crate::field::{self, ARENA};
use crate::orders::{Orders, PoolOrders, Volley};
use crate::report::{PoolReport, Report};

/// The ticks since the oldest bullet that may still be flying was fired.
#[derive(Default)]
pub struct LeadIn {
    /// Each tick's orders, and the tick by which its own bullets have ended.
    ticks: VecDeque<(Orders, u32)>,
    /// How many bullets are reckoned to be gone at each tick to come.
    leaving: BTreeMap<u32, u32>,
}

impl LeadIn {
    /// Keeps what moves and stops bullets. With no targets, they hit nothing.
    pub fn record(&mut self, orders: &Orders, tick: u32) {
        if orders.bullets.clear {
            *self = Self::default();
            return;
        }
        for volley in &orders.bullets.volleys {
            let leaving = self.leaving.entry(tick + flight_ticks(volley)).or_default();
            *leaving = leaving.saturating_add(volley.count);
        }
        self.leaving = self.leaving.split_off(&tick);
        let life = orders.bullets.volleys.iter().map(|volley| volley.life).max().unwrap_or(0);
        let bullets = PoolOrders {
            volleys: orders.bullets.volleys.clone(),
            aim: orders.bullets.aim,
            ..PoolOrders::default()
        };
        let kept = Orders { bullets, cover: orders.cover.clone(), skip_particles: true, ..Orders::default() };
        self.ticks.push_back((kept, tick + u32::from(life)));
        while self.ticks.pop_front_if(|(_, ended)| *ended <= tick).is_some() {}
    }

    /// Stands in for the pools' answer, so that an `Until` still waits for bullets. It errs towards too many.
    pub fn report(&self) -> Report {
        let live = self.leaving.values().copied().fold(0, u32::saturating_add);
        Report { bullets: PoolReport { live, ..PoolReport::default() }, ..Report::default() }
    }

    pub fn into_orders(self) -> impl Iterator<Item = Orders> {
        self.ticks.into_iter().map(|(orders, _)| orders)
    }
}

/// A volley's life, or less if it flies straight: the time that its slowest bullet takes to the farthest corner.
fn flight_ticks(volley: &Volley) -> u32 {
    let last_speed = volley.speed + volley.speed_step * volley.count.saturating_sub(1) as f32;
    let slowest = volley.speed.min(last_speed);
    if volley.motion.is_some() || slowest <= 0.0 {
        return volley.life.into();
    }
    field::ticks((ARENA + volley.origin.abs()).length() / slowest).min(volley.life.into())
}

//! The orders that put the enemies' bullets where a full run would have them at a bookmark.

use std::collections::VecDeque;

use crate::orders::{Orders, PoolOrders};

/// The ticks since the oldest bullet that may still be flying was fired.
#[derive(Default)]
pub struct LeadIn {
    /// Each tick's orders, and the tick by which its own bullets have ended.
    ticks: VecDeque<(Orders, u32)>,
}

impl LeadIn {
    /// Keeps what moves and stops bullets. With no targets, they hit nothing.
    pub fn record(&mut self, orders: &Orders, tick: u32) {
        if orders.bullets.clear {
            return self.ticks.clear();
        }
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

    pub fn into_orders(self) -> impl Iterator<Item = Orders> {
        self.ticks.into_iter().map(|(orders, _)| orders)
    }
}

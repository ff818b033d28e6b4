//! Flies a whole level headless and notes what an author would want to know.

use std::sync::Arc;

use glam::Vec2;

use super::{Error, Session, Summary};
use crate::controls::{Controls, Switch, Weapon};
use crate::event::EventKind;
use crate::game::{Options, Stats};
use crate::gpu::Gpu;
use crate::level::Level;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pilot {
    Autopilot,
    /// It touches no control.
    Idle,
    /// It sits still and fires.
    Turret(Weapon),
}

pub struct Flight {
    pub summary: Summary,
    pub stats: Stats,
    pub hits: Vec<ShipHit>,
    /// The longest stretch with no enemy, rock or bullet on the field: its first tick and its length.
    pub lull: (u32, u32),
}

pub struct ShipHit {
    pub tick: u32,
    pub at: Vec2,
    pub bookmark: Option<String>,
    /// False if a late sweep saved the ship.
    pub fatal: bool,
}

pub fn fly(gpu: &Gpu, level: &Arc<Level>, options: Options, pilot: Pilot) -> Result<Flight, Error> {
    let mut session = Session::new(gpu, level.clone(), options)?;
    let (mut hits, mut lull, mut idle) = (Vec::<ShipHit>::new(), (0, 0), 0);
    while session.game().ending().is_none() {
        let controls = match pilot {
            Pilot::Autopilot => session.autopilot(),
            Pilot::Idle => Controls::default(),
            Pilot::Turret(weapon) => {
                Controls { fire: true, switch: Some(Switch::To(weapon)), ..Controls::default() }
            }
        };
        session.tick_with(controls, |orders, _| orders.skip_particles = true)?;
        let (game, tick) = (session.game(), session.ticks());
        for event in game.events() {
            match (event.kind, hits.last_mut()) {
                (EventKind::ShipDestroyed, Some(hit)) => hit.fatal = true,
                (EventKind::ShipHit, _) => {
                    hits.push(ShipHit {
                        tick,
                        at: event.at,
                        bookmark: game.bookmark().map(str::to_owned),
                        fatal: false,
                    });
                }
                _ => {}
            }
        }
        idle = if game.is_busy() { 0 } else { idle + 1 };
        if idle > lull.1 {
            lull = (tick - idle, idle);
        }
    }
    Ok(Flight { summary: session.summary(), stats: *session.game().stats(), hits, lull })
}

impl std::fmt::Display for Flight {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        let seconds = crate::field::seconds;
        writeln!(formatter, "{}", self.summary)?;
        for ShipHit { tick, at, bookmark, fatal } in &self.hits {
            let what = if *fatal { "died" } else { "was hit" };
            let after =
                bookmark.as_ref().map(|name| format!(", after the bookmark {name:?}")).unwrap_or_default();
            writeln!(
                formatter,
                "  it {what} at {:.1} s (tick {tick}), at ({:.0}, {:.0}){after}",
                seconds(*tick),
                at.x,
                at.y
            )?;
        }
        write!(
            formatter,
            "  the longest lull is {:.1} s, from {:.1} s",
            seconds(self.lull.1),
            seconds(self.lull.0)
        )
    }
}

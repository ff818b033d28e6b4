//! One run of one level: its simulation, and beside it the presentation.

use std::sync::Arc;

use super::context::Context;
use super::ecs::query;
use super::hits::PendingTargets;
use super::lead_in::LeadIn;
use super::options::Options;
use super::presentation::{Comfort, Presentation};
use super::ship::state::Ship;
use super::simulation::Simulation;
use super::timeline::Interruption;
use crate::controls::Controls;
use crate::level::{Level, limits};
use crate::orders::Orders;
use crate::pattern::Fault;
use crate::report::Report;
use crate::source::Error;
use crate::world::Wreckage;

pub struct Game {
    pub(super) level: Arc<Level>,
    pub(super) options: Options,
    pub(super) simulation: Simulation,
    pub(super) presentation: Presentation,
    /// Without cosmetics, the presentation stays as it was at the start.
    has_cosmetics: bool,
    /// The limit that the level overstepped, which ended the run in the middle of a tick.
    fault: Option<Fault>,
    lead_in: LeadIn,
}

impl Game {
    /// Fails if there is no such bookmark, or the level oversteps a limit before the run starts.
    pub fn new(level: Arc<Level>, options: Options) -> Result<Self, Error> {
        Self::start(level, options, true)
    }

    /// The same run for nobody to see: it has no camera, events, particles or wreckage.
    pub fn without_cosmetics(level: Arc<Level>, options: Options) -> Result<Self, Error> {
        Self::start(level, options, false)
    }

    /// `report` answers the orders of `LATENCY` ticks ago. Fails when the level oversteps a limit, and ever after.
    pub fn tick(&mut self, controls: Controls, report: &Report) -> Result<(), Error> {
        let cx = Context::new(&self.level, &self.options, self.simulation.tick);
        if self.fault.is_none() {
            match self.simulation.tick(cx, controls, report) {
                Ok(()) => {}
                Err(Interruption::Bookmark) => return Ok(()),
                Err(Interruption::Fault(fault)) => self.fault = Some(fault),
            }
        }
        if let Some(fault) = &self.fault {
            return Err(self.level.bundle.error_at(fault.span, &fault.message));
        }
        let cosmetics = self.simulation.field.cosmetics.take();
        if self.has_cosmetics {
            self.simulation.orders.bursts = self.presentation.tick(cx, cosmetics, &self.simulation);
        }
        Ok(())
    }

    pub fn set_comfort(&mut self, comfort: Comfort) {
        self.presentation.comfort = comfort;
    }

    /// The orders to give the pools before the first tick, so that a run from a bookmark has its bullets.
    pub fn take_lead_in(&mut self) -> impl Iterator<Item = Orders> + use<> {
        std::mem::take(&mut self.lead_in).into_orders()
    }

    pub(super) fn context(&self) -> Context<'_> {
        Context::new(&self.level, &self.options, self.simulation.tick)
    }

    fn start(level: Arc<Level>, options: Options, has_cosmetics: bool) -> Result<Self, Error> {
        let bookmark = options.from.as_deref().map_or(Ok(0), |name| level.find_bookmark(name))?;
        let start = if options.rules.bookmarks_start_empty() { bookmark } else { 0 };
        let wreckage = match (options.rules.wreckage_shares_physics(), has_cosmetics) {
            (true, _) => Wreckage::AmongRocks,
            (false, true) => Wreckage::Apart,
            (false, false) => Wreckage::None,
        };
        let cx = Context::new(&level, &options, 0);
        let mut simulation = Simulation::new(cx, start, wreckage);
        let presentation = Presentation::new(cx, simulation.field.cosmetics.take());
        let mut game = Self {
            level,
            options,
            simulation,
            presentation,
            has_cosmetics,
            fault: None,
            lead_in: LeadIn::default(),
        };
        if start < bookmark {
            game.play_up_to_bookmark()?;
        }
        for _ in 0..game.options.skip.min(limits::SKIP) {
            game.lead_in = LeadIn::default();
            game.tick_idle()?;
        }
        game.simulation.pending_targets = PendingTargets::default();
        Ok(game)
    }

    /// Plays the level with a ship that cannot be hit and never fires, so that all is under way at the bookmark.
    fn play_up_to_bookmark(&mut self) -> Result<(), Error> {
        self.simulation.timeline.stop_at = self.options.from.clone();
        while self.simulation.tick < limits::SKIP {
            self.tick_idle()?;
            if self.simulation.timeline.stop_at.is_none() {
                self.simulation.reset_player(Context::new(&self.level, &self.options, self.simulation.tick));
                if self.simulation.tick > 0 {
                    self.shield_ship();
                }
                return Ok(());
            }
            self.lead_in.record(&self.simulation.orders, self.simulation.tick);
        }
        let message = "a run cannot start at a bookmark that may come more than an hour into the level";
        Err(self.level.bundle.error_at(self.simulation.timeline.last_cue, message))
    }

    fn tick_idle(&mut self) -> Result<(), Error> {
        self.shield_ship();
        self.tick(Controls::default(), &self.lead_in.report())
    }

    fn shield_ship(&mut self) {
        query::<&mut Ship>(&self.simulation.ecs).single_mut().protect(self.level.tuning.ship.respawn_shield);
    }
}

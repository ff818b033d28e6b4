//! One run of one level: its simulation, and beside it the presentation.

use std::sync::Arc;

use super::context::Context;
use super::ecs::query;
use super::hits::PendingTargets;
use super::options::Options;
use super::presentation::Presentation;
use super::ship::state::Ship;
use super::simulation::Simulation;
use crate::controls::Controls;
use crate::level::{Level, limits};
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
    fault: Option<crate::pattern::Fault>,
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
            self.fault = self.simulation.tick(cx, controls, report).err();
        }
        if let Some(fault) = &self.fault {
            return Err(self.level.bundle.error_at(fault.span, &fault.message));
        }
        let effects = self.simulation.field.effects.take();
        if self.has_cosmetics {
            self.simulation.orders.bursts = self.presentation.tick(cx, effects, &self.simulation);
        }
        Ok(())
    }

    pub(super) fn context(&self) -> Context<'_> {
        Context::new(&self.level, &self.options, self.simulation.tick)
    }

    fn start(level: Arc<Level>, options: Options, has_cosmetics: bool) -> Result<Self, Error> {
        let start = options.from.as_deref().map_or(Ok(0), |name| level.find_bookmark(name))?;
        let wreckage = match (options.rules.wreckage_shares_physics(), has_cosmetics) {
            (true, _) => Wreckage::AmongRocks,
            (false, true) => Wreckage::Apart,
            (false, false) => Wreckage::None,
        };
        let cx = Context::new(&level, &options, 0);
        let mut simulation = Simulation::new(cx, start, wreckage);
        let presentation = Presentation::new(cx, simulation.field.effects.take());
        let mut game = Self { level, options, simulation, presentation, has_cosmetics, fault: None };
        for _ in 0..game.options.skip.min(limits::SKIP) {
            game.shield_ship();
            game.tick(Controls::default(), &Report::default())?;
        }
        game.simulation.pending_targets = PendingTargets::default();
        Ok(game)
    }

    fn shield_ship(&mut self) {
        query::<&mut Ship>(&self.simulation.ecs).single_mut().protect(self.level.tuning.ship.respawn_shield);
    }
}

//! A game and its GPU pools, in step. The window, the headless commands and the tests all tick one of these.

pub mod survey;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use serde::Serialize;

use crate::controls::Controls;
use crate::event::Event;
use crate::game::autopilot::Autopilot;
use crate::game::{Game, Options};
use crate::gpu::{self, Gpu};
use crate::level::Level;
use crate::orders::{MAX_BULLET_LIFE, Orders};
use crate::pools::{Answer, Pools};
use crate::report::{Glimpse, LATENCY, Report};
use crate::scene::Scene;
use crate::source;
use crate::status::{Ending, Status};

#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The level overstepped a limit, or has no such bookmark.
    #[error(transparent)]
    Level(#[from] source::Error),
    #[error(transparent)]
    Gpu(#[from] gpu::Error),
}

pub struct Session {
    gpu: Gpu,
    game: Game,
    pools: Pools,
    /// What went into each tick so far.
    history: Vec<(Controls, Report)>,
    autopilot: Autopilot,
    /// Whether the autopilot flew the coming tick, and so wants to be shown the bullets.
    looking: bool,
    glimpses: Vec<Glimpse>,
    particles_peak: u32,
}

/// What `--json` prints. Other programs rely on these keys.
#[derive(Clone, Debug, Serialize)]
pub struct Summary {
    pub outcome: Outcome,
    pub ticks: u32,
    pub score: u64,
    pub shots_fired: u64,
    pub hits_taken: u32,
    pub bullets_peak: u32,
    /// By terrain, rock and tendrils.
    pub bullets_blocked: u64,
    pub particles_peak: u32,
    pub cuts: u32,
    pub lives: u32,
    pub hash: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Outcome {
    Cleared,
    GameOver,
    Stopped,
}

impl Session {
    pub fn new(gpu: &Gpu, level: Arc<Level>, options: Options) -> Result<Self, Error> {
        Ok(Self {
            gpu: gpu.clone(),
            pools: Pools::new(gpu, &level.tuning.pools, level.styles.all()),
            game: Game::new(level, options)?,
            history: Vec::new(),
            autopilot: Autopilot::default(),
            looking: false,
            glimpses: Vec::new(),
            particles_peak: 0,
        })
    }

    pub fn tick(&mut self, controls: Controls) -> Result<&[Event], Error> {
        self.tick_with(controls, |_, _| {})
    }

    /// `amend` may add to the tick's orders, and sees the report that the tick was given.
    pub fn tick_with(
        &mut self,
        controls: Controls,
        amend: impl FnOnce(&mut Orders, &Report),
    ) -> Result<&[Event], Error> {
        let Answer { report, glimpses } = self.receive()?;
        self.glimpses = glimpses;
        self.advance(controls, report, amend)?;
        Ok(self.game.events())
    }

    /// The answer to the tick `LATENCY` ago.
    fn receive(&mut self) -> Result<Answer, Error> {
        let answer =
            if self.pools.outstanding() < LATENCY { Answer::default() } else { self.pools.receive()? };
        self.particles_peak = self.particles_peak.max(self.pools.particles.counters.live);
        Ok(answer)
    }

    fn advance(
        &mut self,
        controls: Controls,
        report: Report,
        amend: impl FnOnce(&mut Orders, &Report),
    ) -> Result<(), Error> {
        self.game.tick(controls, &report)?;
        amend(self.game.orders_mut(), &report);
        self.history.push((controls, report));
        self.game.orders_mut().look_at = std::mem::take(&mut self.looking).then(|| self.game.ship());
        self.pools.submit(self.game.orders());
        Ok(())
    }

    /// What the autopilot would do in the coming tick. Ask in every tick, or it flies blind.
    pub fn autopilot(&mut self) -> Controls {
        self.looking = true;
        self.autopilot.fly(&self.game, &self.glimpses)
    }

    /// Starts again on another device and comes back to the same tick, bullets and all.
    pub fn rebuild(&mut self, gpu: &Gpu) -> Result<(), Error> {
        *self = self.rerun(gpu, self.ticks())?;
        Ok(())
    }

    /// Goes back through the run as it was played, or forward with the autopilot flying.
    pub fn seek(&mut self, tick: u32) -> Result<(), Error> {
        if tick < self.ticks() {
            *self = self.rerun(&self.gpu, tick)?;
        }
        while self.ticks() < tick && self.game.ending().is_none() {
            let controls = self.autopilot();
            self.tick(controls)?;
        }
        Ok(())
    }

    /// The rules need only the recorded reports, and the pools only the ticks that a live bullet can be from.
    fn rerun(&self, gpu: &Gpu, ticks: u32) -> Result<Self, Error> {
        let mut again = Self::new(gpu, self.game.level().clone(), self.game.options().clone())?;
        for (tick, (controls, report)) in (0..ticks).zip(self.history.iter().cloned()) {
            if ticks - tick > u32::from(MAX_BULLET_LIFE) + LATENCY as u32 {
                again.game.tick(controls, &report)?;
                again.history.push((controls, report));
            } else {
                again.receive()?;
                again.advance(controls, report, |_, _| {})?;
            }
        }
        Ok(Self { particles_peak: self.particles_peak, ..again })
    }

    /// Since this session began.
    pub fn ticks(&self) -> u32 {
        self.history.len() as u32
    }

    pub fn game(&self) -> &Game {
        &self.game
    }

    pub fn pools(&self) -> &Pools {
        &self.pools
    }

    pub fn scene(&self, tick_fraction: f32) -> Scene {
        self.game.scene(tick_fraction)
    }

    pub fn status(&self) -> Status {
        self.game.status()
    }

    pub fn summary(&self) -> Summary {
        let (stats, carried) = (self.game.stats(), self.game.carried());
        Summary {
            outcome: match self.game.ending() {
                Some(Ending::Cleared(_)) => Outcome::Cleared,
                Some(Ending::GameOver) => Outcome::GameOver,
                None => Outcome::Stopped,
            },
            ticks: self.ticks(),
            score: carried.score,
            shots_fired: stats.shots_fired,
            hits_taken: stats.hits_taken,
            bullets_peak: stats.bullets_peak,
            bullets_blocked: stats.bullets_blocked,
            particles_peak: self.particles_peak,
            cuts: stats.cuts,
            lives: carried.lives,
            hash: format!("{:016x}", self.game.hash()),
        }
    }
}

impl std::fmt::Display for Summary {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        let outcome = match self.outcome {
            Outcome::Cleared => "Cleared",
            Outcome::GameOver => "Game over",
            Outcome::Stopped => "Stopped",
        };
        let Self { ticks, score, hits_taken, bullets_peak, hash, .. } = self;
        write!(formatter, "{outcome} after {ticks} ticks: score {score}, {hits_taken} hits taken, ")?;
        write!(formatter, "{bullets_peak} bullets at the peak, hash {hash}")
    }
}

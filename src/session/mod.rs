//! A game and its GPU pools, in step. The window, the headless commands and the tests all tick one of these.

pub mod survey;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use serde::Serialize;

use crate::controls::Controls;
use crate::event::Event;
use crate::game::autopilot::Autopilot;
use crate::game::{Comfort, Game, Options};
use crate::gpu::{self, Gpu};
use crate::level::Level;
use crate::orders::{MAX_BULLET_LIFE, Orders};
use crate::pools::{Answer, Pools};
use crate::replay::{self, Playhead, Replay, Tape};
use crate::report::{BulletSample, LATENCY, Report};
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
    #[error(transparent)]
    Replay(#[from] replay::Fault),
}

pub struct Session {
    game: Game,
    /// It is `None` from `release_gpu` until `rebuild`.
    device: Option<(Gpu, Pools)>,
    /// Whether the rules stopped in the middle of a tick, which leaves the game ahead of the tape.
    mid_tick: bool,
    /// What went into each tick so far.
    tape: Tape,
    /// While a replay is watched, its controls and reports stand in for the player's and the GPU's.
    watching: Option<Playhead>,
    autopilot: Autopilot,
    /// Whether the autopilot flew the coming tick, and so wants to be shown the bullets.
    looking: bool,
    samples: Vec<BulletSample>,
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
    /// The enemy bullets that terrain, rock and tendrils stopped.
    pub bullets_blocked: u64,
    /// It is known only where the pools have run.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub particles_peak: Option<u32>,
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
        let mut session = Self::with_empty_pools(gpu, level, options)?;
        session.run_lead_in()?;
        Ok(session)
    }

    fn with_empty_pools(gpu: &Gpu, level: Arc<Level>, options: Options) -> Result<Self, Error> {
        Ok(Self {
            device: Some((gpu.clone(), Pools::open(gpu, &level.tuning.pools, level.styles.all())?)),
            mid_tick: false,
            game: Game::new(level, options)?,
            tape: Tape::default(),
            watching: None,
            autopilot: Autopilot::default(),
            looking: false,
            samples: Vec::new(),
            particles_peak: 0,
        })
    }

    /// Puts the bullets in the air that were fired before the bookmark that the run starts at.
    fn run_lead_in(&mut self) -> Result<(), Error> {
        let (_, pools) = self.device.as_mut().ok_or_else(released)?;
        for orders in self.game.take_lead_in() {
            if pools.outstanding() == LATENCY {
                pools.receive()?;
            }
            pools.submit(&orders);
        }
        (0..pools.outstanding()).try_for_each(|_| pools.receive().map(drop))?;
        Ok(())
    }

    /// Plays a replay back. A tick past its end, or one that differs from the recording, is an error.
    pub fn watch(gpu: &Gpu, replay: &Replay) -> Result<Self, Error> {
        let (level, options, playhead) = replay.start()?;
        Ok(Self { watching: Some(playhead), ..Self::new(gpu, level, options)? })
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
        let recorded = self.watching.as_mut().map(Playhead::advance).transpose()?;
        let Answer { report, samples } = self.receive()?;
        self.samples = samples;
        match recorded {
            Some(tick) => {
                self.advance(tick.controls, &tick.report, amend)?;
                tick.check_hash(self.game.hash())?;
            }
            None => self.advance(controls, &report, amend)?,
        }
        Ok(self.game.events())
    }

    /// The answer to the tick `LATENCY` ago.
    fn receive(&mut self) -> Result<Answer, Error> {
        // A lost device swallows the answers under way, and ticking on without them would record a false run.
        let (gpu, pools) = self.device.as_mut().ok_or_else(released)?;
        gpu.ensure_alive()?;
        let answer = if pools.outstanding() < LATENCY { Answer::default() } else { pools.receive()? };
        self.particles_peak = self.particles_peak.max(pools.particles.counters.live);
        Ok(answer)
    }

    fn advance(
        &mut self,
        controls: Controls,
        report: &Report,
        amend: impl FnOnce(&mut Orders, &Report),
    ) -> Result<(), Error> {
        self.advance_rules(controls, report)?;
        amend(self.game.orders_mut(), report);
        self.game.orders_mut().sample_around = std::mem::take(&mut self.looking).then(|| self.game.ship());
        let (_, pools) = self.device.as_mut().ok_or_else(released)?;
        pools.submit(self.game.orders());
        Ok(())
    }

    fn advance_rules(&mut self, controls: Controls, report: &Report) -> Result<(), Error> {
        self.mid_tick = true;
        self.game.tick(controls, report)?;
        self.tape.record(controls, report, self.game.hash());
        self.mid_tick = false;
        Ok(())
    }

    /// What the autopilot would do in the coming tick. Ask in every tick, or it flies blind.
    pub fn autopilot(&mut self) -> Controls {
        self.looking = true;
        self.autopilot.fly(&self.game, std::mem::take(&mut self.samples))
    }

    /// Drops the pools and the device. Until `rebuild`, the run can be saved but neither ticked nor drawn.
    pub fn release_gpu(&mut self) {
        self.device = None;
    }

    /// Starts again on another device and comes back to the same tick, bullets and all.
    pub fn rebuild(&mut self, gpu: &Gpu) -> Result<(), Error> {
        let again = self.rerun(gpu, self.ticks())?;
        (self.game, self.device, self.watching) = (again.game, again.device, again.watching);
        self.mid_tick = false;
        Ok(())
    }

    /// After an error or a panic in the rules, goes back to the last whole tick, so that the replay verifies.
    pub fn discard_unfinished_tick(&mut self) -> Result<(), Error> {
        if std::mem::take(&mut self.mid_tick) {
            let mut game = Game::new(self.game.level().clone(), self.game.options().clone())?;
            let mut playhead = self.tape.play();
            for _ in 0..self.ticks() {
                let recorded = playhead.advance()?;
                game.tick(recorded.controls, &recorded.report)?;
            }
            self.game = game;
        }
        Ok(())
    }

    /// Goes back through the run as it was played, or forward with the autopilot flying.
    pub fn seek(&mut self, tick: u32) -> Result<(), Error> {
        if tick < self.ticks() {
            *self = self.rerun(self.gpu()?, tick)?;
        }
        while self.ticks() < tick && self.game.ending().is_none() {
            let controls = self.autopilot();
            self.tick(controls)?;
        }
        Ok(())
    }

    /// The rules need only the recorded reports, and the pools only the ticks that a live bullet can be from.
    fn rerun(&self, gpu: &Gpu, ticks: u32) -> Result<Self, Error> {
        let longest_life = u32::from(MAX_BULLET_LIFE) + LATENCY as u32;
        let mut again = Self::with_empty_pools(gpu, self.game.level().clone(), self.game.options().clone())?;
        if ticks <= longest_life {
            again.run_lead_in()?;
        }
        let mut playhead = self.tape.play();
        for tick in 0..ticks {
            let recorded = playhead.advance()?;
            if ticks - tick > longest_life {
                again.advance_rules(recorded.controls, &recorded.report)?;
            } else {
                again.receive()?;
                // The answers that are still under way must bring the autopilot its bullets.
                again.looking = ticks - tick <= LATENCY as u32 && self.game.orders().sample_around.is_some();
                again.advance(recorded.controls, &recorded.report, |_, _| {})?;
            }
        }
        let watching = self.watching.as_ref().map(|playhead| playhead.at(ticks)).transpose()?;
        Ok(Self { particles_peak: self.particles_peak, watching, ..again })
    }

    pub fn set_comfort(&mut self, comfort: Comfort) {
        self.game.set_comfort(comfort);
    }

    /// How many ticks have run since this session began.
    pub fn ticks(&self) -> u32 {
        self.tape.ticks()
    }

    pub fn game(&self) -> &Game {
        &self.game
    }

    pub fn gpu(&self) -> Result<&Gpu, gpu::Error> {
        self.device.as_ref().map(|(gpu, _)| gpu).ok_or_else(released)
    }

    /// Panics between `release_gpu` and `rebuild`, when there is no device to draw them with either.
    pub fn pools(&self) -> &Pools {
        &self.device.as_ref().expect("the session has a device").1
    }

    pub fn scene(&self, tick_fraction: f32) -> Scene {
        self.game.scene(tick_fraction)
    }

    pub fn status(&self) -> Status {
        self.game.status()
    }

    pub fn summary(&self) -> Summary {
        Summary { particles_peak: Some(self.particles_peak), ..Summary::of(&self.game, self.ticks()) }
    }

    /// The run so far.
    pub fn replay(&self) -> Replay {
        Replay::new(&self.game, &self.tape)
    }
}

fn released() -> gpu::Error {
    gpu::Error::Lost("it has not been replaced".into())
}

impl Summary {
    pub fn of(game: &Game, ticks: u32) -> Self {
        let (stats, carried) = (game.stats(), game.carried());
        Self {
            outcome: match game.ending() {
                Some(Ending::Cleared(_)) => Outcome::Cleared,
                Some(Ending::GameOver) => Outcome::GameOver,
                None => Outcome::Stopped,
            },
            ticks,
            score: carried.score,
            shots_fired: stats.shots_fired,
            hits_taken: stats.hits_taken,
            bullets_peak: stats.bullets_peak,
            bullets_blocked: stats.bullets_blocked,
            particles_peak: None,
            cuts: stats.cuts,
            lives: carried.lives,
            hash: format!("{:016x}", game.hash()),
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

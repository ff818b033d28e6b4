//! Starting each kind of run.

use std::sync::Arc;
use std::time::SystemTime;

use super::{Director, LiveReload};
use crate::app::request::{Mode, RunRequest};
use crate::app::run::{Role, Run, Scored};
use crate::app::{Error, catalogue};
use crate::field::TICKS_PER_SECOND;
use crate::game::Options;
use crate::gpu::Gpu;
use crate::level::Level;
use crate::save::Marks;

pub fn title_run(gpu: &Gpu) -> Result<Run, Error> {
    let level = catalogue::open(catalogue::stages().first().copied().unwrap_or("01"))?;
    Ok(Run::new(gpu, level, Options { seed: fresh_seed(), ..Options::default() }, Role::Title)?)
}

fn fresh_seed() -> u64 {
    SystemTime::UNIX_EPOCH.elapsed().map_or(0, |since| since.subsec_nanos().into())
}

impl Director {
    /// Replaces the run on screen with the one that `start` makes. If that fails, the old one is restored.
    pub(super) fn switch_run(
        &mut self,
        start: impl FnOnce(&mut Self, &Gpu) -> Result<Run, Error>,
    ) -> Result<(), Error> {
        self.idle = 0.0;
        // A run's pools are most of the video memory in use, so the old ones are freed before more are made.
        let gpu = self.run.session.gpu()?.clone();
        self.run.session.release_gpu();
        // If the device has failed, the new run is made all the same, and the window then rebuilds it.
        gpu.wait().ok();
        match start(self, &gpu) {
            Ok(run) => {
                self.save_replay();
                self.run = run;
                self.screens.close_all();
                self.live_reload.iter_mut().for_each(LiveReload::resume);
                Ok(())
            }
            Err(error) => {
                self.run.session.rebuild(&gpu)?;
                Err(error)
            }
        }
    }

    pub(super) fn start(&self, gpu: &Gpu, level: Arc<Level>, request: RunRequest) -> Result<Run, Error> {
        let options = Options {
            difficulty: request.difficulty,
            aim_assist: self.profile.settings.aim_assist,
            ..self.run.start.clone()
        };
        let (options, role) = match request.mode {
            Mode::Scored(board) => {
                let level = request.level.display().to_string();
                (options, Role::Scored(Scored { board, level, marks: Marks::default(), best: None }))
            }
            Mode::Practice(practice) => {
                let from = practice.boss_only.then(|| catalogue::BOSS_BOOKMARK.into());
                (
                    Options { from, invulnerable: practice.invulnerable, ..options },
                    Role::Practice { speed: practice.speed },
                )
            }
        };
        Ok(Run::new(gpu, level, options, role)?)
    }

    pub(super) fn restarted(&self, gpu: &Gpu, from: Option<String>) -> Result<Run, Error> {
        let options = Options {
            from,
            aim_assist: self.profile.settings.aim_assist && self.run.is_played(),
            ..self.run.start.clone()
        };
        Ok(Run::new(gpu, self.run.session.game().level().clone(), options, self.run.role.clone())?)
    }

    pub(super) fn demo(&mut self, gpu: &Gpu) -> Result<Run, Error> {
        /// The demo skips the opening of a stage, where little happens.
        const SKIPPED_TICKS: u32 = 10 * TICKS_PER_SECOND;
        let stage = catalogue::stages().into_iter().cycle().nth(self.demos_shown).unwrap_or_default();
        self.demos_shown += 1;
        let options = Options { seed: fresh_seed(), skip: SKIPPED_TICKS, ..Options::default() };
        Ok(Run::new(gpu, catalogue::open(stage)?, options, Role::Demo)?)
    }

    pub(super) fn next_stage(&mut self, gpu: &Gpu, name: &str) -> Result<Run, Error> {
        self.profile.update_progress(|progress| progress.reach(name));
        let mut role = self.run.role.clone();
        if let Role::Scored(scored) = &mut role {
            scored.level = name.into();
        }
        let (carried, aim_assist) =
            (Some(self.run.session.game().carried()), self.profile.settings.aim_assist);
        Ok(Run::new(
            gpu,
            catalogue::open(name)?,
            Options { carried, aim_assist, ..self.run.start.clone() },
            role,
        )?)
    }
}

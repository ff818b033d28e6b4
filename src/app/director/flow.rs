//! What follows what: from the title into runs, from stage to stage, and back through the high scores.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::Director;
use crate::app::plan::{Mode, Plan};
use crate::app::run::{Role, Run, Scored};
use crate::app::screens::{Command, Screen};
use crate::app::{Error, catalogue};
use crate::audio::MenuSound;
use crate::field::TICKS_PER_SECOND;
use crate::game::Options;
use crate::gpu::Gpu;
use crate::level::Level;
use crate::replay::Replay;
use crate::save::{Board, Folder, Marks};
use crate::session;
use crate::status::Ending;

/// What to do once the picture has faded out.
pub enum Next {
    Title,
    Demo,
    Play(Plan),
    Watch(PathBuf),
    Restart,
    /// On through the campaign, to the stage of this name.
    Stage(&'static str),
    Ending,
    Exit,
}

pub struct Curtain {
    /// How dark the picture is, 0 to 1.
    pub share: f32,
    next: Option<Next>,
}

impl Default for Curtain {
    fn default() -> Self {
        Self { share: 0.8, next: None }
    }
}

impl Curtain {
    const FALL_SECONDS: f32 = 0.25;
    const RISE_SECONDS: f32 = 0.4;

    pub fn close_for(&mut self, next: Next) {
        self.next = Some(next);
    }

    pub fn is_closing(&self) -> bool {
        self.next.is_some()
    }

    /// Gives up what comes next only after a dark frame has been shown, which hides its loading.
    fn advance(&mut self, seconds: f32) -> Option<Next> {
        if self.share >= 1.0 && self.is_closing() {
            return self.next.take();
        }
        let rate = if self.is_closing() { 1.0 / Self::FALL_SECONDS } else { -1.0 / Self::RISE_SECONDS };
        self.share = (self.share + rate * seconds).clamp(0.0, 1.0);
        None
    }
}

pub fn title_run(gpu: &Gpu) -> Result<Run, Error> {
    let level = catalogue::open(catalogue::stages().first().copied().unwrap_or("01"))?;
    Ok(Run::new(gpu, level, Options { seed: fresh_seed(), ..Options::default() }, Role::Title)?)
}

fn fresh_seed() -> u64 {
    SystemTime::UNIX_EPOCH.elapsed().map_or(0, |since| since.subsec_nanos().into())
}

impl Director {
    pub(super) fn carry_out(&mut self, command: Command) {
        match command {
            Command::Play(plan) if plan.mode == Mode::Scored(Board::Campaign) => self.dive(plan),
            Command::Play(plan) => self.curtain.close_for(Next::Play(plan)),
            Command::Watch(path) => self.curtain.close_for(Next::Watch(path)),
            Command::Restart => self.curtain.close_for(Next::Restart),
            Command::Continue => {
                self.screens.close_all();
                self.run.resuming = true;
                if let Role::Scored(scored) = &mut self.run.role {
                    scored.marks.continues += 1;
                }
            }
            Command::Proceed => self.proceed(),
            Command::Leave => self.leave(),
            Command::Exit => self.curtain.close_for(Next::Exit),
        }
    }

    pub(super) fn leave(&mut self) {
        self.curtain.close_for(if self.has_title { Next::Title } else { Next::Exit });
    }

    /// The run has no more ticks.
    pub(super) fn conclude(&mut self) {
        match (&self.run.role, self.status.ending) {
            (Role::Direct(script), _) if script.exits => self.finished = true,
            (Role::Demo, _) => self.leave(),
            (Role::Replay { .. } | Role::Title, _) | (_, None) => {}
            (role, Some(Ending::GameOver)) => {
                let is_siege = matches!(role, Role::Scored(Scored { board: Board::Siege, .. }));
                self.screens.open(Screen::GameOver { can_continue: self.run.is_played() && !is_siege });
            }
            (role, Some(Ending::Cleared(tally))) => {
                if let Role::Scored(Scored { board: Board::Campaign | Board::Stage(_), level, .. }) = role {
                    self.profile
                        .advance(|progress| progress.clear(level, self.run.start.difficulty, tally.grade));
                }
                self.screens.open(Screen::Results { tally, score: self.status.score });
            }
        }
    }

    /// A tick has failed.
    pub(super) fn break_off(&mut self, error: session::Error) -> Result<(), Error> {
        if self.gpu.is_lost() {
            // The window will bring a new device.
        } else if let Some(workbench) = &mut self.workbench {
            workbench.jam(&error);
        } else if self.has_title {
            self.notify(summarise(&error.into()));
            self.leave();
        } else {
            return Err(error.into());
        }
        Ok(())
    }

    /// Keeps what the run has earned, as the window closes. Returns the notices not yet seen.
    pub fn shut_down(&mut self) -> Vec<String> {
        self.keep_replay();
        let unsigned = self.screens.close_all().into_iter().filter_map(|screen| match screen {
            Screen::Initials(claim) => Some(claim),
            _ => None,
        });
        for claim in unsigned.chain(self.run.take_claim()) {
            self.profile.enter(&claim);
        }
        self.profile.save_settings();
        self.age_notices(0.0);
        self.notices.drain(..).filter(|(_, age)| *age == 0.0).map(|(text, _)| text).collect()
    }

    pub(super) fn move_curtain(&mut self, seconds: f32) -> Result<(), Error> {
        let run = match self.curtain.advance(seconds) {
            None => return Ok(()),
            Some(Next::Exit) => {
                self.finished = true;
                return Ok(());
            }
            Some(Next::Ending) => {
                self.screens.close_all();
                self.screens.open(Screen::Credits { won: true });
                return Ok(());
            }
            Some(Next::Title) => return self.return_to_title(),
            Some(Next::Demo) => self.demo(),
            Some(Next::Play(plan)) => {
                catalogue::open(&plan.level).map_err(Error::from).and_then(|level| self.start(level, plan))
            }
            Some(Next::Watch(path)) => self.replay(&path),
            Some(Next::Restart) => self.again(self.run.start.clone()),
            Some(Next::Stage(name)) => self.next_stage(name),
        };
        self.take_up(run);
        Ok(())
    }

    /// Puts a run on screen. If it could not be started, says why and leaves things as they are.
    fn take_up(&mut self, run: Result<Run, Error>) {
        self.idle = 0.0;
        match run {
            Ok(run) => {
                self.keep_replay();
                self.run = run;
                self.screens.close_all();
                self.workbench.iter_mut().for_each(super::Workbench::unjam);
            }
            Err(error) => self.notify(summarise(&error)),
        }
    }

    /// Starts the campaign in the title's own scene.
    fn dive(&mut self, plan: Plan) {
        let run = self.start(self.run.session.game().level().clone(), plan);
        self.take_up(run.map(|run| Run { dive: 0.0, ..run }));
        self.peripherals.audio.menu(MenuSound::Start);
    }

    fn start(&self, level: std::sync::Arc<Level>, plan: Plan) -> Result<Run, Error> {
        let options = Options {
            difficulty: plan.difficulty,
            aim_assist: self.profile.settings.aim_assist,
            ..self.run.start.clone()
        };
        let (options, role) = match plan.mode {
            Mode::Scored(board) => {
                let level = plan.level.display().to_string();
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
        Ok(Run::new(&self.gpu, level, options, role)?)
    }

    fn again(&self, options: Options) -> Result<Run, Error> {
        let options =
            Options { aim_assist: self.profile.settings.aim_assist && self.run.is_played(), ..options };
        Ok(Run::new(&self.gpu, self.run.session.game().level().clone(), options, self.run.role.clone())?)
    }

    /// Starts the level on screen again, from a bookmark or from its start.
    pub fn jump_to(&mut self, bookmark: Option<String>) {
        let run = self.again(Options { from: bookmark, ..self.run.start.clone() });
        self.take_up(run);
    }

    /// Goes back through the run as it was played, or ahead with the autopilot flying.
    pub fn seek(&mut self, tick: u32) {
        self.screens.close_all();
        self.workbench.iter_mut().for_each(super::Workbench::unjam);
        if let Err(error) = self.run.session.seek(tick) {
            self.notify(summarise(&error.into()));
        }
    }

    fn demo(&mut self) -> Result<Run, Error> {
        /// The opening of a stage is too calm to draw a crowd.
        const SKIPPED_TICKS: u32 = 10 * TICKS_PER_SECOND;
        let stage = catalogue::stages().into_iter().cycle().nth(self.demos_shown).unwrap_or_default();
        self.demos_shown += 1;
        let options = Options { seed: fresh_seed(), skip: SKIPPED_TICKS, ..Options::default() };
        Ok(Run::new(&self.gpu, catalogue::open(stage)?, options, Role::Demo)?)
    }

    fn replay(&self, path: &Path) -> Result<Run, Error> {
        Ok(Run::of_replay(&self.gpu, &Replay::read(path)?)?)
    }

    fn proceed(&mut self) {
        match &self.run.role {
            Role::Scored(Scored { board: Board::Campaign, level, .. }) => {
                let next = catalogue::stages().into_iter().find(|&stage| stage > level.as_str());
                self.curtain.close_for(next.map_or(Next::Ending, Next::Stage));
            }
            Role::Scored(_) => self.leave(),
            _ => self.screens.open(Screen::Again),
        }
    }

    fn next_stage(&mut self, name: &str) -> Result<Run, Error> {
        self.profile.advance(|progress| progress.reach(name));
        let mut role = self.run.role.clone();
        if let Role::Scored(scored) = &mut role {
            scored.level = name.into();
        }
        let (carried, aim_assist) =
            (Some(self.run.session.game().carried()), self.profile.settings.aim_assist);
        Ok(Run::new(
            &self.gpu,
            catalogue::open(name)?,
            Options { carried, aim_assist, ..self.run.start.clone() },
            role,
        )?)
    }

    fn return_to_title(&mut self) -> Result<(), Error> {
        let title = title_run(&self.gpu)?;
        let claim = self.run.take_claim().filter(|claim| self.profile.ranks(claim));
        let back_to = match self.run.role {
            Role::Practice { .. } => Some(Screen::Practice),
            Role::Replay { .. } => Some(Screen::replays(&self.profile)),
            _ => claim.map(Screen::Initials),
        };
        self.take_up(Ok(title));
        [Screen::Main].into_iter().chain(back_to).for_each(|screen| self.screens.open(screen));
        Ok(())
    }

    fn keep_replay(&mut self) {
        /// Anything shorter was a false start.
        const LEAST_TICKS: u32 = 3 * TICKS_PER_SECOND;
        if self.run.is_played() && self.workbench.is_none() && self.run.session.ticks() >= LEAST_TICKS {
            let folder = self.profile.store.folders().path(Folder::Replays);
            if let Err(error) = self.run.session.replay().keep(&folder) {
                self.notify(error);
            }
        }
    }
}

/// The cause and the place, without the source lines that follow them in a terminal.
fn summarise(error: &Error) -> String {
    let text = error.to_string();
    let lines = text
        .lines()
        .take(2)
        .map(|line| line.trim_start_matches("error: ").trim_start_matches([' ', '-', '>']));
    lines.collect::<Vec<_>>().join("\n")
}

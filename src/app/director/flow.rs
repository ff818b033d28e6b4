//! Transitions: from the title into runs, from stage to stage, and back through the high scores.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::Director;
use crate::app::profile::PendingScore;
use crate::app::request::{Mode, RunRequest};
use crate::app::run::{Role, Run, Scored};
use crate::app::screens::{Command, Screen};
use crate::app::{Error, catalogue};
use crate::field::TICKS_PER_SECOND;
use crate::game::Options;
use crate::gpu::Gpu;
use crate::level::Level;
use crate::music::MenuSound;
use crate::replay::Replay;
use crate::save::{Board, Folder, Marks};
use crate::status::Ending;
use crate::{crash, session};

/// What to do once the picture has faded out.
pub enum Next {
    Title,
    Demo,
    Play(RunRequest),
    Watch(PathBuf),
    Restart,
    /// Continues the campaign with the stage of this name.
    Stage(&'static str),
    Ending,
    Exit,
}

/// The fade to black and back that hides a change of run.
pub struct Fade {
    /// How dark the picture is, 0 to 1.
    pub opacity: f32,
    next: Option<Next>,
}

impl Default for Fade {
    fn default() -> Self {
        Self { opacity: 0.8, next: None }
    }
}

impl Fade {
    const OUT_SECONDS: f32 = 0.25;
    const IN_SECONDS: f32 = 0.4;

    pub fn fade_out_to(&mut self, next: Next) {
        self.next = Some(next);
    }

    pub fn is_fading_out(&self) -> bool {
        self.next.is_some()
    }

    /// Returns the next action once a fully dark frame has been shown, so that loading happens unseen.
    fn advance(&mut self, seconds: f32) -> Option<Next> {
        if self.opacity >= 1.0 && self.is_fading_out() {
            return self.next.take();
        }
        let rate = if self.is_fading_out() { 1.0 / Self::OUT_SECONDS } else { -1.0 / Self::IN_SECONDS };
        self.opacity = (self.opacity + rate * seconds).clamp(0.0, 1.0);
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
    pub(super) fn execute(&mut self, command: Command) {
        match command {
            Command::Play(request) if request.mode == Mode::Scored(Board::Campaign) => self.dive(request),
            Command::Play(request) => self.fade.fade_out_to(Next::Play(request)),
            Command::Watch(path) => self.fade.fade_out_to(Next::Watch(path)),
            Command::Restart => self.fade.fade_out_to(Next::Restart),
            Command::Continue => {
                self.screens.close_all();
                self.run.continue_requested = true;
                if let Role::Scored(scored) = &mut self.run.role {
                    scored.marks.continues += 1;
                }
            }
            Command::Proceed => self.proceed(),
            Command::Leave => self.leave(),
            Command::Exit => self.fade.fade_out_to(Next::Exit),
        }
    }

    pub(super) fn leave(&mut self) {
        self.fade.fade_out_to(if self.has_title { Next::Title } else { Next::Exit });
    }

    /// Shows the results or the game-over menu, or leaves, once the run has no more ticks.
    pub(super) fn finish_run(&mut self) {
        match (&self.run.role, self.status.ending) {
            (Role::Direct(script), _) if script.exits => self.finished = true,
            (Role::Demo, _) => self.leave(),
            (Role::Replay { .. } | Role::Title, _) | (_, None) => {}
            (role, Some(Ending::GameOver)) => {
                let is_siege = matches!(role, Role::Scored(Scored { board: Board::Siege, .. }));
                self.screens.open(Screen::GameOver { can_continue: self.run.is_played() && !is_siege });
            }
            (role, Some(Ending::Cleared(results))) => {
                if let Role::Scored(Scored { board: Board::Campaign | Board::Stage(_), level, .. }) = role {
                    self.profile.update_progress(|progress| {
                        progress.clear(level, self.run.start.difficulty, results.grade)
                    });
                }
                self.screens.open(Screen::Results { results, score: self.status.score });
            }
        }
    }

    /// Recovers from a failed tick where that is possible, and otherwise passes the error on.
    pub(super) fn handle_tick_error(&mut self, error: session::Error) -> Result<(), Error> {
        if matches!(error, session::Error::Gpu(_)) {
            // The window replaces the device before the next frame.
        } else if let Some(live_reload) = &mut self.live_reload {
            live_reload.halt(&error);
        } else if self.has_title {
            self.notify(summarise(&error.into()));
            self.leave();
        } else {
            return Err(error.into());
        }
        Ok(())
    }

    /// Saves the replay, the score and the settings as the window closes. Returns the notices not yet seen.
    pub fn shut_down(&mut self) -> Vec<String> {
        // If the rules fail again, what there is of the run is still worth saving.
        crash::catch(|| self.run.session.discard_unfinished_tick()).ok();
        self.run.track_score(&self.profile.settings);
        self.save_replay();
        if let Some(pending) = self.pending_score().cloned() {
            self.profile.add_score(&pending);
        }
        self.profile.save_settings();
        self.update_notices(0.0);
        self.notices.drain(..).filter(|(_, age)| *age == 0.0).map(|(text, _)| text).collect()
    }

    pub(super) fn advance_fade(&mut self, seconds: f32) -> Result<(), Error> {
        let run = match self.fade.advance(seconds) {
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
            Some(Next::Play(request)) => catalogue::open(&request.level)
                .map_err(Error::from)
                .and_then(|level| self.start(level, request)),
            Some(Next::Watch(path)) => self.replay(&path),
            Some(Next::Restart) => self.restarted(self.run.start.clone()),
            Some(Next::Stage(name)) => self.next_stage(name),
        };
        self.switch_run(run);
        Ok(())
    }

    /// Puts a run on screen. If it could not be started, says why and leaves things as they are.
    fn switch_run(&mut self, run: Result<Run, Error>) {
        self.idle = 0.0;
        match run {
            Ok(run) => {
                self.save_replay();
                self.run = run;
                self.screens.close_all();
                self.live_reload.iter_mut().for_each(super::LiveReload::resume);
            }
            Err(error) => self.notify(summarise(&error)),
        }
    }

    /// Starts the campaign in the title's own scene.
    fn dive(&mut self, request: RunRequest) {
        let run = self.start(self.run.session.game().level().clone(), request);
        self.switch_run(run.map(|run| Run { dive: 0.0, ..run }));
        self.peripherals.audio.menu(MenuSound::Start);
    }

    fn start(&self, level: std::sync::Arc<Level>, request: RunRequest) -> Result<Run, Error> {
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
        Ok(Run::new(self.run.session.gpu()?, level, options, role)?)
    }

    fn restarted(&self, options: Options) -> Result<Run, Error> {
        let options =
            Options { aim_assist: self.profile.settings.aim_assist && self.run.is_played(), ..options };
        Ok(Run::new(
            self.run.session.gpu()?,
            self.run.session.game().level().clone(),
            options,
            self.run.role.clone(),
        )?)
    }

    /// Starts the level on screen again, from a bookmark or from its start.
    pub fn jump_to(&mut self, bookmark: Option<String>) {
        let run = self.restarted(Options { from: bookmark, ..self.run.start.clone() });
        self.switch_run(run);
    }

    /// Goes back through the run as it was played, or ahead with the autopilot flying.
    pub fn seek(&mut self, tick: u32) {
        self.screens.close_all();
        self.live_reload.iter_mut().for_each(super::LiveReload::resume);
        if let Err(error) = self.run.session.seek(tick) {
            self.notify(summarise(&error.into()));
        }
    }

    fn demo(&mut self) -> Result<Run, Error> {
        /// The demo skips the opening of a stage, where little happens.
        const SKIPPED_TICKS: u32 = 10 * TICKS_PER_SECOND;
        let stage = catalogue::stages().into_iter().cycle().nth(self.demos_shown).unwrap_or_default();
        self.demos_shown += 1;
        let options = Options { seed: fresh_seed(), skip: SKIPPED_TICKS, ..Options::default() };
        Ok(Run::new(self.run.session.gpu()?, catalogue::open(stage)?, options, Role::Demo)?)
    }

    fn replay(&self, path: &Path) -> Result<Run, Error> {
        Ok(Run::of_replay(self.run.session.gpu()?, &Replay::read(path)?)?)
    }

    fn proceed(&mut self) {
        match &self.run.role {
            Role::Scored(Scored { board: Board::Campaign, level, .. }) => {
                let next = catalogue::stages().into_iter().find(|&stage| stage > level.as_str());
                self.fade.fade_out_to(next.map_or(Next::Ending, Next::Stage));
            }
            Role::Scored(_) => self.leave(),
            _ => self.screens.open(Screen::Cleared),
        }
    }

    fn next_stage(&mut self, name: &str) -> Result<Run, Error> {
        self.profile.update_progress(|progress| progress.reach(name));
        let mut role = self.run.role.clone();
        if let Role::Scored(scored) = &mut role {
            scored.level = name.into();
        }
        let (carried, aim_assist) =
            (Some(self.run.session.game().carried()), self.profile.settings.aim_assist);
        Ok(Run::new(
            self.run.session.gpu()?,
            catalogue::open(name)?,
            Options { carried, aim_assist, ..self.run.start.clone() },
            role,
        )?)
    }

    fn return_to_title(&mut self) -> Result<(), Error> {
        let title = title_run(self.run.session.gpu()?)?;
        let pending = self.run.take_pending_score().filter(|pending| self.profile.is_high_score(pending));
        let back_to = match self.run.role {
            Role::Practice { .. } => Some(Screen::Practice),
            Role::Replay { .. } => Some(Screen::replays(&self.profile)),
            _ => pending.map(Screen::Initials),
        };
        self.switch_run(Ok(title));
        [Screen::Main].into_iter().chain(back_to).for_each(|screen| self.screens.open(screen));
        Ok(())
    }

    /// The run's best score, or the one that waits for initials after it.
    pub fn pending_score(&self) -> Option<&PendingScore> {
        match (self.screens.top(), &self.run.role) {
            (Some(Screen::Initials(pending)), _) => Some(pending),
            (_, Role::Scored(scored)) => scored.best.as_ref(),
            _ => None,
        }
    }

    pub fn has_replay_to_save(&self) -> bool {
        /// Shorter runs are not saved, so that false starts do not push out real replays.
        const MIN_TICKS: u32 = 3 * TICKS_PER_SECOND;
        self.run.is_played() && self.live_reload.is_none() && self.run.session.ticks() >= MIN_TICKS
    }

    fn save_replay(&mut self) {
        if self.has_replay_to_save() {
            let folder = self.profile.store.folders().path(Folder::Replays);
            if let Err(error) = self.run.session.replay().keep(&folder) {
                self.notify(error);
            }
        }
    }
}

/// Shortens an error to its cause and place, without the source lines that follow them in a terminal.
fn summarise(error: &Error) -> String {
    let text = error.to_string();
    let lines = text
        .lines()
        .take(2)
        .map(|line| line.trim_start_matches("error: ").trim_start_matches([' ', '-', '>']));
    lines.collect::<Vec<_>>().join("\n")
}

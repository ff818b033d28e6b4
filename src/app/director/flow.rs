//! Transitions: from the title into runs, from stage to stage, and back through the high scores.

use super::Director;
use super::fade::Next;
use super::runs::title_run;
use crate::app::request::{Mode, RunRequest};
use crate::app::run::{Role, Run, Scored};
use crate::app::screens::{Command, Screen};
use crate::app::{Error, catalogue};
use crate::gpu::Gpu;
use crate::music::MenuSound;
use crate::replay::Replay;
use crate::save::Board;
use crate::session;
use crate::status::Ending;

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
        if self.run.session.gpu().is_ok_and(Gpu::is_lost) {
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

    pub(super) fn advance_fade(&mut self, seconds: f32) -> Result<(), Error> {
        match self.fade.advance(seconds) {
            None => {}
            Some(Next::Exit) => self.finished = true,
            Some(Next::Ending) => {
                self.screens.close_all();
                self.screens.open(Screen::Credits { won: true });
            }
            Some(Next::Title) => self.return_to_title()?,
            Some(Next::Demo) => self.try_run(Self::demo),
            Some(Next::Play(request)) => {
                self.try_run(|this, gpu| this.start(gpu, catalogue::open(&request.level)?, request))
            }
            Some(Next::Watch(path)) => self.try_run(|_, gpu| Ok(Run::of_replay(gpu, &Replay::read(&path)?)?)),
            Some(Next::Restart) => self.jump_to(self.run.start.from.clone()),
            Some(Next::Stage(name)) => self.try_run(|this, gpu| this.next_stage(gpu, name)),
        }
        Ok(())
    }

    /// Switches to a new run. If it cannot be started, says why and leaves things as they are.
    fn try_run(&mut self, start: impl FnOnce(&mut Self, &Gpu) -> Result<Run, Error>) {
        if let Err(error) = self.switch_run(start) {
            self.notify(summarise(&error));
        }
    }

    /// Starts the campaign in the title's own scene.
    fn dive(&mut self, request: RunRequest) {
        let level = self.run.session.game().level().clone();
        self.try_run(|this, gpu| Ok(Run { dive: 0.0, ..this.start(gpu, level, request)? }));
        self.peripherals.audio.menu(MenuSound::Start);
    }

    /// Starts the level on screen again, from a bookmark or from its start.
    pub fn jump_to(&mut self, bookmark: Option<String>) {
        self.try_run(|this, gpu| this.restarted(gpu, bookmark));
    }

    /// Goes back through the run as it was played, or ahead with the autopilot flying.
    pub fn seek(&mut self, tick: u32) {
        self.screens.close_all();
        self.live_reload.iter_mut().for_each(super::LiveReload::resume);
        if let Err(error) = self.run.session.seek(tick) {
            self.notify(summarise(&error.into()));
        }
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

    fn return_to_title(&mut self) -> Result<(), Error> {
        let pending = self.pending_score().cloned().filter(|pending| self.profile.is_high_score(pending));
        let back_to = match self.run.role {
            Role::Practice { .. } => Some(Screen::Practice),
            Role::Replay { .. } => Some(Screen::replays(&self.profile)),
            _ => pending.map(Screen::Initials),
        };
        self.switch_run(|_, gpu| title_run(gpu))?;
        [Screen::Main].into_iter().chain(back_to).for_each(|screen| self.screens.open(screen));
        Ok(())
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

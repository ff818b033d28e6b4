//! The session on screen, and its role: title backdrop, demo, scored run, practice or replay.

use std::sync::Arc;

use super::playback::Playback;
use super::profile::PendingScore;
use super::settings::Settings;
use crate::controls::Controls;
use crate::game::Options;
use crate::gpu::Gpu;
use crate::level::Level;
use crate::replay::Replay;
use crate::save::{Board, Marks};
use crate::session::{self, Session};

pub struct Run {
    pub session: Session,
    pub role: Role,
    pub playback: Playback,
    /// The options for a restart. The session's own differ after a reload, which skips ahead.
    pub start: Options,
    /// The progress of the camera's dive from the title's view (0) to the view of play (1).
    pub dive: f32,
    /// Whether a continue is to be spent in the next tick.
    pub continue_requested: bool,
    /// The controls of a tick that a failed device interrupted. The next tick uses them, so that none are lost.
    pub retry_controls: Option<Controls>,
}

#[derive(Clone)]
pub enum Role {
    /// The backdrop of the main menu. It never ticks.
    Title,
    Demo,
    Scored(Scored),
    Practice {
        speed: f32,
    },
    /// Started from the command line.
    Direct(Script),
    Replay {
        ticks: u32,
    },
}

#[derive(Clone)]
pub struct Scored {
    pub board: Board,
    /// The level's path or shipped name. A stage's progress is stored under this name.
    pub level: String,
    pub marks: Marks,
    /// The best score of the run so far. It survives continues and restarts.
    pub best: Option<PendingScore>,
}

/// How a run that was started from the command line is flown and ended.
#[derive(Clone, Copy, Default)]
pub struct Script {
    pub autopilot: bool,
    /// The tick to stop at.
    pub ticks: Option<u32>,
    /// Closes the window at the end, and shows no results.
    pub exits: bool,
}

impl Run {
    pub fn new(gpu: &Gpu, level: Arc<Level>, options: Options, role: Role) -> Result<Self, session::Error> {
        Ok(Self::of(Session::new(gpu, level, options)?, role))
    }

    pub fn of_replay(gpu: &Gpu, replay: &Replay) -> Result<Self, session::Error> {
        Ok(Self::of(Session::watch(gpu, replay)?, Role::Replay { ticks: replay.summary().ticks }))
    }

    fn of(session: Session, role: Role) -> Self {
        let dive = if matches!(role, Role::Title) { 0.0 } else { 1.0 };
        let start = session.game().options().clone();
        Self {
            session,
            role,
            playback: Playback::default(),
            start,
            dive,
            continue_requested: false,
            retry_controls: None,
        }
    }

    /// Whether the player controls the ship.
    pub fn is_played(&self) -> bool {
        match self.role {
            Role::Scored(_) | Role::Practice { .. } => true,
            Role::Direct(script) => !script.autopilot,
            Role::Title | Role::Demo | Role::Replay { .. } => false,
        }
    }

    /// Whether the inspector may pause, step and seek. Scored runs forbid it, since it would be cheating.
    pub fn allows_time_control(&self) -> bool {
        matches!(self.role, Role::Direct(_) | Role::Practice { .. })
    }

    pub fn speed(&self, settings: &Settings) -> f32 {
        match self.role {
            Role::Practice { speed } => speed.min(settings.game_speed),
            _ if self.is_played() => settings.game_speed,
            _ => 1.0,
        }
    }

    /// Whether there is no next tick to run. A replay runs past a game over, since a continue may follow.
    pub fn is_over(&self) -> bool {
        const DEMO_TICKS: u32 = 45 * crate::field::TICKS_PER_SECOND;
        let limit = match self.role {
            Role::Title => Some(0),
            Role::Demo => Some(DEMO_TICKS),
            Role::Direct(script) => script.ticks,
            Role::Replay { ticks } => return self.session.ticks() >= ticks,
            Role::Scored(_) | Role::Practice { .. } => None,
        };
        limit.is_some_and(|limit| self.session.ticks() >= limit)
            || (self.session.game().ending().is_some() && !self.continue_requested)
    }

    /// Keeps the marks and the best score up to date.
    pub fn track_score(&mut self, settings: &Settings) {
        let (Role::Scored(scored), game) = (&mut self.role, self.session.game()) else { return };
        let (marks, score) = (&mut scored.marks, game.carried().score);
        marks.speed_percent = marks.speed_percent.min((settings.game_speed * 100.0).round() as u32);
        marks.assisted |= game.options().aim_assist;
        if scored.best.as_ref().is_none_or(|best| score > best.score) {
            let (board, difficulty) = (scored.board.clone(), game.options().difficulty);
            scored.best = Some(PendingScore { board, difficulty, score, marks: *marks });
        }
    }
}

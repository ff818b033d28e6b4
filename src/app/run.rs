//! The session on screen, and what it is there for.

use std::sync::Arc;

use super::profile::Claim;
use super::settings::Settings;
use super::transport::Transport;
use crate::game::Options;
use crate::gpu::Gpu;
use crate::level::Level;
use crate::replay::Replay;
use crate::save::{Board, Marks};
use crate::session::{self, Session};

pub struct Run {
    pub session: Session,
    pub role: Role,
    pub transport: Transport,
    /// What a restart begins with. The session's own may have been moved on by a reload.
    pub start: Options,
    /// From the title's view (0) to the game's own (1).
    pub dive: f32,
    /// Whether a continue is to be spent in the next tick.
    pub resuming: bool,
}

#[derive(Clone)]
pub enum Role {
    /// Stands still behind the menus.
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
    /// What was opened. For a stage, that is its name in the player's progress.
    pub level: String,
    pub marks: Marks,
    /// The best score so far, which neither a continue nor a restart takes away.
    pub best: Option<Claim>,
}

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
        Self { session, role, transport: Transport::default(), start, dive, resuming: false }
    }

    /// Whether a person has the ship.
    pub fn is_played(&self) -> bool {
        match self.role {
            Role::Scored(_) | Role::Practice { .. } => true,
            Role::Direct(script) => !script.autopilot,
            Role::Title | Role::Demo | Role::Replay { .. } => false,
        }
    }

    /// Whether the inspector may move time, which would make a score meaningless.
    pub fn is_workshop(&self) -> bool {
        matches!(self.role, Role::Direct(_) | Role::Practice { .. })
    }

    pub fn speed(&self, settings: &Settings) -> f32 {
        match self.role {
            Role::Practice { speed } => speed.min(settings.game_speed),
            _ if self.is_played() => settings.game_speed,
            _ => 1.0,
        }
    }

    /// Whether there is no next tick to run. A replay goes on through a game over, to its continue.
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
            || (self.session.game().ending().is_some() && !self.resuming)
    }

    /// Keeps the marks and the best score up to date.
    pub fn keep_score(&mut self, settings: &Settings) {
        let (Role::Scored(scored), game) = (&mut self.role, self.session.game()) else { return };
        let (marks, score) = (&mut scored.marks, game.carried().score);
        marks.speed_percent = marks.speed_percent.min((settings.game_speed * 100.0).round() as u32);
        marks.assisted |= game.options().aim_assist;
        if scored.best.as_ref().is_none_or(|best| score > best.score) {
            let (board, difficulty) = (scored.board.clone(), game.options().difficulty);
            scored.best = Some(Claim { board, difficulty, score, marks: *marks });
        }
    }

    pub fn take_claim(&mut self) -> Option<Claim> {
        if let Role::Scored(scored) = &mut self.role { scored.best.take() } else { None }
    }
}

//! `play --watch`: reloads a level each time it is saved.

use std::path::PathBuf;
use std::sync::Arc;

use super::Director;
use crate::app::Error;
use crate::app::watch::{Watcher, is_placeholder};
use crate::controls::Controls;
use crate::field::TICKS_PER_SECOND;
use crate::game::Options;
use crate::level::Level;
use crate::session::{self, Session};

pub struct LiveReload {
    watcher: Watcher,
    /// What is wrong with the level as it was last saved.
    problem: Option<String>,
    /// Whether a tick has failed. The run then waits for a save or a restart.
    halted: bool,
}

impl LiveReload {
    pub fn new(path: PathBuf, level: &Level) -> Result<Self, Error> {
        Ok(Self { watcher: Watcher::new(&path, &level.bundle)?, problem: None, halted: false })
    }

    pub fn halt(&mut self, error: &session::Error) {
        (self.problem, self.halted) = (Some(error.to_string()), true);
    }

    pub fn resume(&mut self) {
        self.problem.take_if(|_| std::mem::take(&mut self.halted));
    }
}

impl Director {
    /// The level's errors, which the window shows until they are fixed.
    pub fn problem(&self) -> Option<&str> {
        self.live_reload.as_ref()?.problem.as_deref()
    }

    pub(super) fn is_halted(&self) -> bool {
        self.live_reload.as_ref().is_some_and(|live_reload| live_reload.halted)
    }

    pub(super) fn reload_if_changed(&mut self) {
        let Some(change) = self.live_reload.as_ref().and_then(|live_reload| live_reload.watcher.change())
        else {
            return;
        };
        let level = change.and_then(Level::load).map_err(Error::from);
        let result = level.and_then(|level| self.restart_at_same_moment(Arc::new(level)));
        if let Some(live_reload) = &mut self.live_reload {
            live_reload.halted &= result.is_err();
            live_reload.problem = result.err().map(|error| error.to_string());
        }
    }

    /// Comes back to the same moment. If the run had ended, or the new level ends before that moment, comes
    /// back to the last bookmark; if that is gone, to the start.
    fn restart_at_same_moment(&mut self, level: Arc<Level>) -> Result<(), Error> {
        let game = self.run.session.game();
        let mut moment = game.moment();
        if moment.from.as_ref().is_some_and(|name| level.find_bookmark(name).is_err()) {
            (moment.from, moment.skip) = (None, 0);
        } else if game.ending().is_some() || is_placeholder(game.level()) {
            moment.skip = 0;
        }
        let mut session = self.session_at(level.clone(), moment.clone())?;
        if session.game().ending().is_some() {
            session = Session::new(self.run.session.gpu()?, level.clone(), Options { skip: 0, ..moment })?;
        }
        self.run.start.from.take_if(|name| level.find_bookmark(name).is_err());
        self.run.session = session;
        if !self.screens.is_paused() {
            self.screens.close_all();
        }
        self.notices = [("Reloaded".into(), super::NOTICE_SECONDS - 1.2)].into();
        Ok(())
    }

    /// Skipping fires no bullets, so the last stretch is really played, to put some in the air.
    fn session_at(&self, level: Arc<Level>, moment: Options) -> Result<Session, session::Error> {
        /// This is shorter than the ship's shield after a skip, so the idle ship cannot be hit.
        const WARM_UP_TICKS: u32 = 2 * TICKS_PER_SECOND;
        let played = WARM_UP_TICKS.min(moment.skip);
        let mut session =
            Session::new(self.run.session.gpu()?, level, Options { skip: moment.skip - played, ..moment })?;
        (0..played).try_for_each(|_| session.tick(Controls::default()).map(drop))?;
        Ok(session)
    }
}

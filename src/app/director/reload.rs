//! `play --watch`: takes up a level again each time it is saved.

use std::path::PathBuf;
use std::sync::Arc;

use super::Director;
use crate::app::Error;
use crate::app::watch::Watcher;
use crate::controls::Controls;
use crate::field::TICKS_PER_SECOND;
use crate::game::Options;
use crate::level::Level;
use crate::session::{self, Session};
use crate::source::Bundle;

pub struct Workbench {
    path: PathBuf,
    watcher: Watcher,
    /// What is wrong with the level as it was last saved.
    problem: Option<String>,
    /// The run itself has failed, and waits for a save or a restart.
    jammed: bool,
}

impl Workbench {
    pub fn new(path: PathBuf, level: &Level) -> Result<Self, Error> {
        if level.bundle.disk_paths().is_empty() {
            return Err(Error::NothingToWatch(path));
        }
        Ok(Self { watcher: Watcher::new(level.bundle.disk_paths())?, path, problem: None, jammed: false })
    }

    pub fn jam(&mut self, error: &session::Error) {
        (self.problem, self.jammed) = (Some(error.to_string()), true);
    }

    pub fn unjam(&mut self) {
        self.problem.take_if(|_| std::mem::take(&mut self.jammed));
    }

    fn load(&mut self) -> Result<Arc<Level>, Error> {
        let bundle = Bundle::open(&self.path)?;
        // Even a broken save may have added an include, which is where the fix will be made.
        self.watcher.add(bundle.disk_paths())?;
        Ok(Arc::new(Level::load(bundle)?))
    }
}

impl Director {
    /// To be shown in the window until the level is mended.
    pub fn problem(&self) -> Option<&str> {
        self.workbench.as_ref()?.problem.as_deref()
    }

    pub(super) fn is_stuck(&self) -> bool {
        self.workbench.as_ref().is_some_and(|workbench| workbench.jammed)
    }

    pub(super) fn follow_edits(&mut self) {
        let Some(mut workbench) = self.workbench.take_if(|workbench| workbench.watcher.changed()) else {
            return;
        };
        match workbench.load().and_then(|level| self.rejoin(level)) {
            Ok(()) => (workbench.problem, workbench.jammed) = (None, false),
            Err(error) => workbench.problem = Some(error.to_string()),
        }
        self.workbench = Some(workbench);
    }

    /// Comes back to the same moment. If the run had ended, or the new level ends before that moment, comes
    /// back to the last bookmark; if that is gone, to the start.
    fn rejoin(&mut self, level: Arc<Level>) -> Result<(), Error> {
        let game = self.run.session.game();
        let mut moment = game.moment();
        if moment.from.as_ref().is_some_and(|name| level.find_bookmark(name).is_err()) {
            (moment.from, moment.skip) = (None, 0);
        } else if game.ending().is_some() {
            moment.skip = 0;
        }
        let mut session = self.run_up_to(level.clone(), moment.clone())?;
        if session.game().ending().is_some() {
            session = Session::new(&self.gpu, level.clone(), Options { skip: 0, ..moment })?;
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
    fn run_up_to(&self, level: Arc<Level>, moment: Options) -> Result<Session, session::Error> {
        /// Shorter than the shield that a ship has after a skip.
        const RUN_UP: u32 = 2 * TICKS_PER_SECOND;
        let played = RUN_UP.min(moment.skip.saturating_sub(1));
        let mut session = Session::new(&self.gpu, level, Options { skip: moment.skip - played, ..moment })?;
        (0..played).try_for_each(|_| session.tick(Controls::default()).map(drop))?;
        Ok(session)
    }
}

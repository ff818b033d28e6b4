//! Saving a run's replay and score.

use super::Director;
use crate::app::profile::PendingScore;
use crate::app::run::Role;
use crate::app::screens::Screen;
use crate::crash;
use crate::field::TICKS_PER_SECOND;
use crate::save::Folder;

impl Director {
    /// Saves the replay, the score and the settings as the window closes.
    pub fn shut_down(&mut self) {
        // If the rules fail again, what there is of the run is still worth saving.
        crash::catch(|| self.run.session.discard_unfinished_tick()).ok();
        self.run.track_score(&self.profile.settings);
        self.save_replay();
        if let Some(pending) = self.pending_score().cloned() {
            self.profile.add_score(&pending);
        }
        self.profile.save_settings();
        self.update_notices(0.0);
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

    pub(super) fn save_replay(&mut self) {
        if self.has_replay_to_save() {
            let folder = self.profile.store.folders().path(Folder::Replays);
            if let Err(error) = self.run.session.replay().keep(&folder) {
                self.notify(error);
            }
        }
    }
}

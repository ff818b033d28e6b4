//! The policy for a graphics device that fails: what to give up, how often to try again, and when to stop.

use std::time::{Duration, Instant};

use crate::app::profile::Profile;
use crate::app::screens::PauseCause;
use crate::{crash, gpu};

/// A driver that has just been reset may need a few seconds before it can open a device again.
const REOPEN_INTERVAL: Duration = Duration::from_millis(500);
const MAX_REOPEN_ATTEMPTS: u32 = 10;
/// The game stops after this many devices in a row were lost before each had shown `STABLE_FRAMES`.
const MAX_LOSSES: u32 = 5;
const STABLE_FRAMES: u32 = 60;

#[derive(Default)]
pub struct Recovery {
    losses: u32,
    frames_since_failure: u32,
    reopen_attempts: u32,
    last_attempt: Option<Instant>,
    /// What to tell the player once there is a picture again.
    notice: Option<String>,
}

impl Recovery {
    /// Prepares for a new device, and returns what the pause menu should say. Fails if there is no hope.
    pub fn after_failure(
        &mut self,
        error: gpu::Error,
        profile: &mut Profile,
    ) -> Result<PauseCause, gpu::Error> {
        let was_stable = self.frames_since_failure >= STABLE_FRAMES;
        (self.frames_since_failure, self.reopen_attempts, self.last_attempt) = (0, 0, None);
        if !matches!(error, gpu::Error::OutOfMemory) {
            self.losses += 1;
            if self.losses == MAX_LOSSES {
                return Err(error);
            }
            crash::record(error);
            crash::note("facetfall: the graphics device was lost; opening it again");
            self.notice = Some("The graphics device was reset, and Facetfall has recovered.".into());
            return Ok(PauseCause::DeviceLost);
        }
        let Some((picture, change)) = profile.settings.cheaper_picture() else {
            // These settings have fitted until now, so a new device with nothing left over may fit again.
            crash::record(&error);
            return if was_stable { Ok(PauseCause::OutOfMemory) } else { Err(error) };
        };
        // The override would pass off the options that the player has just changed as saved.
        profile.save_settings();
        profile.override_settings(|settings| settings.picture = picture.clone());
        crash::note(format_args!("facetfall: out of video memory; lowering {change}"));
        self.notice = Some(format!("Video memory ran out, so Facetfall lowered {change}."));
        Ok(PauseCause::OutOfMemory)
    }

    /// Counts an attempt to open a device, unless the last one was too recent.
    pub fn begin_attempt(&mut self) -> bool {
        let is_due = self.last_attempt.is_none_or(|last| last.elapsed() >= REOPEN_INTERVAL);
        if is_due {
            self.reopen_attempts += 1;
            self.last_attempt = Some(Instant::now());
        }
        is_due
    }

    pub fn has_attempts_left(&self) -> bool {
        self.reopen_attempts < MAX_REOPEN_ATTEMPTS
    }

    /// Counts a frame that was shown, and returns any notice that was waiting for one.
    pub fn after_frame(&mut self) -> Option<String> {
        self.frames_since_failure = self.frames_since_failure.saturating_add(1);
        if self.frames_since_failure == STABLE_FRAMES {
            self.losses = 0;
        }
        self.notice.take()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::render::Quality;
    use crate::save::Folders;

    #[test]
    fn running_out_of_memory_steps_down_until_nothing_is_left_to_lower() {
        let home = tempfile::tempdir().unwrap();
        let (mut recovery, mut profile) = (Recovery::default(), Profile::load(Folders::under(home.path())));
        profile.override_settings(|settings| settings.picture.render_scale = 1.5);
        let steps: Vec<_> = std::iter::from_fn(|| {
            recovery.after_failure(gpu::Error::OutOfMemory, &mut profile).ok()?;
            Some((profile.settings.picture.quality, profile.settings.picture.render_scale))
        })
        .collect();
        assert_eq!(
            steps,
            [(Quality::High, 1.0), (Quality::Medium, 1.0), (Quality::Low, 1.0), (Quality::Low, 0.5)]
        );
        assert!(recovery.after_frame().unwrap().contains("render scale to 50%"));
        assert_eq!(recovery.after_frame(), None);
    }

    #[test]
    fn running_out_of_memory_loses_no_change_to_the_options() {
        let home = tempfile::tempdir().unwrap();
        let mut profile = Profile::load(Folders::under(home.path()));
        profile.settings.picture.shake = 0.25;
        Recovery::default().after_failure(gpu::Error::OutOfMemory, &mut profile).unwrap();
        profile.save_settings();
        assert_eq!(Profile::load(Folders::under(home.path())).settings.picture.shake, 0.25);
    }

    #[test]
    fn only_losses_in_quick_succession_end_the_game() {
        let home = tempfile::tempdir().unwrap();
        let mut profile = Profile::load(Folders::under(home.path()));
        let mut survived = |frames_between: u32| {
            let mut recovery = Recovery::default();
            let recovers = |_: &u32| {
                (0..frames_between).for_each(|_| _ = recovery.after_frame());
                recovery.after_failure(gpu::Error::Lost("reset".into()), &mut profile).is_ok()
            };
            (0..8).take_while(recovers).count()
        };
        assert_eq!([survived(3), survived(600)], [4, 8]);
    }
}

//! The fade to black and back that hides a change of run.

use std::path::PathBuf;

use crate::app::request::RunRequest;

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
    pub fn advance(&mut self, seconds: f32) -> Option<Next> {
        if self.opacity >= 1.0 && self.is_fading_out() {
            return self.next.take();
        }
        let rate = if self.is_fading_out() { 1.0 / Self::OUT_SECONDS } else { -1.0 / Self::IN_SECONDS };
        self.opacity = (self.opacity + rate * seconds).clamp(0.0, 1.0);
        None
    }
}

//! The application's state, without the window. Input and time go in; ticks, sounds and a scene come out.
//!
//! `flow` moves between runs and screens, `runs` starts them, `reload` reloads a level that is being edited, and
//! `view` describes the frame.

mod fade;
mod flow;
mod reload;
mod runs;
mod saving;
#[cfg(test)]
mod tests;
mod view;

use std::collections::VecDeque;
use std::fmt::Display;

use fade::{Fade, Next};
use reload::LiveReload;

use super::profile::Profile;
use super::run::{Role, Run};
use super::screens::{PauseCause, Reply, Screen, Screens};
use super::title::DIVE_SECONDS;
use super::{Error, Launch};
use crate::audio::Audio;
use crate::controls::Controls;
use crate::crash;
use crate::game::Comfort;
use crate::gpu::Gpu;
use crate::input::{Input, InputEvent, MenuInput, Nav, Pads, Source};
use crate::music::{MenuSound, shipped_song};
use crate::session::{self, Session};
use crate::status::{Ending, Status};

/// How long the main menu waits without input before the attract demo starts.
const IDLE_SECONDS: f32 = 30.0;
/// Animations advance by at most this many seconds a frame, so that none is skipped while a level loads.
const MAX_ANIMATION_STEP: f32 = 0.25;
const NOTICE_SECONDS: f32 = 7.0;

/// Sound and gamepads. Each does nothing if the system lacks it.
pub struct Peripherals {
    pub audio: Audio,
    pub pads: Pads,
}

pub struct Director {
    pub run: Run,
    pub profile: Profile,
    pub screens: Screens,
    input: Input,
    peripherals: Peripherals,
    /// The run's status at the end of the last update.
    status: Status,
    fade: Fade,
    live_reload: Option<LiveReload>,
    /// Messages for the player, shown one at a time, each with the seconds that it has been on screen.
    notices: VecDeque<(String, f32)>,
    /// Seconds since the start.
    clock: f32,
    /// Seconds since the last input.
    idle: f32,
    demos_shown: usize,
    /// Whether leaving a run goes to the title, and not back to the command line.
    has_title: bool,
    /// Set when the window should close.
    pub finished: bool,
}

impl Director {
    pub fn new(gpu: &Gpu, launch: Launch, profile: Profile, peripherals: Peripherals) -> Result<Self, Error> {
        let (mut screens, mut live_reload) = (Screens::default(), None);
        let run = match launch {
            Launch::Title => {
                screens.open(Screen::Main);
                runs::title_run(gpu)?
            }
            Launch::Play { level, options, script, watch } => {
                live_reload = watch.map(|path| LiveReload::new(path, &level)).transpose()?;
                let aim_assist = profile.settings.aim_assist && !script.autopilot;
                Run::new(gpu, level, crate::game::Options { aim_assist, ..options }, Role::Direct(script))?
            }
            Launch::Replay(replay) => Run::of_replay(gpu, &replay)?,
        };
        Ok(Self {
            status: run.session.status(),
            has_title: matches!(run.role, Role::Title),
            input: Input::default(),
            fade: Fade::default(),
            notices: VecDeque::new(),
            clock: 0.0,
            idle: 0.0,
            demos_shown: 0,
            finished: false,
            run,
            profile,
            screens,
            peripherals,
            live_reload,
        })
    }

    pub fn feed(&mut self, source: Source, event: InputEvent) {
        if event == InputEvent::Disconnected && source == self.input.active_source() {
            self.pause(PauseCause::PadUnplugged);
        }
        self.input.feed(source, event);
    }

    fn poll_pads(&mut self) {
        for (source, event) in self.peripherals.pads.poll() {
            self.feed(source, event);
        }
    }

    /// Call this when the window gains or loses the focus.
    pub fn set_focus(&mut self, focused: bool) {
        // A hidden window may draw no frames, so presses from before the change can still be queued.
        self.poll_pads();
        if self.live_reload.is_none() {
            self.input.set_enabled(focused);
            if !focused {
                self.pause(PauseCause::FocusLost);
            }
        } else if !focused {
            // A level that is being edited runs on while the editor has the focus, and a pad can fly it.
            self.input.feed(Source::Keyboard, InputEvent::Disconnected);
        }
    }

    /// Opens the pause menu, if a fight is in progress.
    pub fn pause(&mut self, cause: PauseCause) {
        let pausable =
            self.run.is_played() || (cause == PauseCause::Asked && matches!(self.run.role, Role::Direct(_)));
        if pausable && self.screens.top().is_none() && !self.run.is_over() {
            self.screens.open(Screen::Pause(cause));
            self.peripherals.audio.menu(MenuSound::Pause);
        }
    }

    /// Plays one frame's worth of time, calling `after_tick` for each tick.
    pub fn update(&mut self, seconds: f32, after_tick: &mut dyn FnMut(&Session)) -> Result<(), Error> {
        let step = seconds.min(MAX_ANIMATION_STEP);
        (self.clock, self.idle) = (self.clock + step, self.idle + step);
        self.poll_pads();
        for menu_input in self.input.take_menu_inputs(seconds) {
            self.handle_menu_input(menu_input);
        }
        let reply = self.screens.advance(step, &mut self.profile);
        self.apply_reply(reply);
        self.advance_fade(step)?;
        self.reload_if_changed();

        if self.is_ticking() {
            self.run.dive = (self.run.dive + step / DIVE_SECONDS).min(1.0);
            self.run_ticks(seconds, after_tick).or_else(|error| self.handle_tick_error(error))?;
            self.run.track_score(&self.profile.settings);
        } else {
            self.input.clear_latched();
        }
        self.status = self.run.session.status();
        self.advance_flow();
        self.update_notices(step);
        self.update_audio();
        Ok(())
    }

    fn is_ticking(&self) -> bool {
        self.screens.top().is_none() && !self.fade.is_fading_out() && !self.is_halted()
    }

    fn run_ticks(
        &mut self,
        seconds: f32,
        after_tick: &mut dyn FnMut(&Session),
    ) -> Result<(), session::Error> {
        let (run, settings) = (&mut self.run, &self.profile.settings);
        for _ in 0..run.playback.ticks(seconds, run.speed(settings)) {
            if run.is_over() {
                break;
            }
            let played = run.is_played();
            let controls = run.retry_controls.unwrap_or_else(|| {
                let pressed = self.input.take_controls(&settings.input);
                match run.role {
                    Role::Replay { .. } => Controls::default(),
                    _ if played => Controls { resume: run.continue_requested, ..pressed },
                    _ => run.session.autopilot(),
                }
            });
            run.session.set_comfort(Comfort { shake: settings.picture.shake, flash: settings.picture.flash });
            let ticked = run.session.tick(controls);
            run.retry_controls = matches!(ticked, Err(session::Error::Gpu(_))).then_some(controls);
            let events = ticked?;
            run.continue_requested &= !controls.resume;
            self.peripherals.audio.play(events);
            if played {
                self.peripherals.pads.rumble(self.input.active_source(), events, settings.input.rumble);
            }
            after_tick(&run.session);
        }
        Ok(())
    }

    fn handle_menu_input(&mut self, menu_input: MenuInput) {
        self.idle = 0.0;
        if self.fade.is_fading_out() {
            return;
        }
        if self.screens.top().is_some() {
            let reply = self.screens.handle(menu_input, &mut self.profile);
            self.input.clear_latched();
            return self.apply_reply(reply);
        }
        let playback = &mut self.run.playback;
        match (&self.run.role, menu_input.nav) {
            (Role::Demo, _) | (Role::Replay { .. }, Some(Nav::Back | Nav::Escape)) => self.leave(),
            (Role::Replay { .. }, Some(Nav::Confirm | Nav::Start)) => playback.paused ^= true,
            (Role::Replay { .. }, Some(Nav::Left)) => playback.change_speed(0.5),
            (Role::Replay { .. }, Some(Nav::Right)) => playback.change_speed(2.0),
            (Role::Replay { .. }, Some(Nav::Up | Nav::Down)) => playback.step(),
            (_, Some(nav)) if nav.pauses() => self.pause(PauseCause::Asked),
            _ => {}
        }
    }

    fn apply_reply(&mut self, reply: Reply) {
        if let Some(sound) = reply.sound {
            self.peripherals.audio.menu(sound);
        }
        if let Some(command) = reply.command.filter(|_| !self.fade.is_fading_out()) {
            self.execute(command);
        }
    }

    /// Starts the demo on an idle title, and ends a run that has no more ticks.
    fn advance_flow(&mut self) {
        if self.fade.is_fading_out() {
            return;
        }
        match self.screens.top() {
            Some(Screen::Main) if self.idle > IDLE_SECONDS => self.fade.fade_out_to(Next::Demo),
            None if self.run.is_over() => self.finish_run(),
            _ => {}
        }
    }

    /// Logs a message, and shows it once those before it have been shown.
    pub fn notify(&mut self, text: impl Display) {
        crash::note(format_args!("facetfall: {text}"));
        self.notices.push_back((text.to_string(), 0.0));
    }

    /// Shows a message now, in place of the one on screen, which it may have made untrue.
    pub fn notify_now(&mut self, text: String) {
        self.notices.pop_front_if(|(_, age)| *age > 0.0);
        self.notices.push_front((text, 0.0));
    }

    fn update_notices(&mut self, seconds: f32) {
        self.profile.store.take_notices().into_iter().for_each(|notice| self.notify(notice));
        if let Some((_, age)) = self.notices.front_mut() {
            *age += seconds;
        }
        self.notices.pop_front_if(|(_, age)| *age > NOTICE_SECONDS);
    }

    /// Sets the song, the volumes and the muffling to suit the screen and the run.
    fn update_audio(&self) {
        let (song, intensity) = match (self.screens.top(), &self.run.role, self.status.ending) {
            (Some(Screen::Credits { .. }), ..) => (shipped_song("ending"), 1.0),
            (_, Role::Title, _) => (shipped_song("title"), 0.6),
            (.., Some(Ending::Cleared(_))) => (shipped_song("clear"), 1.0),
            (.., Some(Ending::GameOver)) => (shipped_song("game-over"), 1.0),
            (.., None) => {
                let level = self.run.session.game().level();
                (self.status.music.as_deref().and_then(|name| level.song(name)), self.status.intensity)
            }
        };
        let audio = &self.peripherals.audio;
        audio.music(song, intensity);
        audio.set_volumes(self.profile.settings.volumes);
        // The volumes cannot be judged while the music is muffled.
        audio.set_paused(
            self.run.playback.paused
                || matches!(self.screens.top(), Some(Screen::Pause(_) | Screen::Confirmation(..))),
        );
    }
}

//! The whole game but for its window: signals and time go in, and ticks, sounds and a picture come out.
//!
//! `flow` says what follows what, `reload` follows a level that is being edited, and `view` describes the frame.

mod flow;
mod reload;
#[cfg(test)]
mod tests;
mod view;

use std::collections::VecDeque;

use flow::{Curtain, Next};
use reload::Workbench;

use super::profile::Profile;
use super::run::{Role, Run};
use super::screens::{Cause, Reply, Screen, Screens};
use super::title::DIVE_SECONDS;
use super::{Error, Launch};
use crate::audio::{self, Audio, MenuSound};
use crate::controls::Controls;
use crate::gpu::Gpu;
use crate::input::{Gesture, Input, Nav, Pads, Signal, Source};
use crate::session::{self, Session};
use crate::status::{Ending, Status};

/// On the main menu, before the attract demo starts.
const IDLE_SECONDS: f32 = 30.0;
/// Animations take no bigger step than this, so that none is skipped while a level loads.
const LONGEST_STEP: f32 = 0.25;
const NOTICE_SECONDS: f32 = 7.0;

/// What the game is heard and felt through. Either may be dead.
pub struct Peripherals {
    pub audio: Audio,
    pub pads: Pads,
}

pub struct Director {
    pub run: Run,
    pub profile: Profile,
    pub screens: Screens,
    gpu: Gpu,
    input: Input,
    peripherals: Peripherals,
    /// Of the run, as of the last update.
    status: Status,
    curtain: Curtain,
    workbench: Option<Workbench>,
    /// Each with the seconds that it has been shown for. Only the first is.
    notices: VecDeque<(String, f32)>,
    /// Seconds since the start, and since the player last did anything.
    clock: f32,
    idle: f32,
    demos_shown: usize,
    /// Whether leaving a run goes to the title, and not back to the command line.
    has_title: bool,
    /// Set when the window should close.
    pub finished: bool,
}

impl Director {
    pub fn new(gpu: &Gpu, launch: Launch, profile: Profile, peripherals: Peripherals) -> Result<Self, Error> {
        let (mut screens, mut workbench) = (Screens::default(), None);
        let run = match launch {
            Launch::Title => {
                screens.open(Screen::Main);
                flow::title_run(gpu)?
            }
            Launch::Play { level, options, script, watch } => {
                workbench = watch.map(|path| Workbench::new(path, &level)).transpose()?;
                let aim_assist = profile.settings.aim_assist && !script.autopilot;
                Run::new(gpu, level, crate::game::Options { aim_assist, ..options }, Role::Direct(script))?
            }
            Launch::Replay(replay) => Run::of_replay(gpu, &replay)?,
        };
        Ok(Self {
            status: run.session.status(),
            has_title: matches!(run.role, Role::Title),
            gpu: gpu.clone(),
            input: Input::default(),
            curtain: Curtain::default(),
            notices: VecDeque::new(),
            clock: 0.0,
            idle: 0.0,
            demos_shown: 0,
            finished: false,
            run,
            profile,
            screens,
            peripherals,
            workbench,
        })
    }

    pub fn feed(&mut self, source: Source, signal: Signal) {
        match (signal, source) {
            // Someone who is editing a level looks at the window far more often than they play in it.
            (Signal::Gone, Source::Keyboard) if self.workbench.is_none() => self.pause(Cause::FocusLost),
            (Signal::Gone, Source::Pad(_)) if source == self.input.in_hand() => {
                self.pause(Cause::PadUnplugged)
            }
            _ => {}
        }
        self.input.feed(source, signal);
    }

    /// Does nothing unless a person is in the middle of a fight.
    pub fn pause(&mut self, cause: Cause) {
        let pausable =
            self.run.is_played() || (cause == Cause::Asked && matches!(self.run.role, Role::Direct(_)));
        if pausable && self.screens.top().is_none() && !self.run.is_over() {
            self.screens.open(Screen::Pause(cause));
            self.peripherals.audio.menu(MenuSound::Pause);
        }
    }

    /// Brings the run back, paused, on a new device.
    pub fn change_device(&mut self, gpu: &Gpu) -> Result<(), Error> {
        self.gpu = gpu.clone();
        self.run.session.rebuild(gpu)?;
        self.pause(Cause::DeviceLost);
        Ok(())
    }

    /// Plays one frame's worth of time, calling `after_tick` for each tick.
    pub fn update(&mut self, seconds: f32, after_tick: &mut dyn FnMut(&Session)) -> Result<(), Error> {
        let step = seconds.min(LONGEST_STEP);
        (self.clock, self.idle) = (self.clock + step, self.idle + step);
        for (source, signal) in self.peripherals.pads.poll() {
            self.feed(source, signal);
        }
        for gesture in self.input.take_gestures(seconds) {
            self.react(gesture);
        }
        let reply = self.screens.advance(step, &mut self.profile);
        self.obey(reply);
        self.move_curtain(step)?;
        self.follow_edits();

        if self.is_ticking() {
            self.run.dive = (self.run.dive + step / DIVE_SECONDS).min(1.0);
            self.run_ticks(seconds, after_tick).or_else(|error| self.break_off(error))?;
            self.run.keep_score(&self.profile.settings);
        } else {
            self.input.forget_presses();
        }
        self.status = self.run.session.status();
        self.follow_run();
        self.age_notices(step);
        self.conduct();
        Ok(())
    }

    fn is_ticking(&self) -> bool {
        self.screens.top().is_none() && !self.curtain.is_closing() && !self.is_stuck()
    }

    fn run_ticks(
        &mut self,
        seconds: f32,
        after_tick: &mut dyn FnMut(&Session),
    ) -> Result<(), session::Error> {
        let (run, settings) = (&mut self.run, &self.profile.settings);
        for _ in 0..run.transport.ticks(seconds, run.speed(settings)) {
            if run.is_over() {
                break;
            }
            let (played, pressed) = (run.is_played(), self.input.take_controls(&settings.input));
            let controls = match run.role {
                Role::Replay { .. } => Controls::default(),
                _ if played => Controls { resume: std::mem::take(&mut run.resuming), ..pressed },
                _ => run.session.autopilot(),
            };
            let events = run.session.tick(controls)?;
            self.peripherals.audio.play(events);
            if played {
                self.peripherals.pads.rumble(self.input.in_hand(), events, settings.input.rumble);
            }
            after_tick(&run.session);
        }
        Ok(())
    }

    fn react(&mut self, gesture: Gesture) {
        self.idle = 0.0;
        if self.curtain.is_closing() {
            return;
        }
        if self.screens.top().is_some() {
            let reply = self.screens.handle(gesture, &mut self.profile);
            self.input.forget_presses();
            return self.obey(reply);
        }
        let transport = &mut self.run.transport;
        match (&self.run.role, gesture.nav) {
            (Role::Demo, _) | (Role::Replay { .. }, Some(Nav::Back | Nav::Escape)) => self.leave(),
            (Role::Replay { .. }, Some(Nav::Confirm | Nav::Start)) => transport.held ^= true,
            (Role::Replay { .. }, Some(Nav::Left)) => transport.change_speed(0.5),
            (Role::Replay { .. }, Some(Nav::Right)) => transport.change_speed(2.0),
            (Role::Replay { .. }, Some(Nav::Up | Nav::Down)) => transport.step(),
            (_, Some(nav)) if nav.pauses() => self.pause(Cause::Asked),
            _ => {}
        }
    }

    fn obey(&mut self, reply: Reply) {
        if let Some(sound) = reply.sound {
            self.peripherals.audio.menu(sound);
        }
        if let Some(command) = reply.command.filter(|_| !self.curtain.is_closing()) {
            self.carry_out(command);
        }
    }

    /// Opens whatever the state of the run calls for.
    fn follow_run(&mut self) {
        if self.curtain.is_closing() {
            return;
        }
        match self.screens.top() {
            Some(Screen::Main) if self.idle > IDLE_SECONDS => self.curtain.close_for(Next::Demo),
            None if self.run.is_over() => self.conclude(),
            _ => {}
        }
    }

    fn notify(&mut self, text: impl ToString) {
        self.notices.push_back((text.to_string(), 0.0));
    }

    fn age_notices(&mut self, seconds: f32) {
        self.profile.store.take_notices().into_iter().for_each(|notice| self.notify(notice));
        if let Some((_, age)) = self.notices.front_mut() {
            *age += seconds;
        }
        self.notices.pop_front_if(|(_, age)| *age > NOTICE_SECONDS);
    }

    /// Tells the speakers what should be playing.
    fn conduct(&self) {
        let (song, intensity) = match (self.screens.top(), &self.run.role, self.status.ending) {
            (Some(Screen::Credits { .. }), ..) => (audio::shipped_song("ending"), 1.0),
            (_, Role::Title, _) => (audio::shipped_song("title"), 0.6),
            (.., Some(Ending::Cleared(_))) => (audio::shipped_song("clear"), 1.0),
            (.., Some(Ending::GameOver)) => (audio::shipped_song("game-over"), 1.0),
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
            self.run.transport.held
                || matches!(self.screens.top(), Some(Screen::Pause(_) | Screen::Sure(..))),
        );
    }
}

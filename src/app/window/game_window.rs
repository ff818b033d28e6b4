//! An open window: passes its events to the director, draws its frames, and replaces a device that fails.

use std::sync::Arc;
use std::time::{Duration, Instant};

use wgpu::DeviceType;
use winit::event::WindowEvent;
use winit::event_loop::ActiveEventLoop;
use winit::keyboard::KeyCode;
use winit::window::Window;

use super::display::Display;
use super::frame_times::FrameTimes;
use super::graphics::Graphics;
use super::properties::{self, Properties};
use super::recovery::Recovery;
use crate::app::autosave::{self, Autosave};
use crate::app::director::{Director, Peripherals};
use crate::app::profile::Profile;
use crate::app::screens::PauseCause;
use crate::app::{Error, Finish, Launch, Setup};
use crate::audio::Audio;
use crate::input::{Button, InputEvent, Keyboard, Pads, Source};
use crate::platform::ShortcutBlock;
use crate::save::Folders;
use crate::{crash, gpu};

const SOFTWARE_NOTICE: &str = "No graphics card is in use, so Facetfall is drawing in software and will be slow.\n\
                               Update your graphics driver, or run \"facetfall doctor\" to learn more.";
/// How often `--verbose` logs the state of the run while the screen stays the same.
const LOG_INTERVAL: Duration = Duration::from_millis(500);

pub struct GameWindow {
    director: Director,
    /// It is `None` from the failure of a device until another has been opened.
    graphics: Option<Graphics>,
    /// The kind of the adapter that was opened last.
    device_type: DeviceType,
    /// The failed device's instance, kept until there is a new one. Dropping the last instance unloads the
    /// driver, which is slow to load again and may still be cleaning up.
    retired_instance: Option<wgpu::Instance>,
    recovery: Recovery,
    autosave: Option<Autosave>,
    window: Arc<Window>,
    properties: Properties,
    keyboard: Keyboard,
    /// It is held while the window has the focus. With no window manager a window never gets the focus, and
    /// so cannot lose it.
    focus: Option<ShortcutBlock>,
    setup: Setup,
    updated: Instant,
    presented: Instant,
    frame_times: FrameTimes,
    /// The screen that was last logged, and when.
    logged: (String, Instant),
}

impl GameWindow {
    pub fn open(event_loop: &ActiveEventLoop, launch: Launch, setup: Setup) -> Result<Self, Error> {
        let mut profile = Profile::load(Folders::for_user());
        let recovered = autosave::recover(&mut profile);
        let autosave =
            Autosave::begin(profile.store.folders()).inspect_err(|cause| crash::record(cause)).ok();
        if let Some(quality) = setup.quality {
            profile.override_settings(|settings| settings.choose_quality(quality));
        }
        profile.override_settings(|settings| settings.fullscreen &= setup.size.is_none());
        let audio = Audio::new(profile.settings.volumes);
        let pads = Pads::open().unwrap_or_else(|cause| {
            crash::note(format_args!("facetfall: playing without gamepads: {cause}"));
            Pads::default()
        });

        let window =
            event_loop.create_window(properties::attributes(setup.size)).map_err(super::window_error)?;
        let window = Arc::new(window);
        let display = Display::open(&setup.gpu, &window, profile.settings.vsync)?;
        let mut director = Director::new(&display.gpu, launch, profile, Peripherals { audio, pads })?;
        if let Some(notice) = recovered {
            director.notify(notice);
        }
        window.request_redraw();
        let mut opened = Self {
            graphics: None,
            device_type: display.gpu.device_type(),
            retired_instance: None,
            recovery: Recovery::default(),
            properties: Properties::default(),
            keyboard: Keyboard::default(),
            focus: None,
            updated: Instant::now(),
            presented: setup.started,
            frame_times: FrameTimes::default(),
            logged: (String::new(), setup.started),
            director,
            autosave,
            window,
            setup,
        };
        opened.adapt_to_device_type();
        opened.use_display(display);
        Ok(opened)
    }

    fn adapt_to_device_type(&mut self) {
        self.director.profile.override_settings(|settings| settings.apply_adapter_default(self.device_type));
        if self.device_type == DeviceType::Cpu {
            self.director.notify(SOFTWARE_NOTICE);
        }
    }

    fn use_display(&mut self, display: Display) {
        if self.setup.verbose {
            let quality = self.director.profile.settings.picture.quality;
            crash::note(format_args!("drawing with {}, quality {quality:?}", display.gpu.name()));
        }
        self.graphics = Some(Graphics::new(display, &self.window));
        self.retired_instance = None;
    }

    pub fn handle_event(&mut self, event: &WindowEvent) {
        if let Some(graphics) = &mut self.graphics {
            graphics.inspector.handle_event(&self.window, event);
        }
        for input in self.keyboard.translate(event) {
            match input {
                InputEvent::Pressed(Button::Key(key)) if self.handle_window_key(key) => {}
                input => self.director.feed(Source::Keyboard, input),
            }
        }
        match *event {
            WindowEvent::Focused(focused) if focused != self.focus.is_some() => {
                self.focus = focused.then(ShortcutBlock::begin);
                self.director.set_focus(focused);
            }
            WindowEvent::Occluded(true) => self.director.pause(PauseCause::FocusLost),
            WindowEvent::Resized(size) if size.width == 0 || size.height == 0 => {
                self.director.pause(PauseCause::FocusLost)
            }
            _ => {}
        }
    }

    /// Handles the keys that belong to the window and the inspector, and returns whether this was one.
    fn handle_window_key(&mut self, key: KeyCode) -> bool {
        let Some(graphics) = &mut self.graphics else { return false };
        let inspecting = graphics.inspector.is_open();
        match key {
            KeyCode::F1 => graphics.inspector.toggle(),
            KeyCode::F11 => self.director.profile.settings.fullscreen ^= true,
            // These three stage failures that cannot be had on demand.
            KeyCode::F7 if inspecting => graphics.lose_surface(),
            KeyCode::F8 if inspecting => graphics.display.lose_device(),
            KeyCode::F9 if inspecting && self.setup.verbose => panic!("F9 asked for a crash"),
            key => return graphics.inspector.press(key, &mut self.director),
        }
        true
    }

    pub fn has_frame(&self) -> bool {
        self.graphics.as_ref().is_some_and(Graphics::has_frame)
    }

    /// Waits for an image to draw the next frame into, and returns whether there is one.
    pub fn acquire(&mut self) -> bool {
        let Some(graphics) = &mut self.graphics else { return false };
        if self.setup.verbose && !graphics.display.has_surface() {
            crash::note("the surface was lost; making another");
        }
        graphics.acquire(self.director.profile.settings.vsync);
        graphics.has_frame()
    }

    /// Runs one frame, or one step of recovery. Returns whether a frame was shown.
    pub fn update_and_draw(&mut self) -> Result<bool, Error> {
        let Some(graphics) = &mut self.graphics else { return self.reopen_device().map(|()| false) };
        let (gpu, seconds) = (graphics.display.gpu.clone(), lap(&mut self.updated).as_secs_f32());
        let shown = match gpu.guard(|| graphics.update_and_draw(&self.window, &mut self.director, seconds)) {
            Ok(shown) => shown?,
            Err(failure) => return self.handle_failure(failure).map(|()| false),
        };
        self.properties.apply(
            &self.window,
            self.director.profile.settings.fullscreen,
            graphics.inspector.is_open(),
        );
        if shown {
            self.frame_times.record(lap(&mut self.presented));
            if let Some(notice) = self.recovery.after_frame() {
                self.director.notify_now(notice);
            }
        }
        if let Some(autosave) = &mut self.autosave {
            autosave.update(&self.director);
        }
        self.log_state();
        Ok(shown)
    }

    /// Drops a failed device and pauses the fight. The next frame begins to open another.
    fn handle_failure(&mut self, failure: gpu::Error) -> Result<(), Error> {
        self.retired_instance = self.graphics.as_ref().map(|graphics| graphics.display.gpu.instance.clone());
        self.release_device();
        let cause = self.recovery.after_failure(failure, &mut self.director.profile)?;
        // Before the first frame, the player has seen nothing to be interrupted in.
        if self.frame_times.has_begun() {
            self.director.pause(cause);
        }
        Ok(())
    }

    /// Drops every handle to the device. That frees its memory, and Direct3D 12 cannot open the adapter
    /// again until it is done.
    fn release_device(&mut self) {
        // wgpu can panic as it drops the resources of a failed device. By then nothing depends on them.
        crash::catch(|| drop(self.graphics.take())).ok();
        crash::catch(|| self.director.run.session.release_gpu()).ok();
    }

    /// Tries to open a device, and to bring the run back on it.
    fn reopen_device(&mut self) -> Result<(), Error> {
        if !self.recovery.begin_attempt() {
            return Ok(());
        }
        let opened = Display::open(&self.setup.gpu, &self.window, self.director.profile.settings.vsync);
        // While a card's driver restarts, only the software adapter answers. The card is worth waiting for.
        let is_good = |display: &Display| !display.gpu.is_software() || self.device_type == DeviceType::Cpu;
        if !opened.as_ref().is_ok_and(is_good) && self.recovery.has_attempts_left() {
            return Ok(());
        }
        let display = opened?;
        let gpu = display.gpu.clone();
        if std::mem::replace(&mut self.device_type, gpu.device_type()) != gpu.device_type() {
            self.adapt_to_device_type();
        }
        self.use_display(display);
        match gpu.guard(|| self.director.run.session.rebuild(&gpu)) {
            Ok(rebuilt) => Ok(rebuilt?),
            Err(failure) => self.handle_failure(failure),
        }
    }

    fn log_state(&mut self) {
        if self.setup.verbose {
            let (screen, state) = self.director.describe();
            if screen != self.logged.0 || self.logged.1.elapsed() > LOG_INTERVAL {
                crash::note(format_args!("{screen}: {state}"));
                self.logged = (screen, Instant::now());
            }
        }
    }

    pub fn request_redraw(&self) {
        self.window.request_redraw();
    }

    pub fn is_finished(&self) -> bool {
        self.director.finished
    }

    /// Saves the run and closes the window.
    pub fn close(mut self) -> Finish {
        self.focus = None;
        let (screen, state) = self.director.describe();
        crash::record(format_args!("closing at {screen}: {state}"));
        self.director.shut_down();
        self.autosave = None;
        self.release_device();
        Finish { session: self.director.run.session, frames: self.frame_times.stats(), error: None }
    }
}

/// Returns the time since `last`, and sets that to now.
fn lap(last: &mut Instant) -> Duration {
    let now = Instant::now();
    now - std::mem::replace(last, now)
}

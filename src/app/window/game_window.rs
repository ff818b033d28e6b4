//! An open window: passes its events to the director, and draws a frame when asked.

use std::sync::Arc;
use std::time::{Duration, Instant};

use winit::dpi::{LogicalSize, PhysicalSize, Size};
use winit::event::{KeyEvent, WindowEvent};
use winit::event_loop::ActiveEventLoop;
use winit::keyboard::{KeyCode, PhysicalKey};
use winit::window::{Fullscreen, Window};

use super::compositor::Compositor;
use super::display::Display;
use super::frame_times::FrameTimes;
use crate::app::director::{Director, Peripherals};
use crate::app::inspector::Inspector;
use crate::app::profile::Profile;
use crate::app::screens::PauseCause;
use crate::app::{Error, Finish, Launch, Setup};
use crate::audio::Audio;
use crate::input::{Button, InputEvent, Pads, Source};
use crate::save::Folders;

pub struct GameWindow {
    director: Director,
    /// `None` only while a lost device is being replaced.
    graphics: Option<Graphics>,
    window: Arc<Window>,
    setup: Setup,
    /// With no window manager a window never has the focus, and so cannot lose it.
    focused: bool,
    fullscreen: bool,
    cursor_shown: bool,
    updated: Instant,
    presented: Instant,
    frame_times: FrameTimes,
    /// The screen that was last logged, and when.
    logged: (String, Instant),
}

/// All that is lost with the device.
struct Graphics {
    compositor: Compositor,
    inspector: Inspector,
    display: Display,
}

impl Graphics {
    fn open(setup: &Setup, window: &Arc<Window>, profile: &mut Profile) -> Result<Self, Error> {
        let display = Display::open(&setup.gpu, window)?;
        let Display { gpu, format, .. } = &display;
        if setup.verbose {
            (setup.log)(format!("drawing with {}", gpu.name()));
        }
        profile.override_settings(|settings| settings.apply_adapter_default(gpu.is_software()));
        let compositor = Compositor::new(gpu, *format, &profile.settings.picture);
        Ok(Self { compositor, inspector: Inspector::new(gpu, *format, window), display })
    }
}

impl GameWindow {
    pub fn open(event_loop: &ActiveEventLoop, launch: Launch, setup: Setup) -> Result<Self, Error> {
        let mut profile = Profile::load(Folders::for_user());
        if let Some(quality) = setup.quality {
            profile.override_settings(|settings| settings.choose_quality(quality));
        }
        profile.override_settings(|settings| settings.fullscreen &= setup.size.is_none());
        let audio = Audio::new(profile.settings.volumes);
        let pads = Pads::open().unwrap_or_else(|cause| {
            (setup.log)(format!("facetfall: playing without gamepads: {cause}"));
            Pads::default()
        });

        let size: Size = setup
            .size
            .map_or(LogicalSize::new(1280, 720).into(), |size| PhysicalSize::new(size.x, size.y).into());
        let attributes = Window::default_attributes().with_title("Facetfall").with_inner_size(size);
        let window = Arc::new(event_loop.create_window(attributes).map_err(super::window_error)?);
        let graphics = Graphics::open(&setup, &window, &mut profile)?;
        let director = Director::new(&graphics.display.gpu, launch, profile, Peripherals { audio, pads })?;
        window.request_redraw();
        Ok(Self {
            graphics: Some(graphics),
            focused: false,
            fullscreen: false,
            cursor_shown: true,
            updated: Instant::now(),
            presented: setup.started,
            frame_times: FrameTimes::default(),
            logged: (String::new(), setup.started),
            director,
            window,
            setup,
        })
    }

    pub fn handle_event(&mut self, event: &WindowEvent) {
        if let Some(graphics) = &mut self.graphics {
            graphics.inspector.handle_event(&self.window, event);
        }
        match *event {
            WindowEvent::KeyboardInput {
                event: KeyEvent { physical_key: PhysicalKey::Code(key), state, repeat: false, .. },
                is_synthetic,
                ..
            } => {
                if !state.is_pressed() {
                    self.director.feed(Source::Keyboard, InputEvent::Released(Button::Key(key)));
                } else if !is_synthetic {
                    self.press(key);
                }
            }
            WindowEvent::Focused(focused) if std::mem::replace(&mut self.focused, focused) && !focused => {
                self.director.feed(Source::Keyboard, InputEvent::Disconnected);
            }
            WindowEvent::Occluded(true) => self.director.pause(PauseCause::FocusLost),
            WindowEvent::Resized(size) if size.width == 0 || size.height == 0 => {
                self.director.pause(PauseCause::FocusLost)
            }
            _ => {}
        }
    }

    fn press(&mut self, key: KeyCode) {
        let Some(Graphics { inspector, display, .. }) = &mut self.graphics else { return };
        match key {
            KeyCode::F1 => inspector.toggle(),
            KeyCode::F11 => self.director.profile.settings.fullscreen ^= true,
            // Drills, since neither loss can be had from a driver on demand.
            KeyCode::F7 if inspector.is_open() => display.lose_surface(),
            KeyCode::F8 if inspector.is_open() => display.lose_device(),
            key if inspector.press(key, &mut self.director) => {}
            key => self.director.feed(Source::Keyboard, InputEvent::Pressed(Button::Key(key))),
        }
    }

    /// Whether the frame could be shown.
    pub fn frame(&mut self) -> Result<bool, Error> {
        let mut graphics = match self.graphics.take().filter(|graphics| !graphics.display.gpu.is_lost()) {
            Some(graphics) => graphics,
            None => self.replace_device()?,
        };
        let shown = self.update_and_draw(&mut graphics);
        self.follow_settings(graphics.inspector.is_open());
        self.graphics = Some(graphics);
        self.log_state();
        shown
    }

    fn update_and_draw(&mut self, graphics: &mut Graphics) -> Result<bool, Error> {
        let Graphics { compositor, inspector, display } = graphics;
        if self.setup.verbose && !display.has_surface() {
            (self.setup.log)("the surface was lost; making another".into());
        }
        // With vsync this is the wait, so the input that is read after it is as fresh as can be.
        let frame = display.acquire(self.director.profile.settings.vsync);
        let seconds = lap(&mut self.updated).as_secs_f32();
        self.director.update(seconds, &mut |session| compositor.advance(session))?;
        let Some(frame) = frame else { return Ok(false) };

        let output = frame.texture.create_view(&Default::default());
        let mut encoder = display.gpu.encoder("frame");
        let camera = compositor.draw(&mut encoder, &mut self.director, &output);
        display.gpu.submit(encoder);
        inspector.draw(&self.window, &mut self.director, &camera, &output);
        self.window.pre_present_notify();
        display.gpu.queue.present(frame);
        self.frame_times.record(lap(&mut self.presented));
        Ok(true)
    }

    /// A driver that has just been reset may need a moment before it can open a device again.
    fn replace_device(&mut self) -> Result<Graphics, Error> {
        const RETRIES: u32 = 10;
        (self.setup.log)("facetfall: the graphics device was lost; opening it again".into());
        let mut graphics = Graphics::open(&self.setup, &self.window, &mut self.director.profile);
        for _ in 0..RETRIES {
            graphics = graphics.or_else(|_| {
                std::thread::sleep(Duration::from_millis(500));
                Graphics::open(&self.setup, &self.window, &mut self.director.profile)
            });
        }
        let graphics = graphics?;
        self.director.change_device(&graphics.display.gpu)?;
        Ok(graphics)
    }

    fn follow_settings(&mut self, wants_cursor: bool) {
        let fullscreen = self.director.profile.settings.fullscreen;
        if std::mem::replace(&mut self.fullscreen, fullscreen) != fullscreen {
            self.window.set_fullscreen(fullscreen.then_some(Fullscreen::Borderless(None)));
        }
        let shown = wants_cursor || !fullscreen;
        if std::mem::replace(&mut self.cursor_shown, shown) != shown {
            self.window.set_cursor_visible(shown);
        }
    }

    fn log_state(&mut self) {
        if self.setup.verbose {
            let (screen, state) = self.director.describe();
            if screen != self.logged.0 || self.logged.1.elapsed() > Duration::from_millis(500) {
                (self.setup.log)(format!("{screen}: {state}"));
                self.logged = (screen, Instant::now());
            }
        }
    }

    pub fn request_frame(&self) {
        self.window.request_redraw();
    }

    pub fn is_finished(&self) -> bool {
        self.director.finished
    }

    pub fn close(mut self) -> Finish {
        self.director.shut_down().into_iter().for_each(self.setup.log);
        Finish { session: self.director.run.session, frames: self.frame_times.stats() }
    }
}

/// The time since the last lap.
fn lap(last: &mut Instant) -> Duration {
    let now = Instant::now();
    now - std::mem::replace(last, now)
}

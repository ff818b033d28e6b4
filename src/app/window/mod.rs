//! The event loop.
//!
//! A frame takes two turns of the loop. The first acquires a swapchain image, which is where vsync waits. The
//! second ticks and draws. Keys that were pressed during the wait are delivered in between, and so make it
//! into this frame and not the next.

mod compositor;
mod display;
mod frame_times;
mod game_window;
mod graphics;
mod properties;
mod recovery;

use std::time::Duration;

use winit::application::ApplicationHandler;
use winit::event::{StartCause, WindowEvent};
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop};
use winit::window::WindowId;

pub use frame_times::FrameStats;
use game_window::GameWindow;

use super::{Error, Finish, Launch, Setup};
use crate::{crash, platform};

/// The time between frames while none can be shown, as when the window is minimised or has no device.
const HIDDEN_INTERVAL: Duration = Duration::from_millis(30);

/// The system has asked the game to end, as at Ctrl-C or a logout.
struct QuitRequest;

/// Runs the game until its window closes. An error that comes once a run has begun is in the `Finish`.
pub fn open(launch: Launch, setup: Setup) -> Result<Finish, Error> {
    // winit panics where one of X11's libraries is missing.
    let event_loop = crash::catch(|| EventLoop::with_user_event().build())
        .map_err(|_| Error::Window("a system library is missing".into()))?
        .map_err(window_error)?;
    let proxy = event_loop.create_proxy();
    if let Err(cause) = platform::on_quit_request(move || _ = proxy.send_event(QuitRequest)) {
        crash::note(format_args!("facetfall: Ctrl-C will not save the run: {cause}"));
    }
    let mut handler = Handler { waiting: Some((launch, setup)), window: None, finish: None, error: None };
    let ended = event_loop.run_app(&mut handler).map_err(window_error);
    match (handler.finish, handler.error.or(ended.err())) {
        (Some(finish), error) => Ok(Finish { error, ..finish }),
        (None, error) => Err(error.unwrap_or_else(|| Error::Window("the display closed at once".into()))),
    }
}

/// Removes the place in winit's own source that its errors begin with.
fn window_error(error: impl ToString) -> Error {
    let text = error.to_string();
    let cause = text.strip_prefix("os error at ").and_then(|rest| rest.split_once(": "));
    Error::Window(cause.map_or(&*text, |(_, cause)| cause).into())
}

struct Handler {
    /// What the window is to be opened with, until it has been.
    waiting: Option<(Launch, Setup)>,
    window: Option<GameWindow>,
    finish: Option<Finish>,
    error: Option<Error>,
}

impl Handler {
    /// Runs `work` on the open window. An error or a panic ends the loop, which then saves the run.
    fn with_window(
        &mut self,
        event_loop: &ActiveEventLoop,
        work: impl FnOnce(&mut GameWindow) -> Result<(), Error>,
    ) {
        let Some(window) = self.window.as_mut().filter(|_| !event_loop.exiting()) else { return };
        self.error = crash::catch(|| work(window)).unwrap_or_else(|panic| Err(panic.into())).err();
        if self.error.is_some() || window.is_finished() {
            event_loop.exit();
        }
    }
}

/// Draws a frame and schedules the next.
fn draw(event_loop: &ActiveEventLoop, window: &mut GameWindow) -> Result<(), Error> {
    if window.update_and_draw()? {
        window.request_redraw();
        event_loop.set_control_flow(ControlFlow::Wait);
    } else {
        // A redraw might never come: on Wayland it waits for the frame that was not shown.
        event_loop.set_control_flow(ControlFlow::wait_duration(HIDDEN_INTERVAL));
    }
    Ok(())
}

impl ApplicationHandler<QuitRequest> for Handler {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        let Some((launch, setup)) = self.waiting.take() else { return };
        let opened = crash::catch(|| GameWindow::open(event_loop, launch, setup));
        match opened.unwrap_or_else(|panic| Err(panic.into())) {
            Ok(window) => self.window = Some(window),
            Err(error) => {
                self.error = Some(error);
                event_loop.exit();
            }
        }
    }

    fn new_events(&mut self, event_loop: &ActiveEventLoop, cause: StartCause) {
        if let StartCause::ResumeTimeReached { .. } = cause {
            self.with_window(event_loop, |window| {
                window.acquire();
                draw(event_loop, window)
            });
        }
    }

    fn user_event(&mut self, event_loop: &ActiveEventLoop, _: QuitRequest) {
        event_loop.exit();
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        self.with_window(event_loop, |window| {
            match event {
                WindowEvent::CloseRequested | WindowEvent::Destroyed => event_loop.exit(),
                WindowEvent::RedrawRequested if !window.has_frame() && window.acquire() => {
                    window.request_redraw()
                }
                WindowEvent::RedrawRequested => draw(event_loop, window)?,
                event => window.handle_event(&event),
            }
            Ok(())
        });
    }

    // The surface has to be dropped while the connection to the display is still open.
    fn exiting(&mut self, _: &ActiveEventLoop) {
        self.finish = self.window.take().map(GameWindow::close);
    }
}

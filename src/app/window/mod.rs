//! The event loop.

mod compositor;
mod display;
mod frame_times;
mod game_window;

use std::time::Duration;

use winit::application::ApplicationHandler;
use winit::event::{StartCause, WindowEvent};
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop};
use winit::window::WindowId;

pub use frame_times::FrameStats;
use game_window::GameWindow;

use super::{Error, Finish, Launch, Setup};

/// Between attempts to draw a window that cannot be drawn to.
const HIDDEN_WAIT: Duration = Duration::from_millis(30);

/// Returns when the window has closed.
pub fn open(launch: Launch, setup: Setup) -> Result<Finish, Error> {
    // winit panics where one of X11's libraries is missing.
    let event_loop = std::panic::catch_unwind(EventLoop::new)
        .map_err(|_| Error::Window("a system library is missing".into()))?
        .map_err(window_error)?;
    let mut handler = Handler { waiting: Some((launch, setup)), game_window: None, result: None };
    event_loop.run_app(&mut handler).map_err(window_error)?;
    handler.result.unwrap_or_else(|| Err(Error::Window("the display closed at once".into())))
}

/// winit's errors begin with the place in its own source that raised them.
fn window_error(error: impl ToString) -> Error {
    let text = error.to_string();
    let cause = text.strip_prefix("os error at ").and_then(|rest| rest.split_once(": "));
    Error::Window(cause.map_or(&*text, |(_, cause)| cause).into())
}

struct Handler {
    waiting: Option<(Launch, Setup)>,
    game_window: Option<GameWindow>,
    result: Option<Result<Finish, Error>>,
}

impl Handler {
    fn fail(&mut self, event_loop: &ActiveEventLoop, error: Error) {
        self.result = Some(Err(error));
        event_loop.exit();
    }
}

impl ApplicationHandler for Handler {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        match self.waiting.take().map(|(launch, setup)| GameWindow::open(event_loop, launch, setup)) {
            Some(Ok(game_window)) => self.game_window = Some(game_window),
            Some(Err(error)) => self.fail(event_loop, error),
            None => {}
        }
    }

    fn new_events(&mut self, _: &ActiveEventLoop, cause: StartCause) {
        if let (StartCause::ResumeTimeReached { .. }, Some(game_window)) = (cause, &self.game_window) {
            game_window.request_frame();
        }
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(game_window) = self.game_window.as_mut().filter(|_| !event_loop.exiting()) else { return };
        match event {
            WindowEvent::CloseRequested | WindowEvent::Destroyed => event_loop.exit(),
            WindowEvent::RedrawRequested => match game_window.frame() {
                Ok(_) if game_window.is_finished() => event_loop.exit(),
                Ok(true) => {
                    event_loop.set_control_flow(ControlFlow::Wait);
                    game_window.request_frame();
                }
                Ok(false) => event_loop.set_control_flow(ControlFlow::wait_duration(HIDDEN_WAIT)),
                Err(error) => self.fail(event_loop, error),
            },
            event => game_window.handle_event(&event),
        }
    }

    // The surface has to go while the connection to the display is still open.
    fn exiting(&mut self, _: &ActiveEventLoop) {
        if let Some(finish) = self.game_window.take().map(GameWindow::close) {
            self.result.get_or_insert(Ok(finish));
        }
    }
}

//! Everything of the window's that lives on the graphics device, and is dropped when the device fails.

use std::sync::Arc;

use winit::window::Window;

use super::compositor::Compositor;
use super::display::{Display, Frame};
use crate::app::Error;
use crate::app::director::Director;
use crate::app::inspector::Inspector;

pub struct Graphics {
    /// The image that the next frame is drawn into. It comes first so that it is dropped before the display.
    frame: Option<Frame>,
    /// The first frame creates it, so that running out of memory then is handled as in any other frame.
    compositor: Option<Compositor>,
    pub inspector: Inspector,
    pub display: Display,
}

impl Graphics {
    pub fn new(display: Display, window: &Arc<Window>) -> Self {
        let inspector = Inspector::new(&display.gpu, display.format, window);
        Self { frame: None, compositor: None, inspector, display }
    }

    pub fn has_frame(&self) -> bool {
        self.frame.is_some()
    }

    /// Waits for an image to draw into, unless one is held already.
    pub fn acquire(&mut self, vsync: bool) {
        if self.frame.is_none() && !self.display.gpu.is_lost() {
            self.frame = self.display.acquire(vsync);
        }
    }

    pub fn lose_surface(&mut self) {
        self.frame = None;
        self.display.lose_surface();
    }

    /// Advances the game by `seconds`, and draws it if an image was acquired. Returns whether it was shown.
    pub fn update_and_draw(
        &mut self,
        window: &Window,
        director: &mut Director,
        seconds: f32,
    ) -> Result<bool, Error> {
        let Display { gpu, format, .. } = &self.display;
        gpu.ensure_alive()?;
        let picture = &director.profile.settings.picture;
        let compositor = self.compositor.get_or_insert_with(|| Compositor::new(gpu, *format, picture));
        director.update(seconds, &mut |session| compositor.advance(session))?;
        let Some(frame) = self.frame.take() else { return Ok(false) };

        let output = frame.texture.create_view(&Default::default());
        let mut encoder = gpu.encoder("frame");
        let camera = compositor.draw(&mut encoder, director, &output);
        gpu.submit(encoder);
        self.inspector.draw(window, director, &camera, &output);
        gpu.ensure_alive()?;
        gpu.take_notices().into_iter().for_each(|notice| director.notify(notice));
        self.display.present(frame, director.profile.settings.vsync);
        Ok(true)
    }
}

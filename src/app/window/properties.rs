//! How the window appears on the desktop: its title, icon and size, fullscreen, and the cursor.

use std::io::Cursor;

use glam::UVec2;
use winit::dpi::{LogicalSize, PhysicalSize, Size};
use winit::window::{Fullscreen, Icon, Window, WindowAttributes};

use crate::platform;
use crate::source::shipped;

/// `size` is in pixels. The default size grows with the desktop's scale factor.
pub fn attributes(size: Option<UVec2>) -> WindowAttributes {
    let size: Size =
        size.map_or(LogicalSize::new(1280, 720).into(), |size| PhysicalSize::new(size.x, size.y).into());
    platform::identify(Window::default_attributes().with_title("Facetfall").with_inner_size(size), icon())
}

fn icon() -> Option<Icon> {
    let mut reader = png::Decoder::new(Cursor::new(shipped::get("assets/icon.png")?)).read_info().ok()?;
    let mut rgba = vec![0; reader.output_buffer_size()?];
    let image = reader.next_frame(&mut rgba).ok()?;
    Icon::from_rgba(rgba, image.width, image.height).ok()
}

/// What the window was last set to, so that the desktop is told only of changes.
#[derive(Default)]
pub struct Properties {
    fullscreen: bool,
    cursor_hidden: bool,
}

impl Properties {
    pub fn apply(&mut self, window: &Window, fullscreen: bool, needs_cursor: bool) {
        if std::mem::replace(&mut self.fullscreen, fullscreen) != fullscreen {
            window.set_fullscreen(fullscreen.then_some(Fullscreen::Borderless(None)));
        }
        let hidden = fullscreen && !needs_cursor;
        if std::mem::replace(&mut self.cursor_hidden, hidden) != hidden {
            window.set_cursor_visible(!hidden);
        }
    }
}

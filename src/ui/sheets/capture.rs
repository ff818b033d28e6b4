//! The screen that waits for a key or button to bind.

use glam::vec2;

use crate::input::Device;
use crate::ui::panel::{self, HEADER_HEIGHT, PADDING};
use crate::ui::theme::{ICE, Style};
use crate::ui::{Canvas, Rect};

/// `time_left` is the share of the wait that remains, from 1 down to 0.
pub fn capture(canvas: &mut Canvas, action: &str, device: Device, time_left: f32, age: f32) {
    const WIDTH: f32 = 480.0;
    let area = panel::centred(canvas, vec2(WIDTH, 200.0));
    panel::draw(canvas, area, action, age, |canvas| {
        let text = if device == Device::Pad { "Press a button on the gamepad" } else { "Press a key" };
        canvas.text(text, vec2(WIDTH / 2.0, HEADER_HEIGHT + 36.0), Style::body(24.0).centred());
        let bar = Rect::new(PADDING, HEADER_HEIGHT + 76.0, WIDTH - 2.0 * PADDING, 5.0);
        canvas.fill(&bar.span(0.0, time_left.max(0.01)).corners(), ICE);
    });
}

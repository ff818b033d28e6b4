//! The wait for a new key or button.

use glam::vec2;

use crate::input::Device;
use crate::ui::panel::{self, HEAD, PAD};
use crate::ui::theme::{ICE, Style};
use crate::ui::{Canvas, Rect};

/// `patience` runs down from 1 to 0.
pub fn capture(canvas: &mut Canvas, action: &str, device: Device, patience: f32, age: f32) {
    const WIDTH: f32 = 480.0;
    let area = panel::centred(canvas, vec2(WIDTH, 200.0));
    panel::draw(canvas, area, action, age, |canvas| {
        let text = if device == Device::Pad { "Press a button on the gamepad" } else { "Press a key" };
        canvas.text(text, vec2(WIDTH / 2.0, HEAD + 36.0), Style::body(24.0).centred());
        let bar = Rect::new(PAD, HEAD + 76.0, WIDTH - 2.0 * PAD, 5.0);
        canvas.fill(&bar.span(0.0, patience.max(0.01)).corners(), ICE);
    });
}

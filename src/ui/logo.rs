//! The game's name, under three cut stones in the tendrils' shapes and colours.

use glam::{Vec2, vec2};

use super::outline::regular_polygon;
use super::theme::{HUES, ICE, INK, MIST, PAPER, Style, ease_out};
use super::{Canvas, Rect, menu};

/// Draws the logo, and darkens the left of the window so that the main menu can be read.
pub fn draw_title(canvas: &mut Canvas, age: f32) {
    let (left, size) = (menu::left_margin(canvas), canvas.size());
    canvas.group(ease_out(age / 0.4), Vec2::ZERO, |canvas| {
        // The ribbon's left half lies outside the window, so only its right end fades.
        let reach = left + 760.0;
        canvas.ribbon(Rect::new(reach - 2000.0, 0.0, 2000.0, size.y), INK.faded(0.84));
        draw(canvas, vec2(left, size.y / 2.0 - 232.0), age);
    });
}

/// `at` is the left end of the name, which is about 530 wide.
pub fn draw(canvas: &mut Canvas, at: Vec2, age: f32) {
    let style = Style::display(96.0).tracked(1).shadowed();
    let first = canvas.text("FACET", at, style);
    // "FALL" is drawn as if cut off, and slides down along the cut.
    let slip = 13.0 * ease_out(age / 1.2 - 0.3);
    let cut = at + vec2(first + 9.0, 0.0);
    let along = vec2(-0.18, 1.0);
    canvas.text("FALL", cut + Vec2::X * 5.0 + along * slip, style.tinted(ICE));
    canvas.line(cut - along * 62.0, cut + along * 50.0, 2.5, PAPER);

    let stones = [(3, 0.0, 13.0), (12, 0.0, 10.5), (4, 45.0, 13.0)];
    for (index, ((sides, turn, radius), tint)) in stones.into_iter().zip(HUES).enumerate() {
        let centre = at + vec2(14.0 + 30.0 * index as f32, if sides == 3 { 69.0 } else { 66.0 });
        canvas.gem(&regular_polygon(centre, radius, sides, turn), 3.5, tint);
    }
    let motto = Style::body(17.0).tracked(22).tinted(MIST).shadowed();
    canvas.text("CUT YOUR OWN COVER", at + vec2(102.0, 66.0), motto);
}

//! The frosted panel behind menus and other screens.

use glam::{Vec2, vec2};

use super::outline::regular_polygon;
use super::script::capitals;
use super::theme::{ICE, INK, MIST, PAPER, SLATE, Style, ease_out};
use super::{Canvas, Rect};

/// The distance from the top of a panel to its contents.
pub const HEADER_HEIGHT: f32 = 84.0;
/// The distance from a panel's sides to its text.
pub const PADDING: f32 = 36.0;

/// Draws a titled panel, which slides in while its `age` in seconds is small. `contents` draws with the origin at
/// the panel's top left.
pub fn draw(canvas: &mut Canvas, area: Rect, title: &str, age: f32, contents: impl FnOnce(&mut Canvas)) {
    const CUT: f32 = 16.0;
    let arrived = ease_out(age / 0.22 + 0.15);
    canvas.group(arrived, area.min + Vec2::X * 28.0 * (arrived - 1.0), |canvas| {
        let panel = Rect { min: Vec2::ZERO, max: area.size() };
        canvas.frost(panel, CUT);
        let shade = |corner: Vec2| INK.towards(SLATE, 0.5 - 0.5 * corner.y / panel.max.y).faded(0.88);
        canvas.shade(&panel.chamfered(CUT), shade);
        canvas.stroke(&panel.chamfered(CUT), 1.2, MIST.faded(0.35));
        canvas.line(vec2(0.0, CUT), vec2(CUT, 0.0), 3.0, ICE);
        canvas.line(panel.max - Vec2::X * CUT, panel.max - Vec2::Y * CUT, 3.0, ICE);
        canvas.gem(&regular_polygon(vec2(PADDING + 6.0, 42.0), 11.0, 4, 0.0), 4.0, ICE);
        let style = Style::display(30.0).tracked(8);
        canvas.text_within(
            &capitals(title),
            vec2(PADDING + 28.0, 42.0),
            panel.max.x - 2.0 * PADDING - 28.0,
            1,
            style,
        );
        rule(canvas, 70.0, panel.max.x);
        contents(canvas);
    });
}

/// Draws a faint horizontal line across a panel.
pub fn rule(canvas: &mut Canvas, y: f32, width: f32) {
    canvas.ribbon(Rect::new(0.0, y, width, 1.0), PAPER.faded(0.2));
}

/// An area in the middle of the window, set a little high to leave room for the prompts.
pub fn centred(canvas: &Canvas, size: Vec2) -> Rect {
    Rect::around(canvas.size() / 2.0 - Vec2::Y * 18.0, size)
}

//! The frosted pane that menus and sheets stand on.

use glam::{Vec2, vec2};

use super::outline::regular;
use super::theme::{ICE, INK, MIST, PAPER, SLATE, Style, ease_out};
use super::{Canvas, Rect};

/// From the top of a pane to its contents.
pub const HEAD: f32 = 84.0;
/// Between a pane's sides and its text.
pub const PAD: f32 = 36.0;

/// Slides a titled pane in during the first moments of its `age`, and fills it with the origin at its top left.
pub fn draw(canvas: &mut Canvas, area: Rect, title: &str, age: f32, contents: impl FnOnce(&mut Canvas)) {
    const CUT: f32 = 16.0;
    let arrived = ease_out(age / 0.22 + 0.15);
    canvas.group(arrived, area.min + Vec2::X * 28.0 * (arrived - 1.0), |canvas| {
        let pane = Rect { min: Vec2::ZERO, max: area.size() };
        canvas.frost(pane, CUT);
        let shade = |corner: Vec2| INK.towards(SLATE, 0.5 - 0.5 * corner.y / pane.max.y).faded(0.88);
        canvas.shade(&pane.chamfered(CUT), shade);
        canvas.stroke(&pane.chamfered(CUT), 1.2, MIST.faded(0.35));
        canvas.line(vec2(0.0, CUT), vec2(CUT, 0.0), 3.0, ICE);
        canvas.line(pane.max - Vec2::X * CUT, pane.max - Vec2::Y * CUT, 3.0, ICE);
        canvas.gem(&regular(vec2(PAD + 6.0, 42.0), 11.0, 4, 0.0), 4.0, ICE);
        let style = Style::display(30.0).tracked(8);
        canvas.text_within(
            &title.to_uppercase(),
            vec2(PAD + 28.0, 42.0),
            pane.max.x - 2.0 * PAD - 28.0,
            1,
            style,
        );
        rule(canvas, 70.0, pane.max.x);
        contents(canvas);
    });
}

pub fn rule(canvas: &mut Canvas, y: f32, width: f32) {
    canvas.ribbon(Rect::new(0.0, y, width, 1.0), PAPER.faded(0.2));
}

/// In the middle of the window, a little high to leave room for the prompts.
pub fn centred(canvas: &Canvas, size: Vec2) -> Rect {
    Rect::around(canvas.size() / 2.0 - Vec2::Y * 18.0, size)
}

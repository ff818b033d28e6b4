//! Small things laid over any screen: prompts, notices, the replay's transport and fades.

use glam::{Vec2, vec2};

use super::outline::regular_polygon;
use super::theme::{GOLD, ICE, INK, MIST, PAPER, Style, Tint, clock};
use super::{Canvas, Prompts, Rect, prompts};

/// Draws a line of prompts along the bottom edge.
pub fn footer(canvas: &mut Canvas, prompts: Prompts, text: &str) {
    let (pieces, style) = (prompts.parse(text), Style::body(17.0).centred());
    let centre = vec2(canvas.size().x / 2.0, canvas.size().y - 30.0);
    let width = prompts::width(canvas, &pieces, style);
    canvas.ribbon(Rect::around(centre, vec2(width * 1.5 + 100.0, 38.0)), INK.faded(0.88));
    prompts::draw(canvas, &pieces, centre, style);
}

/// Draws a message at the top of the window.
pub fn notice(canvas: &mut Canvas, text: &str, opacity: f32) {
    const WIDTH: f32 = 720.0;
    canvas.raise();
    canvas.group(opacity, vec2(canvas.size().x / 2.0, 14.0 * opacity), |canvas| {
        let size = canvas.text_within(text, vec2(0.0, 25.0), WIDTH, 5, Style::body(18.0).centred());
        let plate = Rect::new(-size.x / 2.0 - 24.0, 0.0, size.x + 48.0, size.y + 27.0).chamfered(10.0);
        canvas.fill(&plate, INK.faded(0.95));
        canvas.stroke(&plate, 1.5, GOLD);
    });
}

/// Says that nobody is playing, as in the attract demo.
pub fn badge(canvas: &mut Canvas, text: &str) {
    let centre = vec2(canvas.size().x / 2.0, canvas.size().y - 72.0);
    canvas.text(text, centre, Style::display(24.0).tracked(24).tinted(GOLD).centred().shadowed());
}

/// Draws a replay's progress bar and speed. Times are in seconds.
pub fn transport(canvas: &mut Canvas, played: f32, length: f32, state: &str) {
    let track = Rect::around(vec2(canvas.size().x / 2.0, canvas.size().y - 62.0), vec2(460.0, 5.0));
    canvas.ribbon(Rect::around(track.centre() - Vec2::Y * 11.0, vec2(800.0, 48.0)), INK.faded(0.88));
    canvas.fill(&track.corners(), PAPER.faded(0.15));
    canvas.fill(&track.span(0.0, (played / length.max(1.0)).clamp(0.005, 1.0)).corners(), ICE);
    let y = track.min.y - 16.0;
    canvas.text(state, vec2(track.min.x, y), Style::display(17.0).tracked(10).tinted(GOLD));
    let times = format!("{} / {}", clock(played), clock(length));
    canvas.digits(&times, vec2(track.max.x, y), Style::body(16.0).tinted(MIST).right());
}

/// Draws a light out of focus.
pub fn bokeh(canvas: &mut Canvas, centre: Vec2, radius: f32, tint: Tint) {
    let tint = tint.towards(PAPER, 0.25);
    // Three nested hexagons give a soft edge.
    for inset in [0.0, 1.5, 3.0] {
        canvas.fill(&regular_polygon(centre, radius - inset, 6, 0.0), tint.faded(0.11));
    }
}

/// Darkens everything drawn so far, from not at all (0) to fully (1).
pub fn fade(canvas: &mut Canvas, share: f32) {
    if share > 0.0 {
        canvas.raise();
        // Blending is in linear light, so this curve makes the fade look even.
        let opacity = 1.0 - (1.0 - share.min(1.0)).powf(2.2);
        canvas.fill(&Rect::around(canvas.size() / 2.0, canvas.size() + 16.0).corners(), INK.faded(opacity));
    }
}

//! The three gauges, bottom left. Each is divided into cells that pay for one sweep, and has its
//! colour's emblem below it.

use glam::{Vec2, vec2};

use crate::controls::Hue;
use crate::status::Status;
use crate::ui::outline::{expanded, regular_polygon};
use crate::ui::theme::{INK, PAPER, Tint};
use crate::ui::{Canvas, Rect};

const HEIGHT: f32 = 168.0;
const WIDTH: f32 = 20.0;
const SPACING: f32 = 32.0;
const BOTTOM: f32 = -36.0;

pub fn draw(canvas: &mut Canvas, status: &Status, tints: [Tint; 3]) {
    let cost = status.sweep_cost.clamp(0.1, 1.0);
    for (index, hue) in Hue::ALL.into_iter().enumerate() {
        let (x, level, tint) = (12.0 + SPACING * index as f32, status.gauges[index], tints[index]);
        canvas.fill(&expanded(&cell(hue, x, 0.0, 1.0), 4.0), INK.faded(0.88));
        // The margin keeps a cost of a third, rounded down, from making a fourth cell.
        for bottom in (0..(0.98 / cost).ceil() as u32).map(|cell| cell as f32 * cost) {
            let top = (bottom + cost).min(1.0);
            canvas.fill(&cell(hue, x, bottom, top), tint.faded(0.05));
            if level >= top - 1e-4 {
                canvas.gem(&cell(hue, x, bottom, top), 4.0, tint);
            } else if level > bottom {
                let filled = Rect::new(x - 4.0, BOTTOM - HEIGHT * level, 8.0, HEIGHT * (level - bottom));
                canvas.fill(&filled.corners(), tint.faded(0.75));
            }
        }
        draw_emblem(canvas, hue, vec2(x, -13.0), tint, level >= cost - 1e-4);
    }
}

/// The outline of a gauge between two levels: pointed for red, rounded for green, square for blue.
fn cell(hue: Hue, x: f32, bottom: f32, top: f32) -> Vec<Vec2> {
    let area = Rect::new(x - WIDTH / 2.0, BOTTOM - HEIGHT * top + 1.5, WIDTH, HEIGHT * (top - bottom) - 3.0);
    let [a, b, c, d] = area.corners();
    let cut = (area.size().y / 2.5).min(WIDTH / 2.0);
    match hue {
        Hue::Red => vec![a + Vec2::Y * cut, a.midpoint(b), b + Vec2::Y * cut, c, d],
        Hue::Green => area.chamfered(cut * 0.65).into(),
        Hue::Blue => vec![a, b, c, d],
    }
}

/// Draws a colour's shape. It is lit if `ready`, which means that the gauge can pay for a sweep.
pub fn draw_emblem(canvas: &mut Canvas, hue: Hue, centre: Vec2, tint: Tint, ready: bool) {
    let outline = match hue {
        Hue::Red => regular_polygon(centre + Vec2::Y * 3.0, 13.0, 3, 0.0),
        Hue::Green => regular_polygon(centre, 10.5, 16, 0.0),
        Hue::Blue => regular_polygon(centre, 13.0, 4, 45.0),
    };
    canvas.fill(&expanded(&outline, 3.5), INK.faded(0.88));
    if ready {
        canvas.gem(&outline, 3.5, tint);
        canvas.stroke(&outline, 1.0, PAPER.faded(0.7));
    } else {
        canvas.stroke(&expanded(&outline, -1.0), 2.0, tint.faded(0.55));
    }
}

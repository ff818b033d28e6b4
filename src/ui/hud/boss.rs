//! The boss's name, health and phases, along the top edge.

use glam::vec2;

use crate::status::BossStatus;
use crate::ui::outline::regular_polygon;
use crate::ui::script::capitals;
use crate::ui::theme::{ALARM, GOLD, INK, PAPER, Style};
use crate::ui::{Canvas, Rect};

const WIDTH: f32 = 560.0;
const MAX_PIPS: u32 = 8;

pub fn draw(canvas: &mut Canvas, boss: &BossStatus) {
    let bar = Rect::around(vec2(canvas.size().x / 2.0, 22.0), vec2(WIDTH, 11.0));
    let tint = if boss.enraged { ALARM } else { GOLD };
    canvas.fill(&Rect::around(bar.centre(), bar.size() + 7.0).slanted(), INK.faded(0.8));
    if boss.health > 0.0 {
        canvas.gem(&bar.span(0.0, boss.health.clamp(0.012, 1.0)).slanted(), 2.5, tint);
    }
    for notch in (1..10).map(|tenth| tenth as f32 / 10.0) {
        canvas.fill(&bar.span(notch, notch + 0.003).slanted(), INK.faded(0.7));
    }
    let style = Style::display(18.0).tracked(10).tinted(if boss.enraged { ALARM } else { PAPER }).shadowed();
    canvas.text_within(&capitals(&boss.name), vec2(bar.min.x, 45.0), WIDTH * 0.65, 1, style);
    for pip in 0..boss.phases_left.min(MAX_PIPS) {
        let centre = vec2(bar.max.x - 9.0 - 21.0 * pip as f32, 44.0);
        canvas.fill(&regular_polygon(centre, 11.0, 4, 0.0), INK.faded(0.8));
        canvas.gem(&regular_polygon(centre, 8.0, 4, 0.0), 3.0, tint);
    }
}

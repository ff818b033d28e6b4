//! The top corners: score and multiplier on the left; lives, timer and hits on the right.

use glam::{Vec2, vec2};

use super::Hud;
use crate::ui::theme::{ALARM, GOLD, ICE, INK, MIST, PAPER, Style, clock, grouped};
use crate::ui::{Canvas, Rect};

const WIDTH: f32 = 204.0;
const PLATE: f32 = 0.88;

pub fn draw_score(canvas: &mut Canvas, hud: &Hud) {
    let status = hud.status;
    canvas.gradient(Rect::new(0.0, 0.0, WIDTH, 68.0).slanted(), INK.faded(PLATE), INK.faded(0.6));
    canvas.fill(&Rect::new(-4.0, 0.0, 4.0, 68.0).slanted(), ICE);
    let score = grouped(status.score);
    let size = if score.len() > 11 { 25.0 } else { 31.0 };
    canvas.digits(&score, vec2(12.0, 24.0), Style::display(size).shadowed());
    let beaten = status.score > hud.high_score && hud.high_score > 0;
    let tint = if beaten { GOLD } else { MIST };
    canvas.text("BEST", vec2(9.0, 53.0), Style::caption().tinted(tint).shadowed());
    let best = grouped(hud.high_score.max(status.score));
    canvas.digits(&best, vec2(62.0, 53.0), Style::body(16.0).tinted(tint).shadowed());

    let share = ((status.multiplier - 1.0) / (status.multiplier_cap - 1.0).max(1.0)).clamp(0.0, 1.0);
    let tint = PAPER.towards(GOLD, (share * 3.0).min(1.0));
    canvas.gradient(Rect::new(-8.0, 73.0, 160.0, 30.0).slanted(), INK.faded(PLATE), INK.faded(0.6));
    canvas.digits(&format!("×{:.1}", status.multiplier), vec2(-1.0, 88.0), Style::display(21.0).tinted(tint));
    let bar = Rect::new(68.0, 84.0, 76.0, 8.0);
    canvas.fill(&bar.slanted(), PAPER.faded(0.1));
    if share > 0.01 {
        canvas.gradient(bar.span(0.0, share).slanted(), GOLD.towards(ALARM, 0.4), tint);
    }
}

pub fn draw_lives(canvas: &mut Canvas, hud: &Hud) {
    const MOST_ICONS: u32 = 5;
    let status = hud.status;
    canvas.gradient(
        Rect::new(-WIDTH + 24.0, 0.0, WIDTH - 28.0, 44.0).slanted(),
        INK.faded(0.0),
        INK.faded(PLATE),
    );
    canvas.fill(&Rect::new(-4.0, 0.0, 4.0, 44.0).slanted(), ICE);
    if status.lives > MOST_ICONS {
        draw_ship(canvas, vec2(-28.0, 22.0));
        canvas.digits(&format!("{}×", status.lives), vec2(-48.0, 23.0), Style::display(24.0).right());
    } else {
        (0..status.lives).for_each(|life| draw_ship(canvas, vec2(-28.0 - 32.0 * life as f32, 22.0)));
    }

    let timer =
        status.timer.map(|left| ("TIME", clock(left.ceil()), if left <= 10.0 { ALARM } else { PAPER }));
    let hits = hud.counts_hits.then(|| ("HITS", status.hits_taken.to_string(), PAPER));
    for (row, (label, value, tint)) in timer.into_iter().chain(hits).enumerate() {
        let y = 67.0 + 41.0 * row as f32;
        canvas.gradient(
            Rect::new(-WIDTH + 24.0, y - 18.0, WIDTH - 32.0, 36.0).slanted(),
            INK.faded(0.0),
            INK.faded(PLATE),
        );
        let width = canvas.digits(&value, vec2(-18.0, y), Style::display(26.0).tinted(tint).right());
        canvas.text(label, vec2(-26.0 - width, y + 3.0), Style::caption().right().shadowed());
    }
}

fn draw_ship(canvas: &mut Canvas, centre: Vec2) {
    for (side, tint) in [(-1.0, PAPER), (1.0, ICE.towards(INK, 0.2))] {
        let [nose, shoulder, tip, tail] =
            [(0.0, -14.0), (5.0, 3.0), (13.0, 13.0), (0.0, 8.0)].map(|(x, y)| centre + vec2(x * side, y));
        canvas.fill(&[nose, tip, tail], tint.towards(INK, 0.25));
        canvas.fill(&[nose, shoulder, tail], tint);
    }
}

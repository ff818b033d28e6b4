//! The results of a stage. The lines count up one by one, and then the grade is stamped.

use glam::{Vec2, vec2};

use crate::status::{Grade, Results};
use crate::ui::Canvas;
use crate::ui::outline::regular_polygon;
use crate::ui::panel::{self, HEADER_HEIGHT, PADDING};
use crate::ui::theme::{GOLD, HUES, ICE, INK, MIST, PAPER, Style, ease_out, grouped};

const LINE_SECONDS: f32 = 0.25;
const LINES: usize = 7;
/// Seconds from the opening of the screen until the grade is stamped.
pub const COUNT_UP_SECONDS: f32 = LINE_SECONDS * (LINES + 2) as f32;

pub fn results(canvas: &mut Canvas, results: &Results, score: u64, age: f32) {
    const SPACING: f32 = 38.0;
    const RIGHT: f32 = 470.0;
    let lines: [(&str, u64, String); LINES] = [
        ("Destroyed", results.destroyed.into(), format!(" of {}", grouped(results.appeared.into()))),
        ("Grazed", results.grazes.into(), String::new()),
        ("Absorbed", results.absorbed.into(), String::new()),
        ("Cuts", results.cuts.into(), String::new()),
        ("Hits taken", results.hits_taken.into(), String::new()),
        ("Clear bonus", results.clear_bonus, String::new()),
        ("No-hit bonus", results.no_hit_bonus, String::new()),
    ];
    let end = HEADER_HEIGHT + SPACING * LINES as f32 + 10.0;
    let area = panel::centred(canvas, vec2(760.0, end + 76.0));
    panel::draw(canvas, area, "Stage clear", age, |canvas| {
        let share = |line: usize| (age / LINE_SECONDS - line as f32 - 1.0).clamp(0.0, 1.0);
        let counted = |number: u64, line| grouped((number as f64 * f64::from(share(line))) as u64);
        for (line, (label, number, unit)) in lines.iter().enumerate() {
            canvas.group(
                share(line) * 3.0,
                vec2(0.0, HEADER_HEIGHT + SPACING * (line as f32 + 0.5)),
                |canvas| {
                    canvas.text(label, Vec2::X * PADDING, Style::body(21.0).tinted(MIST));
                    let unit = canvas.text(unit, Vec2::X * RIGHT, Style::body(19.0).tinted(MIST).right());
                    let tint = if label.ends_with("bonus") && *number > 0 { GOLD } else { PAPER };
                    canvas.digits(
                        &counted(*number, line),
                        Vec2::X * (RIGHT - unit),
                        Style::display(22.0).tinted(tint).right(),
                    );
                },
            );
        }
        panel::rule(canvas, end, area.size().x);
        canvas.text("SCORE", vec2(PADDING, end + 38.0), Style::body(21.0).tracked(16).tinted(MIST));
        canvas.digits(&counted(score, LINES), vec2(RIGHT, end + 38.0), Style::display(36.0).right());
        canvas.group(1.0, vec2(618.0, (HEADER_HEIGHT + end) / 2.0), |canvas| {
            stamp(canvas, results.grade, age - COUNT_UP_SECONDS)
        });
    });
}

fn stamp(canvas: &mut Canvas, grade: Grade, age: f32) {
    const RADIUS: f32 = 92.0;
    canvas.stroke(&regular_polygon(Vec2::ZERO, RADIUS + 8.0, 6, 0.0), 1.5, MIST.faded(0.3));
    let tint = match grade {
        Grade::S => GOLD,
        Grade::A => ICE,
        Grade::B => HUES[1],
        Grade::C | Grade::D => MIST,
    };
    let landed = ease_out(age / 0.25 + 0.5);
    canvas.group(landed, Vec2::ZERO, |canvas| {
        canvas.gem(&regular_polygon(Vec2::ZERO, RADIUS * (1.8 - 0.8 * landed), 6, 0.0), 17.0, tint);
        canvas.text(
            &format!("{grade:?}"),
            Vec2::ZERO,
            Style::display(104.0).tracked(0).tinted(INK).centred(),
        );
    });
    if age > 0.0 {
        let spread = ease_out(age / 0.7);
        canvas.stroke(
            &regular_polygon(Vec2::ZERO, RADIUS + 60.0 * spread, 6, 0.0),
            4.0,
            tint.faded(1.0 - spread),
        );
    }
}

//! A high-score table, and the entry of initials for a new score.

use glam::{Vec2, vec2};

use crate::save::{Entry, Marks, Scores};
use crate::ui::outline::regular_polygon;
use crate::ui::panel::{self, HEADER_HEIGHT, PADDING};
use crate::ui::script::capitals;
use crate::ui::theme::{GOLD, ICE, INK, MIST, PAPER, Style, grouped};
use crate::ui::{Canvas, Rect, menu};

/// `new_row` is the row of the score that was just set.
pub fn scores(canvas: &mut Canvas, heading: [&str; 2], table: &[Entry], new_row: Option<usize>, age: f32) {
    const SPACING: f32 = 40.0;
    const WIDTH: f32 = 780.0;
    let top = HEADER_HEIGHT + 44.0;
    let area = panel::centred(canvas, vec2(WIDTH, top + SPACING * Scores::TABLE_LENGTH as f32 + 24.0));
    panel::draw(canvas, area, "High scores", age, |canvas| {
        let [board, difficulty] = heading.map(capitals);
        let style = Style::display(21.0).tracked(10);
        canvas.text_within(&board, vec2(PADDING, HEADER_HEIGHT + 16.0), WIDTH * 0.65, 1, style.tinted(ICE));
        canvas.text(&difficulty, vec2(WIDTH - PADDING, HEADER_HEIGHT + 16.0), style.tinted(GOLD).right());
        for row in 0..Scores::TABLE_LENGTH {
            let line = Rect::new(18.0, top + SPACING * row as f32 + 2.0, WIDTH - 36.0, SPACING - 4.0);
            if new_row == Some(row) {
                menu::draw_highlight(canvas, line);
            } else if row % 2 == 0 {
                canvas.fill(&line.slanted(), PAPER.faded(0.015));
            }
            let (y, style) =
                (line.centre().y, Style::display(22.0).tinted(if row == 0 { GOLD } else { PAPER }));
            canvas.digits(
                &(row + 1).to_string(),
                vec2(PADDING + 28.0, y),
                Style::body(19.0).tinted(MIST).right(),
            );
            let Some(entry) = table.get(row) else {
                canvas.text("- - -", vec2(104.0, y), style.tinted(MIST.faded(0.2)));
                continue;
            };
            canvas.text(&entry.initials, vec2(104.0, y), style.tracked(20));
            canvas.digits(&grouped(entry.score), vec2(400.0, y), style.right());
            canvas.text(
                &describe(entry.marks),
                vec2(WIDTH - PADDING, y),
                Style::body(16.0).tinted(MIST).right(),
            );
        }
    });
}

fn describe(marks: Marks) -> String {
    let Marks { speed_percent, continues, assisted } = marks;
    let notes = [
        (speed_percent < 100).then(|| format!("{speed_percent}% speed")),
        (continues > 0).then(|| format!("{continues} continue{}", if continues == 1 { "" } else { "s" })),
        assisted.then(|| "aim assist".into()),
    ];
    notes.into_iter().flatten().collect::<Vec<_>>().join(" · ")
}

/// `cursor` is the index of the letter being chosen.
pub fn initials(canvas: &mut Canvas, letters: &[char], cursor: usize, score: u64, age: f32) {
    let area = panel::centred(canvas, vec2(540.0, 370.0));
    panel::draw(canvas, area, "New high score", age, |canvas| {
        let middle = area.size().x / 2.0;
        canvas.digits(
            &grouped(score),
            vec2(middle, HEADER_HEIGHT + 36.0),
            Style::display(42.0).tinted(GOLD).centred(),
        );
        for (index, letter) in letters.iter().enumerate() {
            let centre = vec2(middle + 112.0 * (index as f32 - 1.0), 254.0);
            let tile = Rect::around(centre, vec2(88.0, 100.0)).chamfered(14.0);
            if index == cursor {
                canvas.gem(&tile, 6.0, ICE);
                canvas.fill(&regular_polygon(centre - Vec2::Y * 68.0, 10.0, 3, 0.0), ICE);
                canvas.fill(&regular_polygon(centre + Vec2::Y * 68.0, 10.0, 3, 180.0), ICE);
            } else {
                canvas.stroke(&tile, 1.5, MIST.faded(0.5));
            }
            let tint = if index == cursor { INK } else { PAPER };
            canvas.text(&letter.to_string(), centre, Style::display(60.0).tinted(tint).centred());
        }
    });
}

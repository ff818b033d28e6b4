//! A list of rows with a cursor.

use glam::{Vec2, vec2};

use super::outline::regular_polygon;
use super::panel::{self, HEADER_HEIGHT, PADDING};
use super::script::capitals;
use super::theme::{GOLD, ICE, INK, MIST, PAPER, Style, Tint, ease_out};
use super::{Canvas, Piece, Rect, prompts};

const WIDTH: f32 = 580.0;
const SPACING: f32 = 42.0;
const MAX_ROWS: usize = 10;
const HELP_HEIGHT: f32 = 80.0;

#[derive(Default)]
pub struct Page {
    pub title: String,
    pub rows: Vec<Row>,
    pub cursor: usize,
}

pub struct Row {
    pub label: String,
    /// The explanation shown while the cursor is on this row.
    pub help: String,
    pub value: Value,
    pub enabled: bool,
}

pub enum Value {
    None,
    Note(String),
    Choice(String),
    Switch(bool),
    /// The knob's position, 0 to 1, and the value as text.
    Slider(f32, String),
    Buttons(Vec<Piece>),
}

/// The state of a page's animation.
#[derive(Clone, Copy, Default)]
pub struct Motion {
    /// Seconds since the page opened.
    pub age: f32,
    /// The highlight's position in rows. It is fractional while it glides after the cursor.
    pub highlight: f32,
}

/// Draws a page on a panel. With `aside` the panel is on the left, so that the ship stays in view.
pub fn draw(canvas: &mut Canvas, page: &Page, motion: Motion, aside: bool) {
    let shown = page.rows.len().min(MAX_ROWS);
    let list_end = HEADER_HEIGHT + SPACING * shown as f32 + 12.0;
    let mut area = panel::centred(canvas, vec2(WIDTH, list_end + HELP_HEIGHT));
    if aside {
        area = Rect::new(left_margin(canvas), area.min.y, WIDTH, area.size().y);
    }
    panel::draw(canvas, area, &page.title, motion.age, |canvas| {
        let first = page.cursor.saturating_sub(MAX_ROWS / 2).min(page.rows.len() - shown);
        let highlight = (motion.highlight - first as f32).clamp(0.0, shown.max(1) as f32 - 1.0);
        draw_highlight(
            canvas,
            Rect::new(18.0, HEADER_HEIGHT + SPACING * highlight + 2.0, WIDTH - 36.0, SPACING - 4.0),
        );
        for (place, row) in page.rows[first..first + shown].iter().enumerate() {
            let origin = vec2(0.0, HEADER_HEIGHT + SPACING * (place as f32 + 0.5));
            canvas.group(1.0, origin, |canvas| draw_row(canvas, row, first + place == page.cursor));
        }
        if shown < page.rows.len() {
            let step = SPACING * shown as f32 / page.rows.len() as f32;
            canvas.fill(
                &Rect::new(WIDTH - 10.0, HEADER_HEIGHT + step * first as f32, 3.0, step * shown as f32)
                    .corners(),
                MIST,
            );
        }
        panel::rule(canvas, list_end, WIDTH);
        let help = page.rows.get(page.cursor).map_or("", |row| &row.help);
        canvas.text_within(
            help,
            vec2(PADDING, list_end + 27.0),
            WIDTH - 2.0 * PADDING,
            2,
            Style::body(17.0).tinted(MIST),
        );
    });
}

/// Draws a page with no panel, under the logo.
pub fn draw_bare(canvas: &mut Canvas, page: &Page, motion: Motion) {
    const BARE_SPACING: f32 = 39.0;
    let origin = vec2(left_margin(canvas), canvas.size().y / 2.0 - 102.0);
    canvas.group(ease_out(motion.age / 0.3), origin, |canvas| {
        draw_highlight(canvas, Rect::new(0.0, BARE_SPACING * motion.highlight - 18.0, 330.0, 36.0));
        for (index, row) in page.rows.iter().enumerate() {
            let (chosen, arrived) = (index == page.cursor, ease_out(motion.age / 0.3 - 0.08 * index as f32));
            let style = if chosen {
                Style::display(24.0)
            } else {
                Style::body(21.0).tinted(MIST.towards(PAPER, 0.5))
            };
            let at = vec2(22.0 - 20.0 * (1.0 - arrived), BARE_SPACING * index as f32);
            canvas.text(&capitals(&row.label), at, style.tracked(9).shadowed());
        }
    });
}

pub(super) fn left_margin(canvas: &Canvas) -> f32 {
    (canvas.size().x / 2.0 - 570.0).max(44.0)
}

pub(super) fn draw_highlight(canvas: &mut Canvas, area: Rect) {
    canvas.gradient(area.slanted(), ICE.towards(INK, 0.35).faded(0.6), ICE.towards(INK, 0.5).faded(0.08));
    canvas.fill(&Rect::new(area.min.x, area.min.y, 5.0, area.size().y).slanted(), ICE);
}

fn draw_row(canvas: &mut Canvas, row: &Row, chosen: bool) {
    const VALUE_WIDTH: f32 = 220.0;
    let tint =
        if chosen { PAPER } else { MIST.towards(PAPER, 0.35) }.faded(if row.enabled { 1.0 } else { 0.3 });
    let accent = if chosen { ICE } else { MIST };
    let (right, style) = (WIDTH - PADDING, Style::body(19.0).tinted(tint));
    let taken = match &row.value {
        Value::None => 0.0,
        Value::Note(note) => canvas.text(note, vec2(right, 0.0), style.tinted(GOLD).right()),
        Value::Choice(choice) => {
            canvas.text_within(
                choice,
                vec2(right - VALUE_WIDTH / 2.0, 0.0),
                VALUE_WIDTH - 36.0,
                1,
                style.centred(),
            );
            canvas.fill(&regular_polygon(vec2(right - VALUE_WIDTH + 6.0, 0.0), 7.0, 3, 270.0), accent);
            canvas.fill(&regular_polygon(vec2(right - 6.0, 0.0), 7.0, 3, 90.0), accent);
            VALUE_WIDTH
        }
        Value::Switch(on) => {
            draw_switch(canvas, Rect::new(right - 52.0, -9.0, 52.0, 18.0), *on);
            canvas.text(if *on { "On" } else { "Off" }, vec2(right - 66.0, 0.0), style.right());
            VALUE_WIDTH
        }
        Value::Slider(share, reading) => {
            draw_slider(
                canvas,
                Rect::new(right - VALUE_WIDTH, -3.0, VALUE_WIDTH - 72.0, 6.0),
                *share,
                accent,
            );
            canvas.text(reading, vec2(right, 0.0), style.right());
            VALUE_WIDTH
        }
        Value::Buttons(pieces) => {
            prompts::draw(canvas, pieces, vec2(right, 0.0), style.right());
            VALUE_WIDTH
        }
    };
    let style = if chosen { Style::display(21.0) } else { Style::body(21.0) };
    canvas.text_within(&row.label, Vec2::X * PADDING, right - PADDING - taken - 12.0, 1, style.tinted(tint));
}

fn draw_switch(canvas: &mut Canvas, area: Rect, on: bool) {
    canvas.fill(&area.slanted(), if on { ICE.faded(0.2) } else { PAPER.faded(0.05) });
    let (knob, tint) =
        if on { (area.span(0.5, 1.0), ICE) } else { (area.span(0.0, 0.5), MIST.towards(INK, 0.5)) };
    canvas.gem(&knob.slanted(), 3.0, tint);
}

fn draw_slider(canvas: &mut Canvas, track: Rect, share: f32, tint: Tint) {
    canvas.fill(&track.corners(), PAPER.faded(0.08));
    let filled = track.span(0.0, share.clamp(0.01, 1.0));
    canvas.fill(&filled.corners(), tint);
    canvas.gem(&regular_polygon(vec2(filled.max.x, track.centre().y), 10.0, 4, 0.0), 4.0, tint);
}

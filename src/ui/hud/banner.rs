//! Stage titles, hints and the boss warning.

use glam::{Vec2, vec2};

use crate::status::{Banner, BannerKind};
use crate::ui::script::capitals;
use crate::ui::theme::{ALARM, ICE, INK, Style, ease_out};
use crate::ui::{Canvas, Prompts, Rect, prompts};

/// The share of a banner's time that fading in takes, and fading out.
const FADE: f32 = 0.12;

pub fn draw(canvas: &mut Canvas, banner: &Banner, prompts: Prompts) {
    let (arrived, staying) = (ease_out(banner.progress / FADE), ease_out((1.0 - banner.progress) / FADE));
    let (size, opacity) = (canvas.size(), arrived * staying);
    let slide = (staying - arrived) * 70.0;
    match banner.kind {
        BannerKind::Title => {
            canvas.group(opacity, size * vec2(0.5, 0.27), |canvas| title(canvas, banner, slide))
        }
        BannerKind::Warning => {
            canvas.group(opacity, size * vec2(0.5, 0.3), |canvas| warning(canvas, banner, slide))
        }
        BannerKind::Hint => canvas.group(opacity, vec2(size.x / 2.0, size.y - 38.0), |canvas| {
            let (pieces, style) = (prompts.parse(&banner.text), Style::body(21.0).centred());
            let width = prompts::width(canvas, &pieces, style);
            canvas.ribbon(Rect::around(Vec2::ZERO, vec2(width * 1.4 + 120.0, 42.0)), INK.faded(0.88));
            prompts::draw(canvas, &pieces, Vec2::ZERO, style);
        }),
    }
}

fn title(canvas: &mut Canvas, banner: &Banner, slide: f32) {
    canvas.ribbon(Rect::around(Vec2::ZERO, vec2(1000.0, 84.0)), INK.faded(0.7));
    for side in [-1.0, 1.0] {
        canvas.ribbon(Rect::around(vec2(slide * 2.0, 42.0) * side, vec2(760.0, 2.0)), ICE);
    }
    let style = Style::display(42.0).tracked(10).centred().shadowed();
    canvas.text_within(&capitals(&banner.text), vec2(slide, 0.0), 1000.0, 1, style);
}

fn warning(canvas: &mut Canvas, banner: &Banner, slide: f32) {
    const STRIPE: f32 = 36.0;
    const REACH: f32 = 500.0;
    canvas.ribbon(Rect::around(Vec2::ZERO, vec2(2.4 * REACH, 132.0)), INK.towards(ALARM, 0.12).faded(0.7));
    for side in [-1.0, 1.0] {
        let crawl = (banner.progress * 8.0).fract() * STRIPE;
        for x in (0..(2.0 * REACH / STRIPE) as u32).map(|stripe| stripe as f32 * STRIPE - REACH + crawl) {
            let stripe = Rect::around(vec2(x, 58.0) * side, vec2(STRIPE * 0.6, 12.0));
            canvas.fill(&stripe.slanted(), ALARM.faded(ease_out(1.0 - x.abs() / REACH)));
        }
    }
    let heading = Style::display(56.0).tracked(28).tinted(ALARM).centred().shadowed();
    let named = !banner.text.is_empty() && !banner.text.eq_ignore_ascii_case("warning");
    canvas.text("WARNING", vec2(slide, if named { -14.0 } else { 0.0 }), heading);
    if named {
        let style = Style::body(21.0).tracked(20).centred();
        canvas.text_within(&capitals(&banner.text), vec2(-slide, 30.0), 2.0 * REACH, 1, style);
    }
}

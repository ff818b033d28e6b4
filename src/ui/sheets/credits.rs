//! The ending's last words and the credits, rolling up the window.

use glam::{Vec2, vec2};

use crate::ui::theme::{GOLD, ICE, INK, Style};
use crate::ui::{Canvas, Rect, logo};

pub const CREDITS_SECONDS: f32 = 36.0;

const EPILOGUE: [&str; 3] = [
    "The core is split, and the light it hoarded runs free.",
    "Over the sea and the mountains, its facets fall like slow rain.",
    "One small ship turns for home, trailing three colours.",
];

const CREDITS: [(&str, &[&str]); 6] = [
    ("DESIGN, CODE, SHAPES AND MUSIC", &["The Facetfall contributors"]),
    ("IN THE LINE OF", &["Prismatic Solid, by YO1 KOMORI GAMES"]),
    (
        "WITH TECHNIQUES FROM",
        &[
            "Prismatic Solid on Xbox 360, by Yoichi Komori",
            "Lost Planet 2: DirectX 11 Features, by Capcom",
            "Wave Particles, by Yuksel, House and Keyser",
            "Motion blur, by Simon Green",
        ],
    ),
    ("TYPEFACE", &["Chakra Petch, by the Chakra Petch Project Authors", "SIL Open Font License 1.1"]),
    ("BUILT ON", &["Rust, wgpu, winit, hecs, rapier, glam,", "kira, gilrs, glyphon, egui and RON"]),
    ("FREE SOFTWARE", &["MIT licence"]),
];

/// If `won` is set, the epilogue comes first.
pub fn credits(canvas: &mut Canvas, won: bool, age: f32) {
    let size = canvas.size();
    canvas.ribbon(Rect::around(size / 2.0, vec2(1500.0, size.y)), INK.faded(0.93 * (age * 2.0).min(1.0)));
    let mut roll = Roll { canvas, y: 0.0, drawn: false };
    // The first run only measures, so that the last line comes to rest in the middle just before the end.
    roll.all(won);
    let travel = (roll.y + size.y * 0.2) * (age / (CREDITS_SECONDS - 4.0)).min(1.0);
    Roll { canvas, y: size.y * 0.7 - travel, drawn: true }.all(won);
}

struct Roll<'a> {
    canvas: &'a mut Canvas,
    y: f32,
    drawn: bool,
}

impl Roll<'_> {
    fn all(&mut self, won: bool) {
        let words = Style::body(25.0).centred();
        if won {
            EPILOGUE.iter().for_each(|line| self.line(line, words, 64.0));
            self.y += 170.0;
        }
        self.item(200.0, |canvas| logo::draw(canvas, Vec2::X * -265.0, f32::MAX));
        for (heading, lines) in CREDITS {
            self.line(heading, Style::caption().tinted(ICE).centred(), 38.0);
            lines.iter().for_each(|line| self.line(line, words, 36.0));
            self.y += 56.0;
        }
        self.y += 290.0;
        self.line("THANK YOU FOR PLAYING", Style::display(40.0).tracked(12).tinted(GOLD).centred(), 0.0);
    }

    fn line(&mut self, text: &str, style: Style, advance: f32) {
        self.item(advance, |canvas| _ = canvas.text(text, Vec2::ZERO, style));
    }

    fn item(&mut self, advance: f32, draw: impl FnOnce(&mut Canvas)) {
        let size = self.canvas.size();
        if self.drawn {
            self.canvas.group((self.y.min(size.y - 70.0 - self.y)) / 90.0, vec2(size.x / 2.0, self.y), draw);
        }
        self.y += advance;
    }
}

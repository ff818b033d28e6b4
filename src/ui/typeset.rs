//! Shapes text, and caches the result for as long as the text stays on screen.

use std::collections::HashMap;
use std::sync::Arc;

use glam::Vec2;
use glyphon::cosmic_text::{Align, CacheKeyFlags, Ellipsize, EllipsizeHeightLimit};
use glyphon::{Attrs, Buffer, Family, FontSystem, Metrics, Shaping, Weight, Wrap, fontdb};

use super::theme::Face;
use super::{fonts, script};

/// The distance between lines, as a multiple of the font size.
pub const LINE_HEIGHT: f32 = 1.3;

/// All that decides how a text is shaped.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct TextKey {
    pub text: String,
    pub face: Face,
    /// The font size in quarters of a pixel.
    pub quarter_pixels: u32,
    /// Extra space between letters, in hundredths of the font size.
    pub tracking: u8,
    /// The width in pixels and the lines that it may take. What does not fit ends in an ellipsis.
    pub bounds: Option<(u32, usize)>,
}

pub struct Shaped {
    pub buffer: Buffer,
    /// The width and height in pixels.
    pub size: Vec2,
}

/// What to do while the system's fonts are being scanned.
#[derive(Clone, Copy, PartialEq)]
pub enum FontScan {
    /// Waits for it, so that a single picture is complete.
    Wait,
    /// Leaves the characters that need it blank, so that no frame is late.
    Background,
}

pub struct Typesetter {
    pub fonts: FontSystem,
    /// It is `None` once `fonts` holds the system's fonts.
    scan: Option<FontScan>,
    /// Whether some text on screen has blanks in it until the scan is done.
    awaits_scan: bool,
    this_frame: HashMap<TextKey, Arc<Shaped>>,
    last_frame: HashMap<TextKey, Arc<Shaped>>,
}

impl Typesetter {
    pub fn new(scan: FontScan) -> Self {
        let fonts = FontSystem::new_with_locale_and_db("en-GB".into(), fonts::shipped().clone());
        Self {
            fonts,
            scan: Some(scan),
            awaits_scan: false,
            this_frame: HashMap::new(),
            last_frame: HashMap::new(),
        }
    }

    /// Forgets the text that the last frame did not use.
    pub fn next_frame(&mut self) {
        self.last_frame = std::mem::take(&mut self.this_frame);
        if self.awaits_scan
            && let Some(all) = fonts::with_system_if_ready()
        {
            self.adopt(all);
            self.last_frame.clear();
        }
    }

    pub fn shape(&mut self, key: TextKey) -> Arc<Shaped> {
        if let Some(shaped) = self.this_frame.get(&key) {
            return Arc::clone(shaped);
        }
        let shaped = self.last_frame.remove(&key).unwrap_or_else(|| Arc::new(self.shape_anew(&key)));
        self.this_frame.insert(key, Arc::clone(&shaped));
        shaped
    }

    fn shape_anew(&mut self, key: &TextKey) -> Shaped {
        match self.scan.filter(|_| key.text.chars().any(fonts::needs_system_font)) {
            None => {}
            Some(FontScan::Wait) => self.adopt(fonts::with_system()),
            Some(FontScan::Background) => {
                self.awaits_scan = true;
                let text = key.text.replace(fonts::needs_system_font, " ");
                return shape(&mut self.fonts, &TextKey { text, ..*key });
            }
        }
        shape(&mut self.fonts, key)
    }

    /// Glyphs that are already shaped or in the atlas stay valid, because the shipped faces keep their identifiers.
    fn adopt(&mut self, all: &fontdb::Database) {
        self.fonts = FontSystem::new_with_locale_and_db(fonts::locale(), all.clone());
        (self.scan, self.awaits_scan) = (None, false);
    }
}

fn shape(fonts: &mut FontSystem, key: &TextKey) -> Shaped {
    let pixels = key.quarter_pixels.max(1) as f32 / 4.0;
    let complex = script::is_complex(&key.text);
    let tracking = if complex { 0.0 } else { f32::from(key.tracking) / 100.0 };
    let upright = Attrs::new().letter_spacing(tracking);
    let (shipped, system) = match key.face {
        Face::Body => (upright.clone(), upright),
        // The italic of a system font often has fewer scripts than its upright, so the upright is slanted instead.
        Face::Display => {
            let slant = if complex { CacheKeyFlags::empty() } else { CacheKeyFlags::FAKE_ITALIC };
            let bold = upright.weight(Weight::BOLD);
            (bold.clone().style(glyphon::Style::Italic), bold.cache_key_flags(slant))
        }
    };
    let shipped = shipped.family(Family::Name(fonts::FAMILY));
    // A whole word changes font, because the shipped one has a few Greek letters that would not match the rest.
    let words = key.text.split_inclusive(' ').map(|word| {
        (word, if word.contains(fonts::needs_system_font) { system.clone() } else { shipped.clone() })
    });
    let mut buffer = Buffer::new_empty(Metrics::relative(pixels, LINE_HEIGHT));
    if let Some((width, _)) = key.bounds {
        buffer.set_size(Some(width as f32), None);
        buffer.set_wrap(Wrap::WordOrGlyph);
    }
    // The canvas places text by its left edge, whichever way it runs.
    buffer.set_rich_text(words, &shipped, Shaping::Advanced, Some(Align::Left));
    buffer.shape_until_scroll(fonts, false);
    // Ellipsizing is turned on only when needed, because it also leaves a space at the start of the last line.
    if let Some((_, lines)) = key.bounds.filter(|(_, lines)| buffer.layout_runs().count() > *lines) {
        buffer.set_ellipsize(Ellipsize::End(EllipsizeHeightLimit::Lines(lines)));
        buffer.shape_until_scroll(fonts, false);
    }
    let corners = buffer.layout_runs().map(|line| Vec2::new(line.line_w, line.line_top + line.line_height));
    Shaped { size: corners.fold(Vec2::ZERO, Vec2::max), buffer }
}

//! Shapes text in the embedded font, once for as long as it stays on screen.

use std::collections::HashMap;
use std::sync::Arc;

use glam::Vec2;
use glyphon::cosmic_text::{Ellipsize, EllipsizeHeightLimit};
use glyphon::{Attrs, Buffer, Family, FontSystem, Metrics, Shaping, Weight, Wrap, fontdb};

use super::theme::Face;

const FAMILY: &str = "Chakra Petch";
const FONTS: [&[u8]; 2] = [
    include_bytes!("../../assets/fonts/ChakraPetch-Medium.ttf"),
    include_bytes!("../../assets/fonts/ChakraPetch-BoldItalic.ttf"),
];
/// As a multiple of the size.
pub const LINE_HEIGHT: f32 = 1.3;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Request {
    pub text: String,
    pub face: Face,
    /// The size in quarters of a pixel.
    pub quarters: u32,
    pub tracking: u8,
    /// The width in pixels and the lines that it may take. What does not fit ends in an ellipsis.
    pub room: Option<(u32, usize)>,
}

pub struct Shaped {
    pub buffer: Buffer,
    /// In pixels.
    pub size: Vec2,
}

pub struct Typesetter {
    pub fonts: FontSystem,
    this_frame: HashMap<Request, Arc<Shaped>>,
    last_frame: HashMap<Request, Arc<Shaped>>,
}

impl Typesetter {
    pub fn new() -> Self {
        // The system's fonts are left out: scanning them is slow, and pictures would differ between machines.
        let mut library = fontdb::Database::new();
        FONTS.into_iter().for_each(|font| library.load_font_data(font.to_vec()));
        let fonts = FontSystem::new_with_locale_and_db("en-GB".into(), library);
        Self { fonts, this_frame: HashMap::new(), last_frame: HashMap::new() }
    }

    /// Forgets the text that the last frame did not use.
    pub fn next_frame(&mut self) {
        self.last_frame = std::mem::take(&mut self.this_frame);
    }

    pub fn shape(&mut self, request: Request) -> Arc<Shaped> {
        let entry = self.this_frame.entry(request).or_insert_with_key(|request| {
            self.last_frame.remove(request).unwrap_or_else(|| Arc::new(shape(&mut self.fonts, request)))
        });
        Arc::clone(entry)
    }
}

fn shape(fonts: &mut FontSystem, request: &Request) -> Shaped {
    let pixels = request.quarters.max(1) as f32 / 4.0;
    let attributes =
        Attrs::new().family(Family::Name(FAMILY)).letter_spacing(f32::from(request.tracking) / 100.0);
    let attributes = match request.face {
        Face::Body => attributes.weight(Weight::MEDIUM),
        Face::Display => attributes.weight(Weight::BOLD).style(glyphon::Style::Italic),
    };
    let mut buffer = Buffer::new_empty(Metrics::relative(pixels, LINE_HEIGHT));
    if let Some((width, _)) = request.room {
        buffer.set_size(Some(width as f32), None);
        buffer.set_wrap(Wrap::WordOrGlyph);
    }
    buffer.set_text(&request.text, &attributes, Shaping::Advanced, None);
    buffer.shape_until_scroll(fonts, false);
    // Only when needed, since it also leaves a space at the start of the last line.
    if let Some((_, lines)) = request.room.filter(|(_, lines)| buffer.layout_runs().count() > *lines) {
        buffer.set_ellipsize(Ellipsize::End(EllipsizeHeightLimit::Lines(lines)));
        buffer.shape_until_scroll(fonts, false);
    }
    let corners = buffer.layout_runs().map(|line| Vec2::new(line.line_w, line.line_top + line.line_height));
    Shaped { size: corners.fold(Vec2::ZERO, Vec2::max), buffer }
}

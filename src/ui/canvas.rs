//! One frame of 2D drawing, collected on the CPU.
//!
//! Positions are in logical units from the top left, scaled so that the window is at least [`Canvas::MIN_SIZE`].
//! Shapes and glyphs are built at the window's own resolution, so they are sharp at any size and render scale.

use std::sync::Arc;

use glam::{UVec2, Vec2, vec2};

use super::outline::{Rect, Triangles, expanded};
use super::theme::{INK, PAPER, Style, Tint};
use super::typeset::{FontScan, LINE_HEIGHT, Shaped, TextKey, Typesetter};
use crate::render::Panel;

pub struct Canvas {
    pub(super) typesetter: Typesetter,
    pub(super) pixels: UVec2,
    /// Within a layer, all text lies over all shapes.
    pub(super) layers: Vec<Layer>,
    frosted: Vec<Panel>,
    /// The number of pixels in a logical unit.
    scale: f32,
    opacity: f32,
    offset: Vec2,
}

#[derive(Default)]
pub(super) struct Layer {
    pub triangles: Triangles,
    pub texts: Vec<Text>,
}

pub(super) struct Text {
    pub shaped: Arc<Shaped>,
    /// The position is in whole pixels, which keeps glyphs sharp.
    pub top_left: Vec2,
    pub tint: Tint,
}

impl Canvas {
    pub const MIN_SIZE: Vec2 = vec2(1080.0, 720.0);

    /// A canvas for single pictures, which waits for the system's fonts if a text needs them.
    pub fn new() -> Self {
        Self::with(FontScan::Wait)
    }

    /// A canvas that never waits. Characters that need the system's fonts appear a few frames late the first time.
    pub fn for_window() -> Self {
        Self::with(FontScan::Background)
    }

    fn with(scan: FontScan) -> Self {
        Self {
            typesetter: Typesetter::new(scan),
            pixels: UVec2::ONE,
            layers: vec![Layer::default()],
            frosted: Vec::new(),
            scale: 1.0,
            opacity: 1.0,
            offset: Vec2::ZERO,
        }
    }

    /// Starts an empty frame.
    pub fn begin(&mut self, pixels: UVec2) {
        self.pixels = pixels.max(UVec2::ONE);
        self.scale = (self.pixels.as_vec2() / Self::MIN_SIZE).min_element();
        self.layers = vec![Layer::default()];
        self.frosted.clear();
        self.typesetter.next_frame();
    }

    pub fn size(&self) -> Vec2 {
        self.pixels.as_vec2() / self.scale
    }

    /// Starts a new layer, which covers all that was drawn before, text included.
    pub fn raise(&mut self) {
        self.layers.push(Layer::default());
    }

    /// Multiplies the opacity of all that `draw` draws, and moves it by `offset`.
    pub fn group(&mut self, opacity: f32, offset: Vec2, draw: impl FnOnce(&mut Self)) {
        let outer = (self.opacity, self.offset);
        if opacity > 0.0 {
            (self.opacity, self.offset) = (outer.0 * opacity.min(1.0), outer.1 + offset);
            draw(self);
            (self.opacity, self.offset) = outer;
        }
    }

    /// Asks for the scene behind an area to be blurred.
    pub fn frost(&mut self, area: Rect, chamfer: f32) {
        let (min, max) = (self.to_pixels(area.min), self.to_pixels(area.max));
        self.frosted.push(Panel { min, max, chamfer: chamfer * self.scale, opacity: self.opacity });
    }

    pub fn frosted(&self) -> &[Panel] {
        &self.frosted
    }

    pub fn fill(&mut self, outline: &[Vec2], tint: Tint) {
        self.shade(outline, |_| tint);
    }

    /// Fills a convex outline, blending the tints that its corners are given.
    pub fn shade(&mut self, outline: &[Vec2], tint_at: impl Fn(Vec2) -> Tint) {
        let (corners, opacity) = (self.outline_in_pixels(outline), self.opacity);
        self.top().triangles.fill(&corners, |index| tint_at(outline[index]).faded(opacity));
    }

    /// Fills a quad with a gradient from its left edge to its right.
    pub fn gradient(&mut self, outline: [Vec2; 4], left: Tint, right: Tint) {
        let middle = outline[0].midpoint(outline[2]).x;
        self.shade(&outline, |corner| if corner.x < middle { left } else { right });
    }

    /// Draws a strip that fades out towards both ends.
    pub fn ribbon(&mut self, area: Rect, tint: Tint) {
        let (min, max, opacity) =
            (self.to_pixels(area.min).round(), self.to_pixels(area.max).round(), self.opacity);
        let area = Rect { min, max: max.max(min + 1.0) };
        self.top().triangles.ribbon(area, tint.faded(opacity));
    }

    pub fn stroke(&mut self, outline: &[Vec2], width: f32, tint: Tint) {
        let (corners, width, tint) =
            (self.outline_in_pixels(outline), width * self.scale, tint.faded(self.opacity));
        self.top().triangles.stroke(&corners, width, tint);
    }

    pub fn line(&mut self, from: Vec2, to: Vec2, width: f32, tint: Tint) {
        let side = (to - from).perp().normalize_or_zero() * width.max(1.0 / self.scale) / 2.0;
        self.fill(&[from + side, to + side, to - side, from - side], tint);
    }

    /// Draws a cut stone: a flat top inside bevels that are lit from the upper left.
    pub fn gem(&mut self, outline: &[Vec2], bevel: f32, tint: Tint) {
        const TO_LIGHT: Vec2 = vec2(-0.6, -0.8);
        self.fill(outline, tint);
        let top = expanded(outline, -bevel);
        for this in 0..outline.len() {
            let next = (this + 1) % outline.len();
            let outwards = (outline[this] - top[this]) + (outline[next] - top[next]);
            let light = outwards.normalize_or_zero().dot(TO_LIGHT);
            let facet = tint.towards(if light > 0.0 { PAPER } else { INK }, light.abs() * 0.55);
            self.fill(&[outline[this], outline[next], top[next], top[this]], facet);
        }
    }

    /// Draws one line, with `at` level with the middle of its capitals. Returns its width.
    pub fn text(&mut self, text: &str, at: Vec2, style: Style) -> f32 {
        let shaped = self.shape(text, style, None);
        self.place(shaped, at, style).x
    }

    /// Draws text wrapped to a width and cut short after some lines. Returns its size.
    pub fn text_within(&mut self, text: &str, at: Vec2, width: f32, lines: usize, style: Style) -> Vec2 {
        let shaped = self.shape(text, style, Some(((width * self.scale).ceil() as u32, lines)));
        self.place(shaped, at, style)
    }

    pub fn measure(&mut self, text: &str, style: Style) -> f32 {
        self.shape(text, style, None).size.x / self.scale
    }

    /// Draws a number that changes often. Each digit has a fixed width, so the number neither jitters nor needs
    /// shaping again.
    pub fn digits(&mut self, text: &str, at: Vec2, style: Style) -> f32 {
        let cell = |character: char| style.size * if character.is_ascii_punctuation() { 0.3 } else { 0.64 };
        let width: f32 = text.chars().map(cell).sum();
        let mut left = at.x - width * style.anchor;
        for character in text.chars() {
            let centre = vec2(left + cell(character) / 2.0, at.y);
            self.text(character.encode_utf8(&mut [0; 4]), centre, style.centred());
            left += cell(character);
        }
        width
    }

    fn shape(&mut self, text: &str, style: Style, bounds: Option<(u32, usize)>) -> Arc<Shaped> {
        let quarter_pixels = (style.size * self.scale * 4.0).round() as u32;
        let Style { face, tracking, .. } = style;
        self.typesetter.shape(TextKey { text: text.into(), face, quarter_pixels, tracking, bounds })
    }

    fn place(&mut self, shaped: Arc<Shaped>, at: Vec2, style: Style) -> Vec2 {
        let size = shaped.size / self.scale;
        let top_left =
            self.to_pixels(at - vec2(size.x * style.anchor, style.size * LINE_HEIGHT / 2.0)).round();
        let tint = style.tint.faded(self.opacity);
        if style.shadow {
            let drop = (style.size * self.scale / 16.0).round().max(1.0);
            let shadow =
                Text { shaped: Arc::clone(&shaped), top_left: top_left + drop, tint: tint.towards(INK, 1.0) };
            self.top().texts.push(shadow);
        }
        self.top().texts.push(Text { shaped, top_left, tint });
        size
    }

    fn to_pixels(&self, point: Vec2) -> Vec2 {
        (point + self.offset) * self.scale
    }

    fn outline_in_pixels(&self, outline: &[Vec2]) -> Vec<Vec2> {
        outline.iter().map(|&corner| self.to_pixels(corner)).collect()
    }

    fn top(&mut self) -> &mut Layer {
        let last = self.layers.len() - 1;
        &mut self.layers[last]
    }

    /// Every piece of text in the frame, in the order drawn.
    #[cfg(test)]
    pub fn words(&self) -> Vec<String> {
        let texts = self.layers.iter().flat_map(|layer| &layer.texts);
        let mut words: Vec<String> =
            texts.map(|text| text.shaped.buffer.lines.iter().map(|line| line.text()).collect()).collect();
        words.dedup();
        words
    }
}

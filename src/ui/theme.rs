//! The colours and type styles of the interface.

use crate::controls::Hue;
use crate::render::Palette;
use crate::scene::Colour;

pub const INK: Tint = Tint::hex(0x070b1a);
pub const SLATE: Tint = Tint::hex(0x27325a);
pub const MIST: Tint = Tint::hex(0xaebbdc);
pub const PAPER: Tint = Tint::hex(0xf4f8ff);
pub const ICE: Tint = Tint::hex(0x74e4ff);
pub const GOLD: Tint = Tint::hex(0xffcf5c);
pub const ALARM: Tint = Tint::hex(0xff4d6a);

/// The tendrils' colours, in the order of [`Hue::ALL`].
pub const HUES: [Tint; Hue::ALL.len()] = [Tint::hex(0xff5566), Tint::hex(0x52ec8c), Tint::hex(0x55a4ff)];

/// An sRGB colour and its opacity.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tint {
    rgb: [u8; 3],
    alpha: f32,
}

impl Tint {
    pub const fn hex(rgb: u32) -> Self {
        let [_, red, green, blue] = rgb.to_be_bytes();
        Self { rgb: [red, green, blue], alpha: 1.0 }
    }

    pub const fn faded(self, opacity: f32) -> Self {
        Self { alpha: self.alpha * opacity, ..self }
    }

    /// Takes on a share of the other's colour and keeps its own opacity.
    pub fn towards(self, other: Self, share: f32) -> Self {
        let mix = |index: usize| {
            let (from, to) = (f32::from(self.rgb[index]), f32::from(other.rgb[index]));
            (from + (to - from) * share) as u8
        };
        Self { rgb: [0, 1, 2].map(mix), ..self }
    }

    /// This colour as the renderer shows it in a palette for colour blindness.
    pub fn in_palette(self, palette: Palette) -> Self {
        let [red, green, blue] = self.rgb;
        let linear = palette.matrix() * Colour::hex(u32::from_be_bytes([0, red, green, blue])).0;
        let encode =
            |channel: f32| (255.0 * (1.055 * channel.max(0.0).powf(1.0 / 2.4) - 0.055)).round() as u8;
        Self { rgb: linear.to_array().map(encode), ..self }
    }

    pub(super) fn bytes(self) -> [u8; 4] {
        let [red, green, blue] = self.rgb;
        [red, green, blue, (self.alpha * 255.0).round() as u8]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Face {
    Body,
    /// The bold italic face, for headings and values.
    Display,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Style {
    pub face: Face,
    pub size: f32,
    /// Extra space between letters, in hundredths of the size.
    pub tracking: u8,
    pub tint: Tint,
    /// Which part of the text lies on its position: 0 its left edge, 1 its right.
    pub anchor: f32,
    pub shadow: bool,
}

impl Style {
    pub const fn body(size: f32) -> Self {
        Self { face: Face::Body, size, tracking: 1, tint: PAPER, anchor: 0.0, shadow: false }
    }

    pub const fn display(size: f32) -> Self {
        Self { face: Face::Display, tracking: 3, ..Self::body(size) }
    }

    /// The style of the small, widely spaced capitals over or beside a value.
    pub const fn caption() -> Self {
        Self { tracking: 16, tint: MIST, ..Self::body(15.0) }
    }

    pub const fn tinted(self, tint: Tint) -> Self {
        Self { tint, ..self }
    }

    pub const fn tracked(self, tracking: u8) -> Self {
        Self { tracking, ..self }
    }

    pub const fn centred(self) -> Self {
        Self { anchor: 0.5, ..self }
    }

    pub const fn right(self) -> Self {
        Self { anchor: 1.0, ..self }
    }

    /// Adds a drop shadow, for text that has no panel behind it.
    pub const fn shadowed(self) -> Self {
        Self { shadow: true, ..self }
    }
}

/// Rises from 0 to 1 as `share` does, quickly at first.
pub fn ease_out(share: f32) -> f32 {
    1.0 - (1.0 - share.clamp(0.0, 1.0)).powi(3)
}

/// Formats a number with its thousands grouped, such as 1,234,567.
pub fn grouped(number: u64) -> String {
    let digits = number.to_string();
    let mut text = String::new();
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// Formats a time as minutes and seconds, such as 3:07.
pub fn clock(seconds: f32) -> String {
    let whole = seconds as u32;
    format!("{}:{:02}", whole / 60, whole % 60)
}

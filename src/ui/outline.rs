//! Convex outlines, and their triangles.
//!
//! A shape's edge is smoothed by a rim one pixel wide that fades out, so the shader only interpolates a colour.
//! That costs a few more triangles than a distance field would, and far less for each pixel.

use std::f32::consts::TAU;

use bytemuck::{Pod, Zeroable};
use glam::{Vec2, vec2};

use super::Tint;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rect {
    pub min: Vec2,
    pub max: Vec2,
}

impl Rect {
    /// The horizontal shear of slanted rectangles. It matches the slant of the display font.
    const SHEAR: f32 = 0.18;

    pub fn new(left: f32, top: f32, width: f32, height: f32) -> Self {
        Self { min: vec2(left, top), max: vec2(left + width, top + height) }
    }

    pub fn around(centre: Vec2, size: Vec2) -> Self {
        Self { min: centre - size / 2.0, max: centre + size / 2.0 }
    }

    pub fn size(self) -> Vec2 {
        self.max - self.min
    }

    pub fn centre(self) -> Vec2 {
        self.min.midpoint(self.max)
    }

    /// The part between two fractions of its width.
    pub fn span(self, from: f32, to: f32) -> Self {
        let width = self.size().x;
        Self::new(self.min.x + width * from, self.min.y, width * (to - from), self.size().y)
    }

    pub fn corners(self) -> [Vec2; 4] {
        [self.min, vec2(self.max.x, self.min.y), self.max, vec2(self.min.x, self.max.y)]
    }

    pub fn slanted(self) -> [Vec2; 4] {
        self.corners().map(|corner| corner + Vec2::X * (self.centre().y - corner.y) * Self::SHEAR)
    }

    /// Its outline with all four corners cut off, `cut` units along each edge.
    pub fn chamfered(self, cut: f32) -> [Vec2; 8] {
        let [a, b, c, d] = self.corners();
        let (x, y) = (Vec2::X * cut, Vec2::Y * cut);
        [a + y, a + x, b - x, b + y, c - y, c - x, d + x, d - y]
    }
}

/// A regular polygon whose first corner is `turn` degrees clockwise from straight up.
pub fn regular_polygon(centre: Vec2, radius: f32, sides: u8, turn: f32) -> Vec<Vec2> {
    let angle = |corner| turn.to_radians() + TAU * f32::from(corner) / f32::from(sides);
    (0..sides).map(|corner| centre + Vec2::from_angle(angle(corner)).rotate(Vec2::NEG_Y) * radius).collect()
}

/// Moves every edge outwards by `distance`, whichever way round the outline runs.
pub fn expanded(outline: &[Vec2], distance: f32) -> Vec<Vec2> {
    /// This is a mitre limit: it keeps the point of a very sharp corner from shooting away.
    const MIN_SPREAD: f32 = 0.1;
    let corner = |index: usize| outline[index % outline.len()];
    let area: f32 = (0..outline.len()).map(|index| corner(index).perp_dot(corner(index + 1))).sum();
    let normal =
        |index: usize| (corner(index) - corner(index + 1)).perp().normalize_or_zero() * area.signum();
    (0..outline.len())
        .map(|index| {
            let (before, after) = (normal(index + outline.len() - 1), normal(index));
            corner(index) + (before + after) * distance / (1.0 + before.dot(after)).max(MIN_SPREAD)
        })
        .collect()
}

#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(super) struct Vertex {
    pub position: Vec2,
    pub tint: [u8; 4],
}

/// A triangle list, in pixels.
#[derive(Default)]
pub(super) struct Triangles(pub Vec<Vertex>);

impl Triangles {
    /// `tint` gives the colour of each corner, by its index.
    pub fn fill(&mut self, outline: &[Vec2], tint: impl Fn(usize) -> Tint) {
        let inner = ring(outline, -0.5, &tint);
        for pair in inner[1..].windows(2) {
            self.0.extend([inner[0], pair[0], pair[1]]);
        }
        self.band(&inner, &ring(outline, 0.5, |index| tint(index).faded(0.0)));
    }

    pub fn stroke(&mut self, outline: &[Vec2], width: f32, tint: Tint) {
        // A line thinner than a pixel is drawn fainter instead.
        let (half, tint) = (width.max(1.0) / 2.0, tint.faded(width.min(1.0)));
        let rings = [(-half - 0.5, 0.0), (-half + 0.5, 1.0), (half - 0.5, 1.0), (half + 0.5, 0.0)]
            .map(|(distance, opacity)| ring(outline, distance, |_| tint.faded(opacity)));
        rings.windows(2).for_each(|pair| self.band(&pair[0], &pair[1]));
    }

    /// Fades in over the first quarter of the width and out over the last. Its edges are hard.
    pub fn ribbon(&mut self, area: Rect, tint: Tint) {
        let posts = [(0.0, 0.0), (0.25, 1.0), (0.75, 1.0), (1.0, 0.0)].map(|(share, opacity)| {
            let x = area.min.x + area.size().x * share;
            [area.min.y, area.max.y]
                .map(|y| Vertex { position: vec2(x, y), tint: tint.faded(opacity).bytes() })
        });
        for (left, right) in posts.iter().zip(&posts[1..]) {
            self.0.extend([left[0], left[1], right[1], left[0], right[1], right[0]]);
        }
    }

    fn band(&mut self, inner: &[Vertex], outer: &[Vertex]) {
        for this in 0..inner.len() {
            let next = (this + 1) % inner.len();
            self.0.extend([inner[this], outer[this], outer[next], inner[this], outer[next], inner[next]]);
        }
    }
}

fn ring(outline: &[Vec2], distance: f32, tint: impl Fn(usize) -> Tint) -> Vec<Vertex> {
    let corners = expanded(outline, distance).into_iter().enumerate();
    corners.map(|(index, position)| Vertex { position, tint: tint(index).bytes() }).collect()
}

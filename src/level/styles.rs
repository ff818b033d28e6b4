//! A level's bullet styles: those that it defines, and those that the game derives from them.

use std::collections::BTreeMap;

use super::Table;
use crate::orders::{BulletShape, BulletStyle, MAX_BULLET_RADIUS, MAX_STYLES, StyleId, Weight};
use crate::scene::Colour;
use crate::source::{Name, Problems, within};

/// A laser hits with the largest of this many fixed radii that fits inside its width.
const LASER_SIZES: usize = 16;
/// Each of those radii is this share of the one before.
const LASER_RATIO: f32 = 0.75;
/// Each defined style takes two ids: one as it is written, and one for its heavy copy.
const MAX_DEFINED: usize = (MAX_STYLES - LASER_SIZES) / 2;

/// The ids run through the defined styles, then a heavy copy of each, then the lasers' from the largest down.
pub struct Styles {
    all: Vec<BulletStyle>,
    pub(super) ids: BTreeMap<String, StyleId>,
    defined: usize,
}

impl Styles {
    pub(super) fn new(table: &Table<BulletStyle>, problems: &mut Problems) -> Self {
        if let Some(style) = table.0.values().nth(MAX_DEFINED) {
            problems.error(
                style.span,
                format!("a level has at most {MAX_DEFINED} `bullets`, counting its includes"),
            );
        }
        super::check::each(table, problems, |style| {
            within("radius", style.radius, 0.02..=MAX_BULLET_RADIUS)?;
            within("bounces", style.bounces, 0..=3)
        });
        let written = || table.0.values().take(MAX_DEFINED).map(|style| style.value);
        let heavy = written().map(|style| BulletStyle { weight: Weight::Heavy, bounces: 0, ..style });
        let radii = std::iter::successors(Some(MAX_BULLET_RADIUS), |radius| Some(radius * LASER_RATIO));
        let lasers = radii.take(LASER_SIZES).map(|radius| BulletStyle {
            shape: BulletShape::Hidden,
            colour: Colour::WHITE,
            radius,
            damage: 0,
            bounces: 0,
            weight: Weight::Heavy,
        });
        let id = |index: usize| StyleId(index.min(MAX_DEFINED - 1) as u8);
        Self {
            all: written().chain(heavy).chain(lasers).collect(),
            ids: table.0.keys().enumerate().map(|(index, name)| (name.to_string(), id(index))).collect(),
            defined: written().count(),
        }
    }

    /// Every style, in the order of the ids.
    pub fn all(&self) -> &[BulletStyle] {
        &self.all
    }

    pub fn id(&self, name: &Name) -> StyleId {
        self.ids[name.as_str()]
    }

    pub fn heavy(&self, style: StyleId) -> StyleId {
        StyleId(style.0 + self.defined as u8)
    }

    pub fn laser(&self, radius: f32) -> StyleId {
        let fitting = (2 * self.defined..self.all.len()).find(|index| self.all[*index].radius <= radius);
        StyleId(fitting.unwrap_or(self.all.len() - 1) as u8)
    }
}

impl std::ops::Index<StyleId> for Styles {
    type Output = BulletStyle;

    fn index(&self, style: StyleId) -> &BulletStyle {
        &self.all[usize::from(style.0)]
    }
}

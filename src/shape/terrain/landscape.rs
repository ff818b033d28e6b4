//! The height of the ground at any place: regions blended in turn, with the passage carved out last.

use std::f64::consts::TAU;

use glam::FloatExt;

use super::landform::{Noise, Sample};
use super::{Landform, TerrainDef};

/// Open space is ground at this height, which is never drawn.
pub const NO_GROUND: f32 = -150.0;
/// These are the greatest slopes of the passage's banks. Steep banks dig a deep passage, and gentle ones
/// leave hills in it.
const STEEP_BANK: f32 = 1.9;
const GENTLE_BANK: f32 = 0.85;
/// How far a bank keeps its slope on each side of the passage's edge: further than any facet is wide.
const BANK_WIDTH: f32 = 5.0;
/// The banks stand back by this much, to cover the error of following the passage's bends with straight
/// edges.
const BANK_MARGIN: f32 = 0.5;

#[derive(Clone)]
pub struct Landscape {
    pub(super) noise: Noise,
    /// Each terrain, after the distance at which it starts to blend in. The first has no start.
    regions: Vec<(f64, TerrainDef)>,
}

/// The passage's extent from left to right at one distance.
#[derive(Clone, Copy, Debug)]
pub(super) struct PassageSpan {
    pub centre: f32,
    pub half_width: f32,
}

impl PassageSpan {
    /// How far `x` lies outside it.
    pub fn outside(&self, x: f32) -> f32 {
        (x - self.centre).abs() - self.half_width
    }
}

impl Landscape {
    pub fn new(seed: u64, first: &TerrainDef) -> Self {
        Self { noise: Noise::new(seed), regions: vec![(f64::MIN, *first)] }
    }

    /// Starts a new region. Nothing changes before `start`, and regions that start there or later are
    /// dropped.
    pub fn begin(&mut self, start: f64, terrain: &TerrainDef) {
        self.regions.retain(|(other, _)| *other < start);
        self.regions.push((start, *terrain));
    }

    /// Drops the regions that have no effect from `distance` on.
    pub fn forget_before(&mut self, distance: f64) {
        self.regions.drain(..self.last_settled(distance));
    }

    /// The height of the ground at a vertex. `roughness`, from 0 to 1, is the vertex's own random number.
    pub(super) fn height(&self, x: f32, distance: f64, roughness: f32) -> f32 {
        let outside = self.passage(distance).outside(x);
        let sample = Sample { noise: &self.noise, x, distance, outside, roughness };
        let slope = self.blend(distance, |terrain| match terrain.landform {
            Landform::Canyon | Landform::Folds | Landform::Islands => STEEP_BANK,
            _ => GENTLE_BANK,
        });
        // The ceiling is linear in x on each bank, so a facet whose corners are under it is under it too.
        let bank = outside - BANK_MARGIN;
        let ceiling = slope * bank.max(-BANK_WIDTH) + STEEP_BANK * (bank - BANK_WIDTH).max(0.0);
        self.blend(distance, |terrain| sample.height(terrain)).min(ceiling - 1.6 * roughness)
    }

    pub(super) fn passage(&self, distance: f64) -> PassageSpan {
        let centre = |terrain: &TerrainDef| {
            terrain.passage.sway * libm::sin(distance * TAU / f64::from(terrain.passage.wavelength)) as f32
        };
        PassageSpan {
            centre: self.blend(distance, centre),
            half_width: self.blend(distance, |terrain| terrain.passage.width / 2.0),
        }
    }

    pub(super) fn crystals(&self, distance: f64) -> f32 {
        self.blend(
            distance,
            |terrain| if terrain.landform == Landform::Open { 0.0 } else { terrain.crystals },
        )
    }

    fn blend(&self, distance: f64, value: impl Fn(&TerrainDef) -> f32) -> f32 {
        let regions = &self.regions[self.last_settled(distance)..];
        let begun = regions[1..].iter().take_while(|(start, _)| *start < distance);
        begun.fold(value(&regions[0].1), |before, (start, terrain)| {
            before.lerp(value(terrain), ((distance - start) as f32).smoothstep(0.0, terrain.blend))
        })
    }

    /// The index of the last region that has fully blended in.
    fn last_settled(&self, distance: f64) -> usize {
        self.regions
            .iter()
            .rposition(|(start, terrain)| start + f64::from(terrain.blend) <= distance)
            .unwrap_or(0)
    }
}

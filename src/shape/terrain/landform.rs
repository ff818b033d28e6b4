//! The recipe for each landform. The numbers are chosen by eye for facets about three units wide.

use glam::{DVec2, FloatExt, Vec2};
use noise::{NoiseFn, Perlin};
use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::{Landform, NO_GROUND, TerrainDef};

#[derive(Clone, Copy)]
pub(super) enum Grid {
    Vertices,
    Summits,
    Crystals,
}

#[derive(Clone)]
pub(super) struct Noise {
    seed: u64,
    perlin: Perlin,
}

impl Noise {
    pub fn new(seed: u64) -> Self {
        Self { seed, perlin: Perlin::new((seed ^ (seed >> 32)) as u32) }
    }

    /// A random number that belongs to one cell of one of several grids.
    pub fn hash(&self, grid: Grid, row: i64, column: i64) -> u64 {
        xxh3_64_with_seed([grid as i64, row, column].map(i64::to_le_bytes).as_flattened(), self.seed)
    }

    /// Splits a cell's hash into four uniform numbers from 0 to 1.
    pub fn uniforms(&self, grid: Grid, row: i64, column: i64) -> [f32; 4] {
        let hash = self.hash(grid, row, column);
        [0, 16, 32, 48].map(|shift| f32::from((hash >> shift) as u16) / 65535.0)
    }

    /// Perlin noise from -1 to 1. Each layer is turned and shifted differently, which hides the square
    /// lattice.
    fn layer(&self, layer: u8, x: f64, y: f64) -> f32 {
        let (cos, sin) = [(0.8, 0.6), (0.96, -0.28), (0.28, 0.96), (0.6, -0.8)][usize::from(layer % 4)];
        let shift = f64::from(layer) * 17.31 + 0.37;
        self.perlin.get([x * cos - y * sin + shift, x * sin + y * cos - shift]) as f32
    }
}

/// A place on the ground whose height is wanted.
pub(super) struct Sample<'a> {
    pub noise: &'a Noise,
    pub x: f32,
    pub distance: f64,
    /// How far it lies outside the passage.
    pub outside: f32,
    /// A random number from 0 to 1 for this vertex alone, so that no two facets take the light alike.
    pub roughness: f32,
}

impl Sample<'_> {
    pub fn height(&self, terrain: &TerrainDef) -> f32 {
        let rise = match terrain.landform {
            Landform::Open => return NO_GROUND,
            Landform::Plains => 0.0,
            Landform::Mountains => self.mountains(terrain),
            Landform::Ridges => self.ridges(terrain),
            Landform::Canyon => self.canyon(terrain),
            Landform::Islands => self.islands(terrain),
            Landform::Folds => self.folds(terrain),
        };
        let grain = self.roughness - 0.5;
        let rolling = 0.75 * self.noise(0, 23.0) + 0.35 * self.noise(1, 9.0) + 0.36 * grain;
        let floor = terrain.relief * rolling - terrain.depth;
        let crags = match terrain.landform {
            Landform::Folds => 0.02,
            Landform::Canyon => 0.05,
            _ => 0.1,
        };
        let rise = rise * (1.0 + crags * grain);
        let near = floor.lerp(terrain.height, rise.min(1.0));
        // Summits overshoot only where they may rise through the plane, so that scenery stays scenery.
        let overshoot = (rise - 1.0).max(0.0);
        let span = terrain.height + terrain.depth;
        near + overshoot * span * terrain.height.smoothstep(0.0, 4.0).max(self.backdrop())
    }

    fn noise(&self, layer: u8, wavelength: f32) -> f32 {
        let wavelength = f64::from(wavelength);
        self.noise.layer(layer, f64::from(self.x) / wavelength, self.distance / wavelength)
    }

    /// Ridged noise, which is 1 on the sharp crests where the noise crosses zero and 0 far from them.
    fn crest(&self, layer: u8, wavelength: f32) -> f32 {
        1.0 - self.noise(layer, wavelength).abs()
    }

    /// A weight that is 0 near the field and 1 far to its sides, where the land grows to frame the view.
    fn backdrop(&self) -> f32 {
        self.x.abs().smoothstep(30.0, 85.0)
    }

    /// A weight that falls to 0 towards the passage, so that the land slopes into it and does not look dug
    /// out.
    fn shoulder(&self) -> f32 {
        (self.outside + 3.0 * self.noise(2, 15.0)).smoothstep(-9.0, 6.0)
    }

    /// A weaker form of `shoulder`, for land that runs on under the passage as low hills.
    fn dip(&self, terrain: &TerrainDef) -> f32 {
        let sunken = (terrain.depth - 4.0) / (terrain.depth + terrain.height).max(1.0);
        sunken.clamp(0.0, 1.0).lerp(1.0, self.shoulder())
    }

    /// The highest of the nearby pyramids, which stand one to a cell: about 1 on a summit, and below 0 further
    /// than `reach` cells from any. Noise alone makes blunt domes at this size of facet.
    fn pyramids(&self, cell: f32, reach: f32) -> f32 {
        let place = DVec2::new(f64::from(self.x), self.distance) / f64::from(cell);
        let pyramid = |corner: DVec2| {
            let [x, y, size, turn] = self.noise.uniforms(Grid::Summits, corner.y as i64, corner.x as i64);
            let offset = (place - corner).as_vec2() - (0.15 + 0.7 * Vec2::new(x, y));
            let Vec2 { x, y } = Vec2::new(turn, 1.0 - turn).normalize().rotate(offset).abs();
            0.62 + 0.5 * size - (0.5 * (x + y) + 0.3 * offset.length()) / reach
        };
        let cells =
            (-1..=1).flat_map(|y| (-1..=1).map(move |x| place.floor() + DVec2::new(x.into(), y.into())));
        cells.map(pyramid).fold(-1.0, f32::max)
    }

    fn mountains(&self, terrain: &TerrainDef) -> f32 {
        let spacing = terrain.spacing;
        let range = self.noise(3, spacing * 2.2) + 1.6 * (terrain.density - 0.5) + self.backdrop();
        let pyramid = (self.pyramids(spacing, 0.72) + 0.14 * (self.crest(4, spacing * 0.55) - 0.7)).max(0.0);
        let foothills = 0.14 * self.crest(5, spacing * 0.7) * self.crest(5, spacing * 0.7);
        let peaks = pyramid * (0.55 + 0.45 * pyramid) * (0.55 + 0.65 * range.smoothstep(-0.8, 0.5));
        foothills + peaks * self.dip(terrain) * (1.0 + 0.6 * self.backdrop())
    }

    fn ridges(&self, terrain: &TerrainDef) -> f32 {
        let along = self.distance + f64::from(0.55 * self.x + 0.3 * terrain.spacing * self.noise(3, 41.0));
        let across = ((along / f64::from(terrain.spacing * 1.5)).rem_euclid(1.0) as f32 * 2.0 - 1.0).abs();
        let profile = (1.0 - across / (0.4 + 0.7 * terrain.density)).max(0.0);
        let skyline = 0.8 + 0.3 * self.crest(4, 15.0) + 0.2 * self.noise(5, 37.0);
        profile * (0.6 + 0.4 * profile) * skyline * self.dip(terrain) * (1.1 + 0.4 * self.backdrop())
    }

    fn canyon(&self, terrain: &TerrainDef) -> f32 {
        let bays = (1.0 - terrain.density) * 16.0 * (self.noise(3, terrain.spacing) + 0.35).max(0.0);
        let into_wall = self.outside - bays + 1.5 * self.noise(4, 8.0);
        let terrace = |from: f32, to: f32| into_wall.smoothstep(from, to);
        let mesas = self.noise(5, terrain.spacing * 1.4).smoothstep(0.05, 0.3) * terrace(14.0, 26.0);
        0.14 * terrace(-11.0, -4.0) + 0.6 * terrace(-3.5, 2.5) + 0.26 * terrace(7.0, 11.0) + 0.3 * mesas
    }

    fn islands(&self, terrain: &TerrainDef) -> f32 {
        let shoals = 0.3 * self.noise(3, terrain.spacing * 1.7) + 0.1 * self.noise(4, terrain.spacing * 0.3);
        let land = self.pyramids(terrain.spacing, 0.62) + shoals + 0.6 * (terrain.density - 0.5);
        let land = land - 0.6 * (1.0 - self.shoulder());
        0.42 * land.smoothstep(-0.05, 0.42) + 1.25 * (land - 0.42).max(0.0)
    }

    fn folds(&self, terrain: &TerrainDef) -> f32 {
        let bow = 0.35 * (self.outside + 11.0).max(0.0) + 5.0 * self.noise(3, 30.0);
        let phase = (self.distance + f64::from(bow)) / f64::from(terrain.spacing * 0.75);
        let rib = libm::sin(phase * std::f64::consts::PI).abs() as f32;
        let wall = self.outside.smoothstep(-12.0, 22.0 - 22.0 * terrain.density);
        0.13 * rib + wall * (0.42 + 0.42 * rib + 0.12 * self.noise(4, 19.0)) * (1.0 + 0.8 * self.backdrop())
    }
}

//! The generated, tiling height maps: the sea's wavelets, and each relief of a skin.
//!
//! A texel holds the slopes along u and v (0.5 is level), the height, and a marking: the lace of foam, or what
//! glows on a skin.

use std::f32::consts::TAU;

use glam::{IVec2, Vec2, Vec4};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg32;
use wgpu::MipmapFilterMode::{Linear, Nearest};

use crate::gpu::{Binding, Gpu};
use crate::render::Quality;

const SIDE: usize = 128;
/// The slope that a texel stores as 1, in heights a tile.
pub const MAX_SLOPE: f32 = 32.0;
/// Features across a tile.
const CELLS: i32 = 8;

#[derive(Clone)]
pub struct HeightMaps {
    /// A layer for each `Relief`. `Smooth` needs none, so the first is the sea's.
    pub layers: wgpu::TextureView,
    pub sampler: wgpu::Sampler,
}

impl HeightMaps {
    pub fn slot() -> Binding {
        Binding::texture(
            wgpu::TextureSampleType::Float { filterable: true },
            wgpu::TextureViewDimension::D2Array,
        )
    }

    pub fn new(gpu: &Gpu, quality: Quality) -> Self {
        let mut random = Pcg32::seed_from_u64(6);
        let cells = Cells((0..CELLS * CELLS).map(|_| Vec2::new(random.random(), random.random())).collect());
        let sea = Spectrum::new(&mut random);
        let mut layers = [
            sample(4.0, |at| (sea.height(at), lace(&cells, at))),
            sample(1.0, |at| scales(&cells, at)),
            sample(1.0, ribs),
            sample(1.0, |at| warts(&cells, at)),
        ];
        let side = SIDE as u32;
        let texture = gpu.device.create_texture(&wgpu::TextureDescriptor {
            label: Some("height maps"),
            size: wgpu::Extent3d { width: side, height: side, depth_or_array_layers: layers.len() as u32 },
            mip_level_count: side.ilog2() + 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format: wgpu::TextureFormat::Rgba8Unorm,
            usage: wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_DST,
            view_formats: &[],
        });
        for mip_level in 0..texture.mip_level_count() {
            let size = texture.size().mip_level_size(mip_level, wgpu::TextureDimension::D2);
            let channels = layers.iter().flatten().flat_map(|texel| texel.to_array());
            let bytes: Vec<u8> = channels.map(|value| (value * 255.0).round() as u8).collect();
            gpu.queue.write_texture(
                wgpu::TexelCopyTextureInfo { mip_level, ..texture.as_image_copy() },
                &bytes,
                wgpu::TexelCopyBufferLayout {
                    offset: 0,
                    bytes_per_row: Some(4 * size.width),
                    rows_per_image: Some(size.height),
                },
                size,
            );
            layers = layers.map(|layer| halved(&layer, size.width as usize));
        }
        let mipmap_filter = quality.pick(Nearest, Linear, Linear);
        let sampler = gpu.device.create_sampler(&wgpu::SamplerDescriptor {
            address_mode_u: wgpu::AddressMode::Repeat,
            address_mode_v: wgpu::AddressMode::Repeat,
            mag_filter: wgpu::FilterMode::Linear,
            min_filter: wgpu::FilterMode::Linear,
            mipmap_filter,
            ..Default::default()
        });
        Self { layers: texture.create_view(&Default::default()), sampler }
    }
}

/// `pattern` gives the height and the marking at a point of the tile. `gain` exaggerates the slopes.
fn sample(gain: f32, pattern: impl Fn(Vec2) -> (f32, f32)) -> Vec<Vec4> {
    let texels = || (0..SIDE).flat_map(|y| (0..SIDE).map(move |x| (x, y)));
    let values: Vec<_> =
        texels().map(|(x, y)| pattern((Vec2::new(x as f32, y as f32) + 0.5) / SIDE as f32)).collect();
    let height = |x: usize, y: usize| values[y % SIDE * SIDE + x % SIDE].0;
    let texel = |(x, y)| {
        let rise =
            Vec2::new(height(x + 1, y) - height(x + SIDE - 1, y), height(x, y + 1) - height(x, y + SIDE - 1));
        let slope = 0.5 + 0.5 * rise * (gain * SIDE as f32 / 2.0 / MAX_SLOPE);
        Vec4::new(slope.x, slope.y, height(x, y), values[y * SIDE + x].1)
    };
    texels().map(texel).collect()
}

fn halved(texels: &[Vec4], side: usize) -> Vec<Vec4> {
    let corners = (0..side / 2).flat_map(|y| (0..side / 2).map(move |x| 2 * (y * side + x)));
    corners
        .map(|at| (texels[at] + texels[at + 1] + texels[at + side] + texels[at + side + 1]) / 4.0)
        .collect()
}

/// From 0 at `from` to 1 at `to`, smoothly.
fn ramp(from: f32, to: f32, value: f32) -> f32 {
    let share = ((value - from) / (to - from)).clamp(0.0, 1.0);
    share * share * (3.0 - 2.0 * share)
}

/// Where in each cell of a grid its one point lies.
struct Cells(Vec<Vec2>);

impl Cells {
    /// The distances to the nearest two points, in cells, and a number from 0 to 1 that belongs to the nearest.
    fn nearest(&self, at: Vec2, jitter: f32) -> (f32, f32, f32) {
        let at = at * CELLS as f32;
        let mut found = (f32::MAX, f32::MAX, 0.0);
        for step in 0..9 {
            let cell = at.floor().as_ivec2() + IVec2::new(step % 3 - 1, step / 3 - 1);
            let chance = self.0[(cell.y.rem_euclid(CELLS) * CELLS + cell.x.rem_euclid(CELLS)) as usize];
            // Alternate rows are staggered, like bricks.
            let stagger = Vec2::new(if cell.y % 2 == 0 { 0.25 } else { 0.75 }, 0.5);
            let distance = at.distance(cell.as_vec2() + stagger.lerp(chance, jitter));
            found = match found {
                (first, ..) if distance < first => (distance, first, (chance.x * 37.0).fract()),
                (first, second, own) => (first, second.min(distance), own),
            };
        }
        found
    }
}

fn scales(cells: &Cells, at: Vec2) -> (f32, f32) {
    let (first, second, own) = cells.nearest(at, 0.4);
    let inset = second - first;
    (ramp(-0.05, 0.4, inset) * (0.8 + 0.2 * own - 0.5 * first * first), ramp(0.14, 0.0, inset))
}

fn ribs(at: Vec2) -> (f32, f32) {
    let rib = (0.5 * TAU * (at.y * CELLS as f32 + 0.15 * (2.0 * TAU * at.x).sin())).sin().abs();
    (rib * (2.0 - rib), ramp(0.3, 0.0, rib))
}

fn warts(cells: &Cells, at: Vec2) -> (f32, f32) {
    let (first, _, own) = cells.nearest(at, 0.45);
    let radius = 0.22 + 0.26 * own;
    (
        0.5 + own.sqrt() * 0.5 * ramp(radius, 0.0, first),
        ramp(0.6 * radius, 0.25 * radius, first) * ramp(0.35, 0.8, own),
    )
}

/// The walls between bubbles, bent so that they do not look ruled.
fn lace(cells: &Cells, at: Vec2) -> f32 {
    let bend = Vec2::new((3.0 * TAU * at.y).sin() + (7.0 * TAU * at.y).cos() * 0.5, (5.0 * TAU * at.x).sin());
    let walls = |at: Vec2| {
        let (first, second, _) = cells.nearest(at + bend * 0.014, 0.9);
        ramp(0.5, -0.1, second - first)
    };
    0.7 * walls(at) + 0.35 * walls(2.0 * at + 0.3)
}

/// Waves that fit the tile and run roughly along u: their wave vectors, phases and heights.
struct Spectrum(Vec<(Vec2, f32, f32)>);

impl Spectrum {
    fn new(random: &mut Pcg32) -> Self {
        let wave = |index: i32| {
            let cycles = 2.5 * 1.06_f32.powi(index);
            let vector = (Vec2::from_angle(random.random_range(-1.2..1.2)) * cycles).round();
            (vector * TAU, random.random_range(0.0..TAU), 0.2 / cycles.powf(1.25))
        };
        Self((0..40).map(wave).collect())
    }

    fn height(&self, at: Vec2) -> f32 {
        0.5 + self
            .0
            .iter()
            .map(|&(vector, phase, height)| height * (vector.dot(at) + phase).sin())
            .sum::<f32>()
    }
}

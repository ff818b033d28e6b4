//! Tiling noise, and the texture arrays that are generated from it: the bump patterns and the living surfaces'
//! height maps. A point of a tile runs from 0 to 1 on each axis. None of this affects play.

use glam::{IVec2, Vec2, Vec4};
use wgpu::util::DeviceExt;

use crate::gpu::Gpu;

/// The width and height of a layer, in texels.
const SIDE: usize = 128;

/// A square grid that wraps, with two random numbers from 0 to 1 in each cell.
pub struct Noise {
    cells: i32,
    values: Vec<Vec2>,
}

/// What cellular noise finds round a point. Lengths are in cells.
pub struct Nearest {
    /// The vector to the nearest seed.
    pub offset: Vec2,
    /// The distance to the second nearest.
    pub second: f32,
    /// A number from 0 to 1 that belongs to the nearest seed.
    pub value: f32,
}

impl Noise {
    pub fn new(cells: u8) -> Self {
        let value = |x, y| {
            let bits = xxhash_rust::xxh3::xxh3_64(&[x, y, cells]);
            Vec2::new(f32::from(bits as u16), f32::from((bits >> 16) as u16)) / f32::from(u16::MAX)
        };
        Self {
            cells: cells.into(),
            values: (0..cells).flat_map(|y| (0..cells).map(move |x| value(x, y))).collect(),
        }
    }

    pub fn random(&self, cell: IVec2) -> Vec2 {
        self.values[(cell.y.rem_euclid(self.cells) * self.cells + cell.x.rem_euclid(self.cells)) as usize]
    }

    /// Value noise, from 0 to 1.
    pub fn smooth(&self, at: Vec2) -> f32 {
        let point = at * self.cells as f32;
        let share = point.fract().smoothstep(Vec2::ZERO, Vec2::ONE);
        let corner = |x, y| self.random(point.as_ivec2() + IVec2::new(x, y)).x;
        let row = |y| corner(0, y) * (1.0 - share.x) + corner(1, y) * share.x;
        row(0) * (1.0 - share.y) + row(1) * share.y
    }

    /// Cellular noise, with one seed in each cell. `jitter`, from 0 to 1, is how far the seeds stray from a regular
    /// grid. `stagger` moves alternate rows of that grid apart by this share of a cell, like bricks.
    pub fn nearest(&self, at: Vec2, jitter: f32, stagger: f32) -> Nearest {
        let point = at * self.cells as f32;
        let mut found = Nearest { offset: Vec2::splat(1e3), second: 1e3, value: 0.0 };
        for step in 0..9 {
            let cell = point.floor().as_ivec2() + IVec2::new(step % 3 - 1, step / 3 - 1);
            let regular = Vec2::new(0.5 + stagger * (cell.y.rem_euclid(2) as f32 - 0.5), 0.5);
            let random = self.random(cell);
            let offset = cell.as_vec2() + regular.lerp(random, jitter) - point;
            if offset.length() < found.offset.length() {
                found = Nearest { offset, second: found.offset.length(), value: (random.x * 37.0).fract() };
            } else {
                found.second = found.second.min(offset.length());
            }
        }
        found
    }
}

/// Returns the bytes of one layer with all its mip levels, so that far detail flattens instead of sparkling.
///
/// `pattern` gives a height and a marking, which go in blue and alpha. `encode` turns the height's slope, in
/// heights per tile, into the two values from -1 to 1 that go in red and green.
pub fn layer(pattern: impl Fn(Vec2) -> (f32, f32), encode: impl Fn(Vec2) -> Vec2) -> Vec<u8> {
    let places = || (0..SIDE).flat_map(|y| (0..SIDE).map(move |x| (x, y)));
    let values: Vec<_> =
        places().map(|(x, y)| pattern((Vec2::new(x as f32, y as f32) + 0.5) / SIDE as f32)).collect();
    let height = |x: usize, y: usize| values[y % SIDE * SIDE + x % SIDE].0;
    let texel = |(x, y)| {
        let rise =
            Vec2::new(height(x + 1, y) - height(x + SIDE - 1, y), height(x, y + 1) - height(x, y + SIDE - 1));
        let encoded = 0.5 + 0.5 * encode(rise * (SIDE as f32 / 2.0));
        Vec4::new(encoded.x, encoded.y, height(x, y), values[y * SIDE + x].1)
    };
    let levels = std::iter::successors(Some(places().map(texel).collect()), |level: &Vec<Vec4>| {
        (level.len() > 1).then(|| halved(level))
    });
    levels.flatten().flat_map(|texel| texel.to_array()).map(|value| (value * 255.0).round() as u8).collect()
}

/// Returns the next mip level of a square one, by a box filter.
fn halved(texels: &[Vec4]) -> Vec<Vec4> {
    let side = texels.len().isqrt();
    let corners = (0..side / 2).flat_map(|y| (0..side / 2).map(move |x| 2 * (y * side + x)));
    corners
        .map(|at| (texels[at] + texels[at + 1] + texels[at + side] + texels[at + side + 1]) / 4.0)
        .collect()
}

/// Uploads the results of `layer` as one texture array.
pub fn texture_array(gpu: &Gpu, label: &str, layers: &[Vec<u8>]) -> wgpu::TextureView {
    let side = SIDE as u32;
    let descriptor = wgpu::TextureDescriptor {
        label: Some(label),
        size: wgpu::Extent3d { width: side, height: side, depth_or_array_layers: layers.len() as u32 },
        mip_level_count: side.ilog2() + 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: wgpu::TextureFormat::Rgba8Unorm,
        usage: wgpu::TextureUsages::TEXTURE_BINDING,
        view_formats: &[],
    };
    let order = wgpu::util::TextureDataOrder::LayerMajor;
    gpu.device
        .create_texture_with_data(&gpu.queue, &descriptor, order, &layers.concat())
        .create_view(&Default::default())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_kinds_of_noise_tile() {
        let noise = Noise::new(8);
        for along in [0.1, 0.37, 0.82] {
            for [near, far] in [
                [Vec2::new(0.0, along), Vec2::new(1.0, along)],
                [Vec2::new(along, 0.0), Vec2::new(along, 1.0)],
            ] {
                assert_eq!(noise.smooth(near), noise.smooth(far));
                assert!(
                    noise
                        .nearest(near, 0.9, 0.5)
                        .offset
                        .abs_diff_eq(noise.nearest(far, 0.9, 0.5).offset, 1e-5)
                );
            }
        }
    }

    #[test]
    fn a_layer_ends_in_one_texel_that_is_its_mean() {
        let bytes = layer(|at| (0.2, f32::from(at.x < 0.25)), |slope| slope);
        // The levels hold 128² + 64² + ... + 1 texels.
        assert_eq!((bytes.len(), bytes.last_chunk()), (4 * 21_845, Some(&[128, 128, 51, 64])));
    }
}

//! Generates the bump patterns: tiling height fields, each stored as heights and as the normals of those.

use glam::{IVec2, Vec2};
use wgpu::TextureView;
use wgpu::util::DeviceExt;

use super::Effect;
use super::context::RenderContext;
use crate::scene::BumpKind;

const SIDE: usize = 128;
/// As in `bump.wesl`.
const RELIEF: f32 = 0.04;
const KINDS: [BumpKind; 4] = [BumpKind::Stone, BumpKind::Scales, BumpKind::Crystal, BumpKind::Panels];

/// A layer for each kind, with every mip level, so that far bumps flatten instead of sparkling.
pub fn maps(context: &RenderContext) -> TextureView {
    let side = if context.is_on(Effect::Bump) { SIDE } else { 1 };
    let mut bytes = Vec::new();
    for kind in KINDS {
        let mut level = texels(kind, side);
        while !level.is_empty() {
            bytes.extend(level.iter().flatten().map(|value| (value * 255.0).round() as u8));
            level = halved(&level);
        }
    }
    let descriptor = wgpu::TextureDescriptor {
        label: Some("bump maps"),
        size: wgpu::Extent3d {
            width: side as u32,
            height: side as u32,
            depth_or_array_layers: KINDS.len() as u32,
        },
        mip_level_count: side.ilog2() + 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: wgpu::TextureFormat::Rgba8Unorm,
        usage: wgpu::TextureUsages::TEXTURE_BINDING,
        view_formats: &[],
    };
    let (gpu, order) = (&context.gpu, wgpu::util::TextureDataOrder::LayerMajor);
    gpu.device
        .create_texture_with_data(&gpu.queue, &descriptor, order, &bytes)
        .create_view(&Default::default())
}

fn texels(kind: BumpKind, side: usize) -> Vec<[f32; 4]> {
    let place = |index| Vec2::new((index % side) as f32, (index / side) as f32) / side as f32;
    let heights: Vec<f32> =
        (0..side * side).map(|index| height(kind, place(index)).clamp(0.0, 1.0)).collect();
    let at = |x: usize, y: usize| heights[y % side * side + x % side];
    let texel = |index: usize| {
        let (x, y) = (index % side + side, index / side + side);
        let rise = Vec2::new(at(x + 1, y) - at(x - 1, y), at(x, y + 1) - at(x, y - 1));
        let normal = (-rise * RELIEF * side as f32 / 2.0).extend(1.0).normalize();
        [0.5 + 0.5 * normal.x, 0.5 + 0.5 * normal.y, heights[index], 1.0]
    };
    (0..side * side).map(texel).collect()
}

/// The next mip level, which after one texel is empty.
fn halved(level: &[[f32; 4]]) -> Vec<[f32; 4]> {
    let (side, half) = (level.len().isqrt(), level.len().isqrt() / 2);
    let mean = |index: usize| {
        let first = index / half * 2 * side + index % half * 2;
        std::array::from_fn(|channel| {
            [0, 1, side, side + 1].iter().map(|step| level[first + step][channel] / 4.0).sum()
        })
    };
    (0..half * half).map(mean).collect()
}

/// From 0 to 1, at a place from 0 to 1.
fn height(kind: BumpKind, place: Vec2) -> f32 {
    match kind {
        BumpKind::Stone => {
            [(4, 0.52), (9, 0.3), (21, 0.18)].iter().map(|&(cells, share)| noise(place, cells) * share).sum()
        }
        BumpKind::Scales => 1.0 - 1.2 * to_nearest_seed(place, 8).length_squared(),
        BumpKind::Crystal => {
            // A three-sided pyramid on each seed.
            let away = to_nearest_seed(place, 5);
            1.0 - 1.2 * (away.x.abs() * 0.866 + away.y * 0.5).max(-away.y)
        }
        BumpKind::Panels => {
            let row = (place.y * 4.0).floor();
            let plate = Vec2::new(place.x * 3.0 + row * 0.5, place.y * 4.0).fract() - 0.5;
            (0.5 - plate.abs().max_element()).min(0.05) * 8.0
        }
    }
}

/// Two values from 0 to 1 for a cell of a grid that wraps.
fn random(cell: IVec2, cells: i32) -> Vec2 {
    let key = [cell.x.rem_euclid(cells) as u8, cell.y.rem_euclid(cells) as u8, cells as u8];
    let bits = xxhash_rust::xxh3::xxh3_64(&key);
    Vec2::new(f32::from(bits as u16), f32::from((bits >> 16) as u16)) / f32::from(u16::MAX)
}

fn noise(place: Vec2, cells: i32) -> f32 {
    let point = place * cells as f32;
    let share = point.fract() * point.fract() * (3.0 - 2.0 * point.fract());
    let corner = |x, y| random(point.as_ivec2() + IVec2::new(x, y), cells).x;
    let row = |y| corner(0, y) * (1.0 - share.x) + corner(1, y) * share.x;
    row(0) * (1.0 - share.y) + row(1) * share.y
}

/// In cells, each of which holds one seed.
fn to_nearest_seed(place: Vec2, cells: i32) -> Vec2 {
    let point = place * cells as f32;
    let first = (point - 0.5).floor().as_ivec2();
    let seeds = [IVec2::ZERO, IVec2::X, IVec2::Y, IVec2::ONE]
        .map(|step| (first + step).as_vec2() + 0.25 + 0.5 * random(first + step, cells) - point);
    seeds
        .into_iter()
        .min_by(|one, other| one.length_squared().total_cmp(&other.length_squared()))
        .unwrap_or_default()
}

//! Generates the bump patterns: tiling height fields, each stored as heights and as the normals of those.

use std::sync::LazyLock;

use glam::Vec2;

use super::constants::BUMP_HEIGHT;
use super::procedural::{self, Noise};
use crate::gpu::Gpu;
use crate::scene::BumpKind;

/// Returns a texture array with a layer for each `BumpKind`.
pub fn maps(gpu: &Gpu) -> wgpu::TextureView {
    static LAYERS: LazyLock<[Vec<u8>; 4]> =
        LazyLock::new(|| [BumpKind::Stone, BumpKind::Scales, BumpKind::Crystal, BumpKind::Panels].map(layer));
    procedural::texture_array(gpu, "bump maps", &*LAYERS)
}

fn layer(kind: BumpKind) -> Vec<u8> {
    let octaves = [(4, 0.52), (9, 0.3), (21, 0.18)].map(|(cells, share)| (Noise::new(cells), share));
    let (scales, crystals) = (Noise::new(8), Noise::new(5));
    let height = |at: Vec2| -> f32 {
        match kind {
            BumpKind::Stone => octaves.iter().map(|(noise, share)| noise.smooth(at) * share).sum(),
            BumpKind::Scales => 1.0 - 1.2 * scales.nearest(at, 0.5, 0.0).offset.length_squared(),
            BumpKind::Crystal => {
                // A three-sided pyramid stands on each seed.
                let offset = crystals.nearest(at, 0.5, 0.0).offset;
                1.0 - 1.2 * (offset.x.abs() * 0.866 + offset.y * 0.5).max(-offset.y)
            }
            BumpKind::Panels => {
                let row = (at.y * 4.0).floor();
                let plate = Vec2::new(at.x * 3.0 + row * 0.5, at.y * 4.0).fract() - 0.5;
                (0.5 - plate.abs().max_element()).min(0.05) * 8.0
            }
        }
    };
    let normal = |slope: Vec2| (-slope * BUMP_HEIGHT).extend(1.0).normalize().truncate();
    procedural::layer(|at| (height(at).clamp(0.0, 1.0), 1.0), normal)
}

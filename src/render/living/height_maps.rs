//! The generated, tiling height maps: the sea's wavelets, and each relief of a skin.
//!
//! A texel holds the slopes along u and v (0.5 is level), the height, and a marking: the pattern of foam, or what
//! glows on a skin.

use std::f32::consts::TAU;
use std::sync::LazyLock;

use glam::{FloatExt, IVec2, Vec2};
use wgpu::MipmapFilterMode::{Linear, Nearest};

use crate::gpu::{Binding, Gpu};
use crate::render::Quality;
use crate::render::procedural::{self, Noise};

/// The slope that a texel stores as 1, in heights per tile.
pub const MAX_SLOPE: f32 = 32.0;
/// How many features lie across a tile.
const CELLS: u8 = 8;
/// Alternate rows of features are half a cell apart, like bricks.
const STAGGER: f32 = 0.5;

#[derive(Clone)]
pub struct HeightMaps {
    /// A layer for each `Relief`. `Smooth` needs none, so the first is the sea's.
    pub layers: wgpu::TextureView,
    pub sampler: wgpu::Sampler,
}

impl HeightMaps {
    pub fn binding() -> Binding {
        Binding::texture(
            wgpu::TextureSampleType::Float { filterable: true },
            wgpu::TextureViewDimension::D2Array,
        )
    }

    pub fn new(gpu: &Gpu, quality: Quality) -> Self {
        static LAYERS: LazyLock<[Vec<u8>; 4]> = LazyLock::new(layers);
        let mipmap_filter = quality.pick(Nearest, Linear, Linear);
        let sampler = gpu.device.create_sampler(&wgpu::SamplerDescriptor {
            address_mode_u: wgpu::AddressMode::Repeat,
            address_mode_v: wgpu::AddressMode::Repeat,
            mag_filter: wgpu::FilterMode::Linear,
            min_filter: wgpu::FilterMode::Linear,
            mipmap_filter,
            ..Default::default()
        });
        Self { layers: procedural::texture_array(gpu, "height maps", &*LAYERS), sampler }
    }
}

fn layers() -> [Vec<u8>; 4] {
    let noise = Noise::new(CELLS);
    let (sea, encode) = (Spectrum::new(&noise), |slope: Vec2| slope / MAX_SLOPE);
    [
        // The sea's slopes are gentle, so they are stored four times as steep to use the byte's range.
        procedural::layer(|at| (sea.height(at), foam_pattern(&noise, at)), |slope| encode(4.0 * slope)),
        procedural::layer(|at| scales(&noise, at), encode),
        procedural::layer(ribs, encode),
        procedural::layer(|at| warts(&noise, at), encode),
    ]
}

fn scales(noise: &Noise, at: Vec2) -> (f32, f32) {
    let seed = noise.nearest(at, 0.4, STAGGER);
    let inset = seed.second - seed.offset.length();
    let dome = 0.8 + 0.2 * seed.value - 0.5 * seed.offset.length_squared();
    (inset.smoothstep(-0.05, 0.4) * dome, inset.smoothstep(0.14, 0.0))
}

fn ribs(at: Vec2) -> (f32, f32) {
    let rib = (0.5 * TAU * (at.y * f32::from(CELLS) + 0.15 * (2.0 * TAU * at.x).sin())).sin().abs();
    (rib * (2.0 - rib), rib.smoothstep(0.3, 0.0))
}

fn warts(noise: &Noise, at: Vec2) -> (f32, f32) {
    let seed = noise.nearest(at, 0.45, STAGGER);
    let (distance, radius) = (seed.offset.length(), 0.22 + 0.26 * seed.value);
    (
        0.5 + seed.value.sqrt() * 0.5 * distance.smoothstep(radius, 0.0),
        distance.smoothstep(0.6 * radius, 0.25 * radius) * seed.value.smoothstep(0.35, 0.8),
    )
}

/// Draws the walls between bubbles, bent so that they do not look ruled.
fn foam_pattern(noise: &Noise, at: Vec2) -> f32 {
    let bend = Vec2::new((3.0 * TAU * at.y).sin() + (7.0 * TAU * at.y).cos() * 0.5, (5.0 * TAU * at.x).sin());
    let walls = |at: Vec2| {
        let seed = noise.nearest(at + bend * 0.014, 0.9, STAGGER);
        (seed.second - seed.offset.length()).smoothstep(0.5, -0.1)
    };
    0.7 * walls(at) + 0.35 * walls(2.0 * at + 0.3)
}

/// Waves that fit the tile and run roughly along u: their wave vectors, phases and heights.
struct Spectrum(Vec<(Vec2, f32, f32)>);

impl Spectrum {
    fn new(noise: &Noise) -> Self {
        let wave = |index: i32| {
            let random = noise.random(IVec2::new(index, index / i32::from(CELLS)));
            let cycles = 2.5 * 1.06_f32.powi(index);
            let vector = (Vec2::from_angle(2.4 * random.x - 1.2) * cycles).round();
            (vector * TAU, TAU * random.y, 0.2 / cycles.powf(1.25))
        };
        Self((0..40).map(wave).collect())
    }

    fn height(&self, at: Vec2) -> f32 {
        let waves = self.0.iter().map(|&(vector, phase, height)| height * (vector.dot(at) + phase).sin());
        0.5 + waves.sum::<f32>()
    }
}

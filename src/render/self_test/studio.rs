//! A renderer and its pools, drawing small pictures that are read back.

use glam::{UVec2, Vec2};
use wgpu::TextureFormat;

use crate::gpu::{self, Gpu};
use crate::orders::{BulletShape, BulletStyle, Orders, Weight};
use crate::pools::{Field, PoolTuning, Pools};
use crate::render::{Effect, Panel, Quality, Renderer, Settings};
use crate::report::PoolReport;
use crate::scene::{Colour, Scene};

pub const SIZE: UVec2 = UVec2::new(192, 128);
/// The pools' three styles are an orb, a dart and a streak of this radius, and each does 1 damage.
pub const BULLET_RADIUS: f32 = 0.8;

pub struct Studio {
    pub gpu: Gpu,
    pub renderer: Renderer,
    pub pools: Pools,
    pub size: UVec2,
}

impl Studio {
    pub fn open(gpu: Gpu, settings: &Settings) -> Result<Self, gpu::Error> {
        let renderer = Renderer::new(&gpu, TextureFormat::Rgba8Unorm, settings);
        Ok(Self { renderer, pools: small_pools(&gpu)?, gpu, size: SIZE })
    }

    /// Draws a frame and returns what a window would show, encoded as sRGB.
    pub fn capture(&mut self, scene: &Scene, panels: &[Panel]) -> Result<Vec<[u8; 4]>, gpu::Error> {
        let output = self.gpu.target("output", self.size, TextureFormat::Rgba8Unorm);
        let mut encoder = self.gpu.encoder("studio");
        self.renderer.cut();
        self.renderer.draw(&mut encoder, scene, &self.pools, &output, self.size);
        self.renderer.frost(&mut encoder, &output, panels);
        self.gpu.submit(encoder);
        self.gpu.read_texture(output.texture())
    }
}

pub fn small_pools(gpu: &Gpu) -> Result<Pools, gpu::Error> {
    let tuning = PoolTuning { bullets: 8192, shots: 64, particles: 1024, field: Field::Bounded };
    let (colour, weight) = (Colour::hex(0xff3060), Weight::Light);
    let style = |shape| BulletStyle { shape, colour, radius: BULLET_RADIUS, damage: 1, bounces: 0, weight };
    Pools::open(gpu, &tuning, &[BulletShape::Orb, BulletShape::Dart, BulletShape::Streak].map(style))
}

/// Runs some ticks and returns each one's report on the enemy bullets. Only the first has the volleys and bursts.
pub fn run_ticks(pools: &mut Pools, mut orders: Orders, ticks: u32) -> Result<Vec<PoolReport>, gpu::Error> {
    let tick = |_| {
        pools.submit(&orders);
        orders.bullets.volleys.clear();
        orders.bursts.clear();
        Ok(pools.receive()?.report.bullets)
    };
    (0..ticks).map(tick).collect()
}

/// A preset with exactly these effects on.
pub fn only(quality: Quality, effects: &[Effect]) -> Settings {
    let switches = Effect::all().iter().map(|effect| (*effect, effects.contains(effect))).collect();
    Settings { switches, ..Settings::preset(quality) }
}

/// One channel of a picture.
#[derive(PartialEq)]
pub struct Picture {
    pub size: UVec2,
    pub values: Vec<f32>,
}

impl Picture {
    /// Returns the value of the pixel that holds this point, which is in pixels right and down from the centre.
    pub fn at(&self, x: f32, y: f32) -> f32 {
        let pixel = (self.size.as_vec2() / 2.0 + Vec2::new(x, y)).as_uvec2();
        self.values[(pixel.y * self.size.x + pixel.x) as usize]
    }

    /// Yields each pixel's middle, measured as for `at`, and its value.
    pub fn pixels(&self) -> impl Iterator<Item = (Vec2, f32)> {
        let middle = |index: u32| UVec2::new(index % self.size.x, index / self.size.x).as_vec2() + 0.5;
        (0..).zip(&self.values).map(move |(index, value)| (middle(index) - self.size.as_vec2() / 2.0, *value))
    }

    /// Returns the area that is lit, in square units of the plane.
    pub fn lit_area(&self) -> f32 {
        self.values.iter().filter(|&&light| light > 0.05).count() as f32 / 64.0
    }
}

//! The renderer, drawing to a texture in place of a window.

use crate::gpu::{self, Gpu};
use crate::pools::Pools;
use crate::render::{Effect, Quality, Renderer, Settings};
use crate::scene::Scene;

/// The format that a window's surface usually has.
pub const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8UnormSrgb;

pub struct Offscreen {
    pub(super) size: [u32; 2],
    pub(super) target: wgpu::TextureView,
    gpu: Gpu,
    settings: Settings,
    renderer: Renderer,
}

impl Offscreen {
    pub fn new(gpu: &Gpu, size: [u32; 2], quality: Quality) -> Self {
        let settings = Settings::preset(quality);
        let renderer = Renderer::new(gpu, FORMAT, &settings);
        Self { size, target: gpu.target("offscreen", size, FORMAT), gpu: gpu.clone(), settings, renderer }
    }

    /// Waits until the picture is done.
    pub(super) fn draw(&mut self, scene: &Scene, pools: &Pools) -> Result<(), gpu::Error> {
        let mut encoder = self.gpu.encoder("offscreen");
        self.renderer.draw(&mut encoder, scene, pools, &self.target, self.size);
        self.gpu.submit(encoder);
        self.gpu.wait()
    }

    pub(super) fn show_particles(&mut self, shown: bool) {
        self.settings.switch(Effect::Particles, shown);
        self.renderer.configure(&self.settings);
    }

    /// The preset's name, as `--quality` spells it.
    pub(super) fn quality(&self) -> String {
        format!("{:?}", self.settings.quality).to_lowercase()
    }
}

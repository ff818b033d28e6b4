//! Draws a director's frame into a texture: the world, frosted panes, and then the interface.

use glam::UVec2;

use crate::app::director::Director;
use crate::gpu::Gpu;
use crate::render::{self, Renderer};
use crate::scene::Camera;
use crate::session::Session;
use crate::ui::{Canvas, Painter};

pub struct Compositor {
    renderer: Renderer,
    painter: Painter,
    canvas: Canvas,
}

impl Compositor {
    pub fn new(gpu: &Gpu, format: wgpu::TextureFormat, settings: &render::Settings) -> Self {
        Self {
            renderer: Renderer::new(gpu, format, settings),
            painter: Painter::new(gpu, format),
            canvas: Canvas::for_window(),
        }
    }

    /// Advances the cosmetic simulations, such as water, by one tick.
    pub fn advance(&mut self, session: &Session) {
        self.renderer.advance(&session.scene(1.0));
    }

    /// Returns the camera that the frame was seen from.
    pub fn draw(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        director: &mut Director,
        output: &wgpu::TextureView,
    ) -> Camera {
        let size = UVec2::new(output.texture().width(), output.texture().height());
        let scene = director.scene();
        self.canvas.begin(size);
        director.draw(&mut self.canvas, &scene.camera);
        self.renderer.configure(&director.profile.settings.picture);
        self.renderer.draw(encoder, &scene, director.run.session.pools(), output, size);
        self.renderer.frost(encoder, output, self.canvas.frosted());
        self.painter.draw(encoder, &mut self.canvas, output);
        scene.camera
    }
}

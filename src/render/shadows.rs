//! The sun's shadows: three cascades of depth in one atlas, turned into blurred variance maps.
//!
//! Moments can be blurred, which gives soft edges for one lookup. Their fault is light that bleeds where
//! shadows overlap; warping depth exponentially and cutting off the low end of the bound removes most of it.

use glam::Mat4;
use wgpu::{CommandEncoder, RenderPass, TextureFormat, TextureView};

use super::cascades::{self, Tile};
use super::context::{DEPTH, RenderContext};
use super::frame::Frame;
use super::fullscreen::{Chain, FullscreenPass};
use crate::gpu::{Gpu, depth_attachment};

const SHADER: &str = "render/shadow_blur";
/// The bits of two floats. OpenGL need not be able to draw to the float format itself.
pub const MOMENTS: TextureFormat = TextureFormat::Rg32Uint;

pub struct Shadows {
    tiles: [Tile; 3],
    /// Each cascade's own copy of the frame, so that casters use their usual vertex shaders.
    views: [(wgpu::Buffer, wgpu::BindGroup); 3],
    matrices: [Mat4; 3],
    depth: TextureView,
    blur: Chain,
    moments: TextureView,
}

impl Shadows {
    pub fn new(context: &RenderContext, maps: [&TextureView; 3]) -> Self {
        let side = context.settings.quality.pick(512, 1024, 2048);
        let size = [side + side / 2, side];
        let depth = context.gpu.target("shadow depth", size, DEPTH);
        let mut blur = Chain::named("shadow blur");
        let across = blur.draw(context, FullscreenPass::new(SHADER, "across", &[&depth]), size, MOMENTS);
        let moments = blur.draw(context, FullscreenPass::new(SHADER, "down", &[&across]), size, MOMENTS);
        let views = [(); 3].map(|()| {
            let uniform = context.gpu.uniform::<Frame>("cascade");
            let group = context.frame_group(&uniform, maps, None);
            (uniform, group)
        });
        Self { tiles: cascades::tiles(side), views, matrices: [Mat4::IDENTITY; 3], depth, blur, moments }
    }

    pub fn moments(&self) -> &TextureView {
        &self.moments
    }

    pub fn prepare(&mut self, gpu: &Gpu, frame: &mut Frame) {
        (frame.shadows, self.matrices) = cascades::fit(frame, self.tiles);
        for ((uniform, _), matrix) in self.views.iter().zip(self.matrices) {
            gpu.write(uniform, &[frame.seen_through(matrix)]);
        }
    }

    /// `casters` is called for each cascade, with its matrix to cull by.
    pub fn draw(&self, gpu: &Gpu, encoder: &mut CommandEncoder, casters: impl Fn(&mut RenderPass, Mat4)) {
        let mut pass =
            gpu.render_pass(encoder, "shadow casters", &[], depth_attachment(&self.depth, Some(1.0)));
        for ((Tile { corner, side }, (_, group)), matrix) in
            self.tiles.into_iter().zip(&self.views).zip(self.matrices)
        {
            pass.set_viewport(corner.x as f32, corner.y as f32, side as f32, side as f32, 0.0, 1.0);
            pass.set_bind_group(0, group, &[]);
            casters(&mut pass, matrix);
        }
        drop(pass);
        self.blur.run(gpu, encoder);
    }
}

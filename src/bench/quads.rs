//! The floor for drawing: a bare sphere quad for each bullet, in the same place and of the same size.

use glam::{Vec2, Vec4};
use wgpu::BufferUsages;

use super::offscreen::{FORMAT, Offscreen};
use crate::field;
use crate::gpu::{self, Binding, Gpu, attachment};
use crate::scene::Camera;

pub struct Quads {
    gpu: Gpu,
    target: wgpu::TextureView,
    pipeline: wgpu::RenderPipeline,
    group: wgpu::BindGroup,
    indices: wgpu::Buffer,
    count: u32,
}

impl Quads {
    pub fn new(
        gpu: &Gpu,
        offscreen: &Offscreen,
        camera: &Camera,
        centres: &[Vec2],
        radius: f32,
    ) -> Result<Self, gpu::Error> {
        let projection = camera.projection(offscreen.size[0] as f32 / offscreen.size[1] as f32);
        let half_size = Vec2::new(projection.x_axis.x, projection.y_axis.y) * radius;
        // The game's bullets have half a pixel more all round, for a smooth edge.
        let border = Vec4::new(0.0, 0.0, 1.0 / offscreen.size[0] as f32, 1.0 / offscreen.size[1] as f32);
        let on_screen = |centre: &Vec2| {
            let clip = projection * camera.view() * field::to_world(*centre).extend(1.0);
            Vec4::new(clip.x, clip.y, half_size.x, half_size.y) / clip.w + border
        };
        let spheres: Vec<_> = centres.iter().map(on_screen).collect();
        let indices: Vec<_> = (0..centres.len() as u32)
            .flat_map(|quad| [0, 1, 2, 2, 1, 3].map(|corner| 4 * quad + corner))
            .collect();
        let layout = gpu.layout("quads", wgpu::ShaderStages::VERTEX, &[Binding::Storage]);
        Ok(Self {
            gpu: gpu.clone(),
            target: offscreen.target.clone(),
            pipeline: gpu.render_pipeline("bench/quads", &[&layout]).target(FORMAT, None).build()?,
            group: gpu.bind("quads", &layout, &[&gpu.buffer_with("quads", BufferUsages::STORAGE, &spheres)]),
            indices: gpu.buffer_with("quads", BufferUsages::INDEX, &indices),
            count: indices.len() as u32,
        })
    }

    /// Waits until they are drawn.
    pub fn draw(&self) -> Result<(), gpu::Error> {
        let mut encoder = self.gpu.encoder("quads");
        let mut pass = self.gpu.render_pass(&mut encoder, "quads", &[attachment(&self.target, None)], None);
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &self.group, &[]);
        pass.set_index_buffer(self.indices.slice(..), wgpu::IndexFormat::Uint32);
        pass.draw_indexed(0..self.count, 0, 0..1);
        drop(pass);
        self.gpu.submit(encoder);
        self.gpu.wait()
    }
}

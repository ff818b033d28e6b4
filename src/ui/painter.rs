//! Draws a [`Canvas`] in one pass, with two draws for each layer.

use glam::{Vec2, vec2};
use glyphon::{Cache, Resolution, SwashCache, TextArea, TextAtlas, TextBounds, TextRenderer, Viewport};

use super::canvas::{Canvas, Text};
use super::outline::Vertex;
use crate::gpu::{Gpu, attachment};

pub struct Painter {
    gpu: Gpu,
    /// If this failed to build, only text is drawn.
    shapes: Option<wgpu::RenderPipeline>,
    vertices: wgpu::Buffer,
    glyphs: SwashCache,
    atlas: TextAtlas,
    viewport: Viewport,
    /// There is one for each layer.
    text_renderers: Vec<TextRenderer>,
}

impl Painter {
    /// `format` must be sRGB, because the shaders write linear colour.
    pub fn new(gpu: &Gpu, format: wgpu::TextureFormat) -> Self {
        let shapes = gpu
            .render_pipeline("ui/shapes", &[])
            .buffer::<Vertex>(
                wgpu::VertexStepMode::Vertex,
                &wgpu::vertex_attr_array![0 => Float32x2, 1 => Unorm8x4],
            )
            .target(format, Some(wgpu::BlendState::ALPHA_BLENDING))
            .build();
        let cache = Cache::new(&gpu.device);
        Self {
            gpu: gpu.clone(),
            shapes: gpu.optional("The interface's shapes", shapes),
            vertices: vertex_buffer(gpu, 1 << 15),
            glyphs: SwashCache::new(),
            atlas: TextAtlas::new(&gpu.device, &gpu.queue, &cache, format),
            viewport: Viewport::new(&gpu.device, &cache),
            text_renderers: Vec::new(),
        }
    }

    /// Draws over `output`, which must be of the size that the canvas began with.
    /// Call it at most once for each submission, because it rewrites its buffers.
    pub fn draw(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        canvas: &mut Canvas,
        output: &wgpu::TextureView,
    ) {
        self.upload_shapes(canvas);
        self.upload_text(canvas);
        let mut pass = self.gpu.render_pass(encoder, "interface", &[attachment(output, None)], None);
        let mut first = 0;
        for (layer, text_renderer) in canvas.layers.iter().zip(&self.text_renderers) {
            let end = first + layer.triangles.0.len() as u32;
            if let Some(shapes) = &self.shapes {
                pass.set_pipeline(shapes);
                pass.set_vertex_buffer(0, self.vertices.slice(..));
                pass.draw(first..end, 0..1);
            }
            first = end;
            // It fails only for glyphs that the atlas had no room for.
            text_renderer.render(&self.atlas, &self.viewport, &mut pass).ok();
        }
    }

    fn upload_shapes(&mut self, canvas: &Canvas) {
        let (scale, origin) = (vec2(2.0, -2.0) / canvas.pixels.as_vec2(), Vec2::new(-1.0, 1.0));
        let in_pixels = canvas.layers.iter().flat_map(|layer| &layer.triangles.0);
        let vertices: Vec<_> = in_pixels
            .map(|&vertex| Vertex { position: origin + vertex.position * scale, ..vertex })
            .collect();
        if size_of_val(vertices.as_slice()) as u64 > self.vertices.size() {
            self.vertices = vertex_buffer(&self.gpu, vertices.len().next_power_of_two());
        }
        self.gpu.write(&self.vertices, &vertices);
    }

    fn upload_text(&mut self, canvas: &mut Canvas) {
        let Gpu { device, queue, .. } = &self.gpu;
        self.atlas.trim();
        self.viewport.update(queue, Resolution { width: canvas.pixels.x, height: canvas.pixels.y });
        while self.text_renderers.len() < canvas.layers.len() {
            self.text_renderers.push(TextRenderer::new(&mut self.atlas, device, Default::default(), None));
        }
        for (layer, text_renderer) in canvas.layers.iter().zip(&mut self.text_renderers) {
            let (fonts, areas) = (&mut canvas.typesetter.fonts, layer.texts.iter().map(text_area));
            // A frame with more glyphs than the largest texture holds loses some text, not the game.
            text_renderer
                .prepare(device, queue, fonts, &mut self.atlas, &self.viewport, areas, &mut self.glyphs)
                .ok();
        }
    }
}

fn vertex_buffer(gpu: &Gpu, count: usize) -> wgpu::Buffer {
    gpu.buffer::<Vertex>("interface", wgpu::BufferUsages::VERTEX | wgpu::BufferUsages::COPY_DST, count)
}

fn text_area(text: &Text) -> TextArea<'_> {
    let [red, green, blue, alpha] = text.tint.bytes();
    TextArea {
        buffer: &text.shaped.buffer,
        left: text.top_left.x,
        top: text.top_left.y,
        scale: 1.0,
        bounds: TextBounds::default(),
        default_color: glyphon::Color::rgba(red, green, blue, alpha),
        custom_glyphs: &[],
    }
}

//! The pools' height and collision maps, coloured so that they can be read.

use wgpu::{FilterMode, ShaderStages, TextureFormat};

use crate::gpu::{Binding, Gpu, attachment};
use crate::pools::Maps;

/// egui expects a texture to hold sRGB values that the sampler does not decode.
const FORMAT: TextureFormat = TextureFormat::Rgba8Unorm;

pub struct MapPreviews {
    layout: wgpu::BindGroupLayout,
    pipeline: Option<wgpu::RenderPipeline>,
    /// The height map's preview comes first, then the collision map's.
    previews: [(wgpu::TextureView, egui::TextureId); 2],
}

impl MapPreviews {
    pub fn new(gpu: &Gpu, renderer: &mut egui_wgpu::Renderer) -> Self {
        let layout =
            gpu.layout("map pictures", ShaderStages::FRAGMENT, &[Binding::Texture, Binding::Texture]);
        let pipeline =
            gpu.render_pipeline("ui/maps", &[&layout]).target(FORMAT, None).target(FORMAT, None).build();
        let previews = [(); 2].map(|()| {
            let view = gpu.target("map picture", Maps::SIZE, FORMAT);
            let id = renderer.register_native_texture(&gpu.device, &view, FilterMode::Nearest);
            (view, id)
        });
        Self { layout, pipeline: gpu.optional("The inspector's maps", pipeline), previews }
    }

    pub fn update(&self, gpu: &Gpu, encoder: &mut wgpu::CommandEncoder, maps: &Maps) {
        let Some(pipeline) = &self.pipeline else { return };
        maps.update(encoder);
        // Each session has maps of its own, and a seek or a reload makes a new session.
        let group = gpu.bind("map pictures", &self.layout, &[&maps.height, &maps.collision]);
        let targets = self.previews.each_ref().map(|(view, _)| attachment(view, None));
        let mut pass = gpu.render_pass(encoder, "inspector", &targets, None);
        pass.set_pipeline(pipeline);
        pass.set_bind_group(0, &group, &[]);
        pass.draw(0..3, 0..1);
    }

    pub fn show(&self, ui: &mut egui::Ui) {
        let captions = ["Height: blue below the plane, orange above", "Collision: white stops bullets"];
        for ((_, id), caption) in self.previews.iter().zip(captions) {
            ui.label(caption);
            ui.image((*id, egui::Vec2::from(Maps::SIZE.map(|texels| texels as f32))));
        }
    }
}

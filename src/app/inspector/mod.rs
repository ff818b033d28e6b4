//! The level author's tools, in egui: the inspector on F1, and the errors of a broken save.

mod maps;
mod overlay;
mod panel;

use std::sync::Arc;

use egui_wgpu::{RendererOptions, ScreenDescriptor};
use winit::event::WindowEvent;
use winit::keyboard::KeyCode;
use winit::window::Window;

use super::director::Director;
use crate::gpu::{Gpu, attachment};
use crate::scene::Camera;
use panel::Panel;

pub struct Inspector {
    gpu: Gpu,
    format: wgpu::TextureFormat,
    events: egui_winit::State,
    /// It is created on first use, since most players never open the inspector.
    renderer: Option<egui_wgpu::Renderer>,
    panel: Panel,
    open: bool,
    /// Whether anything of egui's was drawn in the last frame.
    showing: bool,
}

impl Inspector {
    pub fn new(gpu: &Gpu, format: wgpu::TextureFormat, window: &Arc<Window>) -> Self {
        let context = egui::Context::default();
        context.set_theme(egui::Theme::Dark);
        context.all_styles_mut(|style| {
            style.visuals.widgets.noninteractive.fg_stroke.color = egui::Color32::from_gray(205)
        });
        let events = egui_winit::State::new(context, egui::ViewportId::ROOT, window, None, None, None);
        Self {
            gpu: gpu.clone(),
            format,
            events,
            renderer: None,
            panel: Panel::default(),
            open: false,
            showing: false,
        }
    }

    pub fn toggle(&mut self) {
        self.open ^= true;
        self.gpu.time_passes(self.open);
    }

    pub fn is_open(&self) -> bool {
        self.open
    }

    /// Passes an event to egui. Keys are withheld, so that the ship can be flown with the inspector open.
    pub fn handle_event(&mut self, window: &Window, event: &WindowEvent) {
        if self.showing && !matches!(event, WindowEvent::KeyboardInput { .. }) {
            // Every frame is drawn anyway, so whether egui wants one does not matter.
            _ = self.events.on_window_event(window, event);
        }
    }

    /// Handles the inspector's own keys, and returns whether this was one.
    pub fn press(&mut self, key: KeyCode, director: &mut Director) -> bool {
        match key {
            _ if !self.open || !director.run.allows_time_control() => return false,
            KeyCode::F2 => director.run.playback.paused ^= true,
            KeyCode::F3 => director.run.playback.step(),
            _ => return false,
        }
        true
    }

    /// Draws over a frame that has been submitted.
    pub fn draw(
        &mut self,
        window: &Window,
        director: &mut Director,
        camera: &Camera,
        output: &wgpu::TextureView,
    ) {
        self.showing = self.open || director.problem().is_some();
        if !self.showing {
            return;
        }
        let Gpu { device, queue, .. } = &self.gpu;
        let renderer = self
            .renderer
            .get_or_insert_with(|| egui_wgpu::Renderer::new(device, self.format, RendererOptions::default()));
        let mut encoder = self.gpu.encoder("inspector");
        if self.open {
            self.panel.measure(&self.gpu, &mut encoder, renderer, &director.run.session);
        }
        let context = self.events.egui_ctx().clone();
        let mut frame = context.run_ui(self.events.take_egui_input(window), |ui| {
            if self.open {
                self.panel.show(ui, director, camera);
            }
            if let Some(problem) = director.problem() {
                overlay::problem(ui, problem);
            }
        });

        let shapes = context.tessellate(frame.shapes, frame.pixels_per_point);
        let size_in_pixels = [output.texture().width(), output.texture().height()];
        let screen = ScreenDescriptor { size_in_pixels, pixels_per_point: frame.pixels_per_point };
        for (id, changes) in frame.textures_delta.set.drain() {
            changes.iter().for_each(|change| renderer.update_texture(device, queue, id, change));
        }
        renderer.update_buffers(device, queue, &mut encoder, &shapes, &screen);
        let pass = self.gpu.render_pass(&mut encoder, "inspector", &[attachment(output, None)], None);
        renderer.render(&mut pass.forget_lifetime(), &shapes, &screen);
        self.gpu.submit(encoder);
        frame.textures_delta.free.drain().for_each(|id| renderer.free_texture(&id));
    }
}

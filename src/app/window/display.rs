//! The window's surface, and all that draws to it. A lost device means a new one of these.

use std::sync::Arc;

use glam::UVec2;
use wgpu::{
    CurrentSurfaceTexture, PresentMode, Surface, SurfaceConfiguration, SurfaceTexture, TextureFormat,
};
use winit::window::Window;

use crate::app::Error;
use crate::gpu::{Choice, Gpu};

pub struct Display {
    pub gpu: Gpu,
    pub format: TextureFormat,
    /// `None` once lost, until the next frame makes another.
    surface: Option<Surface<'static>>,
    /// The size and the vsync that the surface is configured for, if it still is.
    configured: Option<(UVec2, bool)>,
    window: Arc<Window>,
}

impl Display {
    pub fn open(choice: &Choice, window: &Arc<Window>) -> Result<Self, Error> {
        let (gpu, surface) = Gpu::with_window(choice, Arc::clone(window))?;
        let formats = surface.get_capabilities(&gpu.adapter).formats;
        let format = formats.iter().find(|format| format.is_srgb()).or(formats.first());
        let format = *format.ok_or_else(|| Error::Window(format!("{} cannot draw to it", gpu.name())))?;
        Ok(Self { gpu, format, surface: Some(surface), configured: None, window: Arc::clone(window) })
    }

    pub fn lose_surface(&mut self) {
        (self.surface, self.configured) = (None, None);
    }

    pub fn lose_device(&self) {
        self.gpu.device.destroy();
        // wgpu tells of the loss only once the device is idle, and the wait itself then fails.
        self.gpu.wait().ok();
    }

    pub fn has_surface(&self) -> bool {
        self.surface.is_some()
    }

    /// The texture to draw this frame into, unless there is none to be had just now.
    pub fn acquire(&mut self, vsync: bool) -> Option<SurfaceTexture> {
        let largest = self.gpu.device.limits().max_texture_dimension_2d;
        let size = drawable(<[u32; 2]>::from(self.window.inner_size()).into(), largest)?;
        if self.surface.is_none() {
            self.surface = self.gpu.instance.create_surface(Arc::clone(&self.window)).ok();
        }
        let surface = self.surface.as_ref()?;
        if self.configured.replace((size, vsync)) != Some((size, vsync)) {
            surface.configure(&self.gpu.device, &configuration(self.format, size, vsync));
        }
        match surface.get_current_texture() {
            CurrentSurfaceTexture::Success(texture) => return Some(texture),
            CurrentSurfaceTexture::Suboptimal(texture) => {
                self.configured = None;
                return Some(texture);
            }
            CurrentSurfaceTexture::Outdated => self.configured = None,
            CurrentSurfaceTexture::Lost | CurrentSurfaceTexture::Validation => self.lose_surface(),
            CurrentSurfaceTexture::Timeout | CurrentSurfaceTexture::Occluded => {}
        }
        None
    }
}

/// The size to configure a surface with. wgpu panics on one of no size, which a minimised window has.
fn drawable(window: UVec2, largest: u32) -> Option<UVec2> {
    (window.min_element() > 0).then(|| window.min(UVec2::splat(largest)))
}

fn configuration(format: TextureFormat, size: UVec2, vsync: bool) -> SurfaceConfiguration {
    SurfaceConfiguration {
        usage: wgpu::TextureUsages::RENDER_ATTACHMENT,
        format,
        width: size.x,
        height: size.y,
        present_mode: if vsync { PresentMode::AutoVsync } else { PresentMode::AutoNoVsync },
        alpha_mode: wgpu::CompositeAlphaMode::Auto,
        view_formats: Vec::new(),
        // Each frame in the queue is a frame of input delay.
        desired_maximum_frame_latency: 1,
        color_space: wgpu::SurfaceColorSpace::Auto,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_surface_is_configured_for_a_zero_sized_window_or_beyond_the_limit() {
        let sizes =
            [[0, 0], [640, 0], [1, 1], [9000, 600]].map(|size| drawable(size.into(), 8192).map(Into::into));
        assert_eq!(sizes, [None, None, Some([1, 1]), Some([8192, 600])]);
    }
}

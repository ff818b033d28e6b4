//! The graphics device and the window's surface. A lost device is replaced by opening a new `Display`.

use std::sync::Arc;

use glam::UVec2;
use wgpu::{
    CurrentSurfaceTexture, PresentMode, Surface, SurfaceConfiguration, SurfaceTexture, TextureFormat,
};
use winit::window::Window;

use crate::crash;
use crate::gpu::{self, Choice, Gpu};

/// Making a swapchain can fail once or twice during a resize. This many failures in a row lose the device.
const MAX_SWAPCHAIN_FAILURES: u32 = 10;

pub struct Display {
    /// It is `None` once lost, until the next frame makes another.
    surface: Option<Surface<'static>>,
    pub gpu: Gpu,
    pub format: TextureFormat,
    /// The size and the vsync that the surface is configured for, if it still is.
    configured: Option<(UVec2, bool)>,
    swapchain_failures: u32,
    window: Arc<Window>,
}

/// A swapchain image that has been acquired. It must be dropped before its `Display` or surface.
pub struct Frame {
    image: Option<SurfaceTexture>,
    pub texture: wgpu::Texture,
}

impl Drop for Frame {
    // On a lost device wgpu neither presents nor discards the image, and then panics when the surface is
    // dropped with the image still held. Destroying the texture lets go of it, and otherwise does nothing.
    fn drop(&mut self) {
        self.image = None;
        self.texture.destroy();
    }
}

impl Display {
    /// Opens the best adapter that can make a swapchain for the window.
    pub fn open(choice: &Choice, window: &Arc<Window>, vsync: bool) -> Result<Self, gpu::Error> {
        Gpu::with_window(choice, window, |gpu, surface| {
            let formats = surface.get_capabilities(&gpu.adapter).formats;
            let format = formats.iter().find(|format| format.is_srgb()).or(formats.first());
            let mut display = Self {
                format: *format.ok_or("it cannot draw to this window")?,
                surface: Some(surface),
                configured: None,
                swapchain_failures: 0,
                window: Arc::clone(window),
                gpu,
            };
            if let Some(size) = display.size() {
                display.configure(size, vsync)?;
            }
            Ok(display)
        })
    }

    pub fn lose_surface(&mut self) {
        (self.surface, self.configured) = (None, None);
    }

    pub fn lose_device(&self) {
        self.gpu.device.destroy();
        // wgpu reports the loss only once the device is idle, and the wait itself then fails.
        self.gpu.wait().ok();
    }

    pub fn has_surface(&self) -> bool {
        self.surface.is_some()
    }

    /// Takes the next image to draw into, unless the window cannot be drawn just now. With vsync this blocks
    /// until the display has finished with an image.
    pub fn acquire(&mut self, vsync: bool) -> Option<Frame> {
        if let Err(cause) = self.configure(self.size()?, vsync) {
            self.lose_surface();
            self.swapchain_failures += 1;
            if self.swapchain_failures == MAX_SWAPCHAIN_FAILURES {
                self.gpu.give_up(cause);
            }
            return None;
        }
        self.swapchain_failures = 0;
        let frame =
            |image: SurfaceTexture| Some(Frame { texture: image.texture.clone(), image: Some(image) });
        match self.surface.as_ref()?.get_current_texture() {
            CurrentSurfaceTexture::Success(image) => return frame(image),
            CurrentSurfaceTexture::Suboptimal(image) => {
                self.configured = None;
                return frame(image);
            }
            CurrentSurfaceTexture::Outdated => self.configured = None,
            CurrentSurfaceTexture::Lost | CurrentSurfaceTexture::Validation => self.lose_surface(),
            CurrentSurfaceTexture::Timeout | CurrentSurfaceTexture::Occluded => {}
        }
        None
    }

    pub fn present(&self, mut frame: Frame, vsync: bool) {
        // On Wayland this holds back the next redraw until the compositor wants a frame. With vsync that
        // keeps a hidden window from blocking in the driver. Without vsync it would cap the frame rate.
        if vsync {
            self.window.pre_present_notify();
        }
        if let Some(image) = frame.image.take() {
            self.gpu.queue.present(image);
        }
    }

    fn size(&self) -> Option<UVec2> {
        let largest = self.gpu.device.limits().max_texture_dimension_2d;
        drawable(<[u32; 2]>::from(self.window.inner_size()).into(), largest)
    }

    /// Makes a surface and a swapchain, unless the present ones already fit.
    fn configure(&mut self, size: UVec2, vsync: bool) -> Result<(), String> {
        if self.configured == Some((size, vsync)) {
            return Ok(());
        }
        let surface = match self.surface.take() {
            Some(surface) => surface,
            None => self
                .gpu
                .instance
                .create_surface(Arc::clone(&self.window))
                .map_err(|cause| cause.to_string())?,
        };
        let scope = self.gpu.device.push_error_scope(wgpu::ErrorFilter::Validation);
        surface.configure(&self.gpu.device, &configuration(self.format, size, vsync));
        let refusal = pollster::block_on(scope.pop()).inspect(|error| crash::record(error));
        if refusal.is_some() || self.gpu.is_lost() {
            return Err("it cannot make a swapchain for this window".into());
        }
        (self.surface, self.configured) = (Some(surface), Some((size, vsync)));
        Ok(())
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
        // Two lets the CPU record a frame while the GPU draws the one before. With one they take turns, and
        // their times add up. Each frame beyond two would only add input delay.
        desired_maximum_frame_latency: 2,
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

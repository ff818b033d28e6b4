//! The prepass and the main phase with four samples per pixel. Bevels, capsules, strings and bullets compute their
//! own coverage.
//!
//! Multisampled targets take 64 bytes per pixel, three times as much as all the frame's other targets. So a large
//! picture is drawn in horizontal bands that reuse one small set, and each band is resolved and copied into place.
//! The pixels are the same. The price is that geometry is drawn once for each band that it may touch.

use glam::{Mat4, UVec2, Vec3};
use wgpu::{Color, CommandEncoder, StoreOp, TextureFormat, TextureView};

use super::geometry::EMPTY_PREPASS;
use super::{Built, Recording};
use crate::gpu::{attachment, depth_attachment};
use crate::render::context::RenderContext;
use crate::render::fullscreen::{Chain, FullscreenPass};
use crate::render::phase::{DEPTH, HDR, PREPASS, Phase};
use crate::render::targets::RenderTargets;

/// A picture has one band for each whole multiple of this many pixels: one at 720p, four at 1080p, seven at 1440p.
const BAND_PIXELS: u32 = 480_000;
/// More bands than this would save little, and each one costs vertex work.
const MAX_BANDS: u32 = 8;

pub fn build(context: &RenderContext, targets: &mut RenderTargets) -> Built {
    let size = targets.size;
    let count = (size.element_product() / BAND_PIXELS).clamp(1, MAX_BANDS);
    // An even height keeps the 2 by 2 quads, and so the derivatives, as they would be in one piece.
    let band = Band::new(context, UVec2::new(size.x, size.y.div_ceil(count).next_multiple_of(2)));

    let mut decode = Chain::named("antialias");
    let inputs = [&band.colour.resolved];
    let decoded =
        decode.draw(context, FullscreenPass::new("render/antialias", "decode", &inputs), band.size, HDR)?;
    // Later phases test against a depth buffer of one sample, and wgpu cannot resolve depth.
    let mut rebuild_depth = Chain::named("antialias");
    rebuild_depth.draw_into(
        context,
        FullscreenPass::new("render/depth", "from_prepass", &[&targets.prepass]),
        &[&targets.depth],
    )?;

    let (colour, prepass) = (targets.colour.clone(), targets.prepass.clone());
    Ok(Box::new(move |encoder, recording| {
        for top in (0..size.y).step_by(band.size.y as usize) {
            band.draw(encoder, recording, size, top);
            decode.run(recording.gpu, encoder);
            copy_rows(encoder, &decoded, &colour, top);
            copy_rows(encoder, &band.prepass.resolved, &prepass, top);
        }
        rebuild_depth.run(recording.gpu, encoder);
    }))
}

struct Band {
    size: UVec2,
    prepass: Multisampled,
    colour: Multisampled,
    depth: TextureView,
}

struct Multisampled {
    samples: TextureView,
    resolved: TextureView,
}

impl Band {
    fn new(context: &RenderContext, size: UVec2) -> Self {
        let samples = |format| multisampled_texture(context, size, format);
        let target = |format| Multisampled {
            samples: samples(format),
            resolved: context.gpu.target("resolved band", size, format),
        };
        Self { size, prepass: target(PREPASS), colour: target(HDR), depth: samples(DEPTH) }
    }

    /// Draws the rows from `top` down, of a picture of `picture` pixels.
    fn draw(&self, encoder: &mut CommandEncoder, recording: &Recording, picture: UVec2, top: u32) {
        let (picture, top, height) = (picture.as_vec2(), top as f32, self.size.y as f32);
        let centre = 1.0 - (2.0 * top + height) / picture.y;
        let to_band = Mat4::from_scale(Vec3::new(1.0, picture.y / height, 1.0))
            * Mat4::from_translation(Vec3::NEG_Y * centre);
        for (name, phase, target, clear, clear_depth) in [
            ("pre-pass", Phase::Prepass, &self.prepass, EMPTY_PREPASS, Some(1.0)),
            ("main", Phase::Main, &self.colour, Color::BLACK, None),
        ] {
            let mut colour = attachment(&target.samples, Some(clear));
            if let Some(colour) = &mut colour {
                (colour.resolve_target, colour.ops.store) = (Some(&target.resolved), StoreOp::Discard);
            }
            let mut pass = recording.gpu.render_pass(
                encoder,
                name,
                &[colour],
                depth_attachment(&self.depth, clear_depth),
            );
            // The viewport is the whole picture, moved up so that these rows fall on the band's targets.
            pass.set_viewport(0.0, -top, picture.x, picture.y, 0.0, 1.0);
            recording.draw_culled(&mut pass, phase, to_band * recording.view_projection);
        }
    }
}

/// Copies a band into a picture from row `top` down. The last band may overhang the picture.
fn copy_rows(encoder: &mut CommandEncoder, band: &TextureView, picture: &TextureView, top: u32) {
    let (band, picture) = (band.texture(), picture.texture());
    let destination = wgpu::TexelCopyTextureInfo {
        origin: wgpu::Origin3d { x: 0, y: top, z: 0 },
        ..picture.as_image_copy()
    };
    let size = wgpu::Extent3d { height: band.height().min(picture.height() - top), ..band.size() };
    encoder.copy_texture_to_texture(band.as_image_copy(), destination, size);
}

fn multisampled_texture(context: &RenderContext, size: UVec2, format: TextureFormat) -> TextureView {
    let descriptor = wgpu::TextureDescriptor {
        label: Some("samples"),
        size: wgpu::Extent3d { width: size.x, height: size.y, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: context.samples(),
        dimension: wgpu::TextureDimension::D2,
        format,
        usage: wgpu::TextureUsages::RENDER_ATTACHMENT,
        view_formats: &[],
    };
    context.gpu.device.create_texture(&descriptor).create_view(&Default::default())
}

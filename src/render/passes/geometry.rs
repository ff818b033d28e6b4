//! The passes that only draw a phase into the frame's targets.

use wgpu::Color;

use super::Built;
use crate::gpu::{attachment, depth_attachment};
use crate::render::context::RenderContext;
use crate::render::phase::Phase;
use crate::render::targets::RenderTargets;
use crate::scene::Camera;

/// What the prepass holds where nothing is drawn: the far plane, and no outline.
pub const EMPTY_PREPASS: Color = Color { r: Camera::FAR as f64, ..Color::TRANSPARENT };

/// The shadow maps do not depend on the picture's size, so the renderer owns them.
pub fn shadows(_: &RenderContext, _: &mut RenderTargets) -> Built {
    Ok(Box::new(|encoder, recording| {
        if let Some(shadows) = recording.shadows {
            shadows.draw(recording.gpu, encoder, |pass, cascade| {
                recording.drawables.draw(pass, Phase::Shadow, cascade, recording.pools)
            });
        }
    }))
}

/// The prepass, if an effect reads it, and then the main phase, with one sample per pixel.
pub fn opaque(context: &RenderContext, targets: &mut RenderTargets) -> Built {
    let prepass = context.has(Phase::Prepass).then(|| targets.prepass.clone());
    let (colour, depth) = (targets.colour.clone(), targets.depth.clone());
    Ok(Box::new(move |encoder, recording| {
        let (gpu, mut clear_depth) = (recording.gpu, Some(1.0));
        if let Some(prepass) = &prepass {
            let (target, depth) =
                (attachment(prepass, Some(EMPTY_PREPASS)), depth_attachment(&depth, clear_depth.take()));
            recording.draw(&mut gpu.render_pass(encoder, "pre-pass", &[target], depth), Phase::Prepass);
        }
        let (target, depth) =
            (attachment(&colour, Some(Color::BLACK)), depth_attachment(&depth, clear_depth));
        recording.draw(&mut gpu.render_pass(encoder, "main", &[target], depth), Phase::Main);
    }))
}

pub fn glow(_: &RenderContext, targets: &mut RenderTargets) -> Built {
    let (colour, depth) = (targets.colour.clone(), targets.depth.clone());
    Ok(Box::new(move |encoder, recording| {
        let (target, depth) = (attachment(&colour, None), depth_attachment(&depth, None));
        recording.draw(&mut recording.gpu.render_pass(encoder, "glow", &[target], depth), Phase::Glow);
    }))
}

pub fn dangers(_: &RenderContext, targets: &mut RenderTargets) -> Built {
    let layer = targets.dangers.clone();
    Ok(Box::new(move |encoder, recording| {
        let target = attachment(&layer, Some(Color::TRANSPARENT));
        recording.draw(&mut recording.gpu.render_pass(encoder, "dangers", &[target], None), Phase::Danger);
    }))
}

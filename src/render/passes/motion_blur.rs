//! Simon Green's 2.5D motion blur. The motion phase draws moving surfaces stretched back along their velocity, and
//! the picture is sampled along that. It cannot show what a moving thing hid, and uses what lies beside it.

use wgpu::Color;

use super::Built;
use crate::gpu::{attachment, depth_attachment};
use crate::render::context::RenderContext;
use crate::render::fullscreen::{Chain, FullscreenPass};
use crate::render::phase::{DEPTH, HDR, Phase};
use crate::render::targets::RenderTargets;
use crate::scene::Camera;

const SHADER: &str = "render/motion_blur";
const NAME: &str = "motion blur";
/// A taller picture is blurred at a half or a third of its size, to save memory. What is still stays at full size.
const MAX_HEIGHT: u32 = 1080;
/// A smaller blur also softens a thing across its motion, so it fades in over this many texels of motion and not
/// over one. That leaves slow enemies their outlines.
const SMALL_FADE: u32 = 7;
/// No velocity, at the far plane.
const STILL: Color = Color { a: Camera::FAR as f64, ..Color::TRANSPARENT };

pub fn build(context: &RenderContext, targets: &mut RenderTargets) -> Built {
    let divisor = targets.size.y.div_ceil(MAX_HEIGHT);
    let size = targets.size.map(|side| side.div_ceil(divisor));
    let RenderTargets { colour, prepass, .. } = &*targets;

    // The pipeline is built even when it is not needed, so that a larger window compiles nothing.
    let inputs = [prepass];
    let from_prepass = FullscreenPass::new("render/depth", "from_prepass", &inputs);
    from_prepass.build(context, &[DEPTH])?;
    let mut shrink_depth = Chain::named(NAME);
    let depth = if divisor == 1 {
        targets.depth.clone()
    } else {
        shrink_depth.draw(context, from_prepass, size, DEPTH)?
    };
    let velocity = context.gpu.target("velocity", size, HDR);
    let mut blur = Chain::named(NAME);
    let (inputs, fade) = ([colour, &velocity, prepass], if divisor == 1 { 1 } else { SMALL_FADE });
    let blurred = blur.draw(context, FullscreenPass::new(SHADER, "blur", &inputs).with(fade), size, HDR)?;
    blur.draw_into(
        context,
        FullscreenPass::new(SHADER, "merge", &[&blurred]).blended_premultiplied(),
        &[colour],
    )?;

    Ok(Box::new(move |encoder, recording| {
        shrink_depth.run(recording.gpu, encoder);
        let (target, depth) = (attachment(&velocity, Some(STILL)), depth_attachment(&depth, None));
        recording.draw(&mut recording.gpu.render_pass(encoder, NAME, &[target], depth), Phase::Motion);
        blur.run(recording.gpu, encoder);
    }))
}

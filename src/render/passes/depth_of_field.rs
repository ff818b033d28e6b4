//! Hexagonal bokeh in two passes at half size, blended in by depth. It gathers, so a blurred thing in front of a
//! sharp one keeps a hard edge; this camera seldom sees one.

use super::Built;
use crate::render::context::RenderContext;
use crate::render::fullscreen::{Chain, FullscreenPass};
use crate::render::phase::HDR;
use crate::render::targets::RenderTargets;

const SHADER: &str = "render/depth_of_field";
/// In a taller picture the taps of the widest blur would leave gaps.
const MAX_HEIGHT: u32 = 540;

pub fn build(context: &RenderContext, targets: &mut RenderTargets) -> Built {
    let mut chain = Chain::named("depth of field");
    let size = targets.size_at(targets.size.y.div_ceil(2).min(MAX_HEIGHT));
    let [small, vertical, both] =
        ["small", "vertical", "both"].map(|name| context.gpu.target(name, size, HDR));
    let RenderTargets { colour, prepass, .. } = &*targets;
    let inputs = [colour, prepass];
    chain.draw_into(
        context,
        FullscreenPass::new(SHADER, "prepare", &inputs).downsampling_to(size.y),
        &[&small],
    )?;
    chain.draw_into(context, FullscreenPass::new(SHADER, "lines", &[&small]), &[&vertical, &both])?;
    chain.draw_into(context, FullscreenPass::new(SHADER, "rhombi", &[&vertical, &both]), &[&small])?;
    chain.draw_into(
        context,
        FullscreenPass::new(SHADER, "merge", &[&small, prepass]).blended(),
        &[colour],
    )?;
    Ok(chain.into())
}

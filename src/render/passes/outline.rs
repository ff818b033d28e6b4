//! An ink line round figures, found from steps in depth. Two figures at the same depth share one outline.

use super::Built;
use crate::render::context::RenderContext;
use crate::render::fullscreen::{Chain, FullscreenPass};
use crate::render::targets::RenderTargets;

pub fn build(context: &RenderContext, targets: &mut RenderTargets) -> Built {
    let (mut chain, inputs) = (Chain::named("outline"), [&targets.prepass]);
    let ink = FullscreenPass::new("render/outline", "outline", &inputs).blended();
    chain.draw_into(context, ink, &[&targets.colour])?;
    Ok(chain.into())
}

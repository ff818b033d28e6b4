//! Kawase's bloom. Its four sizes are fixed, whatever the window's, so a glow covers the same share of any
//! picture and costs the same. At these sizes a pass costs more than its taps, so each blur is one pass.

use super::Built;
use crate::render::context::RenderContext;
use crate::render::fullscreen::{Chain, FullscreenPass};
use crate::render::phase::HDR;
use crate::render::targets::RenderTargets;

const SHADER: &str = "render/bloom";

pub fn build(context: &RenderContext, targets: &mut RenderTargets) -> Built {
    let mut chain = Chain::named("bloom");
    let (height, inputs) = (context.settings.quality.pick(48, 136, 136), [&targets.colour]);
    let extract = FullscreenPass::new(SHADER, "extract", &inputs).downsampling_to(height);
    let mut last = chain.draw(context, extract, targets.size_at(height), HDR)?;
    let mut blurred = Vec::new();
    for level in 0..4 {
        last = chain.draw(
            context,
            FullscreenPass::new(SHADER, "blur", &[&last]),
            targets.size_at(height >> level),
            HDR,
        )?;
        blurred.push(last.clone());
    }
    let inputs: Vec<_> = blurred.iter().collect();
    targets.bloom = Some(chain.draw(
        context,
        FullscreenPass::new(SHADER, "add", &inputs),
        targets.size_at(height),
        HDR,
    )?);
    Ok(chain.into())
}

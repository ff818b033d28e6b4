//! Kawase's bloom. Its four sizes are fixed, whatever the window's, so a glow covers the same share of any
//! picture and costs the same. At these sizes a pass costs more than its taps, so each blur is one pass.

use super::context::{HDR, RenderContext};
use super::fullscreen::{Chain, FullscreenPass};
use super::targets::Targets;

const SHADER: &str = "render/bloom";

pub fn chain(context: &RenderContext, targets: &mut Targets) -> Chain {
    let mut chain = Chain::named("bloom");
    let height = context.settings.quality.pick(48, 136, 136);
    let inputs = [&targets.picture];
    let extract = FullscreenPass::new(SHADER, "extract", &inputs).downsampling_to(height);
    let mut last = chain.draw(context, extract, targets.size_at(height), HDR);
    let blurred = [0, 1, 2, 3].map(|level| {
        last = chain.draw(
            context,
            FullscreenPass::new(SHADER, "blur", &[&last]),
            targets.size_at(height >> level),
            HDR,
        );
        last.clone()
    });
    chain.draw(
        context,
        FullscreenPass::new(SHADER, "add", &blurred.each_ref()),
        targets.size_at(height),
        HDR,
    );
    chain
}

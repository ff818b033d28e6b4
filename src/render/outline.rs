//! An ink line round figures, found from steps in depth. Two figures at the same depth share one outline.

use super::context::RenderContext;
use super::fullscreen::{Chain, FullscreenPass};
use super::targets::Targets;

pub fn chain(context: &RenderContext, targets: &mut Targets) -> Chain {
    let mut chain = Chain::named("outline");
    let inputs = [&targets.prepass];
    chain.draw_into(
        context,
        FullscreenPass::new("render/outline", "outline", &inputs).blended(),
        &[&targets.picture],
    );
    chain
}

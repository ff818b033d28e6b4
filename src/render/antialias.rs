//! Four samples a pixel for all that is opaque. Bevels, capsules, strings and bullets work out their own
//! coverage. What remains to do here is to undo `frame::encode_light` and give later passes a depth buffer.

use super::context::{HDR, RenderContext};
use super::fullscreen::{Chain, FullscreenPass};
use super::targets::Targets;

pub fn chain(context: &RenderContext, targets: &mut Targets) -> Chain {
    let mut chain = Chain::named("antialias");
    let restored = context.gpu.target("restored", targets.size, HDR);
    let inputs = [&targets.picture, &targets.prepass];
    chain.draw_into(
        context,
        FullscreenPass::new("render/antialias", "restore", &inputs),
        &[&restored, &targets.depth],
    );
    targets.picture = restored;
    chain
}

//! Simon Green's 2.5D motion blur. The motion pass has drawn stretched `motion_vectors` that hold velocities, and this
//! samples the picture along them. It cannot show what a moving thing hid, and uses what lies beside it.

use super::context::{HDR, RenderContext};
use super::fullscreen::{Chain, FullscreenPass};
use super::targets::Targets;

pub fn chain(context: &RenderContext, targets: &mut Targets) -> Chain {
    let mut chain = Chain::named("motion blur");
    let inputs = [&targets.picture, &targets.velocity, &targets.prepass];
    targets.picture =
        chain.draw(context, FullscreenPass::new("render/motion_blur", "blur", &inputs), targets.size, HDR);
    chain
}

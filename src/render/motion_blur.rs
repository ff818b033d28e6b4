//! Simon Green's 2.5D motion blur. The motion pass has drawn stretched `hulls` that hold velocities, and this
//! samples the picture along them. It cannot show what a moving thing hid, and uses what lies beside it.

use super::filter::{Chain, Filter};
use super::stage::{HDR, Stage};
use super::targets::Targets;

pub fn chain(stage: &Stage, targets: &mut Targets) -> Chain {
    let mut chain = Chain::named("motion blur");
    let inputs = [&targets.picture, &targets.velocity, &targets.survey];
    targets.picture =
        chain.draw(stage, Filter::new("render/motion_blur", "blur", &inputs), targets.size, HDR);
    chain
}

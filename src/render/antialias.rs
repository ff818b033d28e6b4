//! Four samples a pixel for all that is opaque. Bevels, capsules, strings and bullets work out their own
//! coverage. What remains to do here is to undo `frame::finish` and give later passes a depth buffer.

use super::filter::{Chain, Filter};
use super::stage::{HDR, Stage};
use super::targets::Targets;

pub fn chain(stage: &Stage, targets: &mut Targets) -> Chain {
    let mut chain = Chain::named("antialias");
    let restored = stage.gpu.target("restored", targets.size, HDR);
    let inputs = [&targets.picture, &targets.survey];
    chain.draw_into(stage, Filter::new("render/antialias", "restore", &inputs), &[&restored, &targets.depth]);
    targets.picture = restored;
    chain
}

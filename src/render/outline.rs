//! An ink line round figures, found from steps in depth. Two figures at the same depth share one outline.

use super::filter::{Chain, Filter};
use super::stage::Stage;
use super::targets::Targets;

pub fn chain(stage: &Stage, targets: &mut Targets) -> Chain {
    let mut chain = Chain::named("outline");
    let inputs = [&targets.survey];
    chain.draw_into(stage, Filter::new("render/outline", "outline", &inputs).blended(), &[&targets.picture]);
    chain
}

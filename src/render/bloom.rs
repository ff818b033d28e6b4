//! Kawase's bloom. Its four sizes are fixed, whatever the window's, so a glow covers the same share of any
//! picture and costs the same. At these sizes a pass costs more than its taps, so each blur is one pass.

use super::filter::{Chain, Filter};
use super::stage::{HDR, Stage};
use super::targets::Targets;

const SHADER: &str = "render/bloom";

pub fn chain(stage: &Stage, targets: &mut Targets) -> Chain {
    let mut chain = Chain::named("bloom");
    let height = stage.settings.quality.pick(48, 136, 136);
    let inputs = [&targets.picture];
    let extract = Filter::new(SHADER, "extract", &inputs).shrinking_to(height);
    let mut last = chain.draw(stage, extract, targets.size_at(height), HDR);
    let blurred = [0, 1, 2, 3].map(|level| {
        last =
            chain.draw(stage, Filter::new(SHADER, "blur", &[&last]), targets.size_at(height >> level), HDR);
        last.clone()
    });
    chain.draw(stage, Filter::new(SHADER, "add", &blurred.each_ref()), targets.size_at(height), HDR);
    chain
}

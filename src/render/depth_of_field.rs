//! Hexagonal bokeh in two passes at half size, blended in by depth. It gathers, so a blurred thing in front of a
//! sharp one keeps a hard edge; this camera seldom sees one.

use super::filter::{Chain, Filter};
use super::stage::{HDR, Stage};
use super::targets::Targets;

const SHADER: &str = "render/depth_of_field";
/// In a taller picture the taps of the widest blur would leave gaps.
const TALLEST: u32 = 540;

pub fn chain(stage: &Stage, targets: &mut Targets) -> Chain {
    let mut chain = Chain::named("depth of field");
    let size = targets.size_at(targets.size.y.div_ceil(2).min(TALLEST));
    let [small, vertical, both] = ["small", "vertical", "both"].map(|name| stage.gpu.target(name, size, HDR));
    let Targets { picture, survey, .. } = &*targets;
    chain.draw_into(
        stage,
        Filter::new(SHADER, "prepare", &[picture, survey]).shrinking_to(size.y),
        &[&small],
    );
    chain.draw_into(stage, Filter::new(SHADER, "lines", &[&small]), &[&vertical, &both]);
    chain.draw_into(stage, Filter::new(SHADER, "rhombi", &[&vertical, &both]), &[&small]);
    chain.draw_into(stage, Filter::new(SHADER, "merge", &[&small, survey]).blended(), &[picture]);
    chain
}

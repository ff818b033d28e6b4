//! Kawase's bloom. Its four sizes are fixed, whatever the window's, so a glow covers the same share of any
//! picture and costs the same.

use super::filter::{Chain, Filter};
use super::stage::{HDR, Stage};
use super::targets::Targets;

const SHADER: &str = "render/bloom";
const SIZES: u32 = 4;

pub fn chain(stage: &Stage, targets: &mut Targets) -> Chain {
    let mut chain = Chain::named("bloom");
    let height = stage.settings.quality.pick(64, 192, 192);
    let inputs = [&targets.picture];
    let extract = Filter::new(SHADER, "extract", &inputs).shrinking_to(height);
    let mut blurred = vec![chain.draw(stage, extract, targets.size_at(height), HDR)];
    for level in 0..SIZES {
        let size = targets.size_at(height >> level);
        let across = chain.draw(stage, Filter::new(SHADER, "across", &[&blurred[level as usize]]), size, HDR);
        blurred.push(chain.draw(stage, Filter::new(SHADER, "down", &[&across]), size, HDR));
    }
    let mut sum = blurred[SIZES as usize].clone();
    for level in (0..SIZES - 1).rev() {
        let inputs = [&blurred[level as usize + 1], &sum];
        let add = Filter::new(SHADER, "add", &inputs).with(SIZES - 1 - level);
        sum = chain.draw(stage, add, targets.size_at(height >> level), HDR);
    }
    chain
}

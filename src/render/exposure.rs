//! Local exposure: a gain for each part of the picture, from the mean brightness round it. It holds a big
//! explosion back without dimming the rest, and having no memory it never pumps.

use super::context::RenderContext;
use super::fullscreen::{Chain, FullscreenPass};
use super::summed_area;
use super::targets::Targets;

/// Of the smallest of three boxes, in texels of the table.
const RADIUS: u32 = 5;

pub fn chain(context: &RenderContext, targets: &mut Targets) -> Chain {
    let mut chain = Chain::named("exposure");
    let (table, size) = summed_area::of_picture(context, &mut chain, targets);
    let inputs = [&table];
    let gain = FullscreenPass::new(summed_area::SHADER, "exposure", &inputs).with(RADIUS);
    chain.draw(context, gain, size, wgpu::TextureFormat::R16Float);
    chain
}

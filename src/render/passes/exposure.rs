//! Local exposure: a gain for each part of the picture, from the mean brightness round it. It holds a big
//! explosion back without dimming the rest, and having no memory it never pumps.

use super::Built;
use crate::render::context::RenderContext;
use crate::render::fullscreen::{Chain, FullscreenPass};
use crate::render::summed_area;
use crate::render::targets::RenderTargets;

/// The radius of the smallest of three boxes, in texels of the table.
const RADIUS: u32 = 5;

pub fn build(context: &RenderContext, targets: &mut RenderTargets) -> Built {
    let mut chain = Chain::named("exposure");
    let (table, size) = summed_area::of_picture(context, &mut chain, targets)?;
    let inputs = [&table];
    let gain = FullscreenPass::new(summed_area::SHADER, "exposure", &inputs).with(RADIUS);
    targets.exposure = Some(chain.draw(context, gain, size, wgpu::TextureFormat::R16Float)?);
    Ok(chain.into())
}

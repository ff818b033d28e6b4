//! A table in which each texel is the sum of all above and to the left, so that any box's mean takes four reads.

use glam::UVec2;
use wgpu::{TextureFormat, TextureView};

use super::context::RenderContext;
use super::fullscreen::{Chain, FullscreenPass};
use super::targets::RenderTargets;
use crate::gpu::PipelineError;

pub const SHADER: &str = "render/summed_area";
pub const FORMAT: TextureFormat = TextureFormat::Rgba32Uint;
/// The table can be this small because exposure and frosted glass need only broad means.
const HEIGHT: u32 = 64;

/// Adds the passes that make the picture's table, and gives it with its size.
pub fn of_picture(
    context: &RenderContext,
    chain: &mut Chain,
    targets: &RenderTargets,
) -> Result<(TextureView, UVec2), PipelineError> {
    let (size, inputs) = (targets.size_at(HEIGHT), [&targets.colour]);
    let values = chain.draw(
        context,
        FullscreenPass::new(SHADER, "quantise", &inputs).downsampling_to(HEIGHT),
        size,
        FORMAT,
    )?;
    Ok((sum(context, chain, values)?, size))
}

/// Adds doubling passes along X and then along Y. They overwrite `values`.
pub fn sum(
    context: &RenderContext,
    chain: &mut Chain,
    values: TextureView,
) -> Result<TextureView, PipelineError> {
    let size = [values.texture().width(), values.texture().height()];
    let (mut from, mut to) = (values, context.gpu.target("summed area", size, FORMAT));
    for (entry, side) in ["sum_across", "sum_down"].into_iter().zip(size) {
        for stride in (0..).map(|pass| 1 << (2 * pass)).take_while(|&stride| stride < side) {
            chain.draw_into(context, FullscreenPass::new(SHADER, entry, &[&from]).with(stride), &[&to])?;
            std::mem::swap(&mut from, &mut to);
        }
    }
    Ok(from)
}

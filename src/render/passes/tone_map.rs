//! Tone-maps the picture into the output, and lays the danger layer over it.

use super::Built;
use crate::gpu::attachment;
use crate::render::context::RenderContext;
use crate::render::fullscreen::FullscreenPass;
use crate::render::targets::RenderTargets;

pub fn build(context: &RenderContext, targets: &mut RenderTargets) -> Built {
    // The shader does not read the input of an effect that is off, so any texture may stand in for it.
    let [bloom, gain] =
        [&targets.bloom, &targets.exposure].map(|input| input.as_ref().unwrap_or(&targets.colour));
    let inputs = [&targets.colour, bloom, gain, &targets.dangers];
    let build =
        |shader, entry| FullscreenPass::new(shader, entry, &inputs).build(context, &[context.output_format]);

    // Both are built, so that changing the render scale compiles nothing.
    let [same_size, rescaled] = ["same_size", "rescaled"].map(|entry| build("render/tone_map", entry));
    let wanted = if targets.size == targets.output_size { same_size } else { rescaled };
    let draw = context.gpu.with_fallback("Tone mapping", wanted, || build("render/fallback", "clipped"))?;
    Ok(Box::new(move |encoder, recording| {
        draw.record(&mut recording.gpu.render_pass(
            encoder,
            "tone map",
            &[attachment(recording.output, None)],
            None,
        ));
    }))
}

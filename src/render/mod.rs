//! Draws a `Scene` and the pools. `passes::ORDER` is the order of the frame, and `docs/rendering.md` explains it.
//!
//! The modules that draw things (`solids`, `capsules`, ...) are listed in `drawables`, and have `new`, `prepare`
//! and `draw`. Those that work on the whole picture are in `passes`.
//!
//! `Renderer::new` builds every pipeline that the settings can need, so nothing is compiled during play. A
//! pipeline that the driver rejects costs only what it would have drawn, and leaves a notice on the `Gpu`.

mod bump;
mod capsules;
mod cascades;
pub mod constants;
mod context;
mod drawables;
mod effect;
mod flash;
mod frame;
mod frost;
mod fullscreen;
mod instance_buffer;
mod living;
mod material;
mod motion_vectors;
mod passes;
mod phase;
mod procedural;
mod self_test;
mod settings;
mod shader_structs;
mod shadows;
mod sky;
mod solids;
mod sprites;
mod strings;
mod summed_area;
mod targets;
#[cfg(test)]
mod tests;

use glam::UVec2;
use wgpu::{CommandEncoder, TextureFormat, TextureView};

pub use effect::Effect;
pub use frost::Panel;
pub use self_test::self_test;
pub use settings::{Palette, Quality, Settings};

use self::context::RenderContext;
use self::drawables::Drawables;
use self::flash::FlashLimiter;
use self::frame::Frame;
use self::frost::Frost;
use self::material::Ramps;
use self::passes::{Passes, Recording};
use self::shadows::Shadows;
use crate::gpu::Gpu;
use crate::pools::Pools;
use crate::scene::Scene;

pub struct Renderer {
    context: RenderContext,
    flash_limiter: FlashLimiter,
    frame_group: wgpu::BindGroup,
    shadows: Option<Shadows>,
    drawables: Drawables,
    sized: SizedParts,
}

/// What is built again whenever the picture's size changes.
struct SizedParts {
    passes: Passes,
    frost: Option<Frost>,
}

impl SizedParts {
    fn new(context: &mut RenderContext, output_size: UVec2) -> Self {
        let passes = Passes::new(context, output_size);
        Self { frost: context.gpu.optional("Frosted glass", Frost::new(context, &passes.targets)), passes }
    }
}

impl Renderer {
    /// The output may be sRGB or not; it looks the same either way.
    pub fn new(gpu: &Gpu, output_format: TextureFormat, settings: &Settings) -> Self {
        let mut context = RenderContext::new(gpu, output_format, settings);
        let (ramps, sky, bump_maps) = (Ramps::new(gpu), sky::generate(&context), bump::maps(gpu));
        let maps = [&sky, ramps.view(), &bump_maps];
        // The drawables come last, because their pipelines depend on which effects have survived.
        let shadows = context.build_effect(Effect::Shadows, |context| Shadows::new(context, maps));
        let sized = SizedParts::new(&mut context, UVec2::ONE);
        Self {
            frame_group: context.frame_group(&context.uniform, maps, shadows.as_ref().map(Shadows::moments)),
            drawables: Drawables::new(&mut context, ramps),
            flash_limiter: FlashLimiter::default(),
            context,
            shadows,
            sized,
        }
    }

    /// This is cheap unless the preset, the palette or a switch has changed, so it may be called for every frame.
    pub fn configure(&mut self, settings: &Settings) {
        let current = &self.context.settings;
        if (current.quality, current.palette, &current.switches)
            == (settings.quality, settings.palette, &settings.switches)
        {
            self.context.settings = settings.clamped();
        } else {
            *self = Self::new(&self.context.gpu, self.context.output_format, settings);
        }
    }

    /// Steps the water and the soft bodies. Call it after every tick, with the scene at that tick's end; it does
    /// nothing for a scene that has neither.
    pub fn advance(&mut self, scene: &Scene) {
        self.drawables.living.advance(&self.context, scene);
    }

    /// Fills `output`, which is `size` pixels. Submit the encoder before the next call.
    pub fn draw(
        &mut self,
        encoder: &mut CommandEncoder,
        scene: &Scene,
        pools: &Pools,
        output: &TextureView,
        size: impl Into<[u32; 2]>,
    ) {
        let output_size = UVec2::from(size.into()).max(UVec2::ONE);
        let size = self.fit_targets(output_size);
        let Self { context, drawables, shadows, frame_group, .. } = self;

        let light = self.flash_limiter.limit(scene, context.settings.flash);
        let mut frame = Frame::new(scene, &light, &context.settings, size, output_size);
        if let Some(shadows) = shadows {
            shadows.prepare(&context.gpu, &mut frame);
        }
        context.gpu.write(&context.uniform, &[frame]);
        drawables.prepare(encoder, context, scene, &light.look, &frame);

        let (gpu, shadows, view_projection) = (&context.gpu, shadows.as_ref(), frame.view_projection);
        let recording = Recording { gpu, drawables, shadows, pools, frame_group, view_projection, output };
        self.sized.passes.record(encoder, &recording);
    }

    /// Says that the next frame will not be seen straight after the last, so a change of brightness is no flash.
    pub fn cut(&mut self) {
        self.flash_limiter = FlashLimiter::default();
    }

    /// Frosts parts of the frame that `draw` has just put in `output`, for a menu to stand on.
    pub fn frost(&mut self, encoder: &mut CommandEncoder, output: &TextureView, panels: &[Panel]) {
        if let Some(frost) = self.sized.frost.as_mut().filter(|_| !panels.is_empty()) {
            frost.draw(&self.context.gpu, encoder, output, panels);
        }
    }

    /// Returns the size of the world's targets.
    fn fit_targets(&mut self, output_size: UVec2) -> UVec2 {
        let (size, targets) = (self.context.world_size(output_size), &self.sized.passes.targets);
        if (size, output_size) != (targets.size, targets.output_size) {
            // Shrinking first frees the old targets, so that video memory never has to hold both sets.
            self.sized = SizedParts::new(&mut self.context, UVec2::ONE);
            self.sized = SizedParts::new(&mut self.context, output_size);
        }
        size
    }
}

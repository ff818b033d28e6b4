//! Draws a `Scene` and the pools. `Renderer::draw` is the order of the frame; `docs/rendering.md` explains it.
//!
//! There are two kinds of module. Those that draw things (`solids`, `capsules`, ...) have `new`, `prepare` and
//! `draw`, and take their pipelines from the `RenderContext`. Those that work on the whole picture (`bloom`, `outline`,
//! ...) have one function that gives a `Chain` of full-screen passes. What is off is never built.

mod antialias;
mod bloom;
mod bump;
mod capsules;
mod cascades;
mod context;
mod depth_of_field;
mod exposure;
mod flash;
mod frame;
mod frost;
mod fullscreen;
mod instance_buffer;
mod lens;
mod living;
mod material;
mod motion_blur;
mod motion_vectors;
mod outline;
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

use glam::{Mat4, UVec2};
use wgpu::{CommandEncoder, RenderPass, TextureFormat, TextureView};

pub use frost::Panel;
pub use settings::{Effect, Palette, Quality, Settings};

use self::capsules::Capsules;
use self::context::{Phase, RenderContext};
use self::flash::FlashLimiter;
use self::frame::Frame;
use self::frost::Frost;
use self::lens::Lens;
use self::living::Living;
use self::material::Ramps;
use self::shadows::Shadows;
use self::sky::Skybox;
use self::solids::Solids;
use self::sprites::Sprites;
use self::strings::Strings;
use crate::gpu::Gpu;
use crate::pools::Pools;
use crate::scene::Scene;

pub struct Renderer {
    context: RenderContext,
    flash_limiter: FlashLimiter,
    ramps: Ramps,
    /// Group 0 of all that is drawn from the camera.
    frame_group: wgpu::BindGroup,
    view_projection: Mat4,
    shadows: Option<Shadows>,
    skybox: Skybox,
    solids: Solids,
    living: Living,
    capsules: Capsules,
    strings: Strings,
    sprites: Sprites,
    lens: Lens,
    frost: Option<Frost>,
}

impl Renderer {
    /// The output may be sRGB or not; it looks the same either way.
    pub fn new(gpu: &Gpu, output_format: TextureFormat, settings: &Settings) -> Self {
        let context = RenderContext::new(gpu, output_format, settings);
        let (ramps, skybox, bump_maps) = (Ramps::new(gpu), Skybox::new(&context), bump::maps(&context));
        let maps = [skybox.shapes(), ramps.view(), &bump_maps];
        let shadows = context.is_on(Effect::Shadows).then(|| Shadows::new(&context, maps));
        Self {
            frame_group: context.frame_group(&context.uniform, maps, shadows.as_ref().map(Shadows::moments)),
            view_projection: Mat4::IDENTITY,
            flash_limiter: FlashLimiter::default(),
            solids: Solids::new(&context),
            living: Living::default(),
            capsules: Capsules::new(&context),
            strings: Strings::new(&context),
            sprites: Sprites::new(&context),
            lens: Lens::new(&context, UVec2::ONE),
            frost: None,
            shadows,
            skybox,
            ramps,
            context,
        }
    }

    /// Cheap unless the preset, the palette or a switch has changed, so it may be called for every frame.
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

    /// Moves water and flesh on. Call it after every tick, with the scene at that tick's end; it does nothing
    /// for a scene that has neither.
    pub fn advance(&mut self, scene: &Scene) {
        self.living.advance(&self.context, scene);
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
        self.prepare(encoder, scene, UVec2::from(size.into()).max(UVec2::ONE));
        let (gpu, lens, camera) = (&self.context.gpu, &self.lens, self.view_projection);
        let begin =
            |encoder: &mut CommandEncoder, phase| lens.targets.begin(gpu, encoder, phase, &self.frame_group);

        if let Some(shadows) = &self.shadows {
            shadows.draw(gpu, encoder, |pass, cascade| self.draw_surfaces(pass, Phase::Shadow, cascade));
        }
        if self.context.has(Phase::Prepass) {
            self.draw_surfaces(&mut begin(encoder, Phase::Prepass), Phase::Prepass, camera);
        }
        {
            let pass = &mut begin(encoder, Phase::Main);
            self.draw_surfaces(pass, Phase::Main, camera);
            self.skybox.draw(pass);
        }
        lens.antialias.run(gpu, encoder);
        lens.outline.run(gpu, encoder);
        if self.context.has(Phase::Motion) {
            self.draw_surfaces(&mut begin(encoder, Phase::Motion), Phase::Motion, camera);
        }
        lens.motion_blur.run(gpu, encoder);
        lens.depth_of_field.run(gpu, encoder);
        self.draw_glows(&mut begin(encoder, Phase::Glow), pools);
        lens.bloom.run(gpu, encoder);
        lens.exposure.run(gpu, encoder);
        self.draw_dangers(&mut begin(encoder, Phase::Danger), pools);
        lens.present(gpu, encoder, output);
    }

    /// The next frame will not be seen straight after the last, so a change of brightness is no flash.
    pub fn cut(&mut self) {
        self.flash_limiter = FlashLimiter::default();
    }

    /// Frosts parts of the frame that `draw` has just put in `output`, for a menu to stand on.
    pub fn frost(&mut self, encoder: &mut CommandEncoder, output: &TextureView, panels: &[Panel]) {
        if !panels.is_empty() {
            let frost = self.frost.get_or_insert_with(|| Frost::new(&self.context, &self.lens));
            frost.draw(&self.context.gpu, encoder, output, panels);
        }
    }

    fn prepare(&mut self, encoder: &mut CommandEncoder, scene: &Scene, output_size: UVec2) {
        let size = self.context.world_size(output_size);
        if (size, output_size) != (self.lens.targets.size, self.lens.output_size) {
            (self.lens, self.frost) = (Lens::new(&self.context, output_size), None);
        }
        let global_light = self.flash_limiter.limit(scene, self.context.settings.flash);
        let mut frame = Frame::new(scene, &global_light, &self.context.settings, size, output_size);
        if let Some(shadows) = &mut self.shadows {
            shadows.prepare(&self.context.gpu, &mut frame);
        }
        self.context.gpu.write(&self.context.uniform, &[frame]);
        self.view_projection = frame.view_projection;
        self.ramps.start_frame();
        self.skybox.prepare(&global_light.look);
        self.solids.prepare(scene, &global_light.look, &frame, &mut self.ramps);
        self.living.prepare(encoder, &self.context, scene, &frame, &mut self.ramps);
        self.capsules.prepare(scene);
        self.strings.prepare(scene, &global_light.look);
    }

    /// All that is opaque.
    fn draw_surfaces(&self, pass: &mut RenderPass, phase: Phase, view_projection: Mat4) {
        self.living.draw(pass, phase);
        self.solids.draw(pass, phase, view_projection);
        self.capsules.draw(pass, phase);
    }

    fn draw_glows(&self, pass: &mut RenderPass, pools: &Pools) {
        self.sprites.draw(pass, Phase::Glow, pools);
        self.strings.draw(pass, Phase::Glow);
    }

    fn draw_dangers(&self, pass: &mut RenderPass, pools: &Pools) {
        self.strings.draw(pass, Phase::Danger);
        self.sprites.draw(pass, Phase::Danger, pools);
        self.capsules.draw(pass, Phase::Danger);
    }
}

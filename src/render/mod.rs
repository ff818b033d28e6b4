//! Draws a `Scene` and the pools. `Renderer::draw` is the order of the frame; `docs/rendering.md` explains it.
//!
//! There are two kinds of module. Those that draw things (`solids`, `capsules`, ...) have `new`, `prepare` and
//! `draw`, and take their pipelines from the `Stage`. Those that work on the whole picture (`bloom`, `outline`,
//! ...) have one function that gives a `Chain` of full-screen passes. What is off is never built.

mod antialias;
mod bloom;
mod bump;
mod capsules;
mod cascades;
mod coat;
mod depth_of_field;
mod exposure;
mod filter;
mod flash;
mod frame;
mod frost;
mod hulls;
mod lens;
mod list;
mod living;
mod motion_blur;
mod outline;
mod settings;
mod shadows;
mod sky;
mod solids;
mod stage;
mod strings;
mod summed_area;
mod swarms;
mod targets;
#[cfg(test)]
mod tests;
mod twin;

use glam::{Mat4, UVec2};
use wgpu::{CommandEncoder, RenderPass, TextureFormat, TextureView};

pub use frost::Panel;
pub use settings::{Effect, Palette, Quality, Settings};

use self::capsules::Capsules;
use self::coat::Ramps;
use self::flash::FlashGuard;
use self::frame::Frame;
use self::frost::Frost;
use self::lens::Lens;
use self::living::Living;
use self::shadows::Shadows;
use self::sky::Backdrop;
use self::solids::Solids;
use self::stage::{Pass, Stage};
use self::strings::Strings;
use self::swarms::Swarms;
use crate::gpu::Gpu;
use crate::pools::Pools;
use crate::scene::Scene;

pub struct Renderer {
    stage: Stage,
    flash_guard: FlashGuard,
    ramps: Ramps,
    /// Group 0 of all that is drawn from the camera.
    frame_group: wgpu::BindGroup,
    view_projection: Mat4,
    shadows: Option<Shadows>,
    backdrop: Backdrop,
    solids: Solids,
    living: Living,
    capsules: Capsules,
    strings: Strings,
    swarms: Swarms,
    lens: Lens,
    frost: Option<Frost>,
}

impl Renderer {
    /// The output may be sRGB or not; it looks the same either way.
    pub fn new(gpu: &Gpu, output_format: TextureFormat, settings: &Settings) -> Self {
        let stage = Stage::new(gpu, output_format, settings);
        let (ramps, backdrop, bump_maps) = (Ramps::new(gpu), Backdrop::new(&stage), bump::maps(&stage));
        let maps = [backdrop.shapes(), ramps.view(), &bump_maps];
        let shadows = stage.is_on(Effect::Shadows).then(|| Shadows::new(&stage, maps));
        Self {
            frame_group: stage.frame_group(&stage.uniform, maps, shadows.as_ref().map(Shadows::moments)),
            view_projection: Mat4::IDENTITY,
            flash_guard: FlashGuard::default(),
            solids: Solids::new(&stage),
            living: Living::default(),
            capsules: Capsules::new(&stage),
            strings: Strings::new(&stage),
            swarms: Swarms::new(&stage),
            lens: Lens::new(&stage, UVec2::ONE),
            frost: None,
            shadows,
            backdrop,
            ramps,
            stage,
        }
    }

    /// Cheap unless the preset, the palette or a switch has changed, so it may be called for every frame.
    pub fn configure(&mut self, settings: &Settings) {
        let current = &self.stage.settings;
        if (current.quality, current.palette, &current.switches)
            == (settings.quality, settings.palette, &settings.switches)
        {
            self.stage.settings = settings.clamped();
        } else {
            *self = Self::new(&self.stage.gpu, self.stage.output_format, settings);
        }
    }

    /// Moves water and flesh on. Call it after every tick, with the scene at that tick's end; it does nothing
    /// for a scene that has neither.
    pub fn advance(&mut self, scene: &Scene) {
        self.living.advance(&self.stage, scene);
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
        let (gpu, lens, camera) = (&self.stage.gpu, &self.lens, self.view_projection);
        let begin =
            |encoder: &mut CommandEncoder, which| lens.targets.begin(gpu, encoder, which, &self.frame_group);

        if let Some(shadows) = &self.shadows {
            shadows.draw(gpu, encoder, |pass, cascade| self.draw_surfaces(pass, Pass::Shadow, cascade));
        }
        if self.stage.has(Pass::Survey) {
            self.draw_surfaces(&mut begin(encoder, Pass::Survey), Pass::Survey, camera);
        }
        {
            let pass = &mut begin(encoder, Pass::Main);
            self.draw_surfaces(pass, Pass::Main, camera);
            self.backdrop.draw(pass);
        }
        lens.antialias.run(gpu, encoder);
        lens.outline.run(gpu, encoder);
        if self.stage.has(Pass::Motion) {
            self.draw_surfaces(&mut begin(encoder, Pass::Motion), Pass::Motion, camera);
        }
        lens.motion_blur.run(gpu, encoder);
        lens.depth_of_field.run(gpu, encoder);
        self.draw_glows(&mut begin(encoder, Pass::Glow), pools);
        lens.bloom.run(gpu, encoder);
        lens.exposure.run(gpu, encoder);
        self.draw_dangers(&mut begin(encoder, Pass::Danger), pools);
        lens.present(gpu, encoder, output);
    }

    /// The next frame will not be seen straight after the last, so a change of brightness is no flash.
    pub fn cut(&mut self) {
        self.flash_guard = FlashGuard::default();
    }

    /// Frosts parts of the frame that `draw` has just put in `output`, for a menu to stand on.
    pub fn frost(&mut self, encoder: &mut CommandEncoder, output: &TextureView, panels: &[Panel]) {
        if !panels.is_empty() {
            let frost = self.frost.get_or_insert_with(|| Frost::new(&self.stage, &self.lens));
            frost.draw(&self.stage.gpu, encoder, output, panels);
        }
    }

    fn prepare(&mut self, encoder: &mut CommandEncoder, scene: &Scene, output_size: UVec2) {
        let size = self.stage.world_size(output_size);
        if (size, output_size) != (self.lens.targets.size, self.lens.output_size) {
            (self.lens, self.frost) = (Lens::new(&self.stage, output_size), None);
        }
        let mood = self.flash_guard.admit(scene, self.stage.settings.flash);
        let mut frame = Frame::new(scene, &mood, &self.stage.settings, size, output_size);
        if let Some(shadows) = &mut self.shadows {
            shadows.prepare(&self.stage.gpu, &mut frame);
        }
        self.stage.gpu.write(&self.stage.uniform, &[frame]);
        self.view_projection = frame.view_projection;
        self.ramps.start_frame();
        self.backdrop.prepare(&mood.look);
        self.solids.prepare(scene, &mood.look, &frame, &mut self.ramps);
        self.living.prepare(encoder, &self.stage, scene, &frame, &mut self.ramps);
        self.capsules.prepare(scene);
        self.strings.prepare(scene, &mood.look);
    }

    /// All that is opaque.
    fn draw_surfaces(&self, pass: &mut RenderPass, which: Pass, view_projection: Mat4) {
        self.living.draw(pass, which);
        self.solids.draw(pass, which, view_projection);
        self.capsules.draw(pass, which);
    }

    fn draw_glows(&self, pass: &mut RenderPass, pools: &Pools) {
        self.swarms.draw(pass, Pass::Glow, pools);
        self.strings.draw(pass, Pass::Glow);
    }

    fn draw_dangers(&self, pass: &mut RenderPass, pools: &Pools) {
        self.strings.draw(pass, Pass::Danger);
        self.swarms.draw(pass, Pass::Danger, pools);
        self.capsules.draw(pass, Pass::Danger);
    }
}

//! The passes of a frame, and their order.
//!
//! Each pass is a module with a function that builds it for one size of picture. The function makes the pass's
//! pipelines and textures, and returns a closure that records it.

mod antialias;
mod bloom;
mod depth_of_field;
mod exposure;
mod geometry;
mod motion_blur;
mod outline;
mod tone_map;

use glam::{Mat4, UVec2};
use wgpu::{CommandEncoder, RenderPass, TextureView};

use self::When::{Always, With, Without};
use super::Effect;
use super::context::RenderContext;
use super::drawables::Drawables;
use super::fullscreen::Chain;
use super::phase::Phase;
use super::shadows::Shadows;
use super::targets::RenderTargets;
use crate::gpu::{Gpu, PipelineError};
use crate::pools::Pools;

/// The order of the frame. Nothing else states it: passes are built and recorded as they stand here.
const ORDER: &[(When, Build)] = &[
    (With(Effect::Shadows), geometry::shadows),
    (With(Effect::Antialias), antialias::build),
    (Without(Effect::Antialias), geometry::opaque),
    (With(Effect::Outline), outline::build),
    (With(Effect::MotionBlur), motion_blur::build),
    (With(Effect::Dof), depth_of_field::build),
    (Always, geometry::glow),
    (With(Effect::Bloom), bloom::build),
    (With(Effect::Exposure), exposure::build),
    (Always, geometry::dangers),
    (Always, tone_map::build),
];

#[derive(Clone, Copy)]
enum When {
    Always,
    /// If the pass fails to build, the effect goes off.
    With(Effect),
    Without(Effect),
}

type Build = fn(&RenderContext, &mut RenderTargets) -> Built;
type Built = Result<Pass, PipelineError>;
type Pass = Box<dyn Fn(&mut CommandEncoder, &Recording)>;

/// What a pass may use while it is recorded.
pub struct Recording<'a> {
    pub gpu: &'a Gpu,
    pub drawables: &'a Drawables,
    pub shadows: Option<&'a Shadows>,
    pub pools: &'a Pools,
    /// Group 0 of all that is drawn from the camera.
    pub frame_group: &'a wgpu::BindGroup,
    pub view_projection: Mat4,
    pub output: &'a TextureView,
}

impl Recording<'_> {
    /// Draws everything that belongs to a phase, as the camera sees it.
    fn draw(&self, pass: &mut RenderPass, phase: Phase) {
        self.draw_culled(pass, phase, self.view_projection);
    }

    /// Like `draw`, but may skip what lies outside the frustum of another matrix.
    fn draw_culled(&self, pass: &mut RenderPass, phase: Phase, frustum: Mat4) {
        pass.set_bind_group(0, self.frame_group, &[]);
        self.drawables.draw(pass, phase, frustum, self.pools);
    }
}

/// All that depends on the picture's size.
pub struct Passes {
    pub targets: RenderTargets,
    passes: Vec<Pass>,
}

impl Passes {
    pub fn new(context: &mut RenderContext, output_size: UVec2) -> Self {
        let mut targets = RenderTargets::new(context, output_size);
        let build = |&(when, build): &(When, Build)| match when {
            With(effect) => context.build_effect(effect, |context| build(context, &mut targets)),
            Without(effect) if context.is_on(effect) => None,
            Without(_) | Always => context.gpu.optional("The picture", build(context, &mut targets)),
        };
        Self { passes: ORDER.iter().filter_map(build).collect(), targets }
    }

    pub fn record(&self, encoder: &mut CommandEncoder, recording: &Recording) {
        self.passes.iter().for_each(|pass| pass(encoder, recording));
    }
}

impl From<Chain> for Pass {
    fn from(chain: Chain) -> Self {
        Box::new(move |encoder, recording| chain.run(recording.gpu, encoder))
    }
}

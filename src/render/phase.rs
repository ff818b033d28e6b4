//! The draw phases: the kinds of pass that draw geometry, and the targets that each one has.

use wgpu::{BlendState, CompareFunction, RenderPass, RenderPipeline, TextureFormat};

use super::context::RenderContext;
use crate::gpu::{ADDITIVE, PipelineError, RenderPipelineBuilder};

pub const HDR: TextureFormat = TextureFormat::Rgba16Float;
pub const DEPTH: TextureFormat = TextureFormat::Depth32Float;
/// The sun's projection is orthographic, so 16 bits resolve about 0.004 units everywhere.
pub const SHADOW_DEPTH: TextureFormat = TextureFormat::Depth16Unorm;
/// Red is the view depth from the focus, and green is whether to outline.
pub const PREPASS: TextureFormat = TextureFormat::Rg16Float;
/// The danger layer's colour is linear and premultiplied.
pub const DANGER: TextureFormat = TextureFormat::Rgba8Unorm;

/// Stretched surfaces overlap without writing depth, so the nearest one's depth is kept in alpha.
const KEEP_NEAREST: BlendState = BlendState {
    alpha: wgpu::BlendComponent { operation: wgpu::BlendOperation::Min, ..ADDITIVE.alpha },
    ..BlendState::REPLACE
};

/// In every phase, group 0 is the frame's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    /// Depth only, once for each cascade, whose matrix then stands in `frame.view_projection`.
    Shadow,
    /// Depth and the outline mask. Fragments return `frame::prepass(..)`. Mark the clip position `@invariant`.
    Prepass,
    /// Lit, opaque surfaces. Fragments return `frame::encode_light(..)`.
    Main,
    /// Motion vectors. Vertices return `motion::smear(..)` and fragments `motion::motion(..)`.
    Motion,
    /// Premultiplied light, which opaque surfaces hide but the lens does not blur.
    Glow,
    /// Premultiplied colour, in a layer of the window's size that is laid over the finished picture.
    Danger,
}

impl Phase {
    /// Gives a pipeline this phase's targets. `samples` is the count for the prepass and the main phase.
    pub fn with_targets(self, builder: RenderPipelineBuilder<'_>, samples: u32) -> RenderPipelineBuilder<'_> {
        let (over, nearest) = (Some(BlendState::PREMULTIPLIED_ALPHA_BLENDING), CompareFunction::LessEqual);
        match self {
            Self::Shadow => builder.depth(SHADOW_DEPTH, nearest, true),
            Self::Prepass => builder.target(PREPASS, None).depth(DEPTH, nearest, true).samples(samples),
            Self::Main => builder.target(HDR, None).depth(DEPTH, nearest, true).samples(samples),
            Self::Motion => builder.target(HDR, Some(KEEP_NEAREST)).depth(DEPTH, nearest, false),
            Self::Glow => builder.target(HDR, over).depth(DEPTH, nearest, false),
            Self::Danger => builder.target(DANGER, over),
        }
    }

    /// What the player loses if a pipeline for `things` fails in this phase.
    fn loss(self, things: &str) -> String {
        match self {
            Self::Shadow => format!("Shadows of {things}"),
            Self::Prepass => format!("Outlines and focus of {things}"),
            Self::Motion => format!("Motion blur of {things}"),
            Self::Main | Self::Glow | Self::Danger => format!("Drawing of {things}"),
        }
    }
}

/// One kind of thing's pipeline for each phase that draws it. A pipeline that fails costs only its own phase.
pub struct PhasePipelines(Vec<(Phase, RenderPipeline)>);

impl PhasePipelines {
    /// Calls `build` for those of `phases` that the settings need. `things` is a plural for notices.
    pub fn new(
        context: &RenderContext,
        things: &str,
        phases: &[Phase],
        build: impl Fn(Phase) -> Result<RenderPipeline, PipelineError>,
    ) -> Self {
        let built = |&phase: &Phase| Some((phase, context.gpu.optional(&phase.loss(things), build(phase))?));
        let mut pipelines: Vec<_> =
            phases.iter().filter(|&&phase| context.has(phase)).filter_map(built).collect();
        // Depth with no colour would leave a black hole in the picture.
        if !pipelines.iter().any(|(phase, _)| *phase == Phase::Main) {
            pipelines.retain(|(phase, _)| *phase != Phase::Prepass);
        }
        Self(pipelines)
    }

    /// Sets the phase's pipeline on the pass, and returns whether there is one.
    pub fn bind(&self, pass: &mut RenderPass, phase: Phase) -> bool {
        self.0
            .iter()
            .find(|(own, _)| *own == phase)
            .map(|(_, pipeline)| pass.set_pipeline(pipeline))
            .is_some()
    }
}

//! The textures that the world is drawn into, and the passes that draw there.

use glam::UVec2;
use wgpu::{Color, CommandEncoder, RenderPass, TextureFormat, TextureView};

use super::context::{DANGER, DEPTH, HDR, PREPASS, Phase, RenderContext};
use crate::gpu::{Gpu, attachment, depth_attachment};
use crate::scene::Camera;

pub struct Targets {
    pub size: UVec2,
    /// The picture so far. Each effect that cannot work in place replaces it with its own output.
    pub picture: TextureView,
    pub depth: TextureView,
    /// One texel large when no effect needs them.
    pub prepass: TextureView,
    pub velocity: TextureView,
    /// The one target that has the window's size, whatever the render scale.
    pub dangers: TextureView,
    /// What the main pass leaves.
    lit: TextureView,
    samples: Option<Samples>,
    has_prepass: bool,
}

/// What the pre-pass and the main pass draw into when anti-aliasing is on.
struct Samples {
    colour: TextureView,
    prepass: TextureView,
    depth: TextureView,
}

impl Targets {
    pub fn new(context: &RenderContext, output_size: UVec2) -> Self {
        let (gpu, size) = (&context.gpu, context.world_size(output_size));
        let size_for = |pass| if context.has(pass) { size } else { UVec2::ONE };
        let lit = gpu.target("lit", size, HDR);
        let multisampled = |format| multisampled(context, size, format);
        Self {
            size,
            picture: lit.clone(),
            depth: gpu.target("depth", size, DEPTH),
            prepass: gpu.target("prepass", size_for(Phase::Prepass), PREPASS),
            velocity: gpu.target("velocity", size_for(Phase::Motion), HDR),
            dangers: gpu.target("dangers", output_size, DANGER),
            lit,
            has_prepass: context.has(Phase::Prepass),
            samples: (context.samples() > 1).then(|| Samples {
                colour: multisampled(HDR),
                prepass: multisampled(PREPASS),
                depth: multisampled(DEPTH),
            }),
        }
    }

    /// The size of a picture of the same shape that is this many texels high.
    pub fn size_at(&self, height: u32) -> UVec2 {
        UVec2::new((self.size.x * height).div_ceil(self.size.y).min(8 * height), height)
    }

    pub fn begin(
        &self,
        gpu: &Gpu,
        encoder: &mut CommandEncoder,
        phase: Phase,
        frame_group: &wgpu::BindGroup,
    ) -> RenderPass<'static> {
        let far = Color { r: Camera::FAR.into(), ..Color::TRANSPARENT };
        let still = Color { a: Camera::FAR.into(), ..Color::TRANSPARENT };
        let samples = self.samples.as_ref();
        let (name, target, clear, multisampled, clear_depth) = match phase {
            Phase::Prepass => ("pre-pass", &self.prepass, Some(far), samples.map(|all| &all.prepass), true),
            Phase::Main => {
                ("main", &self.lit, Some(Color::BLACK), samples.map(|all| &all.colour), !self.has_prepass)
            }
            Phase::Motion => ("motion blur", &self.velocity, Some(still), None, false),
            Phase::Glow => ("glow", &self.picture, None, None, false),
            Phase::Danger => ("dangers", &self.dangers, Some(Color::TRANSPARENT), None, false),
            Phase::Shadow => unreachable!("shadows have targets of their own"),
        };
        let mut colour = attachment(multisampled.unwrap_or(target), clear);
        let mut depth = &self.depth;
        if let (Some(colour), Some(_), Some(samples)) = (&mut colour, multisampled, samples) {
            (colour.resolve_target, colour.ops.store) = (Some(target), wgpu::StoreOp::Discard);
            depth = &samples.depth;
        }
        let depth = depth_attachment(depth, clear_depth.then_some(1.0)).filter(|_| phase != Phase::Danger);
        let mut pass = gpu.render_pass(encoder, name, &[colour], depth).forget_lifetime();
        pass.set_bind_group(0, frame_group, &[]);
        pass
    }
}

fn multisampled(context: &RenderContext, size: UVec2, format: TextureFormat) -> TextureView {
    let descriptor = wgpu::TextureDescriptor {
        label: Some("samples"),
        size: wgpu::Extent3d { width: size.x, height: size.y, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: context.samples(),
        dimension: wgpu::TextureDimension::D2,
        format,
        usage: wgpu::TextureUsages::RENDER_ATTACHMENT,
        view_formats: &[],
    };
    context.gpu.device.create_texture(&descriptor).create_view(&Default::default())
}

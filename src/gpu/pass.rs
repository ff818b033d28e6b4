//! Compute and render passes that the timer sees, and their attachments.

use wgpu::{CommandEncoder, LoadOp, TextureView};

use super::Gpu;

impl Gpu {
    pub fn compute_pass<'e>(
        &self,
        encoder: &'e mut CommandEncoder,
        name: &'static str,
    ) -> wgpu::ComputePass<'e> {
        let stamps = self.stamps_for(name);
        let timestamp_writes = stamps.as_ref().map(|(query_set, first)| wgpu::ComputePassTimestampWrites {
            query_set,
            beginning_of_pass_write_index: Some(*first),
            end_of_pass_write_index: Some(first + 1),
        });
        encoder.begin_compute_pass(&wgpu::ComputePassDescriptor { label: Some(name), timestamp_writes })
    }

    pub fn render_pass<'e>(
        &self,
        encoder: &'e mut CommandEncoder,
        name: &'static str,
        color_attachments: &[Option<wgpu::RenderPassColorAttachment>],
        depth_stencil_attachment: Option<wgpu::RenderPassDepthStencilAttachment>,
    ) -> wgpu::RenderPass<'e> {
        let descriptor =
            wgpu::RenderPassDescriptor { color_attachments, depth_stencil_attachment, ..Default::default() };
        self.render_pass_with(encoder, name, descriptor)
    }

    /// Fills in the descriptor's label and timestamps.
    pub fn render_pass_with<'e>(
        &self,
        encoder: &'e mut CommandEncoder,
        name: &'static str,
        descriptor: wgpu::RenderPassDescriptor,
    ) -> wgpu::RenderPass<'e> {
        let stamps = self.stamps_for(name);
        let timestamp_writes = stamps.as_ref().map(|(query_set, first)| wgpu::RenderPassTimestampWrites {
            query_set,
            beginning_of_pass_write_index: Some(*first),
            end_of_pass_write_index: Some(first + 1),
        });
        encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some(name),
            timestamp_writes,
            ..descriptor
        })
    }
}

/// The view is cleared to a colour, or with `None` keeps what it holds.
pub fn attachment(
    view: &TextureView,
    clear: Option<wgpu::Color>,
) -> Option<wgpu::RenderPassColorAttachment<'_>> {
    Some(wgpu::RenderPassColorAttachment {
        view,
        depth_slice: None,
        resolve_target: None,
        ops: operations(clear),
    })
}

/// The view is cleared to a depth, or with `None` keeps what it holds.
pub fn depth_attachment(
    view: &TextureView,
    clear: Option<f32>,
) -> Option<wgpu::RenderPassDepthStencilAttachment<'_>> {
    Some(wgpu::RenderPassDepthStencilAttachment {
        view,
        depth_ops: Some(operations(clear)),
        stencil_ops: None,
    })
}

fn operations<V>(clear: Option<V>) -> wgpu::Operations<V> {
    wgpu::Operations { load: clear.map_or(LoadOp::Load, LoadOp::Clear), store: wgpu::StoreOp::Store }
}

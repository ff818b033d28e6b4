//! Pipelines, and passes that the timer sees.

use wgpu::{
    BindGroupLayout, BlendComponent, BlendFactor, BlendState, CommandEncoder, LoadOp, TextureFormat,
    TextureView,
};

use super::Gpu;

const SUM: BlendComponent = BlendComponent {
    src_factor: BlendFactor::One,
    dst_factor: BlendFactor::One,
    operation: wgpu::BlendOperation::Add,
};
pub const ADDITIVE: BlendState = BlendState { color: SUM, alpha: SUM };
const GREATER: BlendComponent = BlendComponent { operation: wgpu::BlendOperation::Max, ..SUM };
pub const KEEP_GREATEST: BlendState = BlendState { color: GREATER, alpha: GREATER };

/// Starts as unculled triangles with no targets, through the shader's only vertex and fragment entry points.
#[must_use]
pub struct RenderPipelineBuilder<'a> {
    gpu: &'a Gpu,
    shader: &'a str,
    layout: wgpu::PipelineLayout,
    vertex: Option<&'a str>,
    fragment: Option<&'a str>,
    constants: &'a [(&'a str, f64)],
    buffers: Vec<Option<wgpu::VertexBufferLayout<'a>>>,
    targets: Vec<Option<wgpu::ColorTargetState>>,
    pub primitive: wgpu::PrimitiveState,
    pub depth_stencil: Option<wgpu::DepthStencilState>,
    pub multisample: wgpu::MultisampleState,
}

impl<'a> RenderPipelineBuilder<'a> {
    pub fn vertex(self, entry: &'a str) -> Self {
        Self { vertex: Some(entry), ..self }
    }

    /// With neither this nor a colour target, there is no fragment stage.
    pub fn fragment(self, entry: &'a str) -> Self {
        Self { fragment: Some(entry), ..self }
    }

    /// Values for the shader's `override`s.
    pub fn constants(self, constants: &'a [(&'a str, f64)]) -> Self {
        Self { constants, ..self }
    }

    /// Adds a vertex buffer of `T`s.
    pub fn buffer<T>(
        mut self,
        step_mode: wgpu::VertexStepMode,
        attributes: &'a [wgpu::VertexAttribute],
    ) -> Self {
        self.buffers.push(Some(wgpu::VertexBufferLayout {
            array_stride: size_of::<T>() as u64,
            step_mode,
            attributes,
        }));
        self
    }

    /// Adds a colour target.
    pub fn target(mut self, format: TextureFormat, blend: Option<BlendState>) -> Self {
        self.targets.push(Some(wgpu::ColorTargetState { format, blend, write_mask: wgpu::ColorWrites::ALL }));
        self
    }

    /// Replaces how the last target blends.
    pub fn blend(mut self, blend: BlendState) -> Self {
        self.targets.last_mut().into_iter().flatten().for_each(|target| target.blend = Some(blend));
        self
    }

    pub fn depth(mut self, format: TextureFormat, compare: wgpu::CompareFunction, write: bool) -> Self {
        self.depth_stencil = Some(wgpu::DepthStencilState {
            format,
            depth_write_enabled: Some(write),
            depth_compare: Some(compare),
            stencil: Default::default(),
            bias: Default::default(),
        });
        self
    }

    pub fn topology(mut self, topology: wgpu::PrimitiveTopology) -> Self {
        self.primitive.topology = topology;
        self
    }

    pub fn cull(mut self, face: wgpu::Face) -> Self {
        self.primitive.cull_mode = Some(face);
        self
    }

    pub fn build(self) -> wgpu::RenderPipeline {
        let module = &self.gpu.shader(self.shader);
        let options = wgpu::PipelineCompilationOptions { constants: self.constants, ..Default::default() };
        let has_fragment = self.fragment.is_some() || !self.targets.is_empty();
        self.gpu.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: Some(self.shader),
            layout: Some(&self.layout),
            vertex: wgpu::VertexState {
                module,
                entry_point: self.vertex,
                compilation_options: options.clone(),
                buffers: &self.buffers,
            },
            fragment: has_fragment.then_some(wgpu::FragmentState {
                module,
                entry_point: self.fragment,
                compilation_options: options,
                targets: &self.targets,
            }),
            primitive: self.primitive,
            depth_stencil: self.depth_stencil,
            multisample: self.multisample,
            multiview_mask: None,
            cache: None,
        })
    }
}

impl Gpu {
    /// The nth layout is `@group(n)`.
    pub fn render_pipeline<'a>(
        &'a self,
        shader: &'a str,
        layouts: &[&BindGroupLayout],
    ) -> RenderPipelineBuilder<'a> {
        RenderPipelineBuilder {
            gpu: self,
            shader,
            layout: self.pipeline_layout(layouts),
            vertex: None,
            fragment: None,
            constants: &[],
            buffers: Vec::new(),
            targets: Vec::new(),
            primitive: Default::default(),
            depth_stencil: None,
            multisample: Default::default(),
        }
    }

    pub fn compute_pipeline(
        &self,
        shader: &str,
        entry: &str,
        layouts: &[&BindGroupLayout],
    ) -> wgpu::ComputePipeline {
        self.compute_pipeline_with(shader, entry, layouts, &[])
    }

    /// With values for the shader's `override`s.
    pub fn compute_pipeline_with(
        &self,
        shader: &str,
        entry: &str,
        layouts: &[&BindGroupLayout],
        constants: &[(&str, f64)],
    ) -> wgpu::ComputePipeline {
        self.device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
            label: Some(entry),
            layout: Some(&self.pipeline_layout(layouts)),
            module: &self.shader(shader),
            entry_point: Some(entry),
            compilation_options: wgpu::PipelineCompilationOptions { constants, ..Default::default() },
            cache: None,
        })
    }

    fn pipeline_layout(&self, layouts: &[&BindGroupLayout]) -> wgpu::PipelineLayout {
        let bind_group_layouts = &layouts.iter().copied().map(Some).collect::<Vec<_>>();
        self.device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            bind_group_layouts,
            ..Default::default()
        })
    }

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

/// Cleared to a colour, or with `None` drawn over.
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

/// Cleared to a depth, or with `None` drawn over.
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

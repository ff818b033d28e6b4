//! Describes and builds pipelines. Building can fail, since the driver's compiler has the last word on a shader.

use wgpu::{BindGroupLayout, BlendComponent, BlendFactor, BlendState, TextureFormat};

use super::{Gpu, PipelineError};

const SUM: BlendComponent = BlendComponent {
    src_factor: BlendFactor::One,
    dst_factor: BlendFactor::One,
    operation: wgpu::BlendOperation::Add,
};
pub const ADDITIVE: BlendState = BlendState { color: SUM, alpha: SUM };
const GREATER: BlendComponent = BlendComponent { operation: wgpu::BlendOperation::Max, ..SUM };
pub const KEEP_GREATEST: BlendState = BlendState { color: GREATER, alpha: GREATER };

/// All that tells one render pipeline from another.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct RenderKey {
    shader: &'static str,
    layouts: Vec<BindGroupLayout>,
    vertex: Option<&'static str>,
    fragment: Option<&'static str>,
    switches: Vec<(&'static str, bool)>,
    buffers: Vec<(u64, wgpu::VertexStepMode, Vec<wgpu::VertexAttribute>)>,
    targets: Vec<Option<wgpu::ColorTargetState>>,
    primitive: wgpu::PrimitiveState,
    depth_stencil: Option<wgpu::DepthStencilState>,
    multisample: wgpu::MultisampleState,
}

impl RenderKey {
    pub fn name(&self) -> String {
        format!("{}:{}", self.shader, self.fragment.or(self.vertex).unwrap_or_default())
    }
}

/// A compute pipeline's shader, entry point and layouts.
pub(super) type ComputeKey = (&'static str, &'static str, Vec<BindGroupLayout>);

/// Starts as unculled triangles with no targets, through the shader's only vertex and fragment entry points.
#[must_use]
pub struct RenderPipelineBuilder<'a> {
    gpu: &'a Gpu,
    key: RenderKey,
}

impl RenderPipelineBuilder<'_> {
    pub fn vertex(mut self, entry: &'static str) -> Self {
        self.key.vertex = Some(entry);
        self
    }

    /// With neither this nor a colour target, there is no fragment stage.
    pub fn fragment(mut self, entry: &'static str) -> Self {
        self.key.fragment = Some(entry);
        self
    }

    /// Sets each of the shader's `override`s, which are all of type `bool`, to what `is_on` says of its name.
    pub fn switches(mut self, is_on: impl Fn(&str) -> bool) -> Self {
        let lines = super::shader_source(self.key.shader).lines();
        let names = lines.filter_map(|line| Some(line.strip_prefix("override ")?.split_once(':')?.0));
        self.key.switches = names.map(|name| (name, is_on(name))).collect();
        self
    }

    /// Adds a vertex buffer of `T`s.
    pub fn buffer<T>(
        mut self,
        step_mode: wgpu::VertexStepMode,
        attributes: &[wgpu::VertexAttribute],
    ) -> Self {
        self.key.buffers.push((size_of::<T>() as u64, step_mode, attributes.to_vec()));
        self
    }

    /// Adds a colour target.
    pub fn target(mut self, format: TextureFormat, blend: Option<BlendState>) -> Self {
        self.key.targets.push(Some(wgpu::ColorTargetState {
            format,
            blend,
            write_mask: wgpu::ColorWrites::ALL,
        }));
        self
    }

    /// Replaces how the last target blends.
    pub fn blend(mut self, blend: BlendState) -> Self {
        self.key.targets.last_mut().into_iter().flatten().for_each(|target| target.blend = Some(blend));
        self
    }

    pub fn depth(mut self, format: TextureFormat, compare: wgpu::CompareFunction, write: bool) -> Self {
        self.key.depth_stencil = Some(wgpu::DepthStencilState {
            format,
            depth_write_enabled: Some(write),
            depth_compare: Some(compare),
            stencil: Default::default(),
            bias: Default::default(),
        });
        self
    }

    pub fn samples(mut self, count: u32) -> Self {
        self.key.multisample.count = count;
        self
    }

    /// Turns the fragment's alpha into a share of the samples, if there are several.
    pub fn alpha_to_coverage(mut self) -> Self {
        self.key.multisample.alpha_to_coverage_enabled = self.key.multisample.count > 1;
        self
    }

    pub fn topology(mut self, topology: wgpu::PrimitiveTopology) -> Self {
        self.key.primitive.topology = topology;
        self
    }

    pub fn cull(mut self, face: wgpu::Face) -> Self {
        self.key.primitive.cull_mode = Some(face);
        self
    }

    pub fn build(self) -> Result<wgpu::RenderPipeline, PipelineError> {
        let Self { gpu, key } = self;
        let name = key.name();
        gpu.cached(&gpu.shared.pipelines.render, &key, &name, |broken_entry| {
            let module = &gpu.shader(key.shader);
            let constants: Vec<_> = key.switches.iter().map(|&(name, on)| (name, f64::from(on))).collect();
            let options = wgpu::PipelineCompilationOptions { constants: &constants, ..Default::default() };
            let buffers: Vec<_> = (key.buffers.iter())
                .map(|&(array_stride, step_mode, ref attributes)| {
                    Some(wgpu::VertexBufferLayout { array_stride, step_mode, attributes })
                })
                .collect();
            let has_fragment = key.fragment.is_some() || !key.targets.is_empty();
            gpu.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
                label: Some(&name),
                layout: Some(&gpu.pipeline_layout(&key.layouts)),
                vertex: wgpu::VertexState {
                    module,
                    entry_point: broken_entry.or(key.vertex),
                    compilation_options: options.clone(),
                    buffers: &buffers,
                },
                fragment: has_fragment.then_some(wgpu::FragmentState {
                    module,
                    entry_point: key.fragment,
                    compilation_options: options,
                    targets: &key.targets,
                }),
                primitive: key.primitive,
                depth_stencil: key.depth_stencil.clone(),
                multisample: key.multisample,
                multiview_mask: None,
                cache: None,
            })
        })
    }
}

impl Gpu {
    /// The nth layout is `@group(n)`.
    pub fn render_pipeline(
        &self,
        shader: &'static str,
        layouts: &[&BindGroupLayout],
    ) -> RenderPipelineBuilder<'_> {
        let layouts = layouts.iter().copied().cloned().collect();
        RenderPipelineBuilder { gpu: self, key: RenderKey { shader, layouts, ..RenderKey::default() } }
    }

    /// Workgroup memory is not zeroed, so a kernel must write it before reading it. The code that would zero it
    /// takes Direct3D 12's compiler seconds for one array.
    pub fn compute_pipeline(
        &self,
        shader: &'static str,
        entry: &'static str,
        layouts: &[&BindGroupLayout],
    ) -> Result<wgpu::ComputePipeline, PipelineError> {
        let (key, name) =
            ((shader, entry, layouts.iter().copied().cloned().collect()), format!("{shader}:{entry}"));
        self.cached(&self.shared.pipelines.compute, &key, &name, |broken_entry| {
            self.device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
                label: Some(&name),
                layout: Some(&self.pipeline_layout(&key.2)),
                module: &self.shader(shader),
                entry_point: broken_entry.or(Some(entry)),
                compilation_options: wgpu::PipelineCompilationOptions {
                    constants: &[],
                    zero_initialize_workgroup_memory: false,
                },
                cache: None,
            })
        })
    }

    fn pipeline_layout(&self, layouts: &[BindGroupLayout]) -> wgpu::PipelineLayout {
        let bind_group_layouts = &layouts.iter().map(Some).collect::<Vec<_>>();
        self.device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            bind_group_layouts,
            ..Default::default()
        })
    }
}

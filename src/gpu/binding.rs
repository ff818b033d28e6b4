//! Bind groups and their layouts, written as lists: the nth item is `@binding(n)`.

use wgpu::{
    BindingResource, BindingType, BufferBindingType, SamplerBindingType, ShaderStages, TextureSampleType,
};

use super::{Gpu, lock};

/// The type of one entry in a bind group layout.
#[derive(Clone, Copy, Debug)]
pub enum Binding {
    Uniform,
    /// `var<storage, read>`.
    Storage,
    /// `var<storage, read_write>`, which the vertex stage never sees.
    StorageMut,
    /// A filterable `texture_2d<f32>`.
    Texture,
    /// A `texture_2d<f32>` that is only loaded from: 32-bit floats, or depth.
    UnfilteredTexture,
    /// A write-only `texture_storage_2d`.
    StorageTexture(wgpu::TextureFormat),
    /// A filtering sampler.
    Sampler,
    Other(BindingType),
}

impl Binding {
    /// A sampled texture of any kind.
    pub fn texture(sample_type: TextureSampleType, view_dimension: wgpu::TextureViewDimension) -> Self {
        Self::Other(BindingType::Texture { sample_type, view_dimension, multisampled: false })
    }

    fn binding_type(self) -> BindingType {
        let buffer = |ty| BindingType::Buffer { ty, has_dynamic_offset: false, min_binding_size: None };
        let view_dimension = wgpu::TextureViewDimension::D2;
        let float = |filterable| Self::texture(TextureSampleType::Float { filterable }, view_dimension);
        match self {
            Self::Uniform => buffer(BufferBindingType::Uniform),
            Self::Storage => buffer(BufferBindingType::Storage { read_only: true }),
            Self::StorageMut => buffer(BufferBindingType::Storage { read_only: false }),
            Self::Texture => float(true).binding_type(),
            Self::UnfilteredTexture => float(false).binding_type(),
            Self::StorageTexture(format) => BindingType::StorageTexture {
                access: wgpu::StorageTextureAccess::WriteOnly,
                format,
                view_dimension,
            },
            Self::Sampler => BindingType::Sampler(SamplerBindingType::Filtering),
            Self::Other(binding_type) => binding_type,
        }
    }
}

/// A resource that can be an entry of a bind group.
pub trait Bindable {
    fn resource(&self) -> BindingResource<'_>;
}

impl Bindable for wgpu::Buffer {
    fn resource(&self) -> BindingResource<'_> {
        self.as_entire_binding()
    }
}

impl Bindable for wgpu::TextureView {
    fn resource(&self) -> BindingResource<'_> {
        BindingResource::TextureView(self)
    }
}

impl Bindable for wgpu::Sampler {
    fn resource(&self) -> BindingResource<'_> {
        BindingResource::Sampler(self)
    }
}

impl<T: Bindable> Bindable for &T {
    fn resource(&self) -> BindingResource<'_> {
        T::resource(self)
    }
}

/// Part of a buffer, in bytes. The offset is a multiple of 256.
pub struct BufferRange<'a> {
    pub buffer: &'a wgpu::Buffer,
    pub offset: u64,
    pub size: u64,
}

impl Bindable for BufferRange<'_> {
    fn resource(&self) -> BindingResource<'_> {
        let Self { buffer, offset, size } = *self;
        BindingResource::Buffer(wgpu::BufferBinding { buffer, offset, size: wgpu::BufferSize::new(size) })
    }
}

impl Gpu {
    pub fn layout(&self, label: &str, stages: ShaderStages, bindings: &[Binding]) -> wgpu::BindGroupLayout {
        let entry = |(binding, kind): (u32, &Binding)| wgpu::BindGroupLayoutEntry {
            binding,
            visibility: match kind {
                Binding::StorageMut | Binding::StorageTexture(_) => stages - ShaderStages::VERTEX,
                _ => stages,
            },
            ty: kind.binding_type(),
            count: None,
        };
        let entries: Vec<_> = (0..).zip(bindings).map(entry).collect();
        let create = |entries: &Vec<_>| {
            self.device
                .create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: Some(label), entries })
        };
        lock(&self.shared.pipelines.layouts).entry(entries).or_insert_with_key(create).clone()
    }

    pub fn bind(
        &self,
        label: &str,
        layout: &wgpu::BindGroupLayout,
        resources: &[&dyn Bindable],
    ) -> wgpu::BindGroup {
        self.count_resource();
        let entries: Vec<_> = (0..)
            .zip(resources)
            .map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource: resource.resource() })
            .collect();
        self.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: Some(label),
            layout,
            entries: &entries,
        })
    }
}

//! Buffers, textures and samplers. All can be copied to and from, so that tests can fill and read any.

use bytemuck::Pod;
use wgpu::{BufferUsages, TextureFormat, TextureUsages};

use super::Gpu;

impl Gpu {
    /// Creates a zeroed buffer with room for `count` values.
    pub fn buffer<T: Pod>(&self, label: &str, usage: BufferUsages, count: usize) -> wgpu::Buffer {
        self.count_resource();
        let copies = if usage.contains(BufferUsages::MAP_READ) { usage } else { BufferUsages::COPY_SRC };
        self.device.create_buffer(&wgpu::BufferDescriptor {
            label: Some(label),
            size: (size_of::<T>() as u64 * count.max(1) as u64).next_multiple_of(wgpu::COPY_BUFFER_ALIGNMENT),
            usage: usage | copies | BufferUsages::COPY_DST,
            mapped_at_creation: false,
        })
    }

    pub fn buffer_with<T: Pod>(&self, label: &str, usage: BufferUsages, values: &[T]) -> wgpu::Buffer {
        let buffer = self.buffer::<T>(label, usage, values.len());
        self.write(&buffer, values);
        buffer
    }

    pub fn uniform<T: Pod>(&self, label: &str) -> wgpu::Buffer {
        self.buffer::<T>(label, BufferUsages::UNIFORM, 1)
    }

    /// The write takes effect before all commands of the next submission, even those already recorded.
    pub fn write<T: Pod>(&self, buffer: &wgpu::Buffer, values: &[T]) {
        self.write_at(buffer, 0, values);
    }

    /// `first` counts values, not bytes.
    pub fn write_at<T: Pod>(&self, buffer: &wgpu::Buffer, first: usize, values: &[T]) {
        if !values.is_empty() {
            self.queue.write_buffer(buffer, (first * size_of::<T>()) as u64, bytemuck::cast_slice(values));
        }
    }

    /// A 2D texture that can be sampled as well as what `usage` says. `view.texture()` gives the texture.
    pub fn texture(
        &self,
        label: &str,
        size: impl Into<[u32; 2]>,
        format: TextureFormat,
        usage: TextureUsages,
    ) -> wgpu::TextureView {
        self.count_resource();
        let [width, height] = size.into().map(|side| side.max(1));
        let texture = self.device.create_texture(&wgpu::TextureDescriptor {
            label: Some(label),
            size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage: usage | TextureUsages::TEXTURE_BINDING | TextureUsages::COPY_SRC | TextureUsages::COPY_DST,
            view_formats: &[],
        });
        texture.create_view(&Default::default())
    }

    /// A texture to draw into and then sample.
    pub fn target(&self, label: &str, size: impl Into<[u32; 2]>, format: TextureFormat) -> wgpu::TextureView {
        self.texture(label, size, format, TextureUsages::RENDER_ATTACHMENT)
    }

    /// Fills the first mip level of every layer, from rows with no padding.
    #[cfg(test)]
    pub fn write_texture<T: Pod>(&self, texture: &wgpu::Texture, texels: &[T]) {
        let bytes: &[u8] = bytemuck::cast_slice(texels);
        let rows = texture.height() * texture.depth_or_array_layers();
        let layout = wgpu::TexelCopyBufferLayout {
            offset: 0,
            bytes_per_row: Some(bytes.len() as u32 / rows),
            rows_per_image: Some(texture.height()),
        };
        self.queue.write_texture(texture.as_image_copy(), bytes, layout, texture.size());
    }

    /// The bytes that buffers and textures now take, on the backends that can tell: Vulkan and Direct3D 12.
    pub fn video_memory(&self) -> Option<u64> {
        self.device.generate_allocator_report().map(|report| report.total_allocated_bytes)
    }

    pub fn sampler(&self, filter: wgpu::FilterMode, edge: wgpu::AddressMode) -> wgpu::Sampler {
        self.device.create_sampler(&wgpu::SamplerDescriptor {
            address_mode_u: edge,
            address_mode_v: edge,
            address_mode_w: edge,
            mag_filter: filter,
            min_filter: filter,
            ..Default::default()
        })
    }
}

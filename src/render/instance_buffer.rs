//! A vertex buffer of instances that is filled afresh for each frame, and grows when it must.

use bytemuck::Pod;
use wgpu::{BufferUsages, RenderPass, VertexAttribute, VertexFormat};

use crate::gpu::Gpu;

/// This is enough for any ordinary frame, so that a steady one creates no buffer.
const INITIAL_CAPACITY: usize = 1024;

pub struct InstanceBuffer<T> {
    gpu: Gpu,
    label: &'static str,
    buffer: wgpu::Buffer,
    values: Vec<T>,
}

impl<T: Pod> InstanceBuffer<T> {
    pub fn new(gpu: &Gpu, label: &'static str) -> Self {
        let buffer = gpu.buffer::<T>(label, BufferUsages::VERTEX, INITIAL_CAPACITY);
        Self { gpu: gpu.clone(), label, buffer, values: Vec::new() }
    }

    pub fn fill(&mut self, values: impl IntoIterator<Item = T>) {
        self.values.clear();
        self.values.extend(values);
        if size_of_val(self.values.as_slice()) as u64 > self.buffer.size() {
            self.buffer = self.gpu.buffer::<T>(self.label, BufferUsages::VERTEX, 2 * self.values.len());
        }
        self.gpu.write(&self.buffer, &self.values);
    }

    pub fn slice(&self) -> wgpu::BufferSlice<'_> {
        self.buffer.slice(..)
    }

    /// Draws a four-vertex strip for each instance.
    pub fn draw_quads(&self, pass: &mut RenderPass) {
        if !self.values.is_empty() {
            pass.set_vertex_buffer(0, self.slice());
            pass.draw(0..4, 0..self.values.len() as u32);
        }
    }
}

/// Describes all of a `T` as `vec4f` attributes, at locations from `first` on.
pub fn vec4_attributes<T>(first: u32) -> Vec<VertexAttribute> {
    let format = VertexFormat::Float32x4;
    let offsets = (0..size_of::<T>() as u64).step_by(format.size() as usize);
    offsets
        .zip(first..)
        .map(|(offset, shader_location)| VertexAttribute { format, offset, shader_location })
        .collect()
}

//! One buffer that holds what a pass derives from each mesh, for as long as the mesh lives.
//!
//! Space is handed out first-fit. Only when nothing fits are the places of dropped meshes reclaimed, and only
//! when that is not enough does the buffer double, so a steady stream of cuts and terrain creates nothing.

use std::collections::HashMap;
use std::marker::PhantomData;
use std::ops::Range;
use std::sync::{Arc, Weak};

use bytemuck::Pod;

use super::Gpu;
use crate::shape::{Mesh, MeshId};

pub struct MeshBuffer<T> {
    gpu: Gpu,
    label: &'static str,
    buffer: wgpu::Buffer,
    ranges: HashMap<MeshId, (Weak<Mesh>, Range<u32>)>,
    gaps: Vec<Range<u32>>,
    values: PhantomData<T>,
}

impl<T: Pod> MeshBuffer<T> {
    /// `capacity` is the initial size, counted in values.
    pub fn new(gpu: &Gpu, label: &'static str, usage: wgpu::BufferUsages, capacity: usize) -> Self {
        let buffer = gpu.buffer::<T>(label, usage, capacity);
        Self {
            gpu: gpu.clone(),
            label,
            buffer,
            ranges: HashMap::new(),
            gaps: Vec::new(),
            values: PhantomData,
        }
    }

    /// Returns the range of the mesh's values in the buffer. `derive` is called only the first time.
    pub fn place(&mut self, mesh: &Arc<Mesh>, derive: impl FnOnce(&Mesh) -> Vec<T>) -> Range<u32> {
        if let Some((_, range)) = self.ranges.get(&mesh.id) {
            return range.clone();
        }
        let values = derive(mesh);
        if values.is_empty() {
            return 0..0;
        }
        let range = self.allocate(values.len() as u32);
        self.gpu.write_at(&self.buffer, range.start as usize, &values);
        self.ranges.insert(mesh.id, (Arc::downgrade(mesh), range.clone()));
        range
    }

    /// Growing replaces the buffer but keeps the ranges, so call this after a frame's last `place`. Buffers
    /// compare by identity, which tells the holder of a bind group when to make it again.
    pub fn buffer(&self) -> &wgpu::Buffer {
        &self.buffer
    }

    fn allocate(&mut self, count: u32) -> Range<u32> {
        if let Some(range) = self.first_fit(count) {
            return range;
        }
        loop {
            self.reclaim();
            match self.first_fit(count) {
                Some(range) => return range,
                None => self.grow(),
            }
        }
    }

    fn first_fit(&mut self, count: u32) -> Option<Range<u32>> {
        let gap = self.gaps.iter_mut().find(|gap| gap.len() >= count as usize)?;
        gap.start += count;
        Some(gap.start - count..gap.start)
    }

    fn reclaim(&mut self) {
        self.ranges.retain(|_, (mesh, _)| mesh.strong_count() > 0);
        let mut taken: Vec<_> = self.ranges.values().map(|(_, range)| range.clone()).collect();
        taken.sort_by_key(|range| range.start);
        let starts = [0].into_iter().chain(taken.iter().map(|range| range.end));
        let ends = taken.iter().map(|range| range.start).chain([self.capacity() as u32]);
        self.gaps = starts.zip(ends).map(|(start, end)| start..end).filter(|gap| !gap.is_empty()).collect();
    }

    fn grow(&mut self) {
        let larger = self.gpu.buffer::<T>(self.label, self.buffer.usage(), 2 * self.capacity());
        let mut encoder = self.gpu.encoder(self.label);
        encoder.copy_buffer_to_buffer(&self.buffer, 0, &larger, 0, self.buffer.size());
        self.gpu.submit(encoder);
        self.buffer = larger;
    }

    fn capacity(&self) -> usize {
        self.buffer.size() as usize / size_of::<T>()
    }
}

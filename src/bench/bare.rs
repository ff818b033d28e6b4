//! The floor for a tick: a 16-byte straight-line move, and one occlusion query over every bullet as a point.

use glam::Vec4;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg32;
use wgpu::BufferUsages;

use crate::gpu::{self, Binding, Gpu, Mapping, attachment};
use crate::pools::constants::WORKGROUP_SIZE;

const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::R8Unorm;

pub struct Bare {
    gpu: Gpu,
    count: u32,
    bullets: wgpu::Buffer,
    group: wgpu::BindGroup,
    fly: wgpu::ComputePipeline,
    points: wgpu::RenderPipeline,
    pixel: wgpu::TextureView,
    query: wgpu::QuerySet,
    resolved: wgpu::Buffer,
    staging: wgpu::Buffer,
}

impl Bare {
    pub fn new(gpu: &Gpu, count: u32) -> Result<Self, gpu::Error> {
        let mut rng = Pcg32::seed_from_u64(0);
        // Slow enough to stay on the field for a whole run.
        let scale = Vec4::new(1.0, 1.0, 1e-4, 1e-4);
        let start: Vec<_> = (0..count).map(|_| scale.map(|limit| rng.random_range(-limit..limit))).collect();
        let bullets = gpu.buffer_with("bare", BufferUsages::STORAGE | BufferUsages::VERTEX, &start);
        let layout = gpu.layout("bare", wgpu::ShaderStages::COMPUTE, &[Binding::StorageMut]);
        let query =
            wgpu::QuerySetDescriptor { label: Some("bare"), ty: wgpu::QueryType::Occlusion, count: 1 };
        Ok(Self {
            gpu: gpu.clone(),
            count,
            group: gpu.bind("bare", &layout, &[&bullets]),
            bullets,
            fly: gpu.compute_pipeline("bench/bare", "fly", &[&layout])?,
            points: gpu
                .render_pipeline("bench/bare", &[])
                .vertex("point")
                .fragment("white")
                .buffer::<Vec4>(wgpu::VertexStepMode::Vertex, &wgpu::vertex_attr_array![0 => Float32x2])
                .topology(wgpu::PrimitiveTopology::PointList)
                .target(FORMAT, None)
                .build()?,
            pixel: gpu.target("bare", [1, 1], FORMAT),
            query: gpu.device.create_query_set(&query),
            resolved: gpu.buffer::<u64>("bare", BufferUsages::QUERY_RESOLVE, 1),
            staging: gpu.buffer::<u64>("bare", BufferUsages::MAP_READ, 1),
        })
    }

    /// Waits for the query's answer.
    pub fn tick(&self) -> Result<(), gpu::Error> {
        let mut encoder = self.gpu.encoder("bare");
        let mut pass = encoder.begin_compute_pass(&Default::default());
        pass.set_pipeline(&self.fly);
        pass.set_bind_group(0, &self.group, &[]);
        pass.dispatch_workgroups(self.count.div_ceil(WORKGROUP_SIZE), 1, 1);
        drop(pass);

        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[attachment(&self.pixel, None)],
            occlusion_query_set: Some(&self.query),
            ..Default::default()
        });
        pass.set_pipeline(&self.points);
        pass.set_vertex_buffer(0, self.bullets.slice(..));
        pass.begin_occlusion_query(0);
        pass.draw(0..self.count, 0..1);
        pass.end_occlusion_query();
        drop(pass);

        encoder.resolve_query_set(&self.query, 0..1, &self.resolved, 0);
        encoder.copy_buffer_to_buffer(&self.resolved, 0, &self.staging, 0, None);
        Mapping::start(&self.staging, self.gpu.submit(encoder)).finish(&self.gpu, |_| ())
    }
}

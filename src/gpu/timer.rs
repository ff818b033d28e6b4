//! Measures the GPU's time in each named pass with timestamp queries. It costs nothing while it is off.

use super::{Error, Gpu, Mapping, lock};

/// Passes beyond this many between two readings go untimed.
const MAX_PASSES: usize = 1024;

#[derive(Clone, Copy, Debug)]
pub struct PassTime {
    pub name: &'static str,
    pub milliseconds: f32,
}

pub(super) struct Timer {
    queries: wgpu::QuerySet,
    resolved: wgpu::Buffer,
    staging: wgpu::Buffer,
    /// The nth pass has the queries 2n and 2n + 1.
    passes: Vec<&'static str>,
}

impl Timer {
    fn new(gpu: &Gpu) -> Self {
        let count = 2 * MAX_PASSES;
        let descriptor = wgpu::QuerySetDescriptor {
            label: Some("timer"),
            ty: wgpu::QueryType::Timestamp,
            count: count as u32,
        };
        Self {
            queries: gpu.device.create_query_set(&descriptor),
            resolved: gpu.buffer::<u64>("timer", wgpu::BufferUsages::QUERY_RESOLVE, count),
            staging: gpu.buffer::<u64>("timer", wgpu::BufferUsages::MAP_READ, count),
            passes: Vec::new(),
        }
    }
}

impl Gpu {
    /// Switches the timer on or off. It stays off on an adapter that has no timestamps.
    pub fn time_passes(&self, on: bool) {
        let mut timer = lock(&self.shared.timer);
        if !on {
            *timer = None;
        } else if self.device.features().contains(wgpu::Features::TIMESTAMP_QUERY) {
            timer.get_or_insert_with(|| Timer::new(self));
        }
    }

    /// The total for each name since the last call, in the order of first use. Every pass begun since then
    /// must have been submitted. Blocks until they are done, so timing lowers the frame rate.
    pub fn pass_times(&self) -> Result<Vec<PassTime>, Error> {
        let mut timer = lock(&self.shared.timer);
        let Some(timer) = timer.as_mut().filter(|timer| !timer.passes.is_empty()) else {
            return Ok(Vec::new());
        };
        let passes = std::mem::take(&mut timer.passes);
        let mut encoder = self.encoder("timer");
        encoder.resolve_query_set(&timer.queries, 0..2 * passes.len() as u32, &timer.resolved, 0);
        encoder.copy_buffer_to_buffer(&timer.resolved, 0, &timer.staging, 0, None);
        Mapping::start(&timer.staging, self.submit(encoder)).finish(self, |bytes| {
            let mut times: Vec<PassTime> = Vec::new();
            for (name, stamps) in passes.into_iter().zip(bytes.chunks(size_of::<[u64; 2]>())) {
                let [start, end]: [u64; 2] = bytemuck::pod_read_unaligned(stamps);
                let milliseconds = end.saturating_sub(start) as f32 * self.queue.get_timestamp_period() / 1e6;
                match times.iter_mut().find(|time| time.name == name) {
                    Some(time) => time.milliseconds += milliseconds,
                    None => times.push(PassTime { name, milliseconds }),
                }
            }
            times
        })
    }

    /// Returns the query set, and the first of the two queries that a pass is to write.
    pub(super) fn stamps_for(&self, name: &'static str) -> Option<(wgpu::QuerySet, u32)> {
        let mut timer = lock(&self.shared.timer);
        let timer = timer.as_mut().filter(|timer| timer.passes.len() < MAX_PASSES)?;
        timer.passes.push(name);
        Some((timer.queries.clone(), 2 * (timer.passes.len() as u32 - 1)))
    }
}

//! The GPU device, and shorthands for the parts of wgpu that every pass needs.
//!
//! ```text
//! let layout = gpu.layout("blur", ShaderStages::FRAGMENT, &[Uniform, Texture, Sampler]);
//! let pipeline = gpu.render_pipeline("render/blur", &[&layout]).target(HDR, None).build()?;
//! let group = gpu.bind("blur", &layout, &[&uniforms, &source, &sampler]);
//! let mut pass = gpu.render_pass(&mut encoder, "blur", &[attachment(&target, None)], None);
//! ```
//!
//! Shaders are WESL files under `shaders/`, which `build.rs` links, validates, translates and embeds. They import with
//! `import package::pools::bullet::Bullet;`.

mod adapter;
mod binding;
pub mod constants;
#[cfg(test)]
mod fxc_tests;
mod health;
#[cfg(test)]
pub mod layout;
mod mesh_buffer;
mod pass;
mod pipeline;
mod pipeline_cache;
mod readback;
mod resources;
#[cfg(test)]
mod tests;
mod timer;

use std::collections::HashMap;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

pub use adapter::{Choice, describe, is_capable};
pub use binding::{Bindable, Binding, BufferRange};
pub use health::Error;
use health::Health;
#[cfg(test)]
pub(crate) use layout::assert_layout;
pub use mesh_buffer::MeshBuffer;
pub use pass::{attachment, depth_attachment};
pub use pipeline::{ADDITIVE, KEEP_GREATEST, RenderPipelineBuilder};
pub use pipeline_cache::PipelineError;
pub use readback::Mapping;
pub use timer::PassTime;

const SHADERS: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/shaders.rs"));

/// Cheap to clone: the clones share one device.
#[derive(Clone)]
pub struct Gpu {
    pub instance: wgpu::Instance,
    pub adapter: wgpu::Adapter,
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    shared: Arc<Shared>,
    health: Health,
}

#[derive(Default)]
struct Shared {
    shaders: Mutex<HashMap<String, wgpu::ShaderModule>>,
    pipelines: pipeline_cache::PipelineCache,
    timer: Mutex<Option<timer::Timer>>,
    resources_created: AtomicU64,
    time_submitting: Mutex<Duration>,
}

impl Gpu {
    fn wrap(
        instance: wgpu::Instance,
        adapter: wgpu::Adapter,
        device: wgpu::Device,
        queue: wgpu::Queue,
    ) -> Self {
        Self { health: Health::of(&device), instance, adapter, device, queue, shared: Arc::default() }
    }

    /// Such as "llvmpipe (LLVM 15.0.6, 256 bits) on Vulkan".
    pub fn name(&self) -> String {
        adapter::name(&self.adapter)
    }

    pub fn device_type(&self) -> wgpu::DeviceType {
        self.adapter.get_info().device_type
    }

    pub fn is_software(&self) -> bool {
        self.device_type() == wgpu::DeviceType::Cpu
    }

    /// How many buffers, textures and bind groups the shorthands have made. A steady frame adds none.
    pub fn resources_created(&self) -> u64 {
        self.shared.resources_created.load(Ordering::Relaxed)
    }

    /// The module linked from `shaders/NAME.wesl`.
    fn shader(&self, name: &str) -> wgpu::ShaderModule {
        let compile = || {
            self.device.create_shader_module(wgpu::ShaderModuleDescriptor {
                label: Some(name),
                source: wgpu::ShaderSource::Wgsl(shader_source(name).into()),
            })
        };
        lock(&self.shared.shaders).entry(name.to_owned()).or_insert_with(compile).clone()
    }

    pub fn encoder(&self, label: &str) -> wgpu::CommandEncoder {
        self.device.create_command_encoder(&wgpu::CommandEncoderDescriptor { label: Some(label) })
    }

    pub fn submit(&self, encoder: wgpu::CommandEncoder) -> wgpu::SubmissionIndex {
        let commands = encoder.finish();
        let start = Instant::now();
        let submission = self.queue.submit([commands]);
        *lock(&self.shared.time_submitting) += start.elapsed();
        submission
    }

    /// The total time spent in `submit`. A software driver may do the GPU's whole work in this time.
    pub fn time_submitting(&self) -> Duration {
        *lock(&self.shared.time_submitting)
    }

    fn count_resource(&self) {
        self.shared.resources_created.fetch_add(1, Ordering::Relaxed);
    }
}

/// The linked WGSL of `shaders/NAME.wesl`.
fn shader_source(name: &str) -> &'static str {
    let found = SHADERS.iter().find(|(known, _)| *known == name);
    found.unwrap_or_else(|| panic!("shaders/{name}.wesl does not exist or has no entry point")).1
}

/// What these mutexes guard is whole after any panic, so poison is ignored.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

//! The GPU device, and shorthands for the parts of wgpu that every pass needs.
//!
//! ```text
//! let layout = gpu.layout("blur", ShaderStages::FRAGMENT, &[Slot::Uniform, Slot::Texture, Slot::Sampler]);
//! let pipeline = gpu.render_pipeline("render/blur", &[&layout]).target(HDR, None).build();
//! let group = gpu.bind("blur", &layout, &[&uniforms, &source, &sampler]);
//! let mut pass = gpu.render_pass(&mut encoder, "blur", &[attachment(&target, None)], None);
//! ```
//!
//! Shaders are WESL files under `shaders/`, which `build.rs` links, validates and embeds. They import with
//! `import package::pools::bullet::Bullet;`.

mod adapter;
mod arena;
mod binding;
#[cfg(test)]
pub mod layout;
mod pipeline;
mod readback;
mod resources;
#[cfg(test)]
mod tests;
mod timer;

use std::collections::{HashMap, HashSet};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};

pub use adapter::Choice;
pub use arena::MeshArena;
pub use binding::{Bindable, Slot, Window};
#[cfg(test)]
pub(crate) use layout::assert_layout;
pub use pipeline::{ADDITIVE, KEEP_GREATEST, RenderPipelineBuilder, attachment, depth_attachment};
pub use readback::Mapping;
pub use timer::PassTime;

const SHADERS: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/shaders.rs"));

#[derive(Clone, Debug, thiserror::Error)]
pub enum Error {
    #[error("no graphics adapter with compute shaders was found.\n{}", adapter::ADVICE)]
    NoAdapter,
    #[error("no graphics adapter's name contains {wanted:?}; there are: {}", .found.join(", "))]
    NoSuchAdapter { wanted: String, found: Vec<String> },
    #[error("{adapter} could not be opened: {cause}.\n{}", adapter::ADVICE)]
    Open { adapter: String, cause: String },
    #[error("the graphics device was lost: {0}")]
    Lost(String),
}

/// Cheap to clone: the clones share one device.
#[derive(Clone)]
pub struct Gpu {
    pub instance: wgpu::Instance,
    pub adapter: wgpu::Adapter,
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    shared: Arc<Shared>,
    lost: Arc<OnceLock<String>>,
}

#[derive(Default)]
struct Shared {
    shaders: Mutex<HashMap<String, wgpu::ShaderModule>>,
    timer: Mutex<Option<timer::Timer>>,
    resources_created: AtomicU64,
    time_submitting: Mutex<Duration>,
}

impl Gpu {
    fn watch(
        instance: wgpu::Instance,
        adapter: wgpu::Adapter,
        device: wgpu::Device,
        queue: wgpu::Queue,
    ) -> Self {
        let lost = Arc::new(OnceLock::new());
        let flag = Arc::clone(&lost);
        device.set_device_lost_callback(move |reason, message| {
            flag.get_or_init(|| if message.is_empty() { format!("{reason:?}") } else { message });
        });
        // A broken pass fails on every frame, and would bury the first and most useful message.
        let (seen, flag) = (Mutex::new(HashSet::new()), Arc::clone(&lost));
        device.on_uncaptured_error(Arc::new(move |error| {
            if flag.get().is_none() {
                if cfg!(test) {
                    panic!("GPU error: {error}");
                } else if lock(&seen).insert(error.to_string()) {
                    eprintln!("GPU error: {error}");
                }
            }
        }));
        Self { instance, adapter, device, queue, shared: Arc::default(), lost }
    }

    /// Such as "llvmpipe (LLVM 15.0.6, 256 bits) on Vulkan".
    pub fn name(&self) -> String {
        adapter::name(&self.adapter)
    }

    pub fn is_software(&self) -> bool {
        self.adapter.get_info().device_type == wgpu::DeviceType::Cpu
    }

    /// Once true it stays so: everything made from this `Gpu` must be made again from a new one.
    pub fn is_lost(&self) -> bool {
        self.lost.get().is_some()
    }

    pub fn ensure_alive(&self) -> Result<(), Error> {
        self.lost.get().map_or(Ok(()), |cause| Err(Error::Lost(cause.clone())))
    }

    /// How many buffers, textures and bind groups the shorthands have made. A steady frame adds none.
    pub fn resources_created(&self) -> u64 {
        self.shared.resources_created.load(Ordering::Relaxed)
    }

    /// The module linked from `shaders/NAME.wesl`.
    pub fn shader(&self, name: &str) -> wgpu::ShaderModule {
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

    /// In all. A software driver may do the GPU's whole work in this time.
    pub fn time_submitting(&self) -> Duration {
        *lock(&self.shared.time_submitting)
    }

    fn count_resource(&self) {
        self.shared.resources_created.fetch_add(1, Ordering::Relaxed);
    }
}

/// The linked WGSL of `shaders/NAME.wesl`.
pub fn shader_source(name: &str) -> &'static str {
    let found = SHADERS.iter().find(|(known, _)| *known == name);
    found.unwrap_or_else(|| panic!("shaders/{name}.wesl does not exist or has no entry point")).1
}

/// What these mutexes guard is whole after any panic, so poison is ignored.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

//! Ranking the adapters, and opening a device on the best one that works.

use std::collections::VecDeque;
use std::fmt::Debug;
use std::sync::Arc;

use pollster::block_on;
use wgpu::rwh::{HasDisplayHandle, HasWindowHandle};
use wgpu::{
    Adapter, Backends, DeviceType, DownlevelFlags, Features, Instance, InstanceDescriptor, InstanceFlags,
    Surface,
};

use super::{Error, Gpu};
use crate::crash;

pub(super) const ADVICE: &str = if cfg!(target_os = "linux") {
    "Install or update your graphics card's Vulkan driver, or Mesa's, which also works without a card:\n  \
     Debian, Ubuntu: sudo apt install mesa-vulkan-drivers\n  \
     Fedora:         sudo dnf install mesa-vulkan-drivers\n  \
     Arch:           sudo pacman -S vulkan-swrast\n\
     If you chose a backend with --backend or WGPU_BACKEND, try without."
} else {
    "Update your graphics driver: Facetfall needs Vulkan, Direct3D 12, Metal or OpenGL 4.3.\n\
     If you chose a backend with --backend or WGPU_BACKEND, try without."
};

/// These are requested where the adapter has them. Only the pass timer uses timestamps.
const OPTIONAL_FEATURES: Features = Features::TIMESTAMP_QUERY;

// Limits on which adapter is used. A doc comment here would become the program's help text.
#[derive(Clone, Debug, Default, clap::Args)]
pub struct Choice {
    /// The graphics API to use [default: $WGPU_BACKEND, or the best there is]
    #[arg(long, global = true)]
    pub backend: Option<Backend>,
    /// Use the graphics adapter whose name contains this [default: the fastest]
    #[arg(long, global = true, value_name = "NAME")]
    pub adapter: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Backend {
    Vulkan,
    Dx12,
    Metal,
    Gl,
}

impl Choice {
    /// The groups of backends to search, in order. GL is slow to start, so it has a group of its own.
    fn backends(&self) -> Vec<Backends> {
        let chosen = self.backend.map(|backend| match backend {
            Backend::Vulkan => Backends::VULKAN,
            Backend::Dx12 => Backends::DX12,
            Backend::Metal => Backends::METAL,
            Backend::Gl => Backends::GL,
        });
        chosen.or_else(Backends::from_env).map_or(vec![Backends::PRIMARY, Backends::GL], |only| vec![only])
    }

    /// Every adapter of the chosen backends, best first, whether or not the game can use it.
    pub fn adapters(&self) -> Vec<Adapter> {
        self.candidates(instance_descriptor).map(|(_, adapter)| adapter).collect()
    }

    fn candidates(
        &self,
        descriptor: impl Fn(Backends) -> InstanceDescriptor,
    ) -> impl Iterator<Item = (Instance, Adapter)> {
        let groups = self.backends().into_iter().map(move |backends| {
            let instance = Instance::new(descriptor(backends));
            let adapters = block_on(instance.enumerate_adapters(backends));
            adapters.into_iter().map(|adapter| (instance.clone(), adapter)).collect()
        });
        ranked(groups, |(_, adapter): &(Instance, Adapter)| adapter.get_info().device_type)
    }

    /// Opens the matching adapters in turn, until `accept` takes one. Its error is the reason for passing on.
    fn open_first<T>(
        &self,
        descriptor: impl Fn(Backends) -> InstanceDescriptor,
        accept: impl Fn(Gpu) -> Result<T, String>,
    ) -> Result<T, Error> {
        let wanted = self.adapter.clone().unwrap_or_default();
        let (mut found, mut failures) = (Vec::new(), Vec::new());
        for (instance, adapter) in self.candidates(descriptor).filter(|(_, adapter)| is_capable(adapter)) {
            let name = name(&adapter);
            if !name.to_lowercase().contains(&wanted.to_lowercase()) {
                found.push(name);
                continue;
            }
            match Gpu::open(instance, adapter).and_then(&accept) {
                Ok(opened) => {
                    failures.iter().for_each(|failure| crash::note(format!("facetfall: skipping {failure}")));
                    return Ok(opened);
                }
                Err(cause) => failures.push(format!("{name}: {cause}")),
            }
        }
        Err(match (failures.is_empty(), found.is_empty()) {
            (false, _) => Error::Unusable(failures),
            (true, false) => Error::NoSuchAdapter { wanted, found },
            (true, true) => Error::NoAdapter,
        })
    }
}

/// Yields the hardware adapters of each group, fastest kind first, and then the software ones of all groups.
/// A group is taken from `groups` only when the hardware of those before it has been passed over.
fn ranked<A>(
    mut groups: impl Iterator<Item = Vec<A>>,
    kind: impl Fn(&A) -> DeviceType,
) -> impl Iterator<Item = A> {
    let mut waiting = VecDeque::new();
    std::iter::from_fn(move || {
        while waiting.front().is_none_or(|best| kind(best) == DeviceType::Cpu)
            && let Some(group) = groups.next()
        {
            waiting.extend(group);
            waiting.make_contiguous().sort_by_key(|adapter| match kind(adapter) {
                DeviceType::DiscreteGpu => 0,
                DeviceType::IntegratedGpu => 1,
                DeviceType::Other | DeviceType::VirtualGpu => 2,
                DeviceType::Cpu => 3,
            });
        }
        waiting.pop_front()
    })
}

/// Whether an adapter has what the pools and the renderer need. OpenGL before 4.3 does not.
pub fn is_capable(adapter: &Adapter) -> bool {
    let needs =
        DownlevelFlags::COMPUTE_SHADERS | DownlevelFlags::VERTEX_STORAGE | DownlevelFlags::INDIRECT_EXECUTION;
    adapter.get_downlevel_capabilities().flags.contains(needs)
}

impl Gpu {
    /// Opens a device for work without a window.
    pub fn new(choice: &Choice) -> Result<Self, Error> {
        choice.open_first(instance_descriptor, Ok)
    }

    /// Opens a device that can draw to `window`.
    ///
    /// `configure` must make a swapchain, or say why it could not. On some laptops with two GPUs an adapter
    /// claims to support a surface, and fails only then.
    pub fn with_window<W, T>(
        choice: &Choice,
        window: &Arc<W>,
        configure: impl Fn(Self, Surface<'static>) -> Result<T, String>,
    ) -> Result<T, Error>
    where
        W: HasWindowHandle + HasDisplayHandle + Debug + Send + Sync + 'static,
    {
        let descriptor =
            |backends| instance_descriptor(backends).with_display_handle(Box::new(Arc::clone(window)));
        choice.open_first(descriptor, |gpu| {
            let surface =
                gpu.instance.create_surface(Arc::clone(window)).map_err(|cause| cause.to_string())?;
            configure(gpu, surface)
        })
    }

    fn open(instance: Instance, adapter: Adapter) -> Result<Self, String> {
        let offered = adapter.limits();
        let descriptor = wgpu::DeviceDescriptor {
            required_features: adapter.features() & OPTIONAL_FEATURES,
            // The game keeps to WebGPU's defaults. Only a benchmark past four million bullets needs more.
            required_limits: wgpu::Limits {
                max_buffer_size: offered.max_buffer_size,
                max_storage_buffer_binding_size: offered.max_storage_buffer_binding_size,
                ..wgpu::Limits::default().or_worse_values_from(&offered)
            },
            memory_hints: wgpu::MemoryHints::MemoryUsage,
            ..Default::default()
        };
        let (device, queue) =
            block_on(adapter.request_device(&descriptor)).map_err(|cause| cause.to_string())?;
        crash::record(format_args!("opened {}", describe(&adapter)));
        Ok(Self::wrap(instance, adapter, device, queue))
    }

    /// Returns the one device that all tests share.
    #[cfg(test)]
    pub fn for_tests() -> Self {
        static GPU: std::sync::LazyLock<Gpu> = std::sync::LazyLock::new(|| Gpu::must_open(None));
        GPU.clone()
    }

    /// Returns a shared device on OpenGL, whose occlusion queries are truly yes or no.
    #[cfg(test)]
    pub fn gl_for_tests() -> Self {
        static GPU: std::sync::LazyLock<Gpu> = std::sync::LazyLock::new(|| Gpu::must_open(Some(Backend::Gl)));
        GPU.clone()
    }

    /// Opens a device for one test alone, which may lose it, time it or count its resources.
    #[cfg(test)]
    pub fn must_open(backend: Option<Backend>) -> Self {
        Self::new(&Choice { backend, adapter: None }).unwrap_or_else(|error| panic!("{error}"))
    }
}

fn instance_descriptor(backends: Backends) -> InstanceDescriptor {
    // Checking indirect arguments costs a compute pass for each use, and ours come from our own shaders.
    // Direct3D needs that pass all the same, to supply its built-in indices.
    let flags = if cfg!(windows) { InstanceFlags::VALIDATION_INDIRECT_CALL } else { InstanceFlags::empty() };
    InstanceDescriptor {
        backends,
        flags: flags.with_env(),
        ..InstanceDescriptor::new_without_display_handle_from_env()
    }
}

pub(super) fn name(adapter: &Adapter) -> String {
    let info = adapter.get_info();
    format!("{} on {:?}", info.name, info.backend)
}

/// An adapter's name, kind and driver, for bug reports.
pub fn describe(adapter: &Adapter) -> String {
    let info = adapter.get_info();
    let kind = match info.device_type {
        DeviceType::DiscreteGpu => "discrete",
        DeviceType::IntegratedGpu => "integrated",
        DeviceType::VirtualGpu => "virtual",
        DeviceType::Other => "hardware",
        DeviceType::Cpu => "software",
    };
    format!("{}: {kind}, driver {}", name(adapter), format!("{} {}", info.driver, info.driver_info).trim())
}

#[cfg(test)]
mod tests {
    use DeviceType::{Cpu, DiscreteGpu, IntegratedGpu, Other};

    use super::*;

    #[test]
    fn hardware_on_any_backend_comes_before_software() {
        let vulkan = vec![("lavapipe", Cpu), ("intel", IntegratedGpu), ("radeon", DiscreteGpu)];
        let gl = vec![("llvmpipe", Cpu), ("geforce", Other)];
        let order: Vec<_> =
            ranked([vulkan, gl].into_iter(), |adapter| adapter.1).map(|(name, _)| name).collect();
        assert_eq!(order, ["radeon", "intel", "geforce", "lavapipe", "llvmpipe"]);
    }

    #[test]
    fn gl_is_not_started_while_there_is_other_hardware_to_try() {
        let gl = std::iter::once_with(|| panic!("GL was started"));
        let groups = [vec![Cpu, IntegratedGpu]].into_iter().chain(gl);
        assert_eq!(ranked(groups, |kind| *kind).next(), Some(IntegratedGpu));
    }
}

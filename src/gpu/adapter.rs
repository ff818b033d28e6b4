//! Choosing a backend and an adapter, and opening the device.

use std::fmt::Debug;
use std::sync::Arc;

use pollster::block_on;
use wgpu::rwh::{HasDisplayHandle, HasWindowHandle};
use wgpu::{
    Adapter, Backends, DeviceType, DownlevelFlags, Features, Instance, InstanceDescriptor, InstanceFlags,
    Surface,
};

use super::{Error, Gpu};

pub(super) const ADVICE: &str = if cfg!(target_os = "linux") {
    "Install your graphics card's Vulkan driver, or Mesa's, which also works without a card:\n  \
     Debian, Ubuntu: sudo apt install mesa-vulkan-drivers\n  \
     Fedora:         sudo dnf install mesa-vulkan-drivers\n  \
     Arch:           sudo pacman -S vulkan-swrast\n\
     If you chose a backend with --backend or WGPU_BACKEND, try without."
} else {
    "Update your graphics driver: Facetfall needs Vulkan, Direct3D 12, Metal or OpenGL 4.3.\n\
     If you chose a backend with --backend or WGPU_BACKEND, try without."
};

/// Taken when the adapter has it. Only the timer uses it.
const OPTIONAL_FEATURES: Features = Features::TIMESTAMP_QUERY;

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
    /// In the order to try them. GL is slow to start, so it is left alone unless the others fail.
    fn backends(&self) -> Vec<Backends> {
        let chosen = self.backend.map(|backend| match backend {
            Backend::Vulkan => Backends::VULKAN,
            Backend::Dx12 => Backends::DX12,
            Backend::Metal => Backends::METAL,
            Backend::Gl => Backends::GL,
        });
        chosen.or_else(Backends::from_env).map_or(vec![Backends::PRIMARY, Backends::GL], |only| vec![only])
    }

    fn pick(&self, instance: &Instance, surface: Option<&Surface>) -> Result<Adapter, Error> {
        let needs = DownlevelFlags::COMPUTE_SHADERS
            | DownlevelFlags::VERTEX_STORAGE
            | DownlevelFlags::INDIRECT_EXECUTION;
        let mut adapters = block_on(instance.enumerate_adapters(Backends::all()));
        adapters.retain(|adapter| {
            adapter.get_downlevel_capabilities().flags.contains(needs)
                && surface.is_none_or(|surface| adapter.is_surface_supported(surface))
        });
        adapters.sort_by_key(|adapter| match adapter.get_info().device_type {
            DeviceType::DiscreteGpu => 0,
            DeviceType::IntegratedGpu => 1,
            DeviceType::Other | DeviceType::VirtualGpu => 2,
            DeviceType::Cpu => 3,
        });
        let wanted = self.adapter.clone().unwrap_or_default();
        let found: Vec<_> = adapters.iter().map(name).collect();
        match found.iter().position(|name| name.to_lowercase().contains(&wanted.to_lowercase())) {
            Some(index) => Ok(adapters.swap_remove(index)),
            None if found.is_empty() => Err(Error::NoAdapter),
            None => Err(Error::NoSuchAdapter { wanted, found }),
        }
    }

    /// The first success, or else the most telling failure.
    fn try_backends<T>(&self, open: impl Fn(Backends) -> Result<T, Error>) -> Result<T, Error> {
        let mut failure = Error::NoAdapter;
        for backends in self.backends() {
            match open(backends) {
                Ok(opened) => return Ok(opened),
                Err(error) if matches!(failure, Error::NoAdapter) => failure = error,
                Err(_) => {}
            }
        }
        Err(failure)
    }
}

impl Gpu {
    /// For work without a window.
    pub fn new(choice: &Choice) -> Result<Self, Error> {
        choice.try_backends(|backends| Self::open(choice, Instance::new(instance_descriptor(backends)), None))
    }

    /// The surface is not yet configured.
    pub fn with_window<W>(choice: &Choice, window: Arc<W>) -> Result<(Self, Surface<'static>), Error>
    where
        W: HasWindowHandle + HasDisplayHandle + Debug + Send + Sync + 'static,
    {
        choice.try_backends(|backends| {
            let display = Box::new(Arc::clone(&window));
            let instance = Instance::new(instance_descriptor(backends).with_display_handle(display));
            let surface = instance.create_surface(Arc::clone(&window)).map_err(|_| Error::NoAdapter)?;
            Ok((Self::open(choice, instance, Some(&surface))?, surface))
        })
    }

    fn open(choice: &Choice, instance: Instance, surface: Option<&Surface>) -> Result<Self, Error> {
        let adapter = choice.pick(&instance, surface)?;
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
        let (device, queue) = block_on(adapter.request_device(&descriptor))
            .map_err(|cause| Error::Open { adapter: name(&adapter), cause: cause.to_string() })?;
        Ok(Self::watch(instance, adapter, device, queue))
    }

    /// One device that all tests share.
    #[cfg(test)]
    pub fn for_tests() -> Self {
        static GPU: std::sync::LazyLock<Gpu> = std::sync::LazyLock::new(|| Gpu::must_open(None));
        GPU.clone()
    }

    /// The same on OpenGL, whose occlusion queries are truly yes or no.
    #[cfg(test)]
    pub fn gl_for_tests() -> Self {
        static GPU: std::sync::LazyLock<Gpu> = std::sync::LazyLock::new(|| Gpu::must_open(Some(Backend::Gl)));
        GPU.clone()
    }

    /// A device for one test alone, which may lose it, time it or count its resources.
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

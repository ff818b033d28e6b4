//! Noticing that a device has failed, and turning wgpu's panics after that into errors.
//!
//! A device that runs out of memory counts as lost too. Whatever could not be allocated is an invalid handle
//! that spoils every submission which uses it, so the only way on is a new device that is asked for less.

use std::collections::HashSet;
use std::sync::{Arc, Mutex, OnceLock};

use super::{Gpu, adapter, lock};
use crate::crash;

#[derive(Clone, Debug, thiserror::Error)]
pub enum Error {
    #[error("no graphics adapter with compute shaders was found.\n{}", adapter::ADVICE)]
    NoAdapter,
    #[error("no graphics adapter's name contains {wanted:?}; there are: {}", .found.join(", "))]
    NoSuchAdapter { wanted: String, found: Vec<String> },
    /// Holds a line for each adapter that was tried, with the reason why it failed.
    #[error("no graphics adapter could be used:\n  {}\n{}", .0.join("\n  "), adapter::ADVICE)]
    Unusable(Vec<String>),
    #[error(
        "the graphics device was lost ({0}).\n\
         Update the graphics driver, or try another --backend or --adapter; `facetfall doctor` lists them."
    )]
    Lost(String),
    /// A pipeline failed that play cannot do without.
    #[error("{0}\nUpdate your graphics driver, or try another --backend.")]
    Pipeline(#[from] super::PipelineError),
    #[error(
        "the graphics adapter ran out of video memory.\n\
         Close other programs that use it, or ask for less: a smaller --size, a lower --quality or fewer bullets."
    )]
    OutOfMemory,
}

/// The first failure of a device, once it has had one.
#[derive(Clone, Default)]
pub(super) struct Health(Arc<OnceLock<Error>>);

impl Health {
    /// Takes over the device's error callbacks.
    pub fn of(device: &wgpu::Device) -> Self {
        let health = Self::default();
        let on_loss = health.clone();
        device.set_device_lost_callback(move |reason, message| {
            // wgpu loses the device when one of its own allocations fails, and says why only in words.
            on_loss.fail(match message.to_lowercase() {
                cause if cause.contains("out of memory") => Error::OutOfMemory,
                cause if cause.is_empty() => Error::Lost(format!("{reason:?}").to_lowercase()),
                cause if cause == "device is lost" => Error::Lost("its driver was reset".into()),
                cause => Error::Lost(cause),
            });
        });
        // A broken pass fails on every frame, and repeating that would bury the first and most useful message.
        let (seen, on_error) = (Mutex::new(HashSet::new()), health.clone());
        device.on_uncaptured_error(Arc::new(move |error| match error {
            wgpu::Error::OutOfMemory { .. } => _ = on_error.fail(Error::OutOfMemory),
            _ if on_error.0.get().is_some() => {}
            _ if cfg!(test) => panic!("GPU error: {error}"),
            _ if lock(&seen).insert(error.to_string()) => crash::note(format_args!("GPU error: {error}")),
            _ => {}
        }));
        health
    }

    fn fail(&self, error: Error) -> Error {
        self.0.get_or_init(|| error).clone()
    }
}

impl Gpu {
    /// Once true it stays true: everything made from this `Gpu` must be made again from a new one.
    pub fn is_lost(&self) -> bool {
        self.health.0.get().is_some()
    }

    pub fn ensure_alive(&self) -> Result<(), Error> {
        self.health.0.get().cloned().map_or(Ok(()), Err)
    }

    /// Marks the device as lost, and returns its first failure, which may be an earlier one.
    pub fn give_up(&self, cause: impl ToString) -> Error {
        self.health.fail(Error::Lost(cause.to_string()))
    }

    /// Runs `work`, and fails if the device has failed by the end of it.
    ///
    /// wgpu and the libraries on top of it panic when they wait on a lost device or map one of its buffers.
    /// Such a panic becomes the device's error. A panic on a healthy device is a bug, and goes on unwinding.
    pub fn guard<T>(&self, work: impl FnOnce() -> T) -> Result<T, Error> {
        let result = crash::catch(work);
        self.ensure_alive()?;
        Ok(result.unwrap_or_else(|panic| panic.resume()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_guard_swallows_a_panic_only_once_the_device_is_lost() {
        let gpu = Gpu::must_open(None);
        let work = || gpu.guard::<()>(|| panic!("mapping failed"));
        assert_eq!(crash::catch(work).unwrap_err().to_string(), "mapping failed");
        gpu.give_up("unplugged");
        assert!(matches!(work(), Err(Error::Lost(cause)) if cause == "unplugged"));
    }
}

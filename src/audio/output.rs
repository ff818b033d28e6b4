//! Keeps the mixer connected to the system's default output device, whichever that is at the moment.
//!
//! kira's own backend is not used. It fails for good if there is no device at the start, stops looking if there
//! is none just after one is unplugged, and panics if the next one does not open.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use kira::backend::Renderer;
use kira::backend::cpal::cpal::traits::{DeviceTrait, HostTrait, StreamTrait};
use kira::backend::cpal::cpal::{self, Device, ErrorKind, Stream, StreamConfig};

/// The least time between two attempts to open a device.
const RETRY: Duration = Duration::from_secs(1);

pub struct Output {
    /// The mixer outlives each stream, so a song carries on from where it was. The lock is never contended,
    /// because the worker takes it only while there is no stream.
    renderer: Arc<Mutex<Renderer>>,
    connection: Option<Connection>,
    last_attempt: Option<Instant>,
    /// Whether the player has been told of the present silence.
    reported: bool,
}

struct Connection {
    /// It plays until it is dropped.
    _stream: Stream,
    broken: Arc<AtomicBool>,
}

impl Output {
    pub fn new(renderer: Renderer) -> Self {
        Self {
            renderer: Arc::new(Mutex::new(renderer)),
            connection: None,
            last_attempt: None,
            reported: false,
        }
    }

    /// Closes a broken stream, and opens the default device if none is open and an attempt is due. Returns
    /// whether a device is playing.
    pub fn keep_open(&mut self) -> bool {
        drop(self.connection.take_if(|connection| connection.broken.load(Ordering::Relaxed)));
        if self.connection.is_none() && self.last_attempt.is_none_or(|last| last.elapsed() >= RETRY) {
            match self.connect() {
                Ok(connection) => (self.connection, self.reported) = (Some(connection), false),
                Err(cause) if !self.reported => {
                    super::report_silence(&cause);
                    self.reported = true;
                }
                Err(_) => {}
            }
            self.last_attempt = Some(Instant::now());
        }
        self.connection.is_some()
    }

    fn connect(&self) -> Result<Connection, cpal::Error> {
        let (device, config) = default_device()?;
        self.renderer
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .on_change_sample_rate(config.sample_rate);

        let (renderer, channels) = (Arc::clone(&self.renderer), config.channels);
        let broken = Arc::new(AtomicBool::new(false));
        let flag = Arc::clone(&broken);
        let stream = device.build_output_stream(
            config,
            move |samples: &mut [f32], _| fill(&renderer, samples, channels),
            move |error| _ = flag.fetch_or(ends_stream(error.kind()), Ordering::Relaxed),
            None,
        )?;
        stream.play()?;
        Ok(Connection { _stream: stream, broken })
    }
}

/// All that runs on the device's thread, which cpal gives real-time priority where the system allows it.
pub fn fill(renderer: &Mutex<Renderer>, samples: &mut [f32], channels: u16) {
    match renderer.try_lock() {
        Ok(mut renderer) => {
            renderer.on_start_processing();
            renderer.process(samples, channels);
        }
        Err(_) => samples.fill(0.0),
    }
}

/// When the default device changes, Windows reports `StreamInvalidated`, and macOS moves the stream by itself and
/// reports `DeviceChanged`. When a sound server stops, ALSA reports `BackendError` without end.
fn ends_stream(error: ErrorKind) -> bool {
    !matches!(
        error,
        ErrorKind::Xrun | ErrorKind::DeviceBusy | ErrorKind::DeviceChanged | ErrorKind::RealtimeDenied
    )
}

/// The default output device's name, sample rate and channels, or the reason why there is none.
pub fn device_name() -> Result<String, String> {
    let (device, StreamConfig { sample_rate, channels, .. }) =
        default_device().map_err(|error| error.to_string())?;
    let description = device.description().map_err(|error| error.to_string())?;
    Ok(format!("{} ({sample_rate} Hz, {channels} channels)", description.name()))
}

fn default_device() -> Result<(Device, StreamConfig), cpal::Error> {
    // ALSA would print several lines for each failed attempt. This sends them to a buffer, which the next
    // attempt replaces.
    #[cfg(target_os = "linux")]
    alsa::Output::local_error_handler().ok();
    let device = cpal::default_host().default_output_device().ok_or(ErrorKind::DeviceNotAvailable)?;
    let config = device.default_output_config()?.config();
    Ok((device, config))
}

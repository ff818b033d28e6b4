//! Reading buffers and textures back. Every wait ends, with an error if the device is lost or stuck.

use std::ops::Range;
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use bytemuck::Pod;
use wgpu::{BufferAsyncError, BufferUsages, SubmissionIndex};

use super::{Error, Gpu};

/// A wait this long means that the device is stuck. A software adapter that is compiling shaders takes far less.
const TIMEOUT: Duration = Duration::from_secs(120);

/// A staging buffer that is being mapped for reading.
pub struct Mapping {
    buffer: wgpu::Buffer,
    submission: SubmissionIndex,
    mapped: Receiver<Result<(), BufferAsyncError>>,
}

impl Mapping {
    /// Call once `submission`, which fills `buffer`, has been made.
    pub fn start(buffer: &wgpu::Buffer, submission: SubmissionIndex) -> Self {
        let (sender, mapped) = mpsc::channel();
        buffer.map_async(wgpu::MapMode::Read, .., move |result| _ = sender.send(result));
        Self { buffer: buffer.clone(), submission, mapped }
    }

    /// Waits only if the bytes have not arrived, and leaves the buffer ready to be filled again.
    pub fn finish<R>(self, gpu: &Gpu, read: impl FnOnce(&[u8]) -> R) -> Result<R, Error> {
        gpu.wait_for(Some(self.submission))?;
        // Another thread's poll may be the one that runs the callback.
        self.mapped
            .recv_timeout(TIMEOUT)
            .map_err(|cause| gpu.give_up(cause))?
            .map_err(|cause| gpu.give_up(cause))?;
        let result = read(&self.buffer.get_mapped_range(..).map_err(|cause| gpu.give_up(cause))?);
        self.buffer.unmap();
        Ok(result)
    }
}

impl Gpu {
    /// Blocks until all that has been submitted is done.
    pub fn wait(&self) -> Result<(), Error> {
        self.wait_for(None)
    }

    fn wait_for(&self, submission_index: Option<SubmissionIndex>) -> Result<(), Error> {
        self.ensure_alive()?;
        let wait = wgpu::PollType::Wait { submission_index, timeout: Some(TIMEOUT) };
        self.guard(|| self.device.poll(wait))?.map(drop).map_err(|cause| self.give_up(cause))
    }

    /// Reads a whole buffer, blocking until it has arrived.
    #[cfg(test)]
    pub fn read_buffer<T: Pod>(&self, buffer: &wgpu::Buffer) -> Result<Vec<T>, Error> {
        self.read_range(buffer, 0..buffer.size() as usize / size_of::<T>())
    }

    /// Reads part of a buffer, blocking until it has arrived. The range counts values, not bytes.
    pub fn read_range<T: Pod>(&self, buffer: &wgpu::Buffer, range: Range<usize>) -> Result<Vec<T>, Error> {
        if range.is_empty() {
            return Ok(Vec::new());
        }
        let staging = self.buffer::<T>("readback", BufferUsages::MAP_READ, range.len());
        let mut encoder = self.encoder("readback");
        encoder.copy_buffer_to_buffer(
            buffer,
            (range.start * size_of::<T>()) as u64,
            &staging,
            0,
            staging.size(),
        );
        Mapping::start(&staging, self.submit(encoder)).finish(self, values_of)
    }

    /// Reads the first mip level of the first layer, top row first and without padding. It blocks.
    pub fn read_texture<T: Pod>(&self, texture: &wgpu::Texture) -> Result<Vec<T>, Error> {
        let row = texture.width() * texture.format().block_copy_size(None).expect("the format can be copied");
        let padded_row = row.next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
        let size = padded_row as usize * texture.height() as usize;
        let staging = self.buffer::<u8>("readback", BufferUsages::MAP_READ, size);
        let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(padded_row), ..Default::default() };
        let mut encoder = self.encoder("readback");
        encoder.copy_texture_to_buffer(
            texture.as_image_copy(),
            wgpu::TexelCopyBufferInfo { buffer: &staging, layout },
            wgpu::Extent3d { depth_or_array_layers: 1, ..texture.size() },
        );
        Mapping::start(&staging, self.submit(encoder)).finish(self, |bytes| {
            let rows: Vec<_> =
                bytes.chunks(padded_row as usize).map(|padded| &padded[..row as usize]).collect();
            values_of(&rows.concat())
        })
    }
}

/// Copies, because mapped bytes need not be aligned as `T` is.
fn values_of<T: Pod>(bytes: &[u8]) -> Vec<T> {
    let mut values = vec![T::zeroed(); bytes.len() / size_of::<T>()];
    bytemuck::cast_slice_mut(&mut values).copy_from_slice(bytes);
    values
}

//! Every tick of a run, compressed as it is recorded, so that half an hour takes about a megabyte.

use std::sync::Arc;

use super::Fault;
use super::bytes::{MALFORMED, Reader, compress, expand, put_part};
use super::tick::{Codec, Tick};
use crate::controls::Controls;
use crate::report::Report;

/// A block holds about twenty seconds of play, and is small enough to compress within a frame.
const BLOCK_BYTES: usize = 16 << 10;
/// A block ends on a whole tick, which may report on thousands of targets.
const MOST_BLOCK_BYTES: usize = 1 << 20;

/// The recording of a run's ticks. It is cheap to clone.
#[derive(Clone, Default)]
pub struct Tape {
    blocks: Vec<Arc<[u8]>>,
    /// The ticks since the last block, not yet compressed.
    recent: Vec<u8>,
    codec: Codec,
}

impl Tape {
    /// `hash` is the state's hash after the tick.
    pub fn record(&mut self, controls: Controls, report: &Report, hash: u64) {
        self.codec.write(&mut self.recent, controls, report, hash);
        if self.recent.len() >= BLOCK_BYTES {
            self.seal();
        }
    }

    pub fn ticks(&self) -> u32 {
        self.codec.ticks
    }

    pub fn play(&self) -> Playhead {
        let mut tape = self.clone();
        tape.seal();
        Playhead { tape, blocks_read: 0, block: Vec::new(), bytes_read: 0, codec: Codec::default() }
    }

    pub(super) fn write(&self, out: &mut Vec<u8>) {
        self.play().tape.blocks.iter().for_each(|block| put_part(out, block));
    }

    /// The result can be played, but not recorded on.
    pub(super) fn read(mut reader: Reader, ticks: u32) -> Result<Self, Fault> {
        let mut tape = Self::default();
        tape.codec.ticks = ticks;
        while !reader.0.is_empty() {
            let block = Some(reader.part()?).filter(|block| !block.is_empty()).ok_or(MALFORMED)?;
            tape.blocks.push(block.into());
        }
        Ok(tape)
    }

    fn seal(&mut self) {
        if !self.recent.is_empty() {
            self.blocks.push(compress(&self.recent).into());
            self.recent.clear();
        }
    }
}

/// Reads a tape from its start, with one block unpacked at a time.
pub struct Playhead {
    tape: Tape,
    blocks_read: usize,
    block: Vec<u8>,
    bytes_read: usize,
    codec: Codec,
}

impl Playhead {
    pub fn advance(&mut self) -> Result<Tick, Fault> {
        if self.codec.ticks == self.tape.ticks() {
            return Err(Fault::Ended(self.codec.ticks));
        }
        if self.bytes_read == self.block.len() {
            self.block = expand(self.tape.blocks.get(self.blocks_read).ok_or(MALFORMED)?, MOST_BLOCK_BYTES)?;
            (self.blocks_read, self.bytes_read) = (self.blocks_read + 1, 0);
        }
        let mut reader = Reader(&self.block[self.bytes_read..]);
        let tick = self.codec.read(&mut reader)?;
        self.bytes_read = self.block.len() - reader.0.len();
        Ok(tick)
    }

    /// Another playhead on the same tape, with this many ticks already played.
    pub fn at(&self, ticks: u32) -> Result<Self, Fault> {
        let mut playhead = self.tape.play();
        (0..ticks).try_for_each(|_| playhead.advance().map(drop))?;
        Ok(playhead)
    }
}

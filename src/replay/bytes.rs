//! The building blocks of the binary format. Reading never goes past the end of what is there.

use miniz_oxide::{deflate, inflate};

use super::Fault;

pub const MALFORMED: Fault = Fault::Altered("its contents make no sense");

/// Writes LEB128: seven bits a byte, lowest first, so that small numbers take one byte.
pub fn put_number(out: &mut Vec<u8>, number: u32) {
    leb128::write::unsigned(out, number.into()).expect("writing to a Vec cannot fail");
}

/// Writes bytes preceded by their length.
pub fn put_part(out: &mut Vec<u8>, part: &[u8]) {
    put_number(out, part.len() as u32);
    out.extend_from_slice(part);
}

pub fn compress(bytes: &[u8]) -> Vec<u8> {
    deflate::compress_to_vec(bytes, 6)
}

pub fn expand(compressed: &[u8], most_bytes: usize) -> Result<Vec<u8>, Fault> {
    inflate::decompress_to_vec_with_limit(compressed, most_bytes).map_err(|error| match error.status {
        inflate::TINFLStatus::HasMoreOutput => Fault::Altered("it unpacks to more than any run could"),
        _ => MALFORMED,
    })
}

/// What is left to read.
pub struct Reader<'a>(pub &'a [u8]);

impl<'a> Reader<'a> {
    pub fn take(&mut self, count: usize) -> Result<&'a [u8], Fault> {
        self.0.split_off(..count).ok_or(MALFORMED)
    }

    pub fn array<const N: usize>(&mut self) -> Result<[u8; N], Fault> {
        self.take(N)?.try_into().map_err(|_| MALFORMED)
    }

    pub fn number(&mut self) -> Result<u32, Fault> {
        leb128::read::unsigned(&mut self.0).ok().and_then(|number| number.try_into().ok()).ok_or(MALFORMED)
    }

    pub fn part(&mut self) -> Result<&'a [u8], Fault> {
        let length = self.number()?;
        self.take(length as usize)
    }
}

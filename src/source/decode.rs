//! Reads files, and decodes their bytes, however an editor saved them, to text with Unix line ends.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::{Error, limits};

/// Reads a file, giving up as soon as it proves larger than the limit.
pub fn read_file(path: &Path) -> Result<Vec<u8>, Error> {
    read_limited(path).map_err(Error::new)
}

pub(super) fn read_limited(path: &Path) -> Result<Vec<u8>, String> {
    let name = path.display();
    if path.is_dir() {
        return Err(format!("{name} is a folder, not a file"));
    }
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes))
        .map_err(|cause| format!("cannot read {name}: {cause}"))?;
    if bytes.len() > limits::FILE_BYTES {
        return Err(format!("{name} is larger than the limit of {} MiB", limits::FILE_BYTES >> 20));
    }
    Ok(bytes)
}

/// The encoding that a file marks, by a byte-order mark or by the zero bytes of UTF-16.
pub fn marked_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    Encoding::for_bom(bytes).map(|(encoding, _)| encoding).or(match bytes {
        [1..=255, 0, ..] => Some(UTF_16LE),
        [0, 1..=255, ..] => Some(UTF_16BE),
        _ => None,
    })
}

/// Bytes that mean nothing in the encoding become U+FFFD, which the reader allows only in comments.
pub fn decode_as(encoding: &'static Encoding, bytes: &[u8]) -> String {
    const DOS_END_OF_FILE: char = '\x1a';
    let (text, _) = encoding.decode_with_bom_removal(bytes);
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\0', DOS_END_OF_FILE]);
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// Decodes a RON file. `name` is what messages call it.
pub fn decode(name: &str, bytes: &[u8]) -> Result<String, Error> {
    decode_text(name, bytes).map_err(Error::new)
}

pub(super) fn decode_text(name: &str, bytes: &[u8]) -> Result<String, String> {
    let text = decode_as(marked_encoding(bytes).unwrap_or(UTF_8), bytes);
    if text.contains('\0') {
        return Err(format!("{name} is not text in UTF-8 or UTF-16; if it is text, save it as UTF-8"));
    }
    Ok(text)
}

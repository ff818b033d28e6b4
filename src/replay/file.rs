//! The replay file, laid out in `docs/files.md`. Checks go from the outside in, so that each kind of damage
//! gets its own message, and nothing is unpacked before the checksum holds.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use serde::de::DeserializeOwned;
use xxhash_rust::xxh3::xxh3_64;

use super::bytes::{MALFORMED, Reader, compress, expand, put_part};
use super::{Fault, Replay, Setup, Summary, Tape};
use crate::game::Rules;
use crate::{save, source};

const MAGIC: &[u8; 8] = b"FFREPLAY";
pub const FORMAT: u32 = 1;
/// The header holds the magic, the format, the rules' version and the file's length.
const HEADER_BYTES: usize = 20;
const CHECKSUM_BYTES: usize = 8;
/// This holds over a day of play.
const MOST_FILE_BYTES: u64 = 128 << 20;
/// This holds a level at its size limit, with room for JSON's escapes.
const MOST_SETUP_BYTES: usize = 3 * source::limits::TOTAL_BYTES;

pub fn write(replay: &Replay, path: &Path) -> Result<(), Fault> {
    Ok(save::write_atomically(path, &encode(replay)?)?)
}

pub fn read(path: &Path) -> Result<Replay, Fault> {
    decode(&read_start(path, MOST_FILE_BYTES)?)
}

/// Reads only the start of the file, so it does not notice damage further on.
pub fn read_summary(path: &Path) -> Result<Summary, Fault> {
    let bytes = read_start(path, 2048)?;
    Header::read(&bytes)?;
    from_json(Reader(&bytes[HEADER_BYTES..]).part()?)
}

pub fn encode(replay: &Replay) -> io::Result<Vec<u8>> {
    let mut body = Vec::new();
    put_part(&mut body, &serde_json::to_vec(&replay.summary)?);
    put_part(&mut body, &compress(&serde_json::to_vec(&replay.setup)?));
    replay.tape.write(&mut body);
    Ok(wrap(&body, replay.setup.options.rules.version()))
}

/// Adds the header and the checksum.
pub fn wrap(body: &[u8], rules: u32) -> Vec<u8> {
    let length = (HEADER_BYTES + body.len() + CHECKSUM_BYTES) as u32;
    let mut bytes = [MAGIC, [FORMAT, rules, length].map(u32::to_le_bytes).as_flattened(), body].concat();
    bytes.extend(xxh3_64(&bytes).to_le_bytes());
    bytes
}

pub fn decode(bytes: &[u8]) -> Result<Replay, Fault> {
    let Header { rules, length } = Header::read(bytes)?;
    if bytes.len() < length.max(HEADER_BYTES + CHECKSUM_BYTES) {
        return Err(Fault::Truncated);
    }
    let (covered, checksum) = bytes.split_at(bytes.len() - CHECKSUM_BYTES);
    if xxh3_64(covered).to_le_bytes() != checksum {
        return Err(Fault::Altered("its checksum does not match"));
    }
    let rules = Rules::numbered(rules).ok_or(Fault::UnknownRules(rules))?;
    let mut body = Reader(&covered[HEADER_BYTES..]);
    let summary: Summary = from_json(body.part()?)?;
    let mut setup: Setup = from_json(&expand(body.part()?, MOST_SETUP_BYTES)?)?;
    setup.options.rules = rules;
    Ok(Replay { tape: Tape::read(body, summary.ticks)?, summary, setup })
}

struct Header {
    rules: u32,
    length: usize,
}

impl Header {
    fn read(bytes: &[u8]) -> Result<Self, Fault> {
        if bytes.iter().zip(MAGIC).any(|(found, expected)| found != expected) {
            return Err(Fault::NotAReplay);
        }
        let mut reader = Reader(bytes.get(MAGIC.len()..HEADER_BYTES).ok_or(Fault::Truncated)?);
        let mut word = || reader.array().map(u32::from_le_bytes);
        match word()? {
            format if format > FORMAT => Err(Fault::NewerFormat(format)),
            _ => Ok(Self { rules: word()?, length: word()? as usize }),
        }
    }
}

fn read_start(path: &Path, most_bytes: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(most_bytes).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn from_json<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, Fault> {
    serde_json::from_slice(bytes).map_err(|_| MALFORMED)
}

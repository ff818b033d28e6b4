//! One tick as bytes. Structs are taken apart field by field, so a new field cannot be left off the tape.

use super::Fault;
use super::bytes::{MALFORMED, Reader, put_number};
use crate::controls::{Controls, Hue, Stick, Sweep, Switch, Weapon};
use crate::field::TICKS_PER_SECOND;
use crate::report::{Hit, PoolReport, Report};

/// What went into a tick, and the low bytes of the state's hash after it.
#[derive(Clone, Debug, PartialEq)]
pub struct Tick {
    /// The first tick is number 1.
    number: u32,
    pub controls: Controls,
    pub report: Report,
    hash: u64,
}

/// Hashes do not compress, so a whole one is kept only once a second. Two bytes on the ticks between are
/// enough to name the very tick at which two runs part.
fn hash_bytes(number: u32) -> usize {
    if number.is_multiple_of(TICKS_PER_SECOND) { 8 } else { 2 }
}

impl Tick {
    /// Checks the hash of a game that has just played this tick.
    pub fn check_hash(&self, hash: u64) -> Result<(), Fault> {
        let kept = u64::MAX >> (64 - 8 * hash_bytes(self.number));
        if hash & kept == self.hash { Ok(()) } else { Err(Fault::Differs(self.number)) }
    }
}

/// Writes or reads ticks in order. Live counts change slowly, so they are stored as differences.
#[derive(Clone, Default)]
pub struct Codec {
    pub ticks: u32,
    live: [u32; 2],
}

impl Codec {
    pub fn write(&mut self, out: &mut Vec<u8>, controls: Controls, report: &Report, hash: u64) {
        self.ticks += 1;
        out.extend(pack(controls));
        let Report { bullets, shots } = report;
        for (pool, last_live) in [bullets, shots].into_iter().zip(&mut self.live) {
            let PoolReport { hits, live, blocked, grazes } = pool;
            let change = live.wrapping_sub(std::mem::replace(last_live, *live)).cast_signed();
            let zigzag = ((change << 1) ^ (change >> 31)).cast_unsigned();
            let hit_numbers =
                hits.iter().flat_map(|&Hit { target, bullets, damage }| [target.into(), bullets, damage]);
            for number in [zigzag, *blocked, *grazes, hits.len() as u32].into_iter().chain(hit_numbers) {
                put_number(out, number);
            }
        }
        out.extend(&hash.to_le_bytes()[..hash_bytes(self.ticks)]);
    }

    pub fn read(&mut self, reader: &mut Reader) -> Result<Tick, Fault> {
        self.ticks += 1;
        let controls = unpack(reader.array()?).ok_or(MALFORMED)?;
        let [bullets, shots] = &mut self.live;
        let report = Report { bullets: read_pool(reader, bullets)?, shots: read_pool(reader, shots)? };
        let hash =
            reader.take(hash_bytes(self.ticks))?.iter().rfold(0, |hash, &byte| hash << 8 | u64::from(byte));
        Ok(Tick { number: self.ticks, controls, report, hash })
    }
}

fn read_pool(reader: &mut Reader, live: &mut u32) -> Result<PoolReport, Fault> {
    let zigzag = reader.number()?;
    *live = live.wrapping_add((zigzag >> 1) ^ (zigzag & 1).wrapping_neg());
    let (blocked, grazes, mut hits) = (reader.number()?, reader.number()?, Vec::new());
    for _ in 0..reader.number()? {
        let target = reader.number()?.try_into().map_err(|_| MALFORMED)?;
        hits.push(Hit { target, bullets: reader.number()?, damage: reader.number()? });
    }
    Ok(PoolReport { hits, live: *live, blocked, grazes })
}

/// The stick, then three buttons and the sweep in one byte, then the switch.
fn pack(Controls { stick, fire, focus, switch, sweep, resume }: Controls) -> [u8; 4] {
    let [x, y] = stick.to_bytes();
    let sweep = match sweep {
        None => 0,
        Some(Sweep::Fullest) => 1,
        Some(Sweep::Of(hue)) => 2 + hue as u8,
    };
    let switch = match switch {
        None => 0,
        Some(Switch::Next) => 1,
        Some(Switch::Previous) => 2,
        Some(Switch::To(weapon)) => 3 + weapon as u8,
    };
    [x, y, u8::from(fire) | u8::from(focus) << 1 | u8::from(resume) << 2 | sweep << 3, switch]
}

fn unpack([x, y, buttons, switch]: [u8; 4]) -> Option<Controls> {
    let [fire, focus, resume] = [1, 2, 4].map(|bit| buttons & bit != 0);
    let sweep = match usize::from(buttons >> 3) {
        0 => None,
        1 => Some(Sweep::Fullest),
        code => Some(Sweep::Of(*Hue::ALL.get(code - 2)?)),
    };
    let switch = match usize::from(switch) {
        0 => None,
        1 => Some(Switch::Next),
        2 => Some(Switch::Previous),
        code => Some(Switch::To(*Weapon::ALL.get(code - 3)?)),
    };
    Some(Controls { stick: Stick::from_bytes([x, y]), fire, focus, switch, sweep, resume })
}

//! Runs one pattern alone on the GPU pool, with no edges and nothing to hit, to list where its bullets are.

#[cfg(test)]
mod tests;

use std::sync::Arc;

use glam::{DVec2, Vec2};

use crate::gpu::{self, Gpu};
use crate::orders::{MAX_VOLLEYS, Orders, PoolOrders};
use crate::pattern::{Emitter, Fault, Interpreter, Library, Limits, Muzzle, RandomSource, Side, Units};
use crate::pools::{Field, MAX_CAPACITY, PoolTuning, Pools};

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Pattern(#[from] Fault),
    #[error(transparent)]
    Gpu(#[from] gpu::Error),
    #[error("in tick {0} the pattern outgrew the bullet pool, so the trace would be wrong")]
    Overflow(u32),
}

pub struct Setup<'a> {
    pub library: Arc<Library>,
    pub entry: &'a str,
    /// The units of `target` and of the positions that are listed.
    pub units: Units,
    pub rank: f64,
    pub random: RandomSource,
    pub target: DVec2,
}

pub struct Trace {
    pools: Pools,
    interpreter: Interpreter,
    emitter: Emitter,
    muzzle: Muzzle,
    aim: Vec2,
    units: Units,
    tick: u32,
}

impl Trace {
    pub fn new(gpu: &Gpu, setup: Setup) -> Result<Self, gpu::Error> {
        let tuning = PoolTuning { bullets: MAX_CAPACITY, shots: 1, particles: 1, field: Field::Unbounded };
        let mut interpreter = Interpreter::new(setup.library, setup.rank, setup.random);
        // CPU bullets need no proxies here and there is no frame rate to keep, so there can be many more.
        interpreter.limits =
            Limits { cpu_bullets: 100_000, work: 10_000_000, volleys: MAX_VOLLEYS, ..interpreter.limits };
        Ok(Self {
            pools: Pools::open(gpu, &tuning, &[])?,
            emitter: interpreter.start(setup.entry, Side::AsWritten),
            interpreter,
            muzzle: Muzzle { origin: Vec2::ZERO, heading: 180.0 },
            aim: (setup.target * setup.units.axes()).as_vec2(),
            units: setup.units,
            tick: 0,
        })
    }

    /// Runs on until this many ticks have passed, and lists every live bullet.
    pub fn bullets_after(&mut self, ticks: u32) -> Result<Vec<DVec2>, Error> {
        while self.tick < ticks {
            self.step()?;
        }
        let on_cpu = self.interpreter.cpu_bullets().map(|bullet| bullet.position);
        let just_fired = self.interpreter.just_fired().iter().flat_map(|volley| {
            (0..volley.count).map(|index| index as f32).map(|index| {
                let outward = crate::field::direction(volley.heading + volley.heading_step * index);
                volley.origin + volley.origin_step * index + outward * volley.radius
            })
        });
        let all = self.pools.bullets.positions()?.into_iter().chain(on_cpu).chain(just_fired);
        Ok(all.map(|position| position.as_dvec2() / self.units.axes()).collect())
    }

    fn step(&mut self) -> Result<(), Error> {
        self.tick += 1;
        let mut bullets = PoolOrders { aim: Some(self.aim), ..PoolOrders::default() };
        self.muzzle.origin += self.interpreter.run(&mut self.emitter, self.muzzle, self.aim)?.moved;
        self.interpreter.step(self.aim, &mut bullets.volleys)?;
        let volleys = bullets.volleys.len();
        self.pools.submit(&Orders { bullets, ..Orders::default() });
        self.pools.receive()?;
        let lost = self.pools.bullets.counters.overwritten + self.pools.unsteered_volleys();
        if volleys > MAX_VOLLEYS || lost > 0 { Err(Error::Overflow(self.tick)) } else { Ok(()) }
    }
}

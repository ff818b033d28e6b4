//! How the game's own tick scales: it is timed under a storm of each size in turn.

use std::sync::Arc;
use std::time::Instant;

use super::bare::Bare;
use super::quads::Quads;
use super::storm::{self, Storm};
use super::{Conditions, Drawing, Error, Offscreen, Results, Row, Samples, time_passes};
use crate::controls::{Controls, Switch, Weapon};
use crate::game::Options;
use crate::gpu::Gpu;
use crate::level::Level;
use crate::pools::{BulletPool, PoolTuning, Pools};
use crate::render::constants::{BULLET_MARGIN, BULLET_SCALE};
use crate::session::Session;
use crate::source::Bundle;

const LEVEL: &str = "levels/bench/storm.ron";
const STYLE: &str = "small";
/// The radius that this style is drawn with, rim included, in units.
const DRAWN_RADIUS: f32 = 0.19 * BULLET_SCALE + BULLET_MARGIN;

/// The tick and its floor take turns, so that a busy spell on the machine slows both.
const ROUNDS: u32 = 5;
const TICKS_A_ROUND: u32 = 24;
const BARE_TICKS_A_ROUND: u32 = 6;
const FRAMES: u32 = 15;
/// A count is not drawn if the frame of the one before suggests that its own would take longer than this.
const SLOWEST_FRAME_MS: f64 = 300.0;
/// The count at which drawing is compared with bare quads.
const COMPARED_COUNT: u32 = 16_384;

/// Returns the largest number of bullets that the adapter's buffers have room for.
pub fn most_bullets(gpu: &Gpu) -> u32 {
    Storm::max_bullets_in(BulletPool::max_slots(gpu))
}

pub struct Bench {
    gpu: Gpu,
    offscreen: Offscreen,
    rows: Vec<Row>,
}

impl Bench {
    pub fn new(gpu: &Gpu, offscreen: Offscreen) -> Self {
        Self { gpu: gpu.clone(), offscreen, rows: Vec::new() }
    }

    /// Measures one count of bullets, in a pool of at least `capacity` slots.
    pub fn measure(&mut self, bullets: u32, capacity: u32) -> Result<(), Error> {
        let mut fixture = Fixture::new(&self.gpu, bullets, capacity.max(Storm::capacity(bullets)))?;
        let mut row = Row { bullets, ..fixture.time_ticks(&Bare::new(&self.gpu, bullets)?)? };
        row.passes = time_passes(&self.gpu, TICKS_A_ROUND, || fixture.tick())?;
        if self.is_worth_drawing(bullets) {
            self.time_frames(&mut fixture, &mut row)?;
        }
        if bullets == COMPARED_COUNT {
            row.drawing = Some(self.compare_drawing(&fixture.session)?);
        }
        let pool = &fixture.session.pools().bullets;
        self.rows.push(Row { live: pool.positions()?.len() as u32, pool_bytes: pool.bytes(), ..row });
        Ok(())
    }

    pub fn finish(self) -> Results {
        Results::new(Conditions::new(&self.gpu, &self.offscreen), self.rows)
    }

    fn is_worth_drawing(&self, bullets: u32) -> bool {
        let likely_ms = |row: &Row| Some(row.frame_ms? * f64::from(bullets) / f64::from(row.bullets));
        bullets <= COMPARED_COUNT
            || self.rows.last().is_none_or(|row| likely_ms(row).is_some_and(|ms| ms < SLOWEST_FRAME_MS))
    }

    fn time_frames(&mut self, fixture: &mut Fixture, row: &mut Row) -> Result<(), Error> {
        let mut frame = || -> Result<(), Error> {
            fixture.tick()?;
            Ok(self.offscreen.draw(&fixture.session.scene(1.0), fixture.session.pools())?)
        };
        frame()?;
        let (mut frames, created) = (Samples::default(), self.gpu.resources_created());
        (0..FRAMES).try_for_each(|_| frames.time(&mut frame))?;
        row.frame_ms = Some(frames.median());
        row.resources_created += self.gpu.resources_created() - created;
        Ok(())
    }

    /// Draws one moment with and without its bullets, and then the quads in their place.
    fn compare_drawing(&mut self, session: &Session) -> Result<Drawing, Error> {
        let (scene, pools) = (session.scene(1.0), session.pools());
        let empty = Pools::open(&self.gpu, &PoolTuning::of_bullets(1), &[])?;
        let quads =
            Quads::new(&self.gpu, &self.offscreen, &scene.camera, &pools.bullets.positions()?, DRAWN_RADIUS)?;
        let [mut with, mut without, mut bare] = [(); 3].map(|()| Samples::default());
        self.offscreen.show_particles(false);
        for _ in 0..FRAMES {
            with.time(|| self.offscreen.draw(&scene, pools))?;
            without.time(|| self.offscreen.draw(&scene, &empty))?;
            bare.time(|| quads.draw())?;
        }
        self.offscreen.show_particles(true);
        Ok(Drawing { draw_ms: (with.median() - without.median()).max(0.0), bare_draw_ms: bare.median() })
    }
}

/// A game in which the ship sits and fires, with its tendrils spread, under a storm.
struct Fixture {
    gpu: Gpu,
    session: Session,
    storm: Storm,
}

impl Fixture {
    /// Runs until none of the first bullets is left.
    fn new(gpu: &Gpu, bullets: u32, capacity: u32) -> Result<Self, Error> {
        let mut level = Level::load(Bundle::shipped(LEVEL)?)?;
        level.tuning.pools.bullets = capacity;
        let storm = Storm::new(bullets, level.styles.id(&STYLE.into()));
        let session =
            Session::new(gpu, Arc::new(level), Options { invulnerable: true, ..Options::default() })?;
        let mut fixture = Self { gpu: gpu.clone(), session, storm };
        fixture.start_tick(Some(Switch::To(Weapon::Fan)))?;
        (0..storm::LIFE).try_for_each(|_| fixture.tick())?;
        Ok(fixture)
    }

    fn start_tick(&mut self, switch: Option<Switch>) -> Result<(), Error> {
        let controls = Controls { fire: true, switch, ..Controls::default() };
        self.session.tick_with(controls, |orders, report| {
            orders.bullets.volleys.extend(self.storm.volleys(report.bullets.live));
        })?;
        Ok(())
    }

    /// Runs one tick and waits until the GPU has finished it.
    fn tick(&mut self) -> Result<(), Error> {
        self.start_tick(None)?;
        Ok(self.gpu.wait()?)
    }

    fn time_ticks(&mut self, bare: &Bare) -> Result<Row, Error> {
        let [mut ticks, mut cpu, mut floor] = [(); 3].map(|()| Samples::default());
        bare.tick()?;
        let created = self.gpu.resources_created();
        for _ in 0..ROUNDS {
            for _ in 0..TICKS_A_ROUND {
                let (start, submitting) = (Instant::now(), self.gpu.time_submitting());
                ticks.time(|| -> Result<(), Error> {
                    self.start_tick(None)?;
                    let own = start.elapsed().saturating_sub(self.gpu.time_submitting() - submitting);
                    cpu.0.push(own.as_secs_f64() * 1e3);
                    Ok(self.gpu.wait()?)
                })?;
            }
            (0..BARE_TICKS_A_ROUND).try_for_each(|_| floor.time(|| bare.tick()))?;
        }
        Ok(Row {
            tick_ms: ticks.median(),
            tick_p95_ms: ticks.percentile(95),
            cpu_ms: cpu.median(),
            bare_ms: floor.median(),
            resources_created: self.gpu.resources_created() - created,
            ..Row::default()
        })
    }
}

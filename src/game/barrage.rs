//! Enemy fire: runs patterns and turns what they produce into orders for the bullet pool.

use glam::Vec2;
use rand::SeedableRng;
use rand_pcg::Pcg32;

use super::Options;
use super::clock::Timer;
use super::geometry::on_field;
use super::show::Cause;
use super::stage::Stage;
use crate::event::EventKind;
use crate::field::{self, ARENA, TICK_SECONDS};
use crate::level::{self, Level};
use crate::orders::{Capsule, MAX_BULLET_SPEED, Volley};
use crate::pattern::{self, Dice, Emitter, Laser, LaserPhase, Swarm, VolleyWarning};
use crate::source::Name;

/// Keeps the patterns' random numbers apart from the rest of play's.
const PATTERN_STREAM: u64 = 0x7061_7474;

pub struct Barrage {
    swarm: Swarm,
    storms: Vec<Storm>,
    /// This tick's, each cut short where it meets cover.
    pub lasers: Vec<Laser>,
    pub warnings: Vec<VolleyWarning>,
}

#[derive(Clone, Copy)]
pub struct Muzzle {
    pub at: Vec2,
    pub heading: f32,
    /// Negative mirrors the pattern.
    pub side: f32,
}

/// A pattern under way.
pub struct Firing {
    emitter: Emitter,
    /// How far its script has moved its own muzzle, as BulletML's do.
    wandered: Vec2,
}

/// Fires one pattern again and again.
pub struct Gun {
    kind: level::Gun,
    wait: Timer,
    firing: Option<Firing>,
}

/// A pattern with no enemy behind it.
struct Storm {
    pattern: Name,
    muzzle: Muzzle,
    firing: Firing,
    /// It starts again until this is up. With no time at all it runs once, to its end.
    time: Timer,
}

impl Barrage {
    pub fn new(level: &Level, options: &Options) -> Self {
        let rank = level.tuning.difficulties[options.difficulty].rank + level.rank_bonus;
        let dice = Dice::Seeded(Pcg32::seed_from_u64(options.seed ^ PATTERN_STREAM));
        Self {
            swarm: Swarm::new(level.patterns.clone(), rank.into(), dice),
            storms: Vec::new(),
            lasers: Vec::new(),
            warnings: Vec::new(),
        }
    }

    /// The pool cancels its own bullets. This is for those that the CPU runs.
    pub fn cancel_within(&mut self, area: Capsule) {
        self.swarm.retain_carriers(|carrier| area.gap(carrier.position) > 0.0);
    }

    pub fn storms(&self) -> usize {
        self.storms.len()
    }

    pub fn calm(&mut self) {
        self.storms.clear();
    }
}

impl Gun {
    pub fn new(kind: &level::Gun) -> Self {
        Self { kind: kind.clone(), wait: Timer::of(kind.delay), firing: None }
    }

    pub fn step(&mut self, muzzle: &Muzzle, stage: &mut Stage) {
        if self.firing.is_none() && self.wait.step() && is_fair(stage, muzzle.at, 0.0) {
            self.firing = Some(start(stage, &self.kind.pattern, muzzle.side));
        }
        if self.firing.take_if(|firing| fire(stage, firing, muzzle)).is_some() {
            self.wait = Timer::of(self.kind.reload * stage.difficulty.rest);
        }
    }
}

pub fn start(stage: &Stage, pattern: &Name, side: f32) -> Firing {
    let side = if side < 0.0 { pattern::Side::Mirrored } else { pattern::Side::AsWritten };
    Firing { emitter: stage.barrage.swarm.start(pattern, side), wandered: Vec2::ZERO }
}

/// Runs one tick of a pattern and says whether it has finished.
pub fn fire(stage: &mut Stage, firing: &mut Firing, muzzle: &Muzzle) -> bool {
    let from = pattern::Muzzle { origin: muzzle.at + firing.wandered, heading: muzzle.heading };
    match stage.barrage.swarm.run(&mut firing.emitter, from, stage.ship.at()) {
        Ok(stepped) => {
            firing.wandered += stepped.moved;
            if stepped.bullets_fired > 0 {
                stage.signal(EventKind::EnemyFired, Cause::at(from.origin));
            }
        }
        Err(fault) => stage.fail(fault.span, fault.message),
    }
    firing.emitter.is_finished()
}

pub fn storm(stage: &mut Stage, pattern: &Name, muzzle: Muzzle, time: Timer) {
    let firing = start(stage, pattern, muzzle.side);
    stage.barrage.storms.push(Storm { pattern: pattern.clone(), muzzle, firing, time });
}

/// Cancels every enemy bullet.
pub fn clear(stage: &mut Stage) {
    stage.orders.bullets.clear = true;
    stage.barrage.swarm.clear();
}

/// Nothing fires from off screen or point-blank, or while there is no ship to fire at.
fn is_fair(stage: &Stage, from: Vec2, margin: f32) -> bool {
    // What comes from beyond the edge is never point-blank, or a ship could cancel a flood by sitting at its source.
    let point_blank =
        on_field(from, 0.0) && from.distance(stage.ship.at()) < stage.level.tuning.mobs.point_blank;
    on_field(from, margin) && !point_blank && stage.ship.is_present()
}

/// Ends the tick, after everything that fires has had its turn.
pub fn step(stage: &mut Stage) {
    let mut storms = std::mem::take(&mut stage.barrage.storms);
    storms.retain_mut(|storm| storm.step(stage));
    stage.barrage.storms = storms;

    let (level, aim) = (stage.level.clone(), stage.ship.at());
    let mut volleys = Vec::new();
    if let Err(fault) = stage.barrage.swarm.step(aim, &mut volleys) {
        stage.fail(fault.span, fault.message);
    }
    volleys.retain(|volley| {
        let middle = volley.origin + volley.origin_step * (volley.count.saturating_sub(1) as f32 / 2.0);
        is_fair(stage, middle, level.tuning.show.margin)
    });
    stage.stats.bullets_fired += volleys.iter().map(|volley| u64::from(volley.count)).sum::<u64>();

    let (swarm, world) = (&mut stage.barrage.swarm, &stage.world);
    swarm.retain_carriers(|carrier| {
        carrier.position.abs().cmple(ARENA).all() && world.overlaps(carrier.position, 0.0).is_none()
    });
    volleys.extend(swarm.carriers().map(|carrier| carrier.stand_in(level.styles.heavy(carrier.style))));
    stage.orders.bullets.volleys.append(&mut volleys);
    stage.orders.bullets.aim = Some(aim);

    stage.barrage.lasers = stage.barrage.swarm.lasers().to_vec();
    for index in 0..stage.barrage.lasers.len() {
        shine(stage, index);
    }
    let mut warnings = stage.barrage.swarm.warnings().to_vec();
    for warning in &mut warnings {
        let reach = warning.length.min(2.0 * ARENA.length());
        let hit = stage.world.raycast(warning.origin, field::direction(warning.heading), reach);
        warning.length = hit.map_or(reach, |hit| hit.distance);
        if warning.elapsed == 0 {
            let colour = level.styles[warning.style].colour;
            stage.signal(EventKind::StormWarning, Cause { colour, ..Cause::at(warning.origin) });
        }
    }
    stage.barrage.warnings = warnings;
}

impl Storm {
    /// Says whether it goes on.
    fn step(&mut self, stage: &mut Stage) -> bool {
        let running_out = !self.time.is_up() && self.time.step();
        if fire(stage, &mut self.firing, &self.muzzle) {
            self.firing = start(stage, &self.pattern, self.muzzle.side);
            return !self.time.is_up();
        }
        !running_out
    }
}

/// Stops a laser at cover. While it fires, a row of one-tick bullets runs its length, so that it hits through
/// the pool's queries like everything else.
fn shine(stage: &mut Stage, index: usize) {
    let laser = &mut stage.barrage.lasers[index];
    let direction = field::direction(laser.heading);
    let reach = laser.length.min(2.0 * ARENA.length());
    laser.length = stage.world.raycast(laser.origin, direction, reach).map_or(reach, |hit| hit.distance);
    let laser = *laser;
    if laser.elapsed == 0 {
        let event = match laser.phase {
            LaserPhase::Warning => EventKind::LaserWarning,
            LaserPhase::Firing => EventKind::LaserFired,
        };
        stage.signal(
            event,
            Cause { colour: stage.level.styles[laser.style].colour, ..Cause::at(laser.origin) },
        );
    }
    if laser.phase == LaserPhase::Firing {
        let style = stage.level.styles.laser(laser.width / 2.0 * stage.level.tuning.mobs.laser_share);
        let stretches = laser_area(&laser).split(0.9 * MAX_BULLET_SPEED * TICK_SECONDS);
        stage.orders.bullets.volleys.extend(stretches.filter(|stretch| on_field(stretch.from, 6.0)).map(
            |stretch| {
                let speed = stretch.from.distance(stretch.to) / TICK_SECONDS;
                Volley::single(stretch.from, laser.heading, speed, style, 1)
            },
        ));
    }
}

pub fn laser_area(laser: &Laser) -> Capsule {
    let to = laser.origin + field::direction(laser.heading) * laser.length;
    Capsule { from: laser.origin, to, radius: laser.width / 2.0 }
}

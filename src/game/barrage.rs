//! Enemy fire: runs patterns, and turns what they produce into orders for the bullet pool.

use std::ops::Range;

use glam::Vec2;
use hecs::Entity;
use rand::SeedableRng;
use rand_pcg::Pcg32;

use super::context::Context;
use super::cosmetics::{Cosmetics, EventSource};
use super::geometry::on_field;
use super::ship::state::ShipView;
use super::timer::Timer;
use crate::event::EventKind;
use crate::field::ARENA;
use crate::level;
use crate::orders::{Capsule, PoolOrders};
use crate::pattern::{self, Emitter, Fault, Interpreter, RandomSource, VolleyWarning};
use crate::source::Name;
use crate::world::World;

/// Keeps the patterns' random numbers apart from the rest of play's.
const PATTERN_STREAM: u64 = 0x7061_7474;

pub struct Barrage {
    interpreter: Interpreter,
    storms: Vec<Storm>,
    /// Whether every bullet is to be cancelled in this tick.
    clearing: bool,
    /// Where something has fired in this tick.
    muzzle_flashes: Vec<Vec2>,
    /// Which enemy each stretch of this tick's lasers belongs to.
    laser_owners: Vec<(Range<usize>, Entity)>,
    /// The first limit that a pattern overstepped in this tick.
    fault: Option<Fault>,
}

/// Where a pattern is fired from in one tick.
#[derive(Clone, Copy)]
pub struct Muzzle {
    pub at: Vec2,
    pub heading: f32,
    /// A negative side mirrors the pattern.
    pub side: f32,
    /// The enemy that fires, if there is one.
    pub owner: Option<Entity>,
    /// Whether a pattern's `MoveEnemy` may change `at`. It is false for a storm, and for a part of a boss.
    pub can_move: bool,
}

pub struct RunningPattern {
    emitter: Emitter,
    /// How far its script has moved its own muzzle, as BulletML's scripts do.
    offset: Vec2,
}

/// A pattern with no enemy behind it.
struct Storm {
    pattern: Name,
    muzzle: Muzzle,
    running: RunningPattern,
    /// It starts again until this runs out. With no time at all it runs once, to its end.
    time: Timer,
}

impl Barrage {
    pub fn new(cx: Context) -> Self {
        let rank = cx.difficulty.rank + cx.level.rank_bonus;
        let random = RandomSource::Seeded(Pcg32::seed_from_u64(cx.options.seed ^ PATTERN_STREAM));
        let interpreter = Interpreter::new(cx.level.patterns.clone(), rank.into(), random);
        let (storms, clearing, muzzle_flashes, laser_owners, fault) = Default::default();
        Self { interpreter, storms, clearing, muzzle_flashes, laser_owners, fault }
    }

    pub fn start(&self, pattern: &Name, side: f32) -> RunningPattern {
        let side = if side < 0.0 { pattern::Side::Mirrored } else { pattern::Side::AsWritten };
        RunningPattern { emitter: self.interpreter.start(pattern, side), offset: Vec2::ZERO }
    }

    /// Runs one tick of a pattern, and says whether it has finished.
    pub fn fire(&mut self, running: &mut RunningPattern, muzzle: &mut Muzzle, aim: Vec2) -> bool {
        let from = pattern::Muzzle { origin: muzzle.at + running.offset, heading: muzzle.heading };
        match self.interpreter.run(&mut running.emitter, from, aim) {
            Ok(stepped) => {
                match stepped.moves_enemy && muzzle.can_move {
                    true => muzzle.at += stepped.moved,
                    false => running.offset += stepped.moved,
                }
                self.muzzle_flashes.extend((stepped.bullets_fired > 0).then_some(from.origin));
                self.laser_owners.extend(muzzle.owner.map(|owner| (stepped.lasers, owner)));
            }
            Err(fault) => _ = self.fault.get_or_insert(fault),
        }
        running.emitter.is_finished()
    }

    pub fn start_storm(&mut self, pattern: &Name, muzzle: Muzzle, time: Timer) {
        let running = self.start(pattern, muzzle.side);
        self.storms.push(Storm { pattern: pattern.clone(), muzzle, running, time });
    }

    pub fn storm_count(&self) -> usize {
        self.storms.len()
    }

    pub fn stop_storms(&mut self) {
        self.storms.clear();
    }

    /// Cancels every enemy bullet.
    pub fn clear(&mut self) {
        self.clearing = true;
        self.interpreter.clear();
    }

    /// Cancels the bullets in an area that the CPU runs. The pool cancels its own.
    pub fn cancel_within(&mut self, area: Capsule) {
        self.interpreter.retain_cpu_bullets(|bullet| area.gap(bullet.position) > 0.0);
    }

    pub fn begin_tick(&mut self) {
        self.laser_owners.clear();
    }

    /// This tick's lasers, each with the enemy that lit it. They are known once `emit` has run.
    pub fn lasers(&self) -> impl Iterator<Item = (pattern::Laser, Option<Entity>)> {
        self.interpreter.lasers().iter().enumerate().map(|(index, laser)| {
            let owner = self.laser_owners.iter().find(|(lit, _)| lit.contains(&index));
            (*laser, owner.map(|(_, owner)| *owner))
        })
    }

    /// This tick's warnings of volleys to come.
    pub fn warnings(&self) -> &[VolleyWarning] {
        self.interpreter.warnings()
    }

    /// Ends the tick, after every enemy has had its turn to fire. Returns how many bullets were fired.
    pub fn emit(
        &mut self,
        cx: Context,
        ship: ShipView,
        world: &World,
        orders: &mut PoolOrders,
        cosmetics: &mut Cosmetics,
    ) -> Result<u64, Fault> {
        let mut storms = std::mem::take(&mut self.storms);
        storms.retain_mut(|storm| storm.step(self, ship.at));
        self.storms = storms;
        self.muzzle_flashes
            .drain(..)
            .for_each(|at| cosmetics.event(EventKind::EnemyFired, EventSource::at(at)));

        let mut volleys = Vec::new();
        let stepped = self.interpreter.step(ship.at, &mut volleys);
        self.fault.take().map_or(stepped, Err)?;
        volleys.retain(|volley| {
            let middle = volley.origin + volley.origin_step * (volley.count.saturating_sub(1) as f32 / 2.0);
            is_fair(cx, ship, middle, cx.tuning.mobs.fire_margin)
        });
        let fired = volleys.iter().map(|volley| u64::from(volley.count)).sum();

        self.interpreter.retain_cpu_bullets(|bullet| {
            bullet.position.abs().cmple(ARENA).all() && world.overlaps(bullet.position, 0.0).is_none()
        });
        let heavy = |style| cx.level.styles.heavy(style);
        orders.volleys.append(&mut volleys);
        orders.volleys.extend(self.interpreter.cpu_bullets().map(|bullet| bullet.proxy(heavy(bullet.style))));
        orders.aim = Some(ship.at);
        orders.clear = std::mem::take(&mut self.clearing);
        Ok(fired)
    }
}

impl Storm {
    /// Runs one tick, and returns whether the storm is still going.
    fn step(&mut self, barrage: &mut Barrage, aim: Vec2) -> bool {
        let running_out = !self.time.is_up() && self.time.step();
        if barrage.fire(&mut self.running, &mut self.muzzle, aim) {
            self.running = barrage.start(&self.pattern, self.muzzle.side);
            return !self.time.is_up();
        }
        !running_out
    }
}

/// Fires one pattern again and again.
pub struct Gun {
    kind: level::Gun,
    wait: Timer,
    running: Option<RunningPattern>,
}

impl Gun {
    pub fn new(kind: &level::Gun) -> Self {
        Self { kind: kind.clone(), wait: Timer::of(kind.delay), running: None }
    }

    pub fn step(&mut self, cx: Context, muzzle: &mut Muzzle, ship: ShipView, barrage: &mut Barrage) {
        if self.running.is_none() && self.wait.step() && is_fair(cx, ship, muzzle.at, 0.0) {
            self.running = Some(barrage.start(&self.kind.pattern, muzzle.side));
        }
        if self.running.take_if(|running| barrage.fire(running, muzzle, ship.at)).is_some() {
            self.wait = Timer::of(self.kind.reload * cx.difficulty.rest);
        }
    }
}

/// Nothing fires from more than `margin` off the field, or point-blank, or while there is no ship to fire at.
fn is_fair(cx: Context, ship: ShipView, from: Vec2, margin: f32) -> bool {
    // What comes from beyond the edge is never point-blank, or a ship could cancel a flood by sitting at its source.
    let point_blank = on_field(from, 0.0) && from.distance(ship.at) < cx.tuning.mobs.point_blank;
    on_field(from, margin) && !point_blank && ship.is_present
}

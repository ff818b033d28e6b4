//! The interface through which the game runs patterns.

use std::mem;
use std::ops::Range;
use std::sync::Arc;

use glam::{DVec2, Vec2};

use super::body::Body;
use super::plan::MAX_SPEED;
use super::runner::Runner;
use super::thread::Thread;
use super::{Context, Fault, Laser, Limits, Muzzle, Output, RandomSource, Side, VolleyWarning};
use crate::field::{self, TICKS_PER_SECOND};
use crate::orders::{Change, ChangeKind, MAX_BULLET_SPEED, StyleId, Volley};
use crate::pattern::units::TICK_RATE;
use crate::pattern::{DEFAULT_STYLE, Library};

/// One pattern being fired. Its lasers show only in ticks when it is run, so dropping it ends them.
#[derive(Clone, Debug, Default)]
pub struct Emitter {
    runner: Runner,
    muzzle_heading: f64,
}

impl Emitter {
    /// Whether its script has ended, or been stopped, and its lasers have gone out.
    pub fn is_finished(&self) -> bool {
        self.runner.actor.vanished || self.runner.is_idle()
    }
}

/// What an emitter did in one tick.
#[derive(Clone, Debug, Default)]
pub struct EmitterStep {
    /// How far its script's motion steps moved it. The caller adds this to the next tick's muzzle.
    pub moved: Vec2,
    /// Whether the script has run `MoveEnemy`, so that the enemy should move, and not only its muzzle.
    pub moves_enemy: bool,
    pub bullets_fired: u32,
    /// The indices that its lasers will have in `Interpreter::lasers` once the tick has ended.
    pub lasers: Range<usize>,
}

/// A bullet that the CPU runs, as it is after this tick.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CpuBullet {
    pub position: Vec2,
    /// How far it moved in this tick.
    pub moved: Vec2,
    pub style: StyleId,
}

impl CpuBullet {
    /// A bullet with one tick of life that makes this tick's move in the pool, to be drawn and to hit there.
    pub fn proxy(&self, style: StyleId) -> Volley {
        let moved = self.moved.clamp_length_max(MAX_BULLET_SPEED * field::TICK_SECONDS);
        let speed = moved.length() * TICKS_PER_SECOND as f32;
        Volley::single(self.position - moved, field::heading_of(moved), speed, style, 1)
    }
}

/// A CPU bullet's whole state.
#[derive(Clone, Debug)]
pub struct CpuBulletState {
    runner: Runner,
    style: StyleId,
    life: u16,
}

impl CpuBulletState {
    pub(super) fn new(body: Body, thread: Thread, style: StyleId, life: u16) -> Self {
        Self { runner: Runner::new(body, thread), style, life }
    }

    fn moves_left(&self) -> u16 {
        u32::from(self.life).saturating_sub(self.runner.actor.age) as u16
    }

    fn view(&self) -> CpuBullet {
        let actor = &self.runner.actor;
        let moved = if actor.age == 0 { DVec2::ZERO } else { actor.body.velocity() };
        CpuBullet { position: actor.body.position.as_vec2(), moved: moved.as_vec2(), style: self.style }
    }

    /// The rest of its flight as a volley, once its script has ended and the pool can take it over.
    fn as_volley(&self) -> Option<Volley> {
        let body = &self.runner.actor.body;
        let slow_enough = body.speed.value.abs().max(body.drift().length()) <= MAX_SPEED;
        (self.runner.is_idle() && self.moves_left() > 0 && slow_enough).then(|| {
            let drift = (body.drift() * TICK_RATE).as_vec2();
            let change = Change { at: 0, over: 1, kind: ChangeKind::DriftTo(drift) };
            let (heading, speed) = (body.heading.value.rem_euclid(360.0), body.speed.value * TICK_RATE);
            Volley {
                motion: (drift != Vec2::ZERO).then(|| [change].into()),
                ..Volley::single(
                    body.position.as_vec2(),
                    heading as f32,
                    speed as f32,
                    self.style,
                    self.moves_left(),
                )
            }
        })
    }
}

/// Runs emitters, and owns what they leave behind. In each tick, `run` every emitter and then `step` once.
pub struct Interpreter {
    library: Arc<Library>,
    rank: f64,
    random: RandomSource,
    pub limits: Limits,
    cpu_bullets: Vec<CpuBulletState>,
    output: Output,
    /// The volleys that were fired in the last tick, and make their first move in this one.
    fired: Vec<Volley>,
    lasers: Vec<Laser>,
    warnings: Vec<VolleyWarning>,
    next_laser_id: u32,
}

impl Interpreter {
    /// `rank` is the difficulty, from 0 to 1.
    pub fn new(library: Arc<Library>, rank: f64, random: RandomSource) -> Self {
        let (limits, cpu_bullets, output, fired, lasers, warnings) = Default::default();
        Self { library, rank, random, limits, cpu_bullets, output, fired, lasers, warnings, next_laser_id: 0 }
    }

    /// Starts a call that `Library::add_entry` has accepted. Any other gives an emitter that has finished.
    pub fn start(&self, call: &str, side: Side) -> Emitter {
        let style = self.library.styles.get(DEFAULT_STYLE).copied().unwrap_or_default();
        let side = if side == Side::Mirrored { -1.0 } else { 1.0 };
        let thread = self.library.entries.get(call).map(|start| Thread::new(*start, style, side));
        Emitter { runner: Runner::new(Body::default(), thread.unwrap_or_default()), muzzle_heading: 0.0 }
    }

    /// Runs one tick of an emitter. A fault finishes it.
    pub fn run(&mut self, emitter: &mut Emitter, muzzle: Muzzle, aim: Vec2) -> Result<EmitterStep, Fault> {
        if emitter.is_finished() {
            return Ok(EmitterStep::default());
        }
        let turned =
            f64::from(muzzle.heading) - mem::replace(&mut emitter.muzzle_heading, muzzle.heading.into());
        let actor = &mut emitter.runner.actor;
        actor.body.position = muzzle.origin.as_dvec2();
        // An enemy turns to face the ship or its way, which must not bend a course that the script sets for it.
        if !actor.moves_enemy {
            actor.body.heading.shift(turned);
        }
        let (bullets_before, lasers_before) = (self.output.bullets, self.output.lasers.len());
        if let Err(fault) = emitter.runner.step(&mut self.context(aim, self.cpu_bullets.len())) {
            *emitter = Emitter::default();
            return Err(fault);
        }
        let actor = &emitter.runner.actor;
        Ok(EmitterStep {
            moved: actor.body.velocity().clamp_length_max(MAX_SPEED).as_vec2(),
            moves_enemy: actor.moves_enemy,
            bullets_fired: (self.output.bullets - bullets_before) as u32,
            lasers: lasers_before..self.output.lasers.len(),
        })
    }

    /// Ends the tick: steps the CPU bullets, and adds to `volleys` those that are due to make their first move.
    /// A fault removes every CPU bullet, since those that multiply without end cannot be told from the rest.
    pub fn step(&mut self, aim: Vec2, volleys: &mut Vec<Volley>) -> Result<(), Fault> {
        volleys.append(&mut self.fired);
        let mut cpu_bullets = mem::take(&mut self.cpu_bullets);
        // A CPU bullet that is handed to the pool no longer needs a proxy, so the number of volleys does not grow.
        cpu_bullets.retain(|bullet| {
            bullet.moves_left() > 0 && bullet.as_volley().map(|it| volleys.push(it)).is_none()
        });
        let mut context = self.context(aim, cpu_bullets.len());
        let result = cpu_bullets.iter_mut().try_for_each(|bullet| bullet.runner.step(&mut context));
        let mut output = mem::take(&mut self.output);
        if result.is_ok() {
            cpu_bullets.retain(|bullet| !bullet.runner.actor.vanished);
            cpu_bullets.append(&mut output.cpu_bullets);
            output.volleys.truncate(self.limits.volleys);
            (self.cpu_bullets, self.fired) = (cpu_bullets, output.volleys);
        }
        (self.lasers, self.warnings) = (output.lasers, output.warnings);
        result
    }

    /// The bullets that the CPU runs, as they are after the tick that `step` last ended.
    pub fn cpu_bullets(&self) -> impl ExactSizeIterator<Item = CpuBullet> {
        self.cpu_bullets.iter().map(CpuBulletState::view)
    }

    /// Lets the game remove the CPU bullets that have left the arena, struck cover or been swept away.
    pub fn retain_cpu_bullets(&mut self, mut keep: impl FnMut(&CpuBullet) -> bool) {
        self.cpu_bullets.retain(|bullet| keep(&bullet.view()));
    }

    /// The lasers of the tick that `step` last ended.
    pub fn lasers(&self) -> &[Laser] {
        &self.lasers
    }

    /// The warnings of the tick that `step` last ended.
    pub fn warnings(&self) -> &[VolleyWarning] {
        &self.warnings
    }

    /// The volleys fired in the tick that `step` last ended, which have yet to move.
    pub fn just_fired(&self) -> &[Volley] {
        &self.fired
    }

    /// Cancels the CPU bullets and all that has not yet reached the pool. Emitters and their lasers carry on.
    pub fn clear(&mut self) {
        self.cpu_bullets.clear();
        self.fired.clear();
        self.output.cpu_bullets.clear();
        self.output.volleys.clear();
    }

    fn context(&mut self, aim: Vec2, live_cpu_bullets: usize) -> Context<'_> {
        let Self { library, rank, random, limits, output, next_laser_id, .. } = self;
        Context {
            library,
            rank: *rank,
            aim: aim.as_dvec2(),
            random,
            limits: *limits,
            next_laser_id,
            live_cpu_bullets,
            output,
        }
    }
}

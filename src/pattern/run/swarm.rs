//! The game's one door to running patterns.

use std::mem;
use std::sync::Arc;

use glam::{DVec2, Vec2};

use super::body::Body;
use super::plan::TOP_SPEED;
use super::runner::Runner;
use super::thread::Thread;
use super::{Context, Dice, Fault, Laser, Limits, Muzzle, Output, Side};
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
#[derive(Clone, Copy, Debug, Default)]
pub struct Stepped {
    /// How far its script wants to move whatever fires it, as BulletML's scripts do.
    pub moved: Vec2,
    pub bullets_fired: u32,
}

/// A bullet that the CPU runs, as it is after this tick.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Carrier {
    pub position: Vec2,
    /// In this tick.
    pub moved: Vec2,
    pub style: StyleId,
}

impl Carrier {
    /// A bullet that makes this tick's move in the pool, to be drawn and to hit there.
    pub fn stand_in(&self, style: StyleId) -> Volley {
        let moved = self.moved.clamp_length_max(MAX_BULLET_SPEED * field::TICK_SECONDS);
        let speed = moved.length() * TICKS_PER_SECOND as f32;
        Volley::single(self.position - moved, field::heading_of(moved), speed, style, 1)
    }
}

#[derive(Clone, Debug)]
pub struct Scripted {
    runner: Runner,
    style: StyleId,
    life: u16,
}

impl Scripted {
    pub(super) fn new(body: Body, thread: Thread, style: StyleId, life: u16) -> Self {
        Self { runner: Runner::new(body, thread), style, life }
    }

    fn moves_left(&self) -> u16 {
        u32::from(self.life).saturating_sub(self.runner.actor.age) as u16
    }

    fn view(&self) -> Carrier {
        let actor = &self.runner.actor;
        let moved = if actor.age == 0 { DVec2::ZERO } else { actor.body.velocity() };
        Carrier { position: actor.body.position.as_vec2(), moved: moved.as_vec2(), style: self.style }
    }

    /// The rest of its flight, once the pool can take that over.
    fn as_volley(&self) -> Option<Volley> {
        let body = &self.runner.actor.body;
        let slow_enough = body.speed.value.abs().max(body.drift().length()) <= TOP_SPEED;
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
pub struct Swarm {
    library: Arc<Library>,
    rank: f64,
    dice: Dice,
    pub limits: Limits,
    carriers: Vec<Scripted>,
    output: Output,
    /// Fired in the last tick, to make their first move in this one.
    fired: Vec<Volley>,
    lasers: Vec<Laser>,
}

impl Swarm {
    /// `rank` is the difficulty, from 0 to 1.
    pub fn new(library: Arc<Library>, rank: f64, dice: Dice) -> Self {
        let (limits, carriers, output, fired, lasers) = Default::default();
        Self { library, rank, dice, limits, carriers, output, fired, lasers }
    }

    /// Starts a call that `Library::admit` has accepted. Any other gives an emitter that has finished.
    pub fn start(&self, call: &str, side: Side) -> Emitter {
        let style = self.library.styles.get(DEFAULT_STYLE).copied().unwrap_or_default();
        let side = if side == Side::Mirrored { -1.0 } else { 1.0 };
        let thread = self.library.entries.get(call).map(|start| Thread::new(*start, style, side));
        Emitter { runner: Runner::new(Body::default(), thread.unwrap_or_default()), muzzle_heading: 0.0 }
    }

    /// Runs one tick of an emitter. A fault finishes it.
    pub fn run(&mut self, emitter: &mut Emitter, muzzle: Muzzle, aim: Vec2) -> Result<Stepped, Fault> {
        if emitter.is_finished() {
            return Ok(Stepped::default());
        }
        let turned =
            f64::from(muzzle.heading) - mem::replace(&mut emitter.muzzle_heading, muzzle.heading.into());
        let body = &mut emitter.runner.actor.body;
        body.position = muzzle.origin.as_dvec2();
        body.heading.shift(turned);
        let bullets_before = self.output.bullets;
        if let Err(fault) = emitter.runner.step(&mut self.context(aim, self.carriers.len())) {
            *emitter = Emitter::default();
            return Err(fault);
        }
        let moved = emitter.runner.actor.body.velocity().clamp_length_max(TOP_SPEED).as_vec2();
        Ok(Stepped { moved, bullets_fired: (self.output.bullets - bullets_before) as u32 })
    }

    /// Ends the tick: steps the carriers, and adds to `volleys` those that are due to make their first move.
    /// A fault removes every carrier, since those that multiply without end cannot be told from the rest.
    pub fn step(&mut self, aim: Vec2, volleys: &mut Vec<Volley>) -> Result<(), Fault> {
        volleys.append(&mut self.fired);
        let mut carriers = mem::take(&mut self.carriers);
        // Those handed over take the place of their stand-ins, so they stay within the limit on volleys.
        carriers.retain(|carrier| {
            carrier.moves_left() > 0 && carrier.as_volley().map(|it| volleys.push(it)).is_none()
        });
        let mut context = self.context(aim, carriers.len());
        let result = carriers.iter_mut().try_for_each(|carrier| carrier.runner.step(&mut context));
        let mut output = mem::take(&mut self.output);
        if result.is_ok() {
            carriers.retain(|carrier| !carrier.runner.actor.vanished);
            carriers.append(&mut output.carriers);
            output.volleys.truncate(self.limits.volleys);
            (self.carriers, self.fired) = (carriers, output.volleys);
        }
        self.lasers = output.lasers;
        result
    }

    pub fn carriers(&self) -> impl ExactSizeIterator<Item = Carrier> {
        self.carriers.iter().map(Scripted::view)
    }

    /// For removing those that have left the arena, struck cover or been swept away.
    pub fn retain_carriers(&mut self, mut keep: impl FnMut(&Carrier) -> bool) {
        self.carriers.retain(|carrier| keep(&carrier.view()));
    }

    /// The lasers of the tick that `step` last ended.
    pub fn lasers(&self) -> &[Laser] {
        &self.lasers
    }

    /// The volleys fired in the tick that `step` last ended, which have yet to move.
    pub fn just_fired(&self) -> &[Volley] {
        &self.fired
    }

    /// Cancels the carriers and all that has not yet reached the pool. Emitters and their lasers carry on.
    pub fn clear(&mut self) {
        self.carriers.clear();
        self.fired.clear();
        self.output.carriers.clear();
        self.output.volleys.clear();
    }

    fn context(&mut self, aim: Vec2, live_carriers: usize) -> Context<'_> {
        let Self { library, rank, dice, limits, output, .. } = self;
        Context { library, rank: *rank, aim: aim.as_dvec2(), dice, limits: *limits, live_carriers, output }
    }
}

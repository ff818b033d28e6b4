//! The ship's own component: its state, its lives and its gauges.

use glam::Vec2;

use crate::controls::Hue;
use crate::event::EventKind;
use crate::field::ARENA;
use crate::game::context::Context;
use crate::game::cosmetics::{Cosmetics, EventSource};
use crate::game::ecs::Query;
use crate::game::score::Stats;
use crate::game::timer::Timer;
use crate::game::transform::Transform;
use crate::level::Figure;
use crate::level::tuning::ShipTuning;

#[derive(Clone, Copy)]
pub struct Ship {
    pub state: State,
    /// Includes the ship in play.
    pub lives: u32,
    /// Nothing hits it until this runs out.
    pub shield: Timer,
    /// From 0 to 1, in the order of `Hue::ALL`.
    pub gauges: [f32; 3],
    pub focused: bool,
    /// The velocity that a boss's gust gave it.
    pub shove: Vec2,
    /// Each is true for the one tick in which it happens.
    pub just_fell: bool,
    pub just_respawned: bool,
    /// Nothing hits it while this is set, as once the run is decided.
    pub spared: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    Flying,
    /// It has been hit, but a sweep can still save it.
    Struck(Timer),
    Wrecked(Timer),
    /// It is flying in from below the field.
    Entering(Timer),
    /// No ships are left.
    Lost,
}

/// What enemies know of the ship.
#[derive(Clone, Copy)]
pub struct ShipView {
    pub at: Vec2,
    pub is_present: bool,
    pub just_fell: bool,
}

/// The components that systems which can hit or move the ship ask for.
pub type ShipParts<'a> = (&'a mut Ship, &'a mut Transform, &'a Figure);

pub fn view(mut ship: Query<(&Ship, &Transform)>) -> ShipView {
    let (ship, transform) = ship.single_mut();
    ship.view(transform)
}

/// Where a new ship starts its flight onto the field.
pub fn entry(tuning: &ShipTuning) -> Vec2 {
    tuning.start.with_y(-ARENA.y)
}

impl Ship {
    pub fn new(cx: Context) -> Self {
        let carried = cx.options.carried;
        Self {
            state: State::Flying,
            lives: carried.map_or(cx.tuning.ship.lives, |carried| carried.lives.max(1)),
            shield: Timer::default(),
            gauges: carried.map_or([cx.tuning.sweeps.start; 3], |carried| carried.gauges),
            focused: false,
            shove: Vec2::ZERO,
            just_fell: false,
            just_respawned: false,
            spared: false,
        }
    }

    pub fn view(&self, transform: &Transform) -> ShipView {
        ShipView { at: transform.now.at, is_present: self.is_present(), just_fell: self.just_fell }
    }

    pub fn begin_tick(&mut self) {
        (self.just_fell, self.just_respawned) = (false, false);
    }

    pub fn is_present(&self) -> bool {
        !matches!(self.state, State::Wrecked(_) | State::Lost)
    }

    pub fn is_vulnerable(&self) -> bool {
        self.state == State::Flying && self.shield.is_up() && !self.spared
    }

    /// Shields it for a time, unless it is already shielded for longer.
    pub fn protect(&mut self, seconds: f32) {
        let shield = Timer::of(seconds);
        if shield.left() > self.shield.left() {
            self.shield = shield;
        }
    }

    /// Says whether that made the gauge full.
    pub fn fill_gauge(&mut self, hue: Hue, amount: f32) -> bool {
        let gauge = &mut self.gauges[hue as usize];
        let was_full = *gauge >= 1.0;
        *gauge = (*gauge + amount).min(1.0);
        !was_full && *gauge >= 1.0
    }

    /// Something has touched the ship.
    pub fn take_hit(
        &mut self,
        cx: Context,
        source: EventSource,
        stats: &mut Stats,
        cosmetics: &mut Cosmetics,
    ) {
        if !self.is_vulnerable() {
            return;
        }
        if cx.options.invulnerable {
            self.protect(cx.tuning.ship.practice_shield);
        } else {
            self.state = State::Struck(Timer::of_ticks(cx.tuning.ship.late_sweep_ticks));
        }
        stats.hits_taken += 1;
        cosmetics.event(EventKind::ShipHit, source);
    }

    /// Brings a new ship in, with at least the gauges that a run starts with.
    pub fn respawn(
        &mut self,
        cx: Context,
        transform: &mut Transform,
        figure: &Figure,
        cosmetics: &mut Cosmetics,
    ) {
        let tuning = &cx.tuning.ship;
        *transform = Transform::new(entry(tuning), 0.0, figure.scale);
        self.state = State::Entering(Timer::of(tuning.fly_in));
        (self.shove, self.just_respawned) = (Vec2::ZERO, true);
        self.gauges = self.gauges.map(|gauge| gauge.max(cx.tuning.sweeps.start));
        self.protect(tuning.fly_in + tuning.respawn_shield);
        cosmetics.event(EventKind::Respawned, EventSource::of(transform, figure));
    }
}

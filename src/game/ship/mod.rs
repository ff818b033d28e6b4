//! The ship: flying, being hit and coming back. All six weapons share these states.

pub mod sweep;
mod targeting;
pub mod tendrils;
pub mod weapon;

use glam::Vec2;

use super::Options;
use super::clock::{Timer, closing, ease};
use super::geometry::onto_field;
use super::show::Cause;
use super::stage::Stage;
use super::track::Track;
use crate::controls::{Controls, Hue, Weapon};
use crate::event::EventKind;
use crate::field::{ARENA, TICK_SECONDS, TICKS_PER_SECOND};
use crate::level::{Figure, Level};
use crate::orders::Burst;
use tendrils::{Stance, Tendril};
use weapon::Beam;

/// How quickly, each second, the ship rolls into a turn and a shove dies away.
const BANK_RATE: f32 = 12.0;
const SHOVE_DRAG: f32 = 4.0;
/// Radians a second of the wave that runs down the tendrils.
const TENDRIL_WAVE_RATE: f32 = 6.0;
/// Between the rings of the wake. Any closer and they merge into one smooth ridge.
const WAKE_TICKS: u32 = 5;

pub struct Ship {
    pub state: State,
    pub track: Track,
    pub figure: Figure,
    /// The one in play included.
    pub lives: u32,
    /// Nothing hits it until this is up.
    pub shield: Timer,
    pub weapon: Weapon,
    pub gauges: [f32; 3],
    pub tendrils: [Tendril; 3],
    pub focused: bool,
    /// A velocity that a boss's gust gave it.
    pub shove: Vec2,
    pub beam: Option<Beam>,
    /// True for the one tick in which it is destroyed.
    pub just_fell: bool,
    /// Nothing hits it once the run is decided.
    pub spared: bool,
    reload: Timer,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    Flying,
    /// Hit, but a sweep can still save it.
    Struck(Timer),
    Wrecked(Timer),
    /// Flying in from below the field.
    Entering(Timer),
    /// No ships are left.
    Lost,
}

impl Ship {
    pub fn new(level: &Level, options: &Options) -> Self {
        let tuning = &level.tuning;
        let figure = level.figure(&tuning.ship.body);
        Self {
            state: State::Flying,
            track: Track::new(tuning.ship.start, 0.0, figure.scale),
            figure,
            lives: options.carried.map_or(tuning.ship.lives, |carried| carried.lives.max(1)),
            shield: Timer::default(),
            weapon: Weapon::default(),
            gauges: options.carried.map_or([tuning.sweeps.start; 3], |carried| carried.gauges),
            tendrils: [Tendril::furled(tuning.ship.start); 3],
            focused: false,
            shove: Vec2::ZERO,
            beam: None,
            just_fell: false,
            spared: false,
            reload: Timer::default(),
        }
    }

    pub fn at(&self) -> Vec2 {
        self.track.now.at
    }

    pub fn is_present(&self) -> bool {
        !matches!(self.state, State::Wrecked(_) | State::Lost)
    }

    pub fn is_vulnerable(&self) -> bool {
        self.state == State::Flying && self.shield.is_up() && !self.spared
    }

    pub fn cause(&self) -> Cause {
        Cause::of(&self.track, &self.figure)
    }

    /// Never shortens a shield that it already has.
    pub fn protect(&mut self, seconds: f32) {
        let shield = Timer::of(seconds);
        if shield.left() > self.shield.left() {
            self.shield = shield;
        }
    }
}

/// Something touched the ship.
pub fn strike(stage: &mut Stage) {
    if !stage.ship.is_vulnerable() {
        return;
    }
    let tuning = &stage.level.tuning.ship;
    if stage.options.invulnerable {
        stage.ship.protect(tuning.practice_shield);
    } else {
        stage.ship.state = State::Struck(Timer::of_ticks(tuning.late_sweep_ticks));
    }
    stage.stats.hits_taken += 1;
    stage.signal(EventKind::ShipHit, stage.ship.cause());
}

pub fn step(stage: &mut Stage, controls: Controls) {
    let level = stage.level.clone();
    let (ship, tuning) = (&mut stage.ship, &level.tuning.ship);
    ship.track.begin_tick();
    ship.shield.step();
    ship.just_fell = false;
    match &mut ship.state {
        State::Flying => fly(stage, controls),
        State::Struck(window) if window.is_up() => fall(stage),
        State::Struck(window) => _ = window.step(),
        State::Wrecked(wait) => {
            if wait.step() {
                respawn(stage);
            }
        }
        State::Entering(timer) => {
            let arrived = timer.step();
            ship.track.now.at = tuning.start.with_y(-ARENA.y).lerp(tuning.start, ease(timer.progress()));
            if arrived {
                ship.state = State::Flying;
            }
        }
        State::Lost => {}
    }
    if stage.ship.is_present() {
        move_tendrils(stage);
        trail(stage);
    }
}

fn fly(stage: &mut Stage, controls: Controls) {
    let (ship, tuning) = (&mut stage.ship, &stage.level.tuning.ship);
    let speed = tuning.speed * if controls.focus { tuning.focus_speed } else { 1.0 };
    let velocity = controls.stick.direction() * speed;
    let place = &mut ship.track.now;
    place.at = onto_field(place.at + (velocity + ship.shove) * TICK_SECONDS, tuning.hit_radius);
    place.bank += (tuning.bank * velocity.x / tuning.speed - place.bank) * closing(BANK_RATE);
    ship.shove *= 1.0 - closing(SHOVE_DRAG);
    ship.focused = controls.focus;
}

/// Lets the tendrils settle, so that a run opens with them in formation.
pub fn unfurl(stage: &mut Stage) {
    (0..TICKS_PER_SECOND).for_each(|_| move_tendrils(stage));
}

fn move_tendrils(stage: &mut Stage) {
    let (ship, level) = (&mut stage.ship, &stage.level);
    let seconds = stage.tick as f32 * TICK_SECONDS;
    for hue in Hue::ALL {
        let index = hue as usize;
        let stance = Stance {
            curve: &level.formation(ship.weapon)[index],
            ship: ship.at(),
            turn: level.tuning.weapons[ship.weapon].orbit * seconds,
            gauge: ship.gauges[index],
            phase: seconds * TENDRIL_WAVE_RATE + index as f32,
        };
        ship.tendrils[index].follow(&stance, &level.tuning.tendrils);
    }
}

/// Leaves exhaust and a wake.
fn trail(stage: &mut Stage) {
    let (ship, tuning) = (&stage.ship, &stage.level.tuning.ship);
    stage.orders.bursts.push(Burst {
        at: ship.track.now.pose().transform_point3(glam::Vec3::Z),
        velocity: glam::Vec3::Z * tuning.speed / 2.0,
        spray: tuning.exhaust,
        colour: tuning.exhaust_colour,
    });
    if stage.tick.is_multiple_of(WAKE_TICKS) {
        stage.show.stir(ship.at(), tuning.wake);
    }
}

fn fall(stage: &mut Stage) {
    let ship = &mut stage.ship;
    ship.lives -= 1;
    ship.just_fell = true;
    ship.state = match ship.lives {
        0 => State::Lost,
        _ => State::Wrecked(Timer::of(stage.level.tuning.ship.respawn_after)),
    };
    let (track, figure) = (ship.track, ship.figure.clone());
    super::enemy::wreck(stage, &track, &figure, None);
    stage.signal(EventKind::ShipDestroyed, stage.ship.cause());
    stage.score.multiplier = 1.0;
    super::barrage::clear(stage);
}

/// Brings a new ship in, with at least the gauges that a run starts with.
pub fn respawn(stage: &mut Stage) {
    let (ship, tuning) = (&mut stage.ship, &stage.level.tuning);
    let entry = tuning.ship.start.with_y(-ARENA.y);
    ship.state = State::Entering(Timer::of(tuning.ship.fly_in));
    ship.track = Track::new(entry, 0.0, ship.figure.scale);
    ship.tendrils = [Tendril::furled(entry); 3];
    ship.shove = Vec2::ZERO;
    ship.gauges = ship.gauges.map(|gauge| gauge.max(tuning.sweeps.start));
    ship.protect(tuning.ship.fly_in + tuning.ship.respawn_shield);
    stage.signal(EventKind::Respawned, stage.ship.cause());
}

/// Flying into terrain, rock or an enemy is a hit. Bullets are not tested here: the GPU reports those.
pub fn collide(stage: &mut Stage, foes: &[super::enemy::Foe]) {
    if !stage.ship.is_vulnerable() {
        return;
    }
    let (at, tuning) = (stage.ship.at(), &stage.level.tuning);
    let radius = tuning.ship.hit_radius;
    let rammed =
        foes.iter().flat_map(|foe| foe.hull(tuning.mobs.ram_share)).any(|hull| hull.gap(at) < radius);
    let caught = stage.dangers.iter().any(|danger| danger.is_live() && danger.area.gap(at) < radius);
    if rammed || caught || stage.world.overlaps(at, radius).is_some() {
        strike(stage);
    }
}

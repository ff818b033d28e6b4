//! The bullets' rule in plain Rust, for the tests and benchmarks to hold the GPU to.
//!
//! It takes none of the GPU's short cuts: every bullet gets the whole rule on every tick, and is swept against
//! every capsule. It shares the packing of the orders, and is given its collision map, because two
//! rasterisers may differ by a texel.

pub mod maths;

use std::collections::{BTreeMap, VecDeque};

use glam::{IVec2, IVec4};

use super::batch::{Batch, Packer};
use super::constants::*;
use super::records::{BulletSlot, StyleRecord};
use super::steps::{Step, TABLE_LENGTH};
use super::{Field, Maps};
use crate::orders::{BulletStyle, PoolOrders};
use crate::report::{Hit, PoolReport};
use maths::{heading_of, time_of_touch, velocity};

const ARENA: IVec2 = IVec2::new(ARENA_X * UNIT, ARENA_Y * UNIT);

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bullet {
    position: IVec2,
    heading: u32,
    speed: i32,
    turn: i32,
    acceleration: i32,
    birth: u32,
    life: u32,
    style: usize,
    bounces: u32,
    step: usize,
    has_grazed: bool,
}

impl From<&BulletSlot> for Bullet {
    fn from(&BulletSlot { motion, control: [turn, acceleration, origin, state] }: &BulletSlot) -> Self {
        Self {
            position: IVec2::new(motion.x, motion.y),
            heading: motion.z as u32,
            speed: motion.w.clamp(-MAX_SPEED, MAX_SPEED),
            turn: turn as i32,
            acceleration: acceleration as i32,
            birth: BIRTH.get(origin),
            life: LIFE.get(origin),
            style: STYLE.get(origin) as usize,
            bounces: BOUNCES.get(origin),
            step: STEP.get(state) as usize,
            has_grazed: GRAZED.get(state) == 1,
        }
    }
}

pub struct Reference {
    /// The last `capacity` bullets fired, oldest first; `None` once gone.
    pub bullets: VecDeque<Option<Bullet>>,
    /// The collision map, row by row.
    pub solid: Vec<bool>,
    capacity: u32,
    field: Field,
    packer: Packer,
    styles: Vec<StyleRecord>,
    steps: Vec<Step>,
    tick: u32,
}

/// A move, cut short at the first solid texel.
struct Path {
    start: IVec2,
    last_free: IVec2,
    end: IVec2,
    is_stopped: bool,
}

#[derive(Default)]
struct Outcome {
    report: PoolReport,
    hits: BTreeMap<u16, Hit>,
}

impl Reference {
    pub fn new(capacity: u32, field: Field, styles: &[BulletStyle]) -> Self {
        Self {
            bullets: VecDeque::new(),
            solid: vec![false; (Maps::SIZE[0] * Maps::SIZE[1]) as usize],
            capacity,
            field,
            packer: Packer::new(styles),
            styles: StyleRecord::table(styles),
            steps: vec![Step::STRAIGHT; TABLE_LENGTH],
            tick: 0,
        }
    }

    pub fn tick(&mut self, orders: &PoolOrders) -> PoolReport {
        let batch = self.packer.pack(orders, self.tick, self.capacity);
        self.tick += 1;
        for (first, steps) in self.packer.table.take_new() {
            self.steps[first..][..steps.len()].copy_from_slice(&steps);
        }
        let mut bullets = std::mem::take(&mut self.bullets);
        for volley in &batch.volleys {
            bullets.extend((0..volley.count as i32).map(|index| {
                let motion = volley.motion.wrapping_add(volley.motion_step.wrapping_mul(IVec4::splat(index)));
                let outward = maths::velocity(motion.z as u32, volley.radius) * 16;
                let motion = motion.wrapping_add(outward.extend(0).extend(0));
                Some(Bullet::from(&BulletSlot {
                    motion,
                    control: [0, 0, volley.control[0], volley.control[1]],
                }))
            }));
        }
        bullets.drain(..bullets.len().saturating_sub(if batch.clear { 0 } else { self.capacity as usize }));

        let mut outcome = Outcome::default();
        for slot in &mut bullets {
            *slot = slot.and_then(|bullet| self.advance(bullet, &batch, &mut outcome));
        }
        let live = bullets.iter().flatten().count() as u32;
        self.bullets = bullets;
        PoolReport { hits: outcome.hits.into_values().collect(), live, ..outcome.report }
    }

    fn advance(&self, mut bullet: Bullet, batch: &Batch, outcome: &mut Outcome) -> Option<Bullet> {
        let age = batch.now.wrapping_sub(bullet.birth) & TICK_MASK;
        if age >= bullet.life {
            return None;
        }
        bullet.step += usize::from(age == STEP_END.get(self.steps[bullet.step].control[0]));
        let step = &self.steps[bullet.step];
        let travel = steer(&mut bullet, step, age, batch.aim);
        let path = self.trace_cover(bullet.position, travel, age);
        bullet.position = path.end;

        let style = &self.styles[bullet.style];
        match self.first_collision(&bullet, &path, batch) {
            Some((_, GRAZE)) => {
                bullet.has_grazed = true;
                outcome.report.grazes += 1;
            }
            Some((target, kind)) => {
                let hit = outcome.hits.entry(target).or_insert(Hit { target, bullets: 0, damage: 0 });
                hit.bullets += 1;
                hit.damage = hit.damage.wrapping_add(style.damage);
                if kind != ROCK {
                    return None;
                }
            }
            None => {}
        }
        if path.is_stopped && bullet.bounces == 0 {
            outcome.report.blocked += 1 - style.is_heavy;
            return None;
        } else if path.is_stopped {
            self.bounce(&mut bullet, path.last_free, travel);
        }
        let is_leaving = path.end.abs().cmpgt(ARENA) & travel.signum().cmpne(-path.end.signum());
        (self.field == Field::Unbounded || !is_leaving.any()).then_some(bullet)
    }

    fn is_solid(&self, point: IVec2) -> bool {
        let texel = (IVec2::new(ARENA.x + point.x, ARENA.y - point.y) >> 14_u32).as_uvec2();
        texel.cmplt(Maps::SIZE.into()).all() && self.solid[(texel.y * Maps::SIZE[0] + texel.x) as usize]
    }

    fn trace_cover(&self, start: IVec2, travel: IVec2, age: u32) -> Path {
        let length = travel.abs().max_element();
        let is_emerging =
            self.is_solid(start) && (age as i32 + 1) * length.max(TEXEL / 4) <= MUZZLE_CLEARANCE;
        let samples = (length as u32).div_ceil(TEXEL as u32).next_power_of_two() as i32;
        let point = |sample: i32| start + (travel * sample).div_euclid(IVec2::splat(samples));
        let stop = (1..=samples).find(|&sample| !is_emerging && self.is_solid(point(sample)));
        let last = stop.unwrap_or(samples);
        Path { start, last_free: point(last - 1), end: point(last), is_stopped: stop.is_some() }
    }

    /// Returns the target that the bullet meets first, and the kind of the capsule that it meets.
    fn first_collision(&self, bullet: &Bullet, path: &Path, batch: &Batch) -> Option<(u16, u32)> {
        if path.start.abs().cmpgt(ARENA + HIT_MARGIN).any() {
            return None;
        }
        let style = &self.styles[bullet.style];
        let is_light = style.is_heavy == 0;
        let collisions = batch.targets.capsules.iter().filter_map(|capsule| {
            let kind = capsule.kind;
            let stands_in_cover = kind == BODY && path.is_stopped && self.is_solid(capsule.start << 8_u32);
            let hit_radius = style.hit_radius + if stands_in_cover { MUZZLE_CLEARANCE >> 8 } else { 0 };
            let touch = |start: IVec2| time_of_touch(capsule, start >> 8_u32, path.end >> 8_u32, hit_radius);
            let order = match kind {
                SHIELD if is_light => (0, touch(path.start)?, 0),
                BODY => (0, touch(path.start)?, 1),
                ROCK if path.is_stopped => touch(path.end).and(Some((1, 0, 0)))?,
                GRAZE if is_light && !bullet.has_grazed => touch(path.start).and(Some((2, 0, 0)))?,
                _ => return None,
            };
            Some((order, capsule.target_index as u16, kind))
        });
        collisions.min_by_key(|(order, ..)| *order).map(|(_, target, kind)| (target, kind))
    }

    fn bounce(&self, bullet: &mut Bullet, point: IVec2, travel: IVec2) {
        let offsets = (-3..=3).flat_map(|y| (-3..=3).map(move |x| IVec2::new(x, y)));
        let solid =
            offsets.filter(|&offset| offset.length_squared() <= 10 && self.is_solid(point + offset * TEXEL));
        let away = -solid.sum::<IVec2>();
        let normal = heading_of(if away == IVec2::ZERO { -travel } else { away });
        if away == IVec2::ZERO || away.dot(travel) < 0 {
            bullet.heading = (normal << 1 ^ HALF_TURN).wrapping_sub(bullet.heading);
        }
        bullet.position = point + velocity(normal, TEXEL << 8);
        bullet.bounces -= 1;
    }
}

/// Steers the bullet for one tick, and returns the displacement of its move, drift included.
fn steer(bullet: &mut Bullet, step: &Step, age: u32, aim: Option<IVec2>) -> IVec2 {
    let [timing, ticks, turn, speed] = step.control;
    let (turn_over, speed_over) = (TURN_TICKS.get(ticks) as i32, SPEED_TICKS.get(ticks) as i32);
    let elapsed = age - STEP_START.get(timing);
    let to_aim = |offset: u32| {
        let heading =
            aim.map(|aim| heading_of((aim >> 1_u32) - (bullet.position >> 1_u32)).wrapping_add(offset));
        heading.map_or(0, |heading| heading.wrapping_sub(bullet.heading) as i32)
    };
    bullet.turn = match (TURN_ACTION.get(timing), elapsed) {
        (HOME, _) => to_aim(0).clamp(-(turn as i32), turn as i32),
        (RATE, 0) => turn as i32,
        (REACH, 0) => turn.wrapping_sub(bullet.heading) as i32 / turn_over,
        (AIM, 0) => to_aim(turn) / turn_over,
        _ => bullet.turn,
    };
    bullet.acceleration = match (SPEED_ACTION.get(timing), elapsed) {
        (RATE, 0) => speed as i32,
        (REACH, 0) => (speed as i32 - bullet.speed) / speed_over,
        _ => bullet.acceleration,
    };
    bullet.heading = bullet.heading.wrapping_add_signed(bullet.turn);
    bullet.speed = (bullet.speed + bullet.acceleration).clamp(-MAX_SPEED, MAX_SPEED);
    let drift = step.drift[0] + step.drift[1] * (elapsed as i32 + 1);
    let limit = IVec2::splat(MAX_SPEED >> 8);
    (velocity(bullet.heading, bullet.speed) + ((drift + 128) >> 8_u32)).clamp(-limit, limit)
}

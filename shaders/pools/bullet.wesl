// What a pool stores: bullets, the steps of their motion, and their styles. The Rust side is `records.rs`.

import package::bits::{get_bits, put_bits};
import package::pools::constants::{
    ALIVE, BIRTH, BOUNCES, GRAZED, GRID_ROWS, LIFE, MAX_SPEED, STEP, STEP_END, STEP_START, STYLE, TICK_MASK, WAKE,
};
import package::pools::fixed::velocity;
import package::pools::ring::Span;

struct PoolTick {
    window: Span,
    // The slots that this tick's volleys fill.
    fired: Span,
    aim: vec2i,
    // The corner of the autopilot's grid with the lowest x and y.
    sample_corner: vec2i,
    has_aim: u32,
    now: u32,
    is_bounded: u32,
    volleys: u32,
    capsules: u32,
    capsules_per_bit: u32,
    spark_requests: u32,
    padding: u32,
    // One bit for each cell of the targets' grid that is not empty, in two words per row.
    near_targets: array<vec4u, GRID_ROWS / 2>,
}

// A packed bullet. It is two vectors because a software GPU pays per load, whatever its width. Most ticks write only
// the first.
struct BulletSlot {
    // The position in xy, the heading in z and the speed in w.
    motion: vec4i,
    // The turn and the acceleration per tick in x and y. z holds `BIRTH` to `BOUNCES`, and w `WAKE` to `ALIVE`.
    control: vec4u,
}

struct Bullet {
    position: vec2i,
    heading: u32,
    speed: i32,
    turn: i32,
    acceleration: i32,
    birth: u32,
    life: u32,
    style: u32,
    bounces: u32,
    // The next tick on which the bullet must take the full rule, even in open space.
    wake: u32,
    step: u32,
    has_grazed: bool,
    is_alive: bool,
}

fn unpack(slot: BulletSlot) -> Bullet {
    let origin = slot.control.z;
    let state = slot.control.w;
    return Bullet(
        slot.motion.xy, u32(slot.motion.z), slot.motion.w, i32(slot.control.x), i32(slot.control.y),
        get_bits(origin, BIRTH), get_bits(origin, LIFE), get_bits(origin, STYLE), get_bits(origin, BOUNCES),
        get_bits(state, WAKE), get_bits(state, STEP), get_bits(state, GRAZED) != 0u, get_bits(state, ALIVE) != 0u,
    );
}

fn pack(bullet: Bullet) -> BulletSlot {
    let origin = put_bits(bullet.birth, BIRTH) | put_bits(bullet.life, LIFE) | put_bits(bullet.style, STYLE)
        | put_bits(bullet.bounces, BOUNCES);
    let state = put_bits(bullet.wake, WAKE) | put_bits(bullet.step, STEP) | put_bits(u32(bullet.has_grazed), GRAZED)
        | put_bits(u32(bullet.is_alive), ALIVE);
    return BulletSlot(
        vec4(bullet.position, i32(bullet.heading), bullet.speed),
        vec4(u32(bullet.turn), u32(bullet.acceleration), origin, state),
    );
}

// Returns how many moves the bullet had made when tick `now` began.
fn age_of(bullet: Bullet, now: u32) -> u32 {
    return (now - bullet.birth) & TICK_MASK;
}

// A stretch of a bullet's life in which no change starts or ends.
struct Step {
    // x holds `STEP_START` to `SPEED_ACTION`, and y `TURN_TICKS` and `SPEED_TICKS`. z and w are the two actions'
    // values.
    control: vec4u,
    // The drift velocity before the step's first move in xy, and its change per tick in zw. Both are 8.24.
    drift: vec4i,
}

fn step_start(step: Step) -> u32 {
    return get_bits(step.control.x, STEP_START);
}

fn step_end(step: Step) -> u32 {
    return get_bits(step.control.x, STEP_END);
}

// Returns the displacement of move number `age`, drift included. The bullet must already be steered for that move.
fn travel(bullet: Bullet, step: Step, age: u32) -> vec2i {
    let drift = step.drift.xy + step.drift.zw * i32(age - step_start(step) + 1u);
    let sum = velocity(bullet.heading, bullet.speed) + ((drift + 128) >> vec2(8u));
    return clamp(sum, vec2(-MAX_SPEED >> 8u), vec2(MAX_SPEED >> 8u));
}

struct StyleRecord {
    colour: vec3f,
    shape: u32,
    // The radius, in 256ths of a unit.
    hit_radius: i32,
    damage: u32,
    is_heavy: u32,
    // The style's index when all are sorted by danger, which `samples.wesl` compares.
    rank: u32,
}

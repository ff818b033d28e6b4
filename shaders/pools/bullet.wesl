// What a pool stores: bullets, the steps of their motion, and their styles. The Rust side is `records.rs`.

import package::pools::fixed::{MAX_SPEED, velocity};
import package::pools::ring::Span;

// Ticks are counted modulo 2048, which is longer than any life.
const TICK_MASK: u32 = 2047u;
const ALIVE: u32 = 1u << 31u;
const GRAZED: u32 = 1u << 30u;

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
    near_targets: array<vec4u, 24>,
}

// A packed bullet. It is two vectors because a software GPU pays per load, whatever its width. Most ticks write only
// the first.
struct BulletSlot {
    // The position in xy, the heading in z and the speed in w.
    motion: vec4i,
    // Turn and acceleration a tick; birth:11 life:11 style:8 bounces:2; wake:11 step:19 GRAZED ALIVE.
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
        origin & TICK_MASK, (origin >> 11u) & TICK_MASK, (origin >> 22u) & 255u, origin >> 30u,
        state & TICK_MASK, (state >> 11u) & 0x7ffffu, (state & GRAZED) != 0u, (state & ALIVE) != 0u,
    );
}

fn pack(bullet: Bullet) -> BulletSlot {
    let origin = bullet.birth | (bullet.life << 11u) | (bullet.style << 22u) | (bullet.bounces << 30u);
    let flags = select(0u, GRAZED, bullet.has_grazed) | select(0u, ALIVE, bullet.is_alive);
    return BulletSlot(
        vec4(bullet.position, i32(bullet.heading), bullet.speed),
        vec4(u32(bullet.turn), u32(bullet.acceleration), origin, bullet.wake | (bullet.step << 11u) | flags),
    );
}

// Returns how many moves the bullet had made when tick `now` began.
fn age_of(bullet: Bullet, now: u32) -> u32 {
    return (now - bullet.birth) & TICK_MASK;
}

// What a step does to the turn or to the acceleration as it begins.
const KEEP: u32 = 0u;
const RATE: u32 = 1u;
const REACH: u32 = 2u;
const AIM: u32 = 3u;
const HOME: u32 = 4u;

// A stretch of a bullet's life in which no change starts or ends.
struct Step {
    // from:11 until:11 turn's action:3 speed's action:3; ticks for the turn:16 and the speed:16; their values.
    control: vec4u,
    // The drift velocity before the step's first move in xy, and its change per tick in zw. Both are 8.24.
    drift: vec4i,
}

fn step_start(step: Step) -> u32 {
    return step.control.x & TICK_MASK;
}

fn step_end(step: Step) -> u32 {
    return (step.control.x >> 11u) & TICK_MASK;
}

// Returns the displacement of move number `age`, drift included. The bullet must already be steered for that move.
fn travel(bullet: Bullet, step: Step, age: u32) -> vec2i {
    let drift = step.drift.xy + step.drift.zw * i32(age - step_start(step) + 1u);
    let sum = velocity(bullet.heading, bullet.speed) + ((drift + 128) >> vec2(8u));
    return clamp(sum, vec2(-MAX_SPEED >> 8u), vec2(MAX_SPEED >> 8u));
}

const ORB: u32 = 0u;
const DART: u32 = 1u;
const STREAK: u32 = 2u;
const HIDDEN: u32 = 3u;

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

// Reads a pool of bullets for drawing. Bind `BulletPool::view` as group 1, and draw its count of slots.

import package::pools::bullet::{BulletSlot, PoolTick, Step, StyleRecord, age_of, travel, unpack};
import package::pools::constants::{HIDDEN, STYLE_COUNT, TICK_MASK, TICK_RATE, UNIT};
import package::pools::ring::slot_at;

@group(1) @binding(0) var<uniform> tick: PoolTick;
@group(1) @binding(1) var<uniform> styles: array<StyleRecord, STYLE_COUNT>;
@group(1) @binding(2) var<storage> slots: array<BulletSlot>;
@group(1) @binding(3) var<storage> steps: array<Step>;

// A bullet interpolated for one frame, in world space. Its Y is always 0.
struct BulletInstance {
    // False for an empty slot and for a hidden style.
    is_visible: bool,
    position: vec3f,
    // The velocity is in units per second.
    velocity: vec3f,
    // The rate is in radians per second, clockwise as seen from above.
    turn_rate: f32,
    // Seconds since it was fired, and until its life runs out.
    age: f32,
    remaining: f32,
    // The colour is in linear RGB.
    colour: vec3f,
    // The radius of the hit circle.
    radius: f32,
    // One of `ORB`, `DART` and `STREAK`.
    shape: u32,
    is_heavy: bool,
}

// Index 0 is the oldest. `tick_fraction` is the scene's.
fn bullet_instance(index: u32, tick_fraction: f32) -> BulletInstance {
    let bullet = unpack(slots[slot_at(tick.window, index)]);
    let style = styles[bullet.style];
    let age = age_of(bullet, tick.now);
    // Only the step's drift is needed, and a drifting bullet wakes on every tick, so other bullets skip this read.
    var step = Step();
    if bullet.wake == ((tick.now + 1u) & TICK_MASK) {
        step = steps[bullet.step];
    }
    let last_move = vec2f(travel(bullet, step, age)) / f32(UNIT);
    let position = vec2f(bullet.position) / f32(UNIT) - last_move * (1.0 - tick_fraction);
    let moves = f32(age) + tick_fraction;
    return BulletInstance(
        bullet.is_alive && style.shape != HIDDEN,
        vec3(position.x, 0.0, -position.y),
        vec3(last_move.x, 0.0, -last_move.y) * TICK_RATE,
        f32(bullet.turn) * (radians(360.0) * TICK_RATE / 4294967296.0),
        moves / TICK_RATE,
        (f32(bullet.life) - moves) / TICK_RATE,
        style.colour,
        f32(style.hit_radius) / 256.0,
        style.shape,
        style.is_heavy != 0u,
    );
}

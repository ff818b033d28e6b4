// For drawing a pool of bullets. Bind `BulletPool::view` as group 1, and draw its count of slots.

import package::pools::bullet::{HIDDEN, PoolTick, Slot, Step, StyleRecord, TICK_MASK, age_of, travel, unpack};
import package::pools::ring::slot_at;

@group(1) @binding(0) var<uniform> tick: PoolTick;
@group(1) @binding(1) var<uniform> styles: array<StyleRecord, 256>;
@group(1) @binding(2) var<storage> slots: array<Slot>;
@group(1) @binding(3) var<storage> steps: array<Step>;

// In world space, where a bullet's Y is 0.
struct SeenBullet {
    // False for an empty slot and for a hidden style.
    is_visible: bool,
    position: vec3f,
    // Units a second.
    velocity: vec3f,
    // Radians a second, clockwise as seen from above.
    turn_rate: f32,
    // Seconds since it was fired, and until its life runs out.
    age: f32,
    remaining: f32,
    // Linear.
    colour: vec3f,
    // Of the circle that hits.
    radius: f32,
    // `ORB`, `DART` or `STREAK`, from `bullet.wesl`.
    shape: u32,
    is_heavy: bool,
}

// Index 0 is the oldest. `tick_fraction` is the scene's.
fn seen_bullet(index: u32, tick_fraction: f32) -> SeenBullet {
    let bullet = unpack(slots[slot_at(tick.window, index)]);
    let style = styles[bullet.style];
    let age = age_of(bullet, tick.now);
    // Only the drift is wanted of its step, and a bullet that drifts is woken in every tick. The rest save a read.
    var step = Step();
    if bullet.wake == ((tick.now + 1u) & TICK_MASK) {
        step = steps[bullet.step];
    }
    let last_move = vec2f(travel(bullet, step, age)) / 65536.0;
    let position = vec2f(bullet.position) / 65536.0 - last_move * (1.0 - tick_fraction);
    let moves = f32(age) + tick_fraction;
    return SeenBullet(
        bullet.is_alive && style.shape != HIDDEN,
        vec3(position.x, 0.0, -position.y),
        vec3(last_move.x, 0.0, -last_move.y) * 60.0,
        f32(bullet.turn) * (radians(360.0) * 60.0 / 4294967296.0),
        moves / 60.0,
        (f32(bullet.life) - moves) / 60.0,
        style.colour,
        f32(style.reach) / 256.0,
        style.shape,
        style.is_heavy != 0u,
    );
}

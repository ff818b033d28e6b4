// The full rule of a bullet's tick, for those that `advance.wesl` deferred. `reference/mod.rs` does the same in Rust.

import package::bits::get_bits;
import package::pools::arena::FIXED_ARENA;
import package::pools::bullet::{Bullet, Step, age_of, pack, step_end, step_start, travel, unpack};
import package::pools::constants::{
    AIM, BODY, GRAZE, HALF_TURN, HIT_MARGIN, HOME, MAX_PLAIN_RADIUS, MAX_SPEED, MUZZLE_CLEARANCE, RATE, REACH, ROCK,
    SHIELD, SPEED_ACTION, SPEED_TICKS, TEXEL, TICK_MASK, TURN_ACTION, TURN_TICKS, WORKGROUP_SIZE,
};
import package::pools::fixed::{divide, heading_of, largest, velocity};
import package::pools::pool::{
    Contact, capsules_near, cell_of, contacts, deferred, is_solid, slots, steps, styles, tally, targets, throw_sparks,
    tick,
};
import package::pools::swept_test::{MISS, time_of_touch};

const NOTHING: u32 = 0xffffffffu;

@compute @workgroup_size(WORKGROUP_SIZE)
fn resolve(@builtin(global_invocation_id) thread: vec3u) {
    let index = thread.x;
    if index >= atomicLoad(&tally.deferred) {
        return;
    }
    let slot = deferred[index];
    var bullet = unpack(slots[slot]);
    let age = age_of(bullet, tick.now);
    bullet.is_alive = age < bullet.life;
    if bullet.is_alive {
        bullet.step += u32(age == step_end(steps[bullet.step]));
        let step = steps[bullet.step];
        steer(&bullet, step, age);
        fly(&bullet, slot, travel(bullet, step, age), age);

        let wakes_every_tick = turn_action(step) == HOME || any(step.drift != vec4(0)) || styles[bullet.style].hit_radius > MAX_PLAIN_RADIUS;
        bullet.wake = (bullet.birth + select(min(step_end(step), bullet.life), age + 1u, wakes_every_tick)) & TICK_MASK;
    }
    if !bullet.is_alive {
        atomicAdd(&tally.died, 1u);
    }
    slots[slot] = pack(bullet);
}

fn turn_action(step: Step) -> u32 {
    return get_bits(step.control.x, TURN_ACTION);
}

fn steer(bullet: ptr<function, Bullet>, step: Step, age: u32) {
    let action = turn_action(step);
    let value = step.control.z;
    let to_aim = heading_of((tick.aim >> vec2(1u)) - (bullet.position >> vec2(1u))) - bullet.heading;
    if action == HOME {
        bullet.turn = clamp(i32(to_aim * tick.has_aim), -i32(value), i32(value));
    }
    if age == step_start(step) {
        if action == RATE {
            bullet.turn = i32(value);
        } else if action == REACH || action == AIM {
            let whole = select(value - bullet.heading, (to_aim + value) * tick.has_aim, action == AIM);
            bullet.turn = divide(i32(whole), get_bits(step.control.y, TURN_TICKS));
        }
        let speed_action = get_bits(step.control.x, SPEED_ACTION);
        if speed_action == RATE {
            bullet.acceleration = i32(step.control.w);
        } else if speed_action == REACH {
            bullet.acceleration = divide(i32(step.control.w) - bullet.speed, get_bits(step.control.y, SPEED_TICKS));
        }
    }
    bullet.heading += u32(bullet.turn);
    bullet.speed = clamp(bullet.speed + bullet.acceleration, -MAX_SPEED, MAX_SPEED);
}

// Moves the bullet until it meets cover or a target.
fn fly(bullet: ptr<function, Bullet>, slot: u32, travel: vec2i, age: u32) {
    let style = styles[bullet.style];
    let is_light = style.is_heavy == 0u;
    let path = trace_cover(bullet.position, travel, age);
    let collision = first_collision(path, style.hit_radius, is_light, is_light && !bullet.has_grazed);
    bullet.position = path.end;

    if collision.capsule != NOTHING {
        record_contact(collision, path, style.damage);
        if collision.kind == GRAZE {
            bullet.has_grazed = true;
            atomicAdd(&tally.grazes, 1u);
        }
    }
    let is_struck = collision.capsule != NOTHING && collision.kind != GRAZE && collision.kind != ROCK;
    let bounces = path.is_stopped && !is_struck && bullet.bounces > 0u;
    let is_blocked = path.is_stopped && !is_struck && !bounces;
    bounce(bullet, bounces, path.last_free, travel);
    if is_blocked && is_light {
        atomicAdd(&tally.blocked, 1u);
    }
    if is_struck {
        bullet.position = path.start + ((path.end - path.start) >> vec2(8u)) * collision.time;
    }
    if (is_struck || path.is_stopped) && is_light {
        throw_sparks(slot, *bullet);
    }
    // A bullet fired from beyond the arena lives as long as it heads inwards.
    let is_leaving = (abs(path.end) > FIXED_ARENA) & (sign(travel) != -sign(path.end));
    bullet.is_alive = !(is_struck || is_blocked || (any(is_leaving) && tick.is_bounded != 0u));
}

struct Path {
    start: vec2i,
    last_free: vec2i,
    // The end of the move, or the first solid point if cover stops the bullet.
    end: vec2i,
    is_stopped: bool,
}

// Samples the collision map at least once in every row and column of texels that the move crosses.
fn trace_cover(start: vec2i, travel: vec2i, age: u32) -> Path {
    let length = largest(travel);
    let is_emerging = is_solid(start) & (i32(age + 1u) * max(length, TEXEL / 4) <= MUZZLE_CLEARANCE);
    let halvings = firstLeadingBit(u32(max(length - 1, TEXEL - 1))) - 13u;
    var path = Path(start, start, start, false);
    for (var sample = 1; sample <= (1 << halvings) && !path.is_stopped; sample++) {
        path.last_free = path.end;
        path.end = start + ((travel * sample) >> vec2(halvings));
        path.is_stopped = is_solid(path.end) & !is_emerging;
    }
    return path;
}

struct Collision {
    capsule: u32,
    kind: u32,
    time: i32,
    hit_radius: i32,
}

// Finds the first body or shield on the path; a shield wins a tie. Failing that, finds the rock that stopped the
// bullet, or else a graze.
fn first_collision(path: Path, radius: i32, is_light: bool, may_graze: bool) -> Collision {
    var best = Collision(NOTHING, 0u, 0, 0);
    var best_order = 4 * MISS;
    let radius_into_cover = radius + select(0, MUZZLE_CLEARANCE >> 8u, path.is_stopped);
    var bits = capsules_along(path, radius_into_cover);
    var index = firstTrailingBit(bits) * tick.capsules_per_bit;
    while bits != 0u {
        let capsule = targets.capsules[index];
        let kind = capsule.kind;
        let start = select(path.start, path.end, kind == ROCK);
        let hit_radius = select(radius, radius_into_cover, (kind == BODY) & is_solid(capsule.start << vec2(8u)));
        let time = time_of_touch(capsule, start >> vec2(8u), path.end >> vec2(8u), hit_radius);
        let applies = (kind != SHIELD || is_light) && (kind != ROCK || path.is_stopped) && (kind != GRAZE || may_graze);
        let order = select(2 * time + i32(kind != SHIELD), 2 * MISS + i32(kind), kind >= ROCK);
        if applies & (time != MISS) & (order < best_order) {
            best = Collision(index, kind, time, hit_radius);
            best_order = order;
        }
        index++;
        if index == min((firstTrailingBit(bits) + 1u) * tick.capsules_per_bit, tick.capsules) {
            bits &= bits - 1u;
            index = firstTrailingBit(bits) * tick.capsules_per_bit;
        }
    }
    return best;
}

fn capsules_along(path: Path, hit_radius: i32) -> u32 {
    let excess = max(hit_radius - MAX_PLAIN_RADIUS, 0) << 8u;
    let low = min(path.start, path.end) - excess;
    let high = max(path.start, path.end) + excess;
    let first = cell_of(vec2(low.x, high.y));
    let last = cell_of(vec2(high.x, low.y));
    var bits = 0u;
    for (var cell = first; cell.y <= last.y;) {
        bits |= capsules_near(cell);
        cell = select(vec2(first.x, cell.y + 1), vec2(cell.x + 1, cell.y), cell.x < last.x);
    }
    return select(0u, bits, all(abs(path.start) <= FIXED_ARENA + HIT_MARGIN));
}

// Lists the path for the target's occlusion query. A graze is listed against the body itself, and fails there.
fn record_contact(collision: Collision, path: Path, damage: u32) {
    let capsule = collision.capsule - u32(collision.kind == GRAZE);
    let start = select(path.start, path.end, collision.kind == ROCK);
    let index = atomicAdd(&tally.contacts, 1u);
    contacts[index] = Contact(pack_point(start), pack_point(path.end), pack_pair(vec2(capsule, u32(collision.hit_radius))));

    let amounts = &tally.per_target[targets.capsules[capsule].target_index];
    if atomicMax(&amounts.vertex_count, index + 1u) == 0u {
        amounts.instance_count = 1u;
    }
    if collision.kind != GRAZE {
        atomicAdd(&amounts.bullets, 1u);
        atomicAdd(&amounts.damage, damage);
    }
}

fn pack_point(point: vec2i) -> u32 {
    return pack_pair(vec2u(point >> vec2(8u)));
}

// Packs two 16-bit numbers as a vertex attribute holds them.
fn pack_pair(pair: vec2u) -> u32 {
    return (pair.x & 0xffffu) | (pair.y << 16u);
}

// Reflects about the collision map's gradient, and steps a texel out so that moving cover does not catch it
// again. The test lies in the loop's bound because that is the only branch that a software GPU skips.
fn bounce(bullet: ptr<function, Bullet>, bounces: bool, point: vec2i, travel: vec2i) {
    var away = vec2(0);
    for (var tap = 0u; tap < select(0u, 49u, bounces); tap++) {
        let offset = vec2i(vec2(tap % 7u, tap / 7u)) - 3;
        away -= offset * i32((dot(offset, offset) <= 10) & is_solid(point + offset * TEXEL));
    }
    if bounces {
        let has_slope = any(away != vec2(0));
        let normal = heading_of(select(-travel, away, has_slope));
        if !has_slope || dot(away, travel) < 0 {
            bullet.heading = 2u * normal + HALF_TURN - bullet.heading;
        }
        bullet.position = point + velocity(normal, TEXEL << 8u);
        bullet.bounces -= 1u;
    }
}

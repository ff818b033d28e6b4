// The plain case of a bullet's tick, which nearly all are: turn, accelerate and move through open space.
// Any other bullet is left untouched and listed for `resolve.wesl`.

import package::pools::arena::is_in_arena;
import package::pools::bullet::{ALIVE, TICK_MASK};
import package::pools::fixed::{MAX_SPEED, largest, velocity};
import package::pools::pool::{TEXEL, cell_of, deferred, is_solid, ledger, slots, tick};
import package::pools::ring::{GROUP, slot_at};

@compute @workgroup_size(GROUP)
fn advance(@builtin(global_invocation_id) thread: vec3u) {
    // Read before the first branch, after which a software GPU would fetch them once for every thread.
    let slot = slot_at(tick.window, thread.x);
    let now = tick.now;
    if thread.x >= tick.window.count {
        return;
    }
    let bullet = slots[slot];
    if (bullet.control.w & ALIVE) == 0u {
        return;
    }
    let heading = u32(bullet.motion.z) + bullet.control.x;
    let speed = clamp(bullet.motion.w + i32(bullet.control.y), -MAX_SPEED, MAX_SPEED);
    let travel = velocity(heading, speed);
    let position = bullet.motion.xy + travel;

    let is_asleep = (bullet.control.w & TICK_MASK) != now;
    let is_in_the_open = is_in_arena(position) & !is_solid(position) & !is_near_a_target(position);
    if is_asleep & (largest(travel) <= TEXEL) & is_in_the_open {
        slots[slot].motion = vec4(position, i32(heading), speed);
    } else {
        deferred[atomicAdd(&ledger.deferred, 1u)] = slot;
    }
}

fn is_near_a_target(position: vec2i) -> bool {
    let cell = vec2u(cell_of(position));
    let word = 2u * cell.y + (cell.x >> 5u);
    return ((tick.near_targets[word >> 2u][word & 3u] >> (cell.x & 31u)) & 1u) != 0u;
}

@group(1) @binding(0) var<storage, read_write> resolve_groups: vec3u;

const SURVEYORS: u32 = 1024u;

// Sizes the dispatch of `resolve`, and finds the oldest live bullet so that the window can close up to it.
// Each thread searches a stretch of the window's old end, and in a crowded one stops at once.
@compute @workgroup_size(GROUP)
fn survey(@builtin(global_invocation_id) thread: vec3u) {
    if thread.x == 0u {
        resolve_groups = vec3((atomicLoad(&ledger.deferred) + GROUP - 1u) / GROUP, 1u, 1u);
    }
    let stretch = clamp(tick.window.count / SURVEYORS + 1u, 32u, 256u);
    var index = thread.x * stretch;
    let end = min(index + stretch, tick.window.count);
    while index < end && (slots[slot_at(tick.window, index)].control.w & ALIVE) == 0u {
        index++;
    }
    // What lies beyond the last stretch may be alive.
    if index < end || (thread.x == SURVEYORS - 1u && index < tick.window.count) {
        atomicMax(&ledger.occupied, tick.window.count - index);
    }
}

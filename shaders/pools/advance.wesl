// The fast path of a bullet's tick, which nearly all take: turn, accelerate and move through open space. Any other
// bullet is left untouched and listed for `resolve.wesl`.

import package::bits::get_bits;
import package::pools::arena::is_in_arena;
import package::pools::constants::{ALIVE, MAX_SPEED, MIN_SCAN_LENGTH, SCAN_THREADS, TEXEL, WAKE, WORKGROUP_SIZE};
import package::pools::fixed::{largest, velocity};
import package::pools::pool::{cell_of, deferred, is_solid, slots, tally, tick};
import package::pools::ring::slot_at;

@compute @workgroup_size(WORKGROUP_SIZE)
fn advance(@builtin(global_invocation_id) thread: vec3u) {
    // These are read before the first branch, after which a software GPU would fetch them once for every thread.
    let slot = slot_at(tick.window, thread.x);
    let now = tick.now;
    if thread.x >= tick.window.count {
        return;
    }
    let bullet = slots[slot];
    if get_bits(bullet.control.w, ALIVE) == 0u {
        return;
    }
    let heading = u32(bullet.motion.z) + bullet.control.x;
    let speed = clamp(bullet.motion.w + i32(bullet.control.y), -MAX_SPEED, MAX_SPEED);
    let travel = velocity(heading, speed);
    let position = bullet.motion.xy + travel;

    let is_mid_step = get_bits(bullet.control.w, WAKE) != now;
    let is_in_the_open = is_in_arena(position) & !is_solid(position) & !is_near_a_target(position);
    if is_mid_step & (largest(travel) <= TEXEL) & is_in_the_open {
        slots[slot].motion = vec4(position, i32(heading), speed);
    } else {
        deferred[atomicAdd(&tally.deferred, 1u)] = slot;
    }
}

fn is_near_a_target(position: vec2i) -> bool {
    let cell = vec2u(cell_of(position));
    let word = 2u * cell.y + (cell.x >> 5u);
    return ((tick.near_targets[word >> 2u][word & 3u] >> (cell.x & 31u)) & 1u) != 0u;
}

@group(1) @binding(0) var<storage, read_write> resolve_groups: vec3u;

// Sizes the dispatch of `resolve`, and finds the oldest live bullet so that the window can close up to it.
// Each thread scans a run of slots at the window's old end, and stops at its first live bullet.
@compute @workgroup_size(WORKGROUP_SIZE)
fn scan(@builtin(global_invocation_id) thread: vec3u) {
    if thread.x == 0u {
        resolve_groups = vec3((atomicLoad(&tally.deferred) + WORKGROUP_SIZE - 1u) / WORKGROUP_SIZE, 1u, 1u);
    }
    let scan_length = clamp(tick.window.count / SCAN_THREADS + 1u, MIN_SCAN_LENGTH, 256u);
    var index = thread.x * scan_length;
    let end = min(index + scan_length, tick.window.count);
    while index < end && get_bits(slots[slot_at(tick.window, index)].control.w, ALIVE) == 0u {
        index++;
    }
    // The slots beyond the last thread's run were not scanned, so they count as occupied.
    if index < end || (thread.x == SCAN_THREADS - 1u && index < tick.window.count) {
        atomicMax(&tally.occupied, tick.window.count - index);
    }
}

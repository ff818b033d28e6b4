// Creates and cancels bullets. `fire` expands volleys with one thread per bullet, and `cancel` turns every bullet into
// sparks.

import package::bits::get_bits;
import package::pools::bullet::{BulletSlot, unpack};
import package::pools::constants::{ALIVE, MAX_SPEED, WORKGROUP_SIZE};
import package::pools::fixed::velocity;
import package::pools::pool::{slots, styles, tally, throw_sparks, tick};
import package::pools::ring::slot_at;

struct VolleyRecord {
    // The first bullet's `BulletSlot::motion`, and what each next one adds to it.
    motion: vec4i,
    motion_step: vec4i,
    // The last two words of `BulletSlot::control`.
    control: vec2u,
    // How many bullets the volleys before it have fired in this tick.
    first: u32,
    count: u32,
    // How far along its heading each bullet starts, in 12.20.
    radius: i32,
}

@group(1) @binding(0) var<storage> volleys: array<VolleyRecord>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn fire(@builtin(global_invocation_id) thread: vec3u) {
    let index = thread.x;
    if index >= tick.fired.count {
        return;
    }
    var low = 0u;
    for (var size = tick.volleys; size > 1u; size -= size / 2u) {
        low += select(0u, size / 2u, volleys[low + size / 2u].first <= index);
    }
    let volley = volleys[low];
    var motion = volley.motion + volley.motion_step * i32(index - volley.first);
    motion += vec4(velocity(u32(motion.z), volley.radius) * 16, 0, 0);
    motion.w = clamp(motion.w, -MAX_SPEED, MAX_SPEED);

    let slot = slot_at(tick.fired, index);
    if get_bits(slots[slot].control.w, ALIVE) != 0u {
        atomicAdd(&tally.overwritten, 1u);
    }
    slots[slot] = BulletSlot(motion, vec4(0u, 0u, volley.control));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn cancel(@builtin(global_invocation_id) thread: vec3u) {
    let index = thread.x;
    if index >= tick.window.count {
        return;
    }
    let slot = slot_at(tick.window, index);
    let bullet = unpack(slots[slot]);
    if bullet.is_alive && styles[bullet.style].is_heavy == 0u {
        throw_sparks(slot, bullet);
    }
    slots[slot].control.w = 0u;
}

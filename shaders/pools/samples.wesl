// Keeps the most dangerous bullet in each cell of a grid round the ship. `samples.rs` reads the cells.

import package::pools::bullet::{age_of, travel, unpack};
import package::pools::fixed::largest;
import package::pools::pool::{slots, steps, styles, tick};
import package::pools::ring::{GROUP, slot_at};

const CELLS: u32 = 64u;
// An eighth of a cell, in 16.16.
const SUBCELL: u32 = 3072u;

// rank:8 exponent:2 velocity:8,8 place in the cell:3,3, from the top bit down.
@group(1) @binding(0) var<storage, read_write> cells: array<atomic<u32>>;

@compute @workgroup_size(GROUP)
fn gather_samples(@builtin(global_invocation_id) thread: vec3u) {
    let index = thread.x;
    if index >= tick.window.count {
        return;
    }
    let bullet = unpack(slots[slot_at(tick.window, index)]);
    let subcell = vec2u(bullet.position - tick.sample_corner) / SUBCELL;
    if !bullet.is_alive || any(subcell >= vec2(8u * CELLS)) {
        return;
    }
    let velocity = travel(bullet, steps[bullet.step], age_of(bullet, tick.now));
    let exponent = min(firstLeadingBit(u32(max(largest(velocity), 1 << 13))) - 13u, 3u);
    let shift = select(7u + exponent, 12u, exponent == 3u);
    let mantissa = vec2u(clamp((velocity + (1 << (shift - 1u))) >> vec2(shift), vec2(-127), vec2(127)) + 128);
    let motion = (exponent << 22u) | (mantissa.y << 14u) | (mantissa.x << 6u);
    let cell = (subcell.y / 8u) * CELLS + subcell.x / 8u;
    atomicMax(&cells[cell], (styles[bullet.style].rank << 24u) | motion | ((subcell.y & 7u) << 3u) | (subcell.x & 7u));
}

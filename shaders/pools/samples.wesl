// Keeps the most dangerous bullet in each cell of a grid round the ship. `samples.rs` reads the cells.

import package::bits::put_bits;
import package::pools::bullet::{age_of, travel, unpack};
import package::pools::constants::{
    SAMPLE_CELLS, SAMPLE_EXPONENT, SAMPLE_RANK, SAMPLE_VELOCITY_X, SAMPLE_VELOCITY_Y, SAMPLE_X, SAMPLE_Y, SUBCELL,
    WORKGROUP_SIZE,
};
import package::pools::fixed::largest;
import package::pools::pool::{slots, steps, styles, tick};
import package::pools::ring::slot_at;

// Each cell is 0, or one bullet packed into the fields `SAMPLE_X` to `SAMPLE_RANK`.
@group(1) @binding(0) var<storage, read_write> cells: array<atomic<u32>>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn gather_samples(@builtin(global_invocation_id) thread: vec3u) {
    let index = thread.x;
    if index >= tick.window.count {
        return;
    }
    let bullet = unpack(slots[slot_at(tick.window, index)]);
    let subcell = vec2u(bullet.position - tick.sample_corner) / u32(SUBCELL);
    if !bullet.is_alive || any(subcell >= vec2(8u * SAMPLE_CELLS)) {
        return;
    }
    let velocity = travel(bullet, steps[bullet.step], age_of(bullet, tick.now));
    let exponent = min(firstLeadingBit(u32(max(largest(velocity), 1 << 13))) - 13u, 3u);
    let shift = select(7u + exponent, 12u, exponent == 3u);
    let mantissa = vec2u(clamp((velocity + (1 << (shift - 1u))) >> vec2(shift), vec2(-127), vec2(127)) + 128);
    let packed = put_bits(subcell.x % 8u, SAMPLE_X) | put_bits(subcell.y % 8u, SAMPLE_Y)
        | put_bits(mantissa.x, SAMPLE_VELOCITY_X) | put_bits(mantissa.y, SAMPLE_VELOCITY_Y)
        | put_bits(exponent, SAMPLE_EXPONENT) | put_bits(styles[bullet.style].rank, SAMPLE_RANK);
    atomicMax(&cells[(subcell.y / 8u) * SAMPLE_CELLS + subcell.x / 8u], packed);
}

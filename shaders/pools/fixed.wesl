// Integer trigonometry, which gives the same bits on every GPU. `reference/maths.rs` does the same in Rust.
//
// Positions are 16.16 units and velocities 16.16 units per tick. Speeds are 8.24, and a heading's 32 bits are one turn.

import package::pools::constants::{HALF_TURN, QUARTER_TURN};

// Returns the sine and cosine in 1.15, accurate to 1e-4, from a minimax polynomial of degree 7 over the folded angle.
fn direction(heading: u32) -> vec2i {
    let angle = vec2(heading, heading + QUARTER_TURN);
    let is_beyond_quarter = (angle ^ (angle << vec2(1u))) >= vec2(HALF_TURN);
    let shift = vec2(15u);
    let x = (vec2i(select(angle, HALF_TURN - angle, is_beyond_quarter)) + 16384) >> shift;
    let square = (x * x) >> shift;
    var sum = 5206 + ((-284 * square) >> shift);
    sum = -42329 + ((sum * square) >> shift);
    sum = 102944 + ((sum * square) >> shift);
    return ((sum >> vec2(1u)) * x + 16384) >> shift;
}

// The speed is split so that both products fit 32 bits.
fn velocity(heading: u32, speed: i32) -> vec2i {
    let unit = direction(heading);
    return ((speed >> 12u) * unit + (((speed & 4095) * unit) >> vec2(12u)) + 1024) >> vec2(11u);
}

// Accurate to 2e-4 radians, from a minimax polynomial of degree 9 over one octant. A zero vector points up.
fn heading_of(vector: vec2i) -> u32 {
    let size = vec2u(abs(vector));
    let large = max(max(size.x, size.y), 1u);
    let excess = max(firstLeadingBit(large), 15u) - 15u;
    let ratio = i32(((min(size.x, size.y) >> excess) << 15u) / (large >> excess));
    let square = (ratio * ratio) >> 15u;
    var sum = -3552 + ((868 * square) >> 15u);
    sum = 7516 + ((sum * square) >> 15u);
    sum = -13780 + ((sum * square) >> 15u);
    sum = 41716 + ((sum * square) >> 15u);
    var angle = u32(sum * ratio) >> 1u;
    angle = select(angle, QUARTER_TURN - angle, size.x > size.y);
    angle = select(angle, HALF_TURN - angle, vector.y < 0);
    return select(angle, 0u - angle, vector.x < 0);
}

// Rounds towards zero. GLSL leaves the division of negative numbers to the driver.
fn divide(total: i32, parts: u32) -> i32 {
    let size = i32(select(u32(total), 0u - u32(total), total < 0) / parts);
    return select(size, 0 - size, total < 0);
}

fn largest(vector: vec2i) -> i32 {
    return max(abs(vector.x), abs(vector.y));
}

// The swept test of a bullet against a capsule, in 256ths of a unit so that its squares fit 32 bits.

import package::pools::constants::{GRID_COLUMNS, GRID_ROWS};

// `CapsuleRecord` in `src/pools/targets.rs` documents the fields.
struct CapsuleRecord {
    start: vec2i,
    direction: vec2i,
    moved: vec2i,
    length: i32,
    radius: i32,
    target_index: u32,
    kind: u32,
}

// The grid has a cell for each square unit of the arena. A bit stands for a run of capsules that come near it.
struct Targets {
    grid: array<u32, GRID_COLUMNS * GRID_ROWS>,
    capsules: array<CapsuleRecord>,
}

const MISS: i32 = 256;

// Returns when a moving circle first touches the capsule, in 256ths of its path, or else `MISS`.
//
// The distance to a convex shape is convex along a line, so "touching or receding" turns true once and stays
// true. Bisection finds that moment with no root and no division.
fn time_of_touch(capsule: CapsuleRecord, start: vec2i, end: vec2i, hit_radius: i32) -> i32 {
    let origin = along_axis(capsule, start + capsule.moved);
    let path = along_axis(capsule, end) - origin;
    let length = capsule.length;
    let limit = capsule.radius + hit_radius;
    var time = 0;
    time += stride(origin, path, length, limit, time, 128);
    time += stride(origin, path, length, limit, time, 64);
    time += stride(origin, path, length, limit, time, 32);
    time += stride(origin, path, length, limit, time, 16);
    time += stride(origin, path, length, limit, time, 8);
    time += stride(origin, path, length, limit, time, 4);
    time += stride(origin, path, length, limit, time, 2);
    time += stride(origin, path, length, limit, time, 1);
    let gap = gap_at(origin, path, length, time + 1);
    return select(MISS, time, dot(gap, gap) <= limit * limit);
}

fn along_axis(capsule: CapsuleRecord, point: vec2i) -> vec2i {
    let offset = point - capsule.start;
    let axis = capsule.direction;
    return (vec2(dot(offset, axis), offset.y * axis.x - offset.x * axis.y) + 8192) >> vec2(14u);
}

// Returns the offset from the nearest point of the capsule's axis, `time` 256ths of the way along the path.
fn gap_at(origin: vec2i, path: vec2i, length: i32, time: i32) -> vec2i {
    let point = origin + ((path * time + 128) >> vec2(8u));
    return vec2(point.x - clamp(point.x, 0, length), point.y);
}

// One step of the bisection: returns `size` if the bullet is still closing in after that much more time, and otherwise
// 0.
fn stride(origin: vec2i, path: vec2i, length: i32, limit: i32, time: i32, size: i32) -> i32 {
    let gap = gap_at(origin, path, length, time + size);
    return select(0, size, (dot(gap, gap) > limit * limit) & (dot(gap, path) < 0));
}

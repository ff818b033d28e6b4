// The swept test of a bullet against a capsule, in 256ths of a unit so that its squares fit 32 bits.

const BODY: u32 = 0u;
const SHIELD: u32 = 1u;
const ROCK: u32 = 2u;
// The margin round the capsule that comes just before it.
const GRAZE: u32 = 3u;

struct CapsuleRecord {
    // One end is in xy, and the unit vector towards the other, in 2.14, is in zw.
    axis: vec4i,
    // How far it moved in this tick; length:16 radius:16; target:16 kind:16.
    extent: vec4i,
}

// The grid has a cell for each square unit of the arena. A bit stands for a run of capsules that come near it.
struct Targets {
    grid: array<u32, 56 * 48>,
    capsules: array<CapsuleRecord>,
}

fn target_of(capsule: CapsuleRecord) -> u32 {
    return u32(capsule.extent.w) & 0xffffu;
}

fn kind_of(capsule: CapsuleRecord) -> u32 {
    return u32(capsule.extent.w) >> 16u;
}

const MISS: i32 = 256;

// Returns when a moving circle first touches the capsule, in 256ths of its path, or else `MISS`.
//
// The distance to a convex shape is convex along a line, so "touching or receding" turns true once and stays
// true. Bisection finds that moment with no root and no division.
fn time_of_touch(capsule: CapsuleRecord, start: vec2i, end: vec2i, hit_radius: i32) -> i32 {
    let origin = along_axis(capsule, start + capsule.extent.xy);
    let path = along_axis(capsule, end) - origin;
    let length = capsule.extent.z & 0xffff;
    let limit = (capsule.extent.z >> 16u) + hit_radius;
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
    let offset = point - capsule.axis.xy;
    let axis = capsule.axis.zw;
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

// The resources that all of a bullet pool's kernels share.

import package::bits::put_bits;
import package::pools::arena::{from_corner, is_in_arena};
import package::pools::bullet::{Bullet, BulletSlot, PoolTick, Step, StyleRecord};
import package::pools::constants::{
    GRID_COLUMNS, GRID_ROWS, REQUEST_IS_MADE, REQUEST_STYLE, REQUEST_X, REQUEST_Y, STYLE_COUNT, TARGET_COUNT,
    TEXELS_PER_UNIT,
};
import package::pools::swept_test::Targets;

// A path to be tested against a capsule. Each pair of 16-bit numbers is one attribute of a vertex.
struct Contact {
    start: u32,
    end: u32,
    capsule_and_radius: u32,
}

// What struck one target. The first four fields are the indirect draw under that target's occlusion query.
struct TargetTally {
    vertex_count: atomic<u32>,
    instance_count: u32,
    first_vertex: u32,
    first_instance: u32,
    bullets: atomic<u32>,
    damage: atomic<u32>,
}

// The pool's counts, cleared before each tick and read back after it. Sums and maxima do not depend on the order of
// threads.
struct PoolTally {
    deferred: atomic<u32>,
    contacts: atomic<u32>,
    died: atomic<u32>,
    overwritten: atomic<u32>,
    blocked: atomic<u32>,
    grazes: atomic<u32>,
    // How many of the window's newest slots hold all its live bullets.
    occupied: atomic<u32>,
    padding: array<u32, 57>,
    per_target: array<TargetTally, TARGET_COUNT>,
}

@group(0) @binding(0) var<uniform> tick: PoolTick;
@group(0) @binding(1) var<uniform> styles: array<StyleRecord, STYLE_COUNT>;
@group(0) @binding(2) var<storage, read_write> slots: array<BulletSlot>;
@group(0) @binding(3) var<storage> steps: array<Step>;
@group(0) @binding(4) var<storage> targets: Targets;
@group(0) @binding(5) var<storage, read_write> deferred: array<u32>;
@group(0) @binding(6) var<storage, read_write> contacts: array<Contact>;
@group(0) @binding(7) var<storage, read_write> tally: PoolTally;
@group(0) @binding(8) var<storage, read_write> spark_requests: array<atomic<u32>>;
@group(0) @binding(9) var collision_map: texture_2d<f32>;

const GRID: vec2i = vec2(GRID_COLUMNS, GRID_ROWS);

fn is_solid(position: vec2i) -> bool {
    let texel = clamp(from_corner(position) >> vec2(14u), vec2(0), TEXELS_PER_UNIT * GRID - 1);
    return is_in_arena(position) & (textureLoad(collision_map, texel, 0).r > 0.5);
}

fn cell_of(position: vec2i) -> vec2i {
    return clamp(from_corner(position) >> vec2(16u), vec2(0), GRID - 1);
}

fn capsules_near(cell: vec2i) -> u32 {
    return targets.grid[cell.y * GRID.x + cell.x];
}

// Asks the particle pool for sparks. When bullets contend for a request, `atomicMax` picks the same winner in any
// order.
fn throw_sparks(slot: u32, bullet: Bullet) {
    if is_in_arena(bullet.position) {
        let place = vec2u(from_corner(bullet.position)) >> vec2(12u);
        let request = put_bits(place.x, REQUEST_X) | put_bits(place.y, REQUEST_Y) | put_bits(bullet.style, REQUEST_STYLE)
            | put_bits(1u, REQUEST_IS_MADE);
        atomicMax(&spark_requests[slot & (tick.spark_requests - 1u)], request);
    }
}

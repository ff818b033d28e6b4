//! The numbers and bit layouts that the pools share with their shaders, as `package::pools::constants`.

use crate::gpu::constants::{BitField, shader_constants};

shader_constants! {
    /// The threads in a workgroup of every kernel that works through slots.
    WORKGROUP_SIZE: u32 = 128;
    /// How many threads look for the oldest live bullet, and the fewest slots that each one scans.
    SCAN_THREADS: u32 = 1024;
    MIN_SCAN_LENGTH: u32 = 32;

    // These repeat values from `field` and `orders`, which the build script cannot include. `records.rs` holds
    // them equal at compile time.
    TICK_RATE: f32 = 60.0;
    ARENA_X: i32 = 28;
    ARENA_Y: i32 = 24;
    STYLE_COUNT: u32 = 256;
    TARGET_COUNT: u32 = 256;
    ORB: u32 = 0;
    DART: u32 = 1;
    STREAK: u32 = 2;
    HIDDEN: u32 = 3;
    SPARK: u32 = 0;
    FLAME: u32 = 1;
    SHARD: u32 = 2;

    /// The resolution of the cover maps.
    TEXELS_PER_UNIT: i32 = 4;
    /// The height map's value where there is no ground.
    NO_GROUND: f32 = -1000.0;
    /// The targets' grid has a cell for each square unit of the arena, top row first.
    GRID_COLUMNS: i32 = 2 * ARENA_X;
    GRID_ROWS: i32 = 2 * ARENA_Y;

    /// One unit of position, in 16.16.
    UNIT: i32 = 1 << 16;
    /// One texel of the collision map, in 16.16.
    TEXEL: i32 = UNIT / TEXELS_PER_UNIT;
    /// Six units a tick, in 8.24.
    MAX_SPEED: i32 = 6 << 24;
    /// A heading's 32 bits are one turn.
    QUARTER_TURN: u32 = 1 << 30;
    HALF_TURN: u32 = 1 << 31;
    /// The largest radius that may take the fast path, in 256ths of a unit. The grid's margin allows for it.
    MAX_PLAIN_RADIUS: i32 = 96;
    /// A bullet fired from inside cover, as by a turret on a peak, has this far to get clear. In return, a bullet
    /// that cover stops within this distance of a body standing in cover hits that body.
    MUZZLE_CLEARANCE: i32 = 2 * UNIT;
    /// Nothing is hit further than this outside the arena, which keeps the swept test within 32 bits.
    HIT_MARGIN: i32 = 6 * UNIT;

    /// Ticks are counted modulo 2048, which is longer than any bullet's life.
    TICK_MASK: u32 = BIRTH.max();
    // The third word of a bullet's `control`.
    BIRTH: BitField = BitField::first(11);
    LIFE: BitField = BIRTH.next(11);
    STYLE: BitField = LIFE.next(8);
    BOUNCES: BitField = STYLE.next(2);
    // The fourth word of a bullet's `control`.
    WAKE: BitField = BitField::first(11);
    STEP: BitField = WAKE.next(19);
    GRAZED: BitField = STEP.next(1);
    ALIVE: BitField = GRAZED.next(1);

    // The first word of a step's `control`: the ages at which it starts and ends, and its two actions.
    STEP_START: BitField = BitField::first(11);
    STEP_END: BitField = STEP_START.next(11);
    TURN_ACTION: BitField = STEP_END.next(3);
    SPEED_ACTION: BitField = TURN_ACTION.next(3);
    // The second word of a step's `control`: how many ticks each action takes.
    TURN_TICKS: BitField = BitField::first(16);
    SPEED_TICKS: BitField = TURN_TICKS.next(16);
    // The actions, which `steps::Action` explains.
    KEEP: u32 = 0;
    RATE: u32 = 1;
    REACH: u32 = 2;
    AIM: u32 = 3;
    HOME: u32 = 4;

    // The kinds of capsule. `resolve.wesl` relies on this order of precedence.
    BODY: u32 = 0;
    SHIELD: u32 = 1;
    ROCK: u32 = 2;
    /// The margin round the capsule that comes just before it in the list.
    GRAZE: u32 = 3;

    /// The cells along each side of the grid of bullet samples. A cell is 0.375 units wide, so the grid reaches
    /// 12 units each way.
    SAMPLE_CELLS: u32 = 64;
    /// An eighth of a cell, in 16.16.
    SUBCELL: i32 = 3072;
    // A sample. The rank is on top, so that `atomicMax` keeps the most dangerous bullet.
    SAMPLE_X: BitField = BitField::first(3);
    SAMPLE_Y: BitField = SAMPLE_X.next(3);
    SAMPLE_VELOCITY_X: BitField = SAMPLE_Y.next(8);
    SAMPLE_VELOCITY_Y: BitField = SAMPLE_VELOCITY_X.next(8);
    SAMPLE_EXPONENT: BitField = SAMPLE_VELOCITY_Y.next(2);
    SAMPLE_RANK: BitField = SAMPLE_EXPONENT.next(8);

    // The last word of a particle's `position_and_life`. The size is the top 12 bits of a positive half float.
    PARTICLE_TICKS_LEFT: BitField = BitField::first(10);
    PARTICLE_LIFE: BitField = PARTICLE_TICKS_LEFT.next(10);
    PARTICLE_SIZE: BitField = PARTICLE_LIFE.next(12);
    // The last word of a particle's `velocity_and_colour`. Each channel is stored as its square root.
    PARTICLE_RED: BitField = BitField::first(10);
    PARTICLE_GREEN: BitField = PARTICLE_RED.next(10);
    PARTICLE_BLUE: BitField = PARTICLE_GREEN.next(10);
    PARTICLE_KIND: BitField = PARTICLE_BLUE.next(2);

    SPARKS_PER_BULLET: u32 = 3;
    /// The longest life of a stopped bullet's sparks, in ticks.
    SPARK_LIFE: u32 = 28;
    // A stopped bullet's request for sparks. Its position is in 16ths of a unit from the arena's top left.
    REQUEST_X: BitField = BitField::first(10);
    REQUEST_Y: BitField = REQUEST_X.next(10);
    REQUEST_STYLE: BitField = REQUEST_Y.next(8);
    REQUEST_IS_MADE: BitField = REQUEST_STYLE.next(1);
}

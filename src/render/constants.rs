//! The numbers and bit layouts that the renderer shares with its shaders, as `package::render::constants`.

use crate::gpu::constants::{BitField, shader_constants};

shader_constants! {
    /// The threads in a workgroup of every kernel that works through a list.
    WORKGROUP_SIZE: u32 = 64;
    /// The most point and spot lights in a frame, on the highest preset.
    MAX_LIGHTS: u32 = 16;
    /// Each thread of the shadow blur walks down this many texels.
    SHADOW_BLUR_RUN: u32 = 16;

    // The values of `shape::Paint`, which the build script cannot include. `material.rs` holds them equal at
    // compile time.
    PAINT_TRIM: u32 = 1;
    PAINT_DARK: u32 = 2;
    PAINT_GLOW: u32 = 3;
    PAINT_CUT: u32 = 4;

    /// A bump pattern's whole range of height, as a share of its width.
    BUMP_HEIGHT: f32 = 0.04;
    /// Added to a material's bump layer to read its height map in place of its normal map.
    FROM_HEIGHTS: f32 = 8.0;
    /// In the motion phase a triangle takes this many vertices: 18 for a quad on each edge, then its own three.
    STRETCHED_VERTICES: u32 = 21;
    /// An enemy bullet is drawn with its hit radius times the first of these, plus the second. That puts its dark
    /// rim outside the circle that hits.
    BULLET_SCALE: f32 = 1.3;
    BULLET_MARGIN: f32 = 0.08;

    /// A patch is divided from 0 to 4 times, which makes five depths.
    LATTICE_DEPTHS: u32 = 5;
    // A patch's flags: two bits for each edge's kind, a bit for each edge on a seam, and one for each corner on one.
    PATCH_EDGE_KINDS: BitField = BitField::first(6);
    PATCH_SEAMS: BitField = PATCH_EDGE_KINDS.next(3);
    PATCH_PINNED: BitField = PATCH_SEAMS.next(3);
    // The values of `scene::living::Edge`. A test of the tessellator holds them equal.
    EDGE_SMOOTH: u32 = 0;
    EDGE_CRACKING: u32 = 1;

    /// The most blasts that shake a soft body in one tick. The rest are ignored.
    MAX_BLASTS: u32 = 16;
    /// The most taps on one side of the wave filter, its centre included.
    WAVE_TAPS: u32 = 12;
    /// The side of the wave filter's square workgroups.
    WAVE_TILE: u32 = 8;
}

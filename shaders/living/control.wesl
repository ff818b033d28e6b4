// The control mesh of a curved surface. The Rust side is `src/render/living/tessellation/mesh.rs`.

import package::bits::get_bits;
import package::render::constants::{EDGE_CRACKING, EDGE_SMOOTH, PATCH_EDGE_KINDS, PATCH_PINNED, PATCH_SEAMS};

struct ControlPoint {
    position: vec3f,
    // An id that all control points at one position share.
    point: u32,
    // The position one tick ago, for motion blur.
    previous: vec3f,
    // The weights of the material's four colours, one byte each.
    paint: u32,
    normal: vec3f,
    u: f32,
    geometry_normal: vec3f,
    v: f32,
    // `relief` is a layer of the height maps, or 0 for none. `depth` scales the displacement, from 0 to 1.
    relief: u32,
    depth: f32,
    padding: vec2u,
}

// Edge `i` runs from corner `i` to the next.
struct ControlPatch {
    corners: vec3u,
    // Holds `PATCH_EDGE_KINDS`, `PATCH_SEAMS` and `PATCH_PINNED`.
    flags: u32,
}

fn edge_kind(flags: u32, edge: u32) -> u32 {
    return (get_bits(flags, PATCH_EDGE_KINDS) >> (2u * edge)) & 3u;
}

fn is_seam(flags: u32, edges: vec3u) -> vec3<bool> {
    return ((vec3u(get_bits(flags, PATCH_SEAMS)) >> edges) & vec3u(1u)) == vec3u(1u);
}

fn is_pinned(flags: u32, corners: vec3u) -> vec3<bool> {
    return ((vec3u(get_bits(flags, PATCH_PINNED)) >> corners) & vec3u(1u)) == vec3u(1u);
}

// Returns the normal that shapes an edge at this end. The patches on both sides get the same one, so no crack opens.
fn shaping_normal(end: ControlPoint, kind: u32) -> vec3f {
    return end.normal * f32(kind == EDGE_SMOOTH) + end.geometry_normal * f32(kind == EDGE_CRACKING);
}

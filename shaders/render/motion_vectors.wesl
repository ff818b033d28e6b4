// Draws solids in the motion phase. Every edge of a flat-shaded mesh is hard, so stretching would tear it open there.
// Each triangle therefore adds a quad per edge, from where the edge is to where it was. The quad has no area unless the
// triangle faces its motion, and then it closes the gap to a neighbour that trails.

import package::render::constants::STRETCHED_VERTICES;
import package::render::motion::{MotionVaryings, motion, smear, trails};

struct MeshVertex {
    position: vec4f,
    normal: vec4f,
    edges: array<vec4f, 5>,
}

@group(1) @binding(0) var<storage, read> corners: array<MeshVertex>;

// The rows of the solid's matrix now and one tick ago, and its material's `smear`.
struct MotionInstance {
    @location(0) x: vec4f,
    @location(1) y: vec4f,
    @location(2) z: vec4f,
    @location(3) earlier_x: vec4f,
    @location(4) earlier_y: vec4f,
    @location(5) earlier_z: vec4f,
    @location(6) share: f32,
}

@vertex
fn stretch(@builtin(vertex_index) vertex: u32, instance: MotionInstance) -> MotionVaryings {
    let part = vertex % STRETCHED_VERTICES;
    let in_quad = part < 18u;
    // These masks have one bit for each of a quad's six vertices. They say which lie at the edge's second end, and
    // which at its earlier place.
    let second_end = (0x32u >> (part % 6u)) & 1u;
    let held_back = in_quad && ((0x2cu >> (part % 6u)) & 1u) == 1u;
    let corner = vertex / STRETCHED_VERTICES * 3u + select(part, part / 6u + second_end, in_quad) % 3u;

    let pose = mat3x4f(instance.x, instance.y, instance.z);
    let point = vec4f(corners[corner].position.xyz, 1.0);
    let now = point * pose;
    let before = point * mat3x4f(instance.earlier_x, instance.earlier_y, instance.earlier_z);
    let normal = vec4f(corners[corner].normal.xyz, 0.0) * pose;
    return smear(now, before, instance.share, held_back || trails(now, before, normal));
}

@fragment
fn velocity(in: MotionVaryings) -> @location(0) vec4f {
    return motion(in);
}

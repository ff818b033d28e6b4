// Solids in the motion pass. Every edge of a flat-shaded mesh is hard, so stretching would tear it open there.
// Each triangle therefore brings a quad for each edge, from where it stands to where that edge was. The quad
// has no area unless the triangle leads, and then it closes the gap to any neighbour that trails.

import package::render::motion::{Smear, motion, smear, trails};

struct Corner {
    position: vec4f,
    normal: vec4f,
    edges: array<vec4f, 5>,
}

@group(1) @binding(0) var<storage, read> corners: array<Corner>;

// The rows of its pose now and a tick ago.
struct Mover {
    @location(0) x: vec4f,
    @location(1) y: vec4f,
    @location(2) z: vec4f,
    @location(3) earlier_x: vec4f,
    @location(4) earlier_y: vec4f,
    @location(5) earlier_z: vec4f,
    @location(6) share: f32,
}

// 21 vertices a triangle: three quads, then its own three.
@vertex
fn stretch(@builtin(vertex_index) vertex: u32, mover: Mover) -> Smear {
    let part = vertex % 21u;
    let in_quad = part < 18u;
    // One bit for each of a quad's six vertices: at the edge's second end, and at its earlier place.
    let second_end = (0x32u >> (part % 6u)) & 1u;
    let held_back = in_quad && ((0x2cu >> (part % 6u)) & 1u) == 1u;
    let corner = vertex / 21u * 3u + select(part, part / 6u + second_end, in_quad) % 3u;

    let pose = mat3x4f(mover.x, mover.y, mover.z);
    let point = vec4f(corners[corner].position.xyz, 1.0);
    let now = point * pose;
    let before = point * mat3x4f(mover.earlier_x, mover.earlier_y, mover.earlier_z);
    let normal = vec4f(corners[corner].normal.xyz, 0.0) * pose;
    return smear(now, before, mover.share, held_back || trails(now, before, normal));
}

@fragment
fn velocity(in: Smear) -> @location(0) vec4f {
    return motion(in);
}

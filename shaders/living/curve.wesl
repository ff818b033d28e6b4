// Curved patches: PN triangles (Vlachos, Peters, Boyd and Mitchell, 2001) and Phong tessellation (Boubekeur and
// Alexa, 2008). Both are written as a bulge over the flat triangle, so that on an edge only that edge's terms
// are left and the patches on its two sides agree.

import package::living::control::{ControlPoint, shaping_normal};

// Phong's alpha at a roundness of 1, where it comes about as close to a sphere as it can.
const PHONG_ALPHA = 0.6;

struct Curve {
    is_cubic: u32,
    roundness: f32,
    taming: f32,
    displacement: f32,
}

// For each end of an edge, what would move the other end onto this end's tangent plane.
fn leans(start: ControlPoint, end: ControlPoint, kind: u32, curve: Curve) -> mat2x3f {
    let chord = end.position - start.position;
    let at_start = shaping_normal(start, kind);
    let at_end = shaping_normal(end, kind);
    let strength = curve.roundness / (1.0 + curve.taming * length(chord));
    return mat2x3f(at_start * (-dot(chord, at_start) * strength), at_end * (dot(chord, at_end) * strength));
}

// `kinds` are those of the edges ab, bc and ca.
fn curved_position(a: ControlPoint, b: ControlPoint, c: ControlPoint, kinds: vec3u, w: vec3f, curve: Curve) -> vec3f {
    let ab = leans(a, b, kinds.x, curve);
    let bc = leans(b, c, kinds.y, curve);
    let ca = leans(c, a, kinds.z, curve);
    let level = mat3x3f(a.position, b.position, c.position) * w;
    let pairs = w * w.yzx;
    let sums = mat3x3f(ab[0] + ab[1], bc[0] + bc[1], ca[0] + ca[1]);
    if curve.is_cubic == 0u {
        return level + sums * pairs * PHONG_ALPHA;
    }
    // Six control points stand a third of a lean off the edges, and the seventh half as high again as their mean.
    let edges = mat3x3f(ab * w.xy, bc * w.yz, ca * w.zx) * pairs;
    return level + edges + sums * vec3f(0.5 * pairs.x * w.z);
}

// Always from the ordinary normals, so that a hard edge looks hard.
fn curved_normal(a: ControlPoint, b: ControlPoint, c: ControlPoint, w: vec3f, curve: Curve) -> vec3f {
    let corners = mat3x3f(a.normal, b.normal, c.normal);
    if curve.is_cubic == 0u {
        return normalize(corners * w);
    }
    let middles = mat3x3f(middle_normal(a, b), middle_normal(b, c), middle_normal(c, a));
    return normalize(corners * (w * w) + middles * (2.0 * w * w.yzx));
}

// The mean of the ends' normals, mirrored along the edge, which lets an S-shaped edge shade as one.
fn middle_normal(start: ControlPoint, end: ControlPoint) -> vec3f {
    return direction_of(reflect(start.normal + end.normal, direction_of(end.position - start.position)));
}

// Zero for zero.
fn direction_of(vector: vec3f) -> vec3f {
    return vector * inverseSqrt(max(dot(vector, vector), 1e-20));
}

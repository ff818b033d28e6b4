// Curved patches: PN triangles (Vlachos, Peters, Boyd and Mitchell, 2001) and Phong tessellation (Boubekeur and
// Alexa, 2008). Both are written as a bulge over the flat triangle, so that on an edge only that edge's terms
// are left and the patches on its two sides agree.

import package::living::control::{ControlPoint, shaping_normal};

// Phong tessellation's alpha at a roundness of 1. This value brings it closest to a sphere.
const PHONG_ALPHA = 0.6;

struct Curve {
    is_cubic: u32,
    roundness: f32,
    taming: f32,
    displacement: f32,
}

// Returns, for each end of an edge, the offset that projects the other end onto its tangent plane.
fn tangent_offsets(start: ControlPoint, end: ControlPoint, kind: u32, curve: Curve) -> mat2x3f {
    let chord = end.position - start.position;
    let at_start = shaping_normal(start, kind);
    let at_end = shaping_normal(end, kind);
    let strength = curve.roundness / (1.0 + curve.taming * length(chord));
    return mat2x3f(at_start * (-dot(chord, at_start) * strength), at_end * (dot(chord, at_end) * strength));
}

// `kinds` are those of the edges ab, bc and ca.
fn curved_position(a: ControlPoint, b: ControlPoint, c: ControlPoint, kinds: vec3u, w: vec3f, curve: Curve) -> vec3f {
    let ab = tangent_offsets(a, b, kinds.x, curve);
    let bc = tangent_offsets(b, c, kinds.y, curve);
    let ca = tangent_offsets(c, a, kinds.z, curve);
    let level = mat3x3f(a.position, b.position, c.position) * w;
    let pairs = w * w.yzx;
    let sums = mat3x3f(ab[0] + ab[1], bc[0] + bc[1], ca[0] + ca[1]);
    if curve.is_cubic == 0u {
        return level + sums * pairs * PHONG_ALPHA;
    }
    // Six control points stand a third of a tangent offset off the edges. The central one stands 1.5 times as high as
    // their mean.
    let edges = mat3x3f(ab * w.xy, bc * w.yz, ca * w.zx) * pairs;
    return level + edges + sums * vec3f(0.5 * pairs.x * w.z);
}

// Shading uses the vertex normals, never the geometry normals, so that a hard edge looks hard.
fn curved_normal(a: ControlPoint, b: ControlPoint, c: ControlPoint, w: vec3f, curve: Curve) -> vec3f {
    let corners = mat3x3f(a.normal, b.normal, c.normal);
    if curve.is_cubic == 0u {
        return normalize(corners * w);
    }
    let middles = mat3x3f(middle_normal(a, b), middle_normal(b, c), middle_normal(c, a));
    return normalize(corners * (w * w) + middles * (2.0 * w * w.yzx));
}

// Mirrors the mean of the ends' normals along the edge, so that an S-shaped edge is shaded as one.
fn middle_normal(start: ControlPoint, end: ControlPoint) -> vec3f {
    return safe_normalize(reflect(start.normal + end.normal, safe_normalize(end.position - start.position)));
}

// Like `normalize`, but a zero vector gives zero and not NaN.
fn safe_normalize(vector: vec3f) -> vec3f {
    return vector * inverseSqrt(max(dot(vector, vector), 1e-20));
}

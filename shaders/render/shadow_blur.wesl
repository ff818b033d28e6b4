// Turns the atlas of depths into moments, the warped depth and its square, under a 5 by 5 binomial blur.
//
// Each thread walks down a column and keeps its last five rows' sums. That costs about as many reads as two
// separable passes, and needs no texture between them.

import package::render::constants::{SHADOW_BLUR_RUN, WORKGROUP_SIZE};
import package::render::shadow::{pack_moments, warp_depth};

@group(0) @binding(0) var depths: texture_2d<f32>;
@group(0) @binding(1) var blurred: texture_storage_2d<r32uint, write>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn blur(@builtin(global_invocation_id) id: vec3u) {
    let x = i32(id.x);
    let top = i32(id.y * SHADOW_BLUR_RUN);
    var a = row(x, top - 2);
    var b = row(x, top - 1);
    var c = row(x, top);
    var d = row(x, top + 1);
    for (var y = top; y < top + i32(SHADOW_BLUR_RUN); y++) {
        let e = row(x, y + 2);
        textureStore(blurred, vec2i(x, y), vec4u(pack_moments(binomial(a, b, c, d, e)), 0u, 0u, 0u));
        a = b;
        b = c;
        c = d;
        d = e;
    }
}

fn row(x: i32, y: i32) -> vec2f {
    return binomial(moments(x - 2, y), moments(x - 1, y), moments(x, y), moments(x + 1, y), moments(x + 2, y));
}

fn binomial(a: vec2f, b: vec2f, c: vec2f, d: vec2f, e: vec2f) -> vec2f {
    return (a + e) * 0.0625 + (b + d) * 0.25 + c * 0.375;
}

fn moments(x: i32, y: i32) -> vec2f {
    let texel = clamp(vec2i(x, y), vec2i(0), vec2i(textureDimensions(depths)) - 1);
    let depth = warp_depth(textureLoad(depths, texel, 0).x);
    return vec2f(depth, depth * depth);
}

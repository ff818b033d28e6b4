// Looks up the cascades of variance shadow maps that `shadow_blur.wesl` makes.

import package::render::frame::{Cascade, SHADOWS, frame, view_depth};

// Each texel is the result of `pack_moments`.
@group(0) @binding(6) var shadow_map: texture_2d<u32>;

// The largest exponent whose squared moment still fits a 32-bit float, with room to sum.
const WARP = 40.0;
// The share of the Chebyshev bound that is cut off against light bleeding.
const BLEED = 0.3;
// The blur's smallest weight is 1/256, so the deviation is at most 16 times the mean.
const MAX_DEVIATION = 16.0;

fn warp_depth(depth: f32) -> f32 {
    return exp(WARP * depth);
}

// Two 32-bit floats would take twice the memory. The mean is stored as the depth that warps to it, and the second
// moment as the root of the deviation relative to the mean, since 16 bits are plenty for each of those.
fn pack_moments(moments: vec2f) -> u32 {
    let deviation = sqrt(max(moments.y / (moments.x * moments.x) - 1.0, 0.0));
    return pack2x16unorm(vec2f(log(moments.x) / WARP, sqrt(deviation / MAX_DEVIATION)));
}

fn unpack_moments(bits: u32) -> vec2f {
    let stored = unpack2x16unorm(bits);
    let mean = warp_depth(stored.x);
    let deviation = stored.y * stored.y * MAX_DEVIATION;
    return vec2f(mean, mean * mean * (1.0 + deviation * deviation));
}

// Returns how much of the sun reaches a point, from 0 to 1.
fn sun_visibility(position: vec3f, normal: vec3f) -> f32 {
    if !SHADOWS {
        return 1.0;
    }
    let depth = view_depth(position);
    var cascade = frame.shadows.cascades[0];
    var next = frame.shadows.cascades[1];
    if depth > cascade.far_depth {
        cascade = next;
        next = frame.shadows.cascades[2];
    }
    // Each cascade fades into the next over its last tenth, so that no seam shows.
    let onward = saturate((depth / cascade.far_depth - 0.9) * 10.0);
    var light = in_cascade(cascade, position, normal);
    if onward > 0.0 {
        light = mix(light, in_cascade(next, position, normal), onward);
    }
    return mix(light, 1.0, saturate((depth / frame.shadows.cascades[2].far_depth - 0.8) * 5.0));
}

fn in_cascade(cascade: Cascade, position: vec3f, normal: vec3f) -> f32 {
    // A normal offset clears the blur's radius, which would otherwise mix a slope with its own nearer part.
    let lifted = position + normal * (cascade.texel * 2.0);
    let place = (frame.shadows.to_light * vec4f(lifted, 1.0)).xyz * cascade.scale + cascade.offset;
    let mean = filtered(place.xy);
    let own = warp_depth(saturate(place.z));
    let least_deviation = own * WARP * 2e-4;
    let variance = max(mean.y - mean.x * mean.x, least_deviation * least_deviation);
    let behind = max(own - mean.x, 0.0);
    return saturate((variance / (variance + behind * behind) - BLEED) / (1.0 - BLEED));
}

// Packed moments cannot be filtered by a sampler, so this is bilinear by hand.
fn filtered(texel: vec2f) -> vec2f {
    let corner = clamp(texel - 0.5, vec2f(0.0), vec2f(textureDimensions(shadow_map)) - 2.0);
    let at = vec2i(corner);
    let share = fract(corner);
    let top = mix(moments_at(at), moments_at(at + vec2i(1, 0)), share.x);
    return mix(top, mix(moments_at(at + vec2i(0, 1)), moments_at(at + 1), share.x), share.y);
}

fn moments_at(texel: vec2i) -> vec2f {
    return unpack_moments(textureLoad(shadow_map, texel, 0).x);
}

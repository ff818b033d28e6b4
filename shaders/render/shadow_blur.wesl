// Turns the atlas of depths into blurred moments: the warped depth and its square.

import package::render::fullscreen::{Screen, ScreenVertex, input_0, whole_screen};
import package::render::shadow::warp_depth;

@group(0) @binding(2) var half_blurred: texture_2d<u32>;

@vertex fn vertex_main(vertex: ScreenVertex) -> Screen { return whole_screen(vertex); }

@fragment
fn across(in: Screen) -> @location(0) vec4u {
    let at = vec2i(in.pixel.xy);
    let step = vec2i(1, 0);
    return binomial(moments(at - 2 * step), moments(at - step), moments(at), moments(at + step), moments(at + 2 * step));
}

@fragment
fn down(in: Screen) -> @location(0) vec4u {
    let at = vec2i(in.pixel.xy);
    let step = vec2i(0, 1);
    return binomial(texel(at - 2 * step), texel(at - step), texel(at), texel(at + step), texel(at + 2 * step));
}

fn binomial(a: vec2f, b: vec2f, c: vec2f, d: vec2f, e: vec2f) -> vec4u {
    return vec4u(bitcast<vec2u>((a + e) * 0.0625 + (b + d) * 0.25 + c * 0.375), 0u, 0u);
}

fn moments(at: vec2i) -> vec2f {
    let depth = warp_depth(textureLoad(input_0, within(at, textureDimensions(input_0)), 0).x);
    return vec2f(depth, depth * depth);
}

fn texel(at: vec2i) -> vec2f {
    return bitcast<vec2f>(textureLoad(half_blurred, within(at, textureDimensions(half_blurred)), 0).xy);
}

fn within(at: vec2i, size: vec2u) -> vec2i {
    return clamp(at, vec2i(0), vec2i(size) - 1);
}

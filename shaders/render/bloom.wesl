// Kawase's bloom: the bright part, blurred at four sizes and added back together.

import package::render::frame::frame;
import package::render::screen::{Screen, ScreenVertex, first, read, second, shrunk, whole_screen};

// Any one glint adds no more light than this, or it would flicker as it crosses pixels.
const BRIGHTEST = 6.0;

@vertex fn cover(vertex: ScreenVertex) -> Screen { return whole_screen(vertex); }

@fragment
fn extract(in: Screen) -> @location(0) vec4f {
    return vec4f(shrunk(in, frame.lens.bloom_threshold, BRIGHTEST), 1.0);
}

@fragment
fn across(in: Screen) -> @location(0) vec4f {
    return gaussian(in.uv, vec2f(in.uv.x / in.pixel.x, 0.0));
}

@fragment
fn down(in: Screen) -> @location(0) vec4f {
    return gaussian(in.uv, vec2f(0.0, in.uv.y / in.pixel.y));
}

// Nine binomial weights in five bilinear taps.
fn gaussian(uv: vec2f, texel: vec2f) -> vec4f {
    let near = read(first, uv + texel * 1.3333) + read(first, uv - texel * 1.3333);
    let far = read(first, uv + texel * 3.1111) + read(first, uv - texel * 3.1111);
    return (read(first, uv) * 70.0 + near * 84.0 + far * 9.0) / 256.0;
}

// The second input is the mean of as many smaller sizes as the setting says. This gives the mean with one more.
@fragment
fn add(in: Screen) -> @location(0) vec4f {
    return mix(read(second, in.uv), read(first, in.uv), 1.0 / f32(in.setting + 1u));
}

// Kawase's bloom: the bright part, blurred at four sizes and added back together.

import package::render::frame::frame;
import package::render::screen::{Screen, ScreenVertex, first, fourth, read, second, shrunk, third, whole_screen};

// Any one glint adds no more light than this, or it would flicker as it crosses pixels.
const BRIGHTEST = 6.0;

@vertex fn cover(vertex: ScreenVertex) -> Screen { return whole_screen(vertex); }

@fragment
fn extract(in: Screen) -> @location(0) vec4f {
    return vec4f(shrunk(in, frame.lens.bloom_threshold, BRIGHTEST), 1.0);
}

// Five binomial weights each way, in nine bilinear taps.
@fragment
fn blur(in: Screen) -> @location(0) vec4f {
    let reach = 1.2 * in.uv / in.pixel.xy;
    let down = vec2f(0.0, reach.y);
    return (row(in.uv, reach.x) * 6.0 + (row(in.uv + down, reach.x) + row(in.uv - down, reach.x)) * 5.0) / 256.0;
}

fn row(uv: vec2f, reach: f32) -> vec4f {
    return read(first, uv) * 6.0 + (read(first, uv + vec2f(reach, 0.0)) + read(first, uv - vec2f(reach, 0.0))) * 5.0;
}

@fragment
fn add(in: Screen) -> @location(0) vec4f {
    return (read(first, in.uv) + read(second, in.uv) + read(third, in.uv) + read(fourth, in.uv)) / 4.0;
}

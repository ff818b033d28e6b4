// Kawase's bloom: the bright part, blurred at four sizes and added back together.

import package::render::frame::frame;
import package::render::fullscreen::{
    Screen, ScreenVertex, downsample, input_0, input_1, input_2, input_3, read, whole_screen,
};

// Any one glint adds no more light than this, or it would flicker as it crosses pixels.
const MAX_LIGHT = 6.0;

@vertex fn vertex_main(vertex: ScreenVertex) -> Screen { return whole_screen(vertex); }

@fragment
fn extract(in: Screen) -> @location(0) vec4f {
    return vec4f(downsample(in, frame.lens.bloom_threshold, MAX_LIGHT), 1.0);
}

// A 5 by 5 binomial blur, in nine bilinear taps.
@fragment
fn blur(in: Screen) -> @location(0) vec4f {
    let reach = 1.2 * in.uv / in.pixel.xy;
    let down = vec2f(0.0, reach.y);
    return (row(in.uv, reach.x) * 6.0 + (row(in.uv + down, reach.x) + row(in.uv - down, reach.x)) * 5.0) / 256.0;
}

fn row(uv: vec2f, reach: f32) -> vec4f {
    return read(input_0, uv) * 6.0 + (read(input_0, uv + vec2f(reach, 0.0)) + read(input_0, uv - vec2f(reach, 0.0))) * 5.0;
}

@fragment
fn add(in: Screen) -> @location(0) vec4f {
    return (read(input_0, in.uv) + read(input_1, in.uv) + read(input_2, in.uv) + read(input_3, in.uv)) / 4.0;
}

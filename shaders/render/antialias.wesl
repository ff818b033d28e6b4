// After the samples are averaged: gives the highlights back their range, and rebuilds a plain depth buffer.

import package::render::frame::{max_channel, frame};
import package::render::fullscreen::{Screen, ScreenVertex, input_0, input_1, whole_screen};

@vertex fn vertex_main(vertex: ScreenVertex) -> Screen { return whole_screen(vertex); }

struct Restored {
    @location(0) colour: vec4f,
    @builtin(frag_depth) depth: f32,
}

@fragment
fn restore(in: Screen) -> Restored {
    let squeezed = textureLoad(input_0, vec2i(in.pixel.xy), 0).rgb;
    let distance = max(textureLoad(input_1, vec2i(in.pixel.xy), 0).r + frame.focus, frame.lens.near);
    let depth = (1.0 - frame.lens.near / distance) * frame.lens.far / (frame.lens.far - frame.lens.near);
    return Restored(vec4f(squeezed / max(1.0 - max_channel(squeezed), 0.01), 1.0), saturate(depth));
}

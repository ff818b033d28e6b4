// Samples the scene along the velocity that the stretched hulls left in each pixel.

import package::render::frame::frame;
import package::render::fullscreen::{Screen, ScreenVertex, input_0, read, input_1, input_2, whole_screen};

const TAPS = 14;
// What lies within this depth of a hull is taken to be the thing that moves.
const THICKNESS = 2.5;

@vertex fn vertex_main(vertex: ScreenVertex) -> Screen { return whole_screen(vertex); }

@fragment
fn blur(in: Screen) -> @location(0) vec4f {
    let at = vec2i(in.pixel.xy);
    let own = textureLoad(input_0, at, 0);
    let hull = textureLoad(input_1, at, 0);
    let pixels = length(hull.xy * frame.size);
    if pixels < 1.0 {
        return own;
    }
    let is_background = textureLoad(input_2, at, 0).r > hull.a + THICKNESS;
    let jitter = fract(dot(in.pixel.xy, vec2f(0.7548777, 0.5698403)));
    var sum = vec4f(0.0);
    for (var tap = 0; tap < TAPS; tap++) {
        // What passed through this pixel during the exposure now lies ahead of it.
        let uv = in.uv + hull.xy * ((f32(tap) + jitter) / f32(TAPS));
        let behind = textureLoad(input_2, vec2i(clamp(uv * frame.size, vec2f(0.0), frame.size - 1.0)), 0).r - hull.a;
        // Neither a still thing in front nor the background under a trail is dragged along.
        let still = behind < -THICKNESS || (behind > THICKNESS && is_background);
        sum += select(read(input_0, uv), own, still);
    }
    return mix(own, sum / f32(TAPS), saturate(pixels - 1.0));
}

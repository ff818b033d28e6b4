// Samples the scene along the velocity that the motion phase left in each pixel.

import package::render::frame::frame;
import package::render::fullscreen::{Screen, ScreenVertex, input_0, input_1, input_2, read, whole_screen};

const TAPS = 14;
// What lies within this depth of a stretched surface is taken to be the thing that moves.
const THICKNESS = 2.5;

@vertex fn vertex_main(vertex: ScreenVertex) -> Screen { return whole_screen(vertex); }

// The inputs are the picture, the velocities and the prepass. The result is premultiplied by how much of the
// picture it replaces, and is zero where nothing moves by a texel. It fades in over the next
// `parameter` texels of motion.
@fragment
fn blur(in: Screen) -> @location(0) vec4f {
    let motion = textureLoad(input_1, vec2i(in.pixel.xy), 0);
    let texels = length(motion.xy * vec2f(textureDimensions(input_1)));
    if texels < 1.0 {
        return vec4f(0.0);
    }
    let own = read(input_0, in.uv).rgb;
    let is_background = depth_at(in.uv) > motion.a + THICKNESS;
    let jitter = fract(dot(in.pixel.xy, vec2f(0.7548777, 0.5698403)));
    var sum = vec3f(0.0);
    for (var tap = 0; tap < TAPS; tap++) {
        // What passed through this pixel during the exposure now lies ahead of it.
        let uv = in.uv + motion.xy * ((f32(tap) + jitter) / f32(TAPS));
        let behind = depth_at(uv) - motion.a;
        // Neither a still thing in front nor the background under a trail is dragged along.
        let still = behind < -THICKNESS || (behind > THICKNESS && is_background);
        sum += select(read(input_0, uv).rgb, own, still);
    }
    return vec4f(sum / f32(TAPS), 1.0) * saturate((texels - 1.0) / f32(in.parameter));
}

fn depth_at(uv: vec2f) -> f32 {
    return textureLoad(input_2, vec2i(clamp(uv * frame.size, vec2f(0.0), frame.size - 1.0)), 0).r;
}

@fragment
fn merge(in: Screen) -> @location(0) vec4f {
    return read(input_0, in.uv);
}

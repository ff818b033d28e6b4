// The simplest shaders that keep the game playable. Each stands in for a pipeline that the driver has rejected, so
// they use no loop, derivative or array that a compiler could stumble on.

import package::render::frame::{LINEAR_OUTPUT, encode_light, frame, to_clip};
import package::render::fullscreen::{Screen, ScreenVertex, input_0, input_3, read, whole_screen};

struct Varyings {
    @builtin(position) @invariant clip: vec4f,
    @location(0) colour: vec3f,
}

fn lit_vertex(position: vec3f, normal: vec3f, albedo: vec3f) -> Varyings {
    let sun = frame.lighting.sun * (0.4 * max(dot(normalize(normal), frame.lighting.sun_direction), 0.0));
    return Varyings(to_clip(position), albedo * (frame.lighting.above + sun));
}

// The locations are those of `Vertex` and `Instance` in `solid.wesl`.
@vertex
fn solid_vertex(
    @location(0) point: vec4f,
    @location(1) normal: vec4f,
    @location(7) x: vec4f,
    @location(8) y: vec4f,
    @location(9) z: vec4f,
    @location(10) base: vec4f,
) -> Varyings {
    let pose = mat3x4f(x, y, z);
    return lit_vertex(vec4f(point.xyz, 1.0) * pose, vec4f(normal.xyz, 0.0) * pose, base.rgb);
}

@vertex
fn skin_vertex(@location(0) position: vec4f, @location(1) normal: vec3f) -> Varyings {
    return lit_vertex(position.xyz, normal, vec3f(0.6));
}

@fragment
fn flat_shaded(in: Varyings) -> @location(0) vec4f {
    return vec4f(encode_light(in.colour), 1.0);
}

@vertex fn vertex_main(vertex: ScreenVertex) -> Screen { return whole_screen(vertex); }

// Stands in for the tone map. It clips the light, and takes a square root for sRGB.
@fragment
fn clipped(in: Screen) -> @location(0) vec4f {
    let danger = read(input_3, in.uv);
    let colour = saturate(read(input_0, in.uv).rgb) * (1.0 - danger.a) + danger.rgb;
    return vec4f(select(sqrt(colour), colour, LINEAR_OUTPUT), 1.0);
}

// A summed-area table of the scene, and the two things that are read from it. Sums are whole numbers that may
// wrap round: a box's sum is still exact, where floats would lose the far corner of the table to rounding.

import package::render::frame::{frame, luminance};
import package::render::fullscreen::{Screen, ScreenVertex, downsample, whole_screen};

@group(0) @binding(2) var table: texture_2d<u32>;

// One unit of light is stored as this many integer steps.
const STEPS = 4096.0;
// The mean brightness that local exposure leaves alone.
const MIDDLE_GREY = 0.2;

@vertex fn vertex_main(vertex: ScreenVertex) -> Screen { return whole_screen(vertex); }

@fragment
fn quantise(in: Screen) -> @location(0) vec4u {
    return vec4u(vec3u(downsample(in, 0.0, 4.0) * STEPS + 0.5), 0u);
}

// Two doublings in one pass: each texel gains the three that lie one, two and three strides before it.
@fragment
fn sum_across(in: Screen) -> @location(0) vec4u {
    return gathered(vec2i(in.pixel.xy), vec2i(i32(in.parameter), 0));
}

@fragment
fn sum_down(in: Screen) -> @location(0) vec4u {
    return gathered(vec2i(in.pixel.xy), vec2i(0, i32(in.parameter)));
}

fn gathered(at: vec2i, stride: vec2i) -> vec4u {
    return entry(at) + entry(at - stride) + entry(at - 2 * stride) + entry(at - 3 * stride);
}

fn entry(at: vec2i) -> vec4u {
    return select(vec4u(0u), textureLoad(table, max(at, vec2i(0)), 0), all(at >= vec2i(0)));
}

// Takes four reads, whatever the radius.
fn box_mean(centre: vec2i, radius: i32) -> vec3f {
    let before = max(centre - radius - 1, vec2i(-1));
    let last = min(centre + radius, vec2i(textureDimensions(table)) - 1);
    let sum = entry(last) - entry(vec2i(before.x, last.y)) - entry(vec2i(last.x, before.y)) + entry(before);
    return vec3f(sum.rgb) / (STEPS * f32((last.x - before.x) * (last.y - before.y)));
}

// Averages three nested boxes, which hides the corners that one box would show.
fn soft_mean(centre: vec2i, radius: i32) -> vec3f {
    return (box_mean(centre, radius) + box_mean(centre, 2 * radius) + box_mean(centre, 3 * radius)) / 3.0;
}

@fragment
fn exposure(in: Screen) -> @location(0) vec4f {
    let around = luminance(soft_mean(vec2i(in.pixel.xy), i32(in.parameter)));
    // The gain brightens less than it darkens, so that night scenes stay dark.
    return vec4f(clamp(pow(MIDDLE_GREY / max(around, 1e-3), frame.lens.local_exposure), 0.4, 1.25));
}

@fragment
fn frosted(in: Screen) -> @location(0) vec4f {
    return vec4f(soft_mean(vec2i(in.pixel.xy), i32(in.parameter)), 1.0);
}

// A segment of the world as a stroke on the screen: a capsule in pixels, which is a dot when seen end-on.

import package::render::frame::{frame, quad_corner, to_clip};

// Projects a point to pixels from the screen's centre, with its radius in pixels in z and its depth-buffer value in w.
// A point behind the near plane is first slid along the line to `towards`.
fn on_screen(point: vec4f, towards: vec4f, size: vec2f) -> vec4f {
    let here = to_clip(point.xyz);
    let there = to_clip(towards.xyz);
    let slide = saturate((frame.lens.near * 1.01 - here.w) / max(there.w - here.w, 1e-6));
    let clip = mix(here, there, slide);
    let depth = max(clip.w, frame.lens.near);
    let radius = mix(point.w, towards.w, slide) * size.y / (2.0 * frame.half_height * depth);
    return vec4f(clip.xy / depth * size * 0.5, min(radius, size.y), clip.z / depth);
}

// Returns the unit vector from one point to another, with the distance in z. Any direction serves when they coincide.
fn heading(start: vec2f, end: vec2f) -> vec3f {
    let span = distance(start, end);
    return vec3f(select(vec2f(1.0, 0.0), (end - start) / max(span, 1e-6), span > 1e-3), span);
}

// Returns a corner of the rectangle round a stroke, in pixels along and across it from its start.
fn stroke_corner(vertex: u32, span: f32, radius: f32) -> vec2f {
    let side = quad_corner(vertex);
    return side * radius + vec2f(span * (0.5 + 0.5 * side.x), 0.0);
}

fn stroke_point(start: vec2f, along: vec2f, corner: vec2f) -> vec2f {
    return start + along * corner.x + vec2f(-along.y, along.x) * corner.y;
}

// Returns the light across a glowing stroke: a white core in a halo of its colour. `out` is 0 on the spine and 1 at the
// edge.
fn glow_profile(colour: vec3f, out: f32) -> vec3f {
    let near = saturate(1.0 - out * out);
    let halo = near * near;
    let core = halo * halo * halo * halo;
    return colour * (halo * 0.55 + core * 0.45) + dot(colour, vec3f(0.12)) * core * core;
}

// A narrower stroke is drawn with this radius in pixels and made fainter, so that it does not flicker.
const MIN_RADIUS = 1.0;

// Returns a corner of a triangle round a stroke, measured as for `stroke_corner`. Its base touches the head, and its
// apex is behind the tail.
fn wedge_corner(vertex: u32, span: f32, radius: f32) -> vec2f {
    let overhang = 2.0 * radius + 0.6 * span;
    let slope = radius * inverseSqrt(overhang * overhang - radius * radius);
    let side = f32(vertex % 3u) - 1.0;
    return select(vec2f(-radius, side * slope * (radius + span + overhang)), vec2f(span + overhang, 0.0), side == 0.0);
}

// The varyings of a stroke with no neighbours, such as a bullet or a particle.
struct Stroke {
    @builtin(position) clip: vec4f,
    // The position along and across the stroke from its head, in radii.
    @location(0) place: vec2f,
    // The length in radii, the taper, and the width of a pixel in radii.
    @location(1) @interpolate(flat) shape: vec3f,
    @location(2) @interpolate(flat) colour: vec4f,
}

// `head.w` is the radius. `tail` is relative to the head, with the taper in w. A stroke with no alpha is culled.
fn stroke(vertex: u32, head: vec4f, tail: vec4f, colour: vec4f, size: vec2f) -> Stroke {
    let front = to_clip(head.xyz);
    let back = front + frame.view_projection * vec4f(tail.xyz, 0.0);
    let depths = max(vec2f(front.w, back.w), vec2f(frame.lens.near));
    let start = front.xy / depths.x * size * 0.5;
    let along = heading(start, back.xy / depths.y * size * 0.5);
    let true_radius = head.w * size.y / (2.0 * frame.half_height * depths.x);
    let radius = max(true_radius, MIN_RADIUS);
    let corner = wedge_corner(vertex, along.z, radius + 0.5);
    let clip = vec4f(stroke_point(start, along.xy, corner) * 2.0 / size, front.z / depths.x, 1.0);
    let is_drawn = colour.a > 0.0 && min(front.w, back.w) > frame.lens.near;
    let faint = vec4f(colour.rgb, colour.a * true_radius / radius);
    return Stroke(select(vec4f(2.0, 2.0, 2.0, 1.0), clip, is_drawn), corner / radius, vec3f(along.z / radius, tail.w, 1.0 / radius), faint);
}

// Returns the distance from the spine, which is 1 at the outline, and its change from one pixel to the next.
fn spine_distance(in: Stroke) -> vec2f {
    let spine = clamp(in.place.x, 0.0, in.shape.x);
    let width = 1.0 - in.shape.y * spine / max(in.shape.x, 1e-3);
    return vec2f(length(in.place - vec2f(spine, 0.0)), in.shape.z) * (1.0 / width);
}

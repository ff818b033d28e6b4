// Light strings. A mitred strip breaks when it points at the camera, turns tightly or is wider than its
// segments are long. So each segment is a stroke of its own, and keeps only the pixels to which it is closer
// than its two neighbours: the strokes then tile the strip with no gap, overlap or spike.

import package::render::display::{apply_palette, danger_colour};
import package::render::frame::frame;
import package::render::stroke::{glow_profile, heading, on_screen, stroke_corner, stroke_point};

// A thinner string is drawn with this radius and made fainter, so that it does not break up.
const MIN_RADIUS_PIXELS = 1.3;

// Each point has its radius in w. A neighbour's radius is negative if the string ends there.
struct Segment {
    @location(0) before: vec4f,
    @location(1) start: vec4f,
    @location(2) end: vec4f,
    @location(3) after: vec4f,
    // The glow is in a.
    @location(4) colour: vec4f,
}

struct Strip {
    @builtin(position) clip: vec4f,
    @location(0) point: vec2f,
    @location(1) @interpolate(flat) before: vec3f,
    @location(2) @interpolate(flat) start: vec3f,
    @location(3) @interpolate(flat) end: vec3f,
    @location(4) @interpolate(flat) after: vec3f,
    @location(5) @interpolate(flat) colour: vec4f,
}

// Projects a neighbouring point. The radius is negative if there is none, or if it is wholly behind the camera.
fn neighbour(point: vec4f, joint: vec4f, size: vec2f) -> vec3f {
    let seen = on_screen(point, joint, size);
    return select(seen.xyz, vec3f(-1.0), point.w < 0.0 || seen.w < 0.0);
}

fn strip(vertex: u32, segment: Segment, size: vec2f) -> Strip {
    let start = on_screen(segment.start, segment.end, size);
    let end = on_screen(segment.end, segment.start, size);
    let before = neighbour(segment.before, segment.start, size);
    let after = neighbour(segment.after, segment.end, size);
    let along = heading(start.xy, end.xy);
    let corner = stroke_corner(vertex, along.z, max(max(start.z, end.z), MIN_RADIUS_PIXELS) + 1.0);
    let point = stroke_point(start.xy, along.xy, corner);
    let depth = select(start.w, end.w, corner.x > 0.0);
    return Strip(vec4f(point * 2.0 / size, depth, 1.0), point, before, start.xyz, end.xyz, after, segment.colour);
}

@vertex
fn in_world(@builtin(vertex_index) vertex: u32, segment: Segment) -> Strip {
    return strip(vertex, segment, frame.size);
}

@vertex
fn on_top(@builtin(vertex_index) vertex: u32, segment: Segment) -> Strip {
    return strip(vertex, segment, frame.output_size);
}

// Returns the distance from a stroke in radii, and the radius there.
fn nearest(point: vec2f, start: vec3f, end: vec3f) -> vec2f {
    let axis = end.xy - start.xy;
    let centre = mix(start, end, saturate(dot(point - start.xy, axis) / max(dot(axis, axis), 1e-6)));
    return vec2f(distance(point, centre.xy) / max(centre.z, MIN_RADIUS_PIXELS), centre.z);
}

// Like `nearest`, but the distance is out of range if a neighbour is closer. Ties go to the earlier segment.
fn claimed(in: Strip) -> vec2f {
    let own = nearest(in.point, in.start, in.end);
    let lost_to_last = in.before.z >= 0.0 && nearest(in.point, in.before, in.start).x <= own.x + 1e-3;
    let lost_to_next = in.after.z >= 0.0 && own.x > nearest(in.point, in.end, in.after).x + 1e-3;
    return vec2f(select(own.x, 9.0, lost_to_last || lost_to_next), own.y);
}

@fragment
fn glow(in: Strip) -> @location(0) vec4f {
    let found = claimed(in);
    return vec4f(glow_profile(in.colour.rgb * in.colour.a, found.x) * saturate(found.y / MIN_RADIUS_PIXELS), 0.0);
}

@fragment
fn danger(in: Strip) -> @location(0) vec4f {
    let found = claimed(in);
    return danger_colour(apply_palette(in.colour.rgb), 1.0, found.x, 1.0 / max(found.y, MIN_RADIUS_PIXELS)) * saturate(in.colour.a);
}

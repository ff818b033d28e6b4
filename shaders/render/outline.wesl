// Darkens pixels that lie deeper than the mean of their eight neighbours. Only neighbours that ask for an
// outline count, so the line falls just outside a figure and leaves its bevels alone.

import package::render::frame::frame;
import package::render::fullscreen::{Screen, ScreenVertex, input_0, read, whole_screen};

// A step in depth counts fully once it is this share of the distance.
const FULL_STEP = 0.018;
const INK = vec3f(0.012, 0.008, 0.03);

@vertex fn vertex_main(vertex: ScreenVertex) -> Screen { return whole_screen(vertex); }

@fragment
fn outline(in: Screen) -> @location(0) vec4f {
    let reach = vec3f(max(1.0, frame.size.y / 600.0) / frame.size, 0.0);
    let centre = read(input_0, in.uv).xy;
    let sum = pair(in.uv, reach.xz, centre.x) + pair(in.uv, reach.zy, centre.x)
        + pair(in.uv, reach.xy * 0.8, centre.x) + pair(in.uv, reach.xy * vec2f(0.8, -0.8), centre.x);
    // A pixel that a figure partly covers is inked only in the part left over, which keeps the line smooth.
    let bare = select(1.0 - centre.y, 0.7, centre.y > 0.99);
    return vec4f(INK, 0.88 * bare * saturate(sum / 8.0 * 3.4 - 0.15));
}

// Opposite neighbours cancel on any flat slope.
fn pair(uv: vec2f, offset: vec2f, depth: f32) -> f32 {
    return nearer(read(input_0, uv + offset).xy, depth) + nearer(read(input_0, uv - offset).xy, depth);
}

fn nearer(neighbour: vec2f, depth: f32) -> f32 {
    let full = FULL_STEP * (min(depth, neighbour.x) + frame.focus);
    return neighbour.y * clamp((depth - neighbour.x) / full, -1.0, 1.0);
}

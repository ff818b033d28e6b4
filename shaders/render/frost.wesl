// Chamfered panels that show the world as through frosted glass.

import package::render::display::{apply_palette, dither, tone_map};
import package::render::frame::{frame, quad_corner};
import package::render::fullscreen::{input_0, read};

struct Pane {
    @builtin(position) pixel: vec4f,
    @location(0) @interpolate(flat) bounds: vec4f,
    // The chamfer and the opacity.
    @location(1) @interpolate(flat) style: vec2f,
}

@vertex
fn place(@builtin(vertex_index) vertex: u32, @location(0) bounds: vec4f, @location(1) style: vec2f) -> Pane {
    let pixel = select(bounds.xy - 1.0, bounds.zw + 1.0, quad_corner(vertex) > vec2f(0.0));
    return Pane(vec4f((pixel / frame.output_size * 2.0 - 1.0) * vec2f(1.0, -1.0), 0.0, 1.0), bounds, style);
}

@fragment
fn frost(in: Pane) -> @location(0) vec4f {
    let half = (in.bounds.zw - in.bounds.xy) * 0.5;
    let past = abs(in.pixel.xy - in.bounds.xy - half) - half;
    let outside = max(max(past.x, past.y), (past.x + past.y + in.style.x) * 0.7071);
    let colour = apply_palette(tone_map(read(input_0, in.pixel.xy / frame.output_size).rgb));
    return vec4f(dither(colour, in.pixel.xy), saturate(0.5 - outside) * in.style.y);
}

// Passes that cover their whole target with one triangle. `src/render/filter.rs` binds their inputs in order.

import package::render::frame::clamped;

@group(0) @binding(2) var first: texture_2d<f32>;
@group(0) @binding(3) var second: texture_2d<f32>;
@group(0) @binding(4) var third: texture_2d<f32>;
@group(0) @binding(5) var fourth: texture_2d<f32>;

struct Screen {
    @builtin(position) pixel: vec4f,
    @location(0) uv: vec2f,
    // A number that the pass was given.
    @location(1) @interpolate(flat) setting: u32,
}

struct ScreenVertex {
    @builtin(vertex_index) index: u32,
    @builtin(instance_index) setting: u32,
}

fn whole_screen(vertex: ScreenVertex) -> Screen {
    let uv = vec2f(f32(vertex.index & 1u), f32(vertex.index >> 1u)) * 2.0;
    return Screen(vec4f(uv.x * 2.0 - 1.0, 1.0 - uv.y * 2.0, 1.0, 1.0), uv, vertex.setting);
}

fn read(source: texture_2d<f32>, uv: vec2f) -> vec4f {
    return textureSampleLevel(source, clamped, uv, 0.0);
}

// The mean over the pixel being drawn of the first input, with each tap's light cut to between two levels.
// The pass's setting is the taps a side.
fn shrunk(in: Screen, least: f32, most: f32) -> vec3f {
    let pixel = in.uv / in.pixel.xy;
    let taps = f32(in.setting);
    var sum = vec3f(0.0);
    for (var y = 0.5; y < taps; y += 1.0) {
        for (var x = 0.5; x < taps; x += 1.0) {
            let colour = read(first, in.uv + (vec2f(x, y) / taps - 0.5) * pixel).rgb;
            let peak = max(max(colour.r, colour.g), max(colour.b, 1e-4));
            sum += colour * (clamp(peak - least, 0.0, most) / peak);
        }
    }
    return sum / (taps * taps);
}

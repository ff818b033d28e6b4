// Passes that cover their whole target with one triangle. `src/render/fullscreen.rs` binds their inputs in order.

import package::render::frame::clamp_sampler;

@group(0) @binding(2) var input_0: texture_2d<f32>;
@group(0) @binding(3) var input_1: texture_2d<f32>;
@group(0) @binding(4) var input_2: texture_2d<f32>;
@group(0) @binding(5) var input_3: texture_2d<f32>;

struct Screen {
    @builtin(position) pixel: vec4f,
    @location(0) uv: vec2f,
    // The value given to `FullscreenPass::with`. It arrives as the instance index, which saves a uniform buffer.
    @location(1) @interpolate(flat) parameter: u32,
}

struct ScreenVertex {
    @builtin(vertex_index) index: u32,
    @builtin(instance_index) parameter: u32,
}

fn whole_screen(vertex: ScreenVertex) -> Screen {
    let uv = vec2f(f32(vertex.index & 1u), f32(vertex.index >> 1u)) * 2.0;
    return Screen(vec4f(uv.x * 2.0 - 1.0, 1.0 - uv.y * 2.0, 1.0, 1.0), uv, vertex.parameter);
}

fn read(source: texture_2d<f32>, uv: vec2f) -> vec4f {
    return textureSampleLevel(source, clamp_sampler, uv, 0.0);
}

// Averages the first input over the pixel being drawn. Each tap loses `least` of its light and is capped at `most`. The
// pass's parameter is the number of taps per side.
fn downsample(in: Screen, least: f32, most: f32) -> vec3f {
    let pixel = in.uv / in.pixel.xy;
    let taps = f32(in.parameter);
    var sum = vec3f(0.0);
    for (var y = 0.5; y < taps; y += 1.0) {
        for (var x = 0.5; x < taps; x += 1.0) {
            let colour = read(input_0, in.uv + (vec2f(x, y) / taps - 0.5) * pixel).rgb;
            let peak = max(max(colour.r, colour.g), max(colour.b, 1e-4));
            sum += colour * (clamp(peak - least, 0.0, most) / peak);
        }
    }
    return sum / (taps * taps);
}

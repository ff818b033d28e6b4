// A hexagon is three rhombi that meet at its centre, and a rhombus is a line blurred along another line.

import package::render::frame::frame;
import package::render::fullscreen::{Screen, ScreenVertex, downsample, input_0, input_1, read, whole_screen};

const TAPS = 12;
// The three directions of blur, with y up.
const UP = vec2f(0.0, 1.0);
const DOWN_RIGHT = vec2f(0.866, -0.5);
const DOWN_LEFT = vec2f(-0.866, -0.5);

@vertex fn vertex_main(vertex: ScreenVertex) -> Screen { return whole_screen(vertex); }

// Maps a depth from the prepass to 0 in focus and 1 at the widest blur.
fn defocus(prepass: f32) -> f32 {
    return saturate((abs(prepass) / frame.lens.focus_range - 1.0) / 2.0);
}

// Downsamples the scene, and takes the least defocus under each pixel so that nothing sharp is smeared. From here on
// colours are premultiplied by the defocus, which keeps filtering from mixing sharp ones in.
@fragment
fn prepare(in: Screen) -> @location(0) vec4f {
    let corner = 0.5 * in.uv / in.pixel.xy;
    let other = corner * vec2f(1.0, -1.0);
    let rising = min(defocus(read(input_1, in.uv + corner).r), defocus(read(input_1, in.uv - corner).r));
    let falling = min(defocus(read(input_1, in.uv + other).r), defocus(read(input_1, in.uv - other).r));
    return vec4f(downsample(in, 0.0, 64.0), 1.0) * min(rising, falling);
}

fn line(source: texture_2d<f32>, uv: vec2f, direction: vec2f) -> vec4f {
    let centre = read(source, uv);
    let span = direction * vec2f(frame.size.y / frame.size.x, -1.0) * (frame.lens.blur_radius * centre.a);
    var sum = (centre + vec4f(0.0, 0.0, 0.0, 1e-4)) * 1e-3;
    for (var tap = 0; tap < TAPS; tap++) {
        let along = (f32(tap) + 0.5) / f32(TAPS);
        let found = read(source, uv + span * along);
        // A tap counts only if its own blur reaches this far.
        sum += found * saturate(found.a / max(centre.a * along, 1e-3) * 2.0 - 1.0);
    }
    return sum * (centre.a / sum.a);
}

struct Lines {
    @location(0) vertical: vec4f,
    @location(1) both: vec4f,
}

@fragment
fn lines(in: Screen) -> Lines {
    let vertical = line(input_0, in.uv, UP);
    return Lines(vertical, (vertical + line(input_0, in.uv, DOWN_RIGHT)) * 0.5);
}

@fragment
fn rhombi(in: Screen) -> @location(0) vec4f {
    return (line(input_0, in.uv, DOWN_RIGHT) + 2.0 * line(input_1, in.uv, DOWN_LEFT)) / 3.0;
}

// The result is alpha-blended over the sharp scene.
@fragment
fn merge(in: Screen) -> @location(0) vec4f {
    let radius = defocus(read(input_1, in.uv).r) * frame.lens.blur_radius;
    let blurred = read(input_0, in.uv);
    let share = smoothstep(0.3, 1.5, radius * f32(textureDimensions(input_0).y)) * saturate(blurred.a * 50.0);
    return vec4f(blurred.rgb / max(blurred.a, 1e-4), share);
}

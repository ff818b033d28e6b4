// A hexagon is three rhombi that meet at its centre, and a rhombus is a line blurred along another line.

import package::render::frame::frame;
import package::render::screen::{Screen, ScreenVertex, first, read, second, shrunk, whole_screen};

const TAPS = 12;
// With y up.
const UP = vec2f(0.0, 1.0);
const DOWN_RIGHT = vec2f(0.866, -0.5);
const DOWN_LEFT = vec2f(-0.866, -0.5);

@vertex fn cover(vertex: ScreenVertex) -> Screen { return whole_screen(vertex); }

// 0 in focus, 1 at the widest blur.
fn defocus(survey: f32) -> f32 {
    return saturate((abs(survey) / frame.lens.focus_range - 1.0) / 2.0);
}

// The scene at a smaller size, with the least defocus under each pixel, so that nothing sharp is smeared.
// From here on colours are multiplied by that, which keeps filtering from mixing sharp ones in.
@fragment
fn prepare(in: Screen) -> @location(0) vec4f {
    let corner = 0.5 * in.uv / in.pixel.xy;
    let other = corner * vec2f(1.0, -1.0);
    let rising = min(defocus(read(second, in.uv + corner).r), defocus(read(second, in.uv - corner).r));
    let falling = min(defocus(read(second, in.uv + other).r), defocus(read(second, in.uv - other).r));
    return vec4f(shrunk(in, 0.0, 64.0), 1.0) * min(rising, falling);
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
    let vertical = line(first, in.uv, UP);
    return Lines(vertical, (vertical + line(first, in.uv, DOWN_RIGHT)) * 0.5);
}

@fragment
fn rhombi(in: Screen) -> @location(0) vec4f {
    return (line(first, in.uv, DOWN_RIGHT) + 2.0 * line(second, in.uv, DOWN_LEFT)) / 3.0;
}

// Blended over the sharp scene.
@fragment
fn merge(in: Screen) -> @location(0) vec4f {
    let radius = defocus(read(second, in.uv).r) * frame.lens.blur_radius;
    let blurred = read(first, in.uv);
    let share = smoothstep(0.3, 1.5, radius * f32(textureDimensions(first).y)) * saturate(blurred.a * 50.0);
    return vec4f(blurred.rgb / max(blurred.a, 1e-4), share);
}

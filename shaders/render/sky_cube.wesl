// Fills one face of the sky's cube map with noise. Colour is applied each frame, so looks can blend without
// regenerating it.

import package::render::fullscreen::{Screen, ScreenVertex, whole_screen};
import package::render::noise::fractal;

@vertex fn vertex_main(vertex: ScreenVertex) -> Screen { return whole_screen(vertex); }

// The channels are cloud, broad variation, a planet's land, and filaments. The parameter is the face.
@fragment
fn shapes(in: Screen) -> @location(0) vec4f {
    let u = in.uv.x * 2.0 - 1.0;
    let v = in.uv.y * 2.0 - 1.0;
    let sign = 1.0 - 2.0 * f32(in.parameter & 1u);
    let side = select(vec3f(sign * u, -v, sign), vec3f(sign, -v, -sign * u), in.parameter < 2u);
    let direction = normalize(select(side, vec3f(u, sign, sign * v), in.parameter / 2u == 1u));
    let broad = fractal(direction * 1.3 + 7.0, 3);
    let fine = fractal(direction * 2.2 + broad * 0.3, 6);
    return vec4f(0.5 + fine.x, 0.5 + broad.y, 0.5 + fine.y, 1.0 - abs(fine.z) * 4.0);
}

// Marks terrain and rock, which stop bullets: dims what lies below the plane of play, and draws a line where they cross
// it.

import package::render::atmosphere::haze_amount;
import package::render::frame::frame;

// Returns the strength of the line and the brightness below it. Both change slowly, so they may be computed per vertex.
fn plane_marks(position: vec3f) -> vec2f {
    // Far outside the arena the line tells the player nothing, and would shine through the haze.
    let beyond = abs(position.xz) - frame.arena;
    let near = saturate(1.5 - max(beyond.x, beyond.y) / 14.0);
    return vec2f(near * near, mix(frame.lighting.below_plane, 1.0, haze_amount(position)));
}

fn mark_plane(colour: vec3f, height: f32, marks: vec2f) -> vec3f {
    let pixel = max(abs(dpdx(height)), abs(dpdy(height))) + 1e-5;
    let line = saturate(max(1.0, frame.size.y / 720.0) + 0.3 - abs(height) / pixel);
    // A face that lies in the plane must not glow all over, and on one seen edge-on the line would break up.
    let seen = saturate(min(pixel * 500.0 - 0.1, 2.0 - pixel * frame.size.y * 0.01));
    let halo = saturate(1.0 - abs(height) * 1.6);
    let dimmed = colour * max(marks.y, saturate(height * 4.0 + 1.0));
    return mix(dimmed, frame.lighting.line.rgb * frame.lighting.line_glow, max(line * seen, 0.08 * halo * halo * halo) * marks.x);
}

// Makes a depth buffer of any size from the view depths that the prepass wrote.

import package::render::frame::frame;
import package::render::fullscreen::{Screen, ScreenVertex, input_0, read, whole_screen};

@vertex fn vertex_main(vertex: ScreenVertex) -> Screen { return whole_screen(vertex); }

@fragment
fn from_prepass(in: Screen) -> @builtin(frag_depth) f32 {
    let distance = max(read(input_0, in.uv).r + frame.focus, frame.lens.near);
    return saturate((1.0 - frame.lens.near / distance) * frame.lens.far / (frame.lens.far - frame.lens.near));
}

// After the samples have been averaged, undoes `frame::encode_light` to give the highlights back their range.

import package::render::frame::max_channel;
import package::render::fullscreen::{Screen, ScreenVertex, input_0, whole_screen};

@vertex fn vertex_main(vertex: ScreenVertex) -> Screen { return whole_screen(vertex); }

@fragment
fn decode(in: Screen) -> @location(0) vec4f {
    let encoded = textureLoad(input_0, vec2i(in.pixel.xy), 0).rgb;
    return vec4f(encoded / max(1.0 - max_channel(encoded), 0.01), 1.0);
}

// Brings the world to the window: exposure, bloom, tone mapping, the flash, the player's palette and, over
// them all, the dangers.

import package::render::frame::{BLOOM, EXPOSURE, frame, is_on};
import package::render::screen::{Screen, ScreenVertex, first, fourth, read, second, third, whole_screen};
import package::render::tone::{dithered, in_palette, tone_mapped};

@vertex fn cover(vertex: ScreenVertex) -> Screen { return whole_screen(vertex); }

@fragment
fn same_size(in: Screen) -> @location(0) vec4f {
    return shown(in, textureLoad(first, vec2i(in.pixel.xy), 0).rgb);
}

@fragment
fn rescaled(in: Screen) -> @location(0) vec4f {
    return shown(in, read(first, in.uv).rgb);
}

fn shown(in: Screen, scene: vec3f) -> vec4f {
    var light = scene;
    if is_on(BLOOM) {
        light += read(second, in.uv).rgb * frame.lens.bloom;
    }
    if is_on(EXPOSURE) {
        light *= read(third, in.uv).r;
    }
    let from_centre = dot(in.uv - 0.5, in.uv - 0.5) * 2.0;
    let colour = tone_mapped(light * (1.0 - frame.lens.vignette * from_centre * (0.5 + 0.5 * from_centre)));
    let world = in_palette(mix(colour, vec3f(0.9), frame.lens.flash));
    let danger = textureLoad(fourth, vec2i(in.pixel.xy), 0);
    return vec4f(dithered(world * (1.0 - danger.a) + danger.rgb, in.pixel.xy), 1.0);
}

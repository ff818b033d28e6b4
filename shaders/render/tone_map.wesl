// Writes the final picture: exposure, bloom, tone mapping, the flash and the player's palette, with the danger layer on
// top.

import package::render::display::{apply_palette, dither, tone_map};
import package::render::frame::{BLOOM, EXPOSURE, frame};
import package::render::fullscreen::{Screen, ScreenVertex, input_0, input_1, input_2, input_3, read, whole_screen};

@vertex fn vertex_main(vertex: ScreenVertex) -> Screen { return whole_screen(vertex); }

@fragment
fn same_size(in: Screen) -> @location(0) vec4f {
    return shown(in, textureLoad(input_0, vec2i(in.pixel.xy), 0).rgb);
}

@fragment
fn rescaled(in: Screen) -> @location(0) vec4f {
    return shown(in, read(input_0, in.uv).rgb);
}

fn shown(in: Screen, scene: vec3f) -> vec4f {
    var light = scene;
    if BLOOM {
        light += read(input_1, in.uv).rgb * frame.lens.bloom;
    }
    if EXPOSURE {
        light *= read(input_2, in.uv).r;
    }
    let from_centre = dot(in.uv - 0.5, in.uv - 0.5) * 2.0;
    let colour = tone_map(light * (1.0 - frame.lens.vignette * from_centre * (0.5 + 0.5 * from_centre)));
    let world = apply_palette(mix(colour, vec3f(0.9), frame.lens.flash));
    let danger = textureLoad(input_3, vec2i(in.pixel.xy), 0);
    return vec4f(dither(world * (1.0 - danger.a) + danger.rgb, in.pixel.xy), 1.0);
}

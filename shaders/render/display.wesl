// Converts linear light to what the display shows.

import package::render::frame::{DETAIL, LINEAR_OUTPUT, PALETTE, frame, luminance, max_channel};

// Light below this is shown as it is, so that a level's colours arrive as they were written.
const SHOULDER = 0.55;

// Rolls each channel off towards 1, so that fire goes from orange through yellow as it brightens, as on film.
// The brightest light also spills into the other channels, and ends up white whatever its colour.
fn tone_map(light: vec3f) -> vec3f {
    let exposed = light * frame.lens.exposure;
    let saturated = max(mix(vec3f(luminance(exposed)), exposed, frame.lens.saturation), vec3f(0.0));
    let colour = saturated + 0.05 * max(max_channel(saturated) - 1.5, 0.0);
    let room = 1.0 - SHOULDER;
    return min(colour, 1.0 - room * room / (max(colour - SHOULDER, vec3f(0.0)) + room));
}

fn apply_palette(colour: vec3f) -> vec3f {
    if !PALETTE {
        return saturate(colour);
    }
    return saturate((frame.lens.palette * vec4f(colour, 0.0)).rgb);
}

// Encodes as sRGB, unless the target does that itself.
fn encode_srgb(colour: vec3f) -> vec3f {
    if LINEAR_OUTPUT {
        return colour;
    }
    return select(1.055 * pow(max(colour, vec3f(1e-6)), vec3f(1.0 / 2.4)) - 0.055, colour * 12.92, colour < vec3f(0.0031308));
}

// Adds up to one step of noise, which hides the bands in slow gradients. The pattern is the R2 sequence.
fn dither(colour: vec3f, pixel: vec2f) -> vec3f {
    if !DETAIL {
        return encode_srgb(colour);
    }
    let noise = (fract(dot(pixel, vec2f(0.7548777, 0.5698403))) - 0.5) / 255.0;
    return encode_srgb(saturate(colour + noise * 2.2 * sqrt(colour)));
}

// Shades anything that can kill: a white core, a band of its colour and a dark rim, one of which stands out against any
// background, in colour or in grey. `out` is 1 at the outline and `pixel` is its change from one pixel to the next. The
// colour is already in the player's palette, and the result is premultiplied.
fn danger_colour(colour: vec3f, whiteness: f32, out: f32, pixel: f32) -> vec4f {
    let rim = clamp(pixel * 1.15, 0.19, 0.27);
    // The height of a sphere over its disc, squared.
    let height = saturate(1.0 - out * out / ((1.0 - rim) * (1.0 - rim)));
    // A bullet of only a few pixels needs more of them white.
    let core = saturate(height * 3.4 - 2.05 + min(pixel, 0.5) * 1.6);
    let lit = min(mix(colour * (0.85 + 0.6 * height), vec3f(1.0), core * core * whiteness), vec3f(1.0));
    let coverage = saturate((vec2f(1.0, 1.0 - rim) - out) * (1.0 / pixel) + 0.5);
    return vec4f(mix(colour * (0.025 * coverage.x), lit, coverage.y), coverage.x);
}

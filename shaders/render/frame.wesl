// The uniform that every pass reads. The Rust side is `src/render/frame.rs`.

import package::render::constants::MAX_LIGHTS;

// These are fixed when a pipeline is built, so whatever is off compiles away. An override that is named after an
// `Effect` follows that effect's switch, in whichever shader it is declared.
override BEVEL: bool = true;
override TOON: bool = true;
override RIM: bool = true;
override BUMP: bool = true;
override SHADOWS: bool = true;
override BLOOM: bool = true;
override EXPOSURE: bool = true;
override ANTIALIAS: bool = true;
// True above the low preset.
override DETAIL: bool = true;
// True if the output takes linear colour, and false if the shader must encode sRGB itself.
override LINEAR_OUTPUT: bool = true;
// True if a palette for colour-blind players is chosen.
override PALETTE: bool = true;

struct Frame {
    // These matrices are the camera's, except in the shadow phase, where the first two are the cascade's.
    view_projection: mat4x4f,
    inverse_view_projection: mat4x4f,
    previous_view_projection: mat4x4f,
    eye: vec3f,
    // The game time in seconds.
    time: f32,
    right: vec3f,
    scroll: f32,
    up: vec3f,
    // The tangent of half the vertical field of view.
    half_height: f32,
    forward: vec3f,
    // The view depth of the camera's target.
    focus: f32,
    // The sizes in pixels of the world's render targets and of the window.
    size: vec2f,
    output_size: vec2f,
    arena: vec2f,
    tick_fraction: f32,
    // Multiplies the light of terrain, water and sky. The background dimming setting lowers it from 1.
    scenery: f32,
    lighting: Lighting,
    shadows: ShadowView,
    sky: Sky,
    ground: Ground,
    lens: Lens,
}

struct Lighting {
    // The unit vector towards the sun.
    sun_direction: vec3f,
    light_count: u32,
    sun: vec3f,
    // Multiplies the light of the sky and its reflections. A boss's gloom lowers it from 1.
    daylight: f32,
    above: vec3f,
    haze_start: f32,
    below: vec3f,
    haze_end: f32,
    haze: vec3f,
    mist: f32,
    mist_floor: f32,
    mist_ceiling: f32,
    below_plane: f32,
    line_glow: f32,
    line: vec4f,
    lights: array<LocalLight, MAX_LIGHTS>,
}

struct LocalLight {
    position: vec3f,
    inverse_range_squared: f32,
    colour: vec3f,
    // The cone is `dot(axis, direction of the light) + cone_offset`, clamped. A point light has no axis.
    cone_offset: f32,
    axis: vec4f,
}

struct ShadowView {
    to_light: mat4x4f,
    cascades: array<Cascade, 3>,
}

// Takes light space to texels of the atlas and a depth from 0 to 1.
struct Cascade {
    scale: vec3f,
    // The view depth at which the cascade ends.
    far_depth: f32,
    offset: vec3f,
    // The width of one texel in field units.
    texel: f32,
}

struct Sky {
    zenith: vec3f,
    clouds: f32,
    horizon: vec3f,
    stars: f32,
    nadir: vec4f,
    cloud: vec4f,
    wisp: vec4f,
    planet_direction: vec3f,
    // The sine of the planet's angular radius.
    planet_size: f32,
    land: vec4f,
    sea: vec4f,
    air: vec4f,
    // The cosine and sine of the sky's rotation with the scroll: for clouds in xy, and for stars and planets in zw.
    drift: vec4f,
}

struct Ground {
    valley: vec3f,
    low: f32,
    slope: vec3f,
    high: f32,
    ridge: vec4f,
    peak: vec4f,
    cliff: vec4f,
    veins: vec4f,
}

struct Lens {
    palette: mat4x4f,
    exposure: f32,
    local_exposure: f32,
    bloom: f32,
    bloom_threshold: f32,
    // The widest depth-of-field blur, as a share of the picture's height.
    blur_radius: f32,
    focus_range: f32,
    shutter: f32,
    saturation: f32,
    vignette: f32,
    flash: f32,
    near: f32,
    far: f32,
}

@group(0) @binding(0) var<uniform> frame: Frame;
@group(0) @binding(1) var clamp_sampler: sampler;

fn to_clip(position: vec3f) -> vec4f {
    return frame.view_projection * vec4f(position, 1.0);
}

fn from_clip(point: vec3f) -> vec3f {
    let position = frame.inverse_view_projection * vec4f(point, 1.0);
    return position.xyz / position.w;
}

fn view_depth(position: vec3f) -> f32 {
    return dot(position - frame.eye, frame.forward);
}

// Returns what the prepass writes. Depth is measured from the focus, so that half floats are finest there.
fn prepass(position: vec3f, outline: f32) -> vec4f {
    return vec4f(view_depth(position) - frame.focus, outline, 0.0, 1.0);
}

// Returns what the main phase writes. With anti-aliasing, a reversible tone map compresses highlights before the
// samples are averaged; otherwise one bright sample would whiten its whole pixel. `antialias.wesl` undoes it.
fn encode_light(colour: vec3f) -> vec3f {
    let light = clamp(colour, vec3f(0.0), vec3f(64.0));
    if ANTIALIAS {
        return light / (1.0 + max_channel(light));
    }
    return light;
}

fn max_channel(colour: vec3f) -> f32 {
    return max(colour.r, max(colour.g, colour.b));
}

fn luminance(colour: vec3f) -> f32 {
    return dot(colour, vec3f(0.2126, 0.7152, 0.0722));
}

// Returns a corner of a four-vertex strip, from -1 to 1.
fn quad_corner(vertex: u32) -> vec2f {
    return vec2f(f32(vertex & 1u), f32((vertex >> 1u) & 1u)) * 2.0 - 1.0;
}

// Colours the height and collision maps for the inspector, texel for texel.

@group(0) @binding(0) var heights: texture_2d<f32>;
@group(0) @binding(1) var collision: texture_2d<f32>;

// Field units below and above the plane at which the colours saturate.
const DEPTH = 20.0;
const RISE = 5.0;

struct Pictures {
    @location(0) height: vec4f,
    @location(1) collision: vec4f,
}

@vertex
fn cover_all(@builtin(vertex_index) corner: u32) -> @builtin(position) vec4f {
    return vec4f(vec2f(vec2u(corner & 1u, corner >> 1u)) * 4.0 - 1.0, 0.0, 1.0);
}

@fragment
fn colour(@builtin(position) pixel: vec4f) -> Pictures {
    let height = textureLoad(heights, vec2u(pixel.xy), 0).r;
    let below = vec3f(0.35, 0.65, 1.0) * saturate(1.0 + height / DEPTH);
    let above = mix(vec3f(1.0, 0.5, 0.1), vec3f(1.0, 1.0, 0.8), saturate(height / RISE));
    let solid = textureLoad(collision, vec2u(pixel.xy), 0).r > 0.5;
    return Pictures(vec4f(select(below, above, height > 0.0), 1.0), vec4f(vec3f(select(0.05, 1.0, solid)), 1.0));
}

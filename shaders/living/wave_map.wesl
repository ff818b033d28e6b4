// Each frame, turns the wave particles into a map of height, slope and foam: `splat` adds them up as points, and
// `across` and `down` filter the result.

import package::living::sea::{WaveParticle, area_uv, extrapolate, position_of, sea};
import package::render::constants::{WAVE_TAPS, WAVE_TILE, WORKGROUP_SIZE};

// Splats are summed as integers, so that their order does not matter.
const FIXED_ONE = 16384.0;
// A wave carries foam for this share of its life after it breaks.
const BREAKING = 0.23;

// The filter is a narrow Gaussian less a wide one, which puts a trough on each side of a crest.
struct Kernel {
    // Each tap, from the centre outwards, holds the narrow Gaussian, the wide one, and their derivatives.
    taps: array<vec4f, WAVE_TAPS>,
    size: vec2i,
    radius: i32,
    // Makes a straight crest as high as what was splatted along each unit of it.
    gain: f32,
}

@group(0) @binding(0) var<uniform> kernel: Kernel;
@group(0) @binding(1) var<storage, read_write> splats: array<atomic<i32>>;
@group(0) @binding(2) var<storage, read_write> rows: array<vec4f>;
@group(0) @binding(3) var foam_map: texture_2d<f32>;
@group(0) @binding(4) var foam_sampler: sampler;
@group(0) @binding(5) var wave_map: texture_storage_2d<rgba16float, write>;
@group(2) @binding(0) var<storage, read> particles: array<WaveParticle>;
// This is the `WaveTally` of `waves.wesl`, whose second word is the number of live particles.
@group(2) @binding(1) var<storage, read> tally: array<u32>;

// Returns the crest's height times the length of this particle's piece. Height falls as the root of the distance run.
fn volume_of(particle: WaveParticle) -> f32 {
    let run = sea.ripple_speed * max(particle.age, 0.0);
    let spent = saturate(particle.age / max(particle.lifetime, 1e-3));
    return particle.strength * run * inverseSqrt(1.0 + run) * (1.0 - spent * spent);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn splat(@builtin(global_invocation_id) id: vec3u) {
    if id.x >= tally[1] {
        return;
    }
    let particle = extrapolate(particles[id.x]);
    let place = area_uv(sea.wave_area, position_of(particle)) * vec2f(kernel.size) - 0.5;
    let texel = vec2i(floor(place));
    if any(texel < vec2i(0)) || any(texel >= kernel.size - 1) {
        return;
    }
    let near = vec4f(1.0 - fract(place), fract(place));
    let shares = vec4i(round(near.xzxz * near.yyww * (volume_of(particle) * FIXED_ONE)));
    let at = texel.y * kernel.size.x + texel.x;
    atomicAdd(&splats[at], shares.x);
    atomicAdd(&splats[at + 1], shares.y);
    atomicAdd(&splats[at + kernel.size.x], shares.z);
    atomicAdd(&splats[at + kernel.size.x + 1], shares.w);
}

struct FoamPoint {
    @builtin(position) clip: vec4f,
    @location(0) whiteness: f32,
}

// Foam is drawn as points with a maximum blend.
@vertex
fn foam_point(@location(0) path: vec4f, @location(1) life: vec4f) -> FoamPoint {
    let particle = extrapolate(WaveParticle(path.xy, path.zw, life.x, life.y, life.z, life.w));
    let spent = particle.age / max(particle.lifetime, 1e-3);
    var point = position_of(particle);
    var whiteness = (1.0 - (particle.age - particle.break_age) / (BREAKING * particle.lifetime + 1e-3)) * (1.0 - spent);
    // About half of them leave their foam behind, to spread slowly where they started.
    let scatter = fract(dot(particle.direction, vec2f(91.7, 53.3)));
    if scatter < 0.5 && particle.break_age == 0.0 {
        point = mix(particle.origin, point, 0.4 * scatter * inverseSqrt(max(spent, 0.02) + 0.3));
        whiteness = 1.0 - spent;
    }
    whiteness *= saturate(50.0 * particle.strength) * f32(particle.age > 0.0);
    let place = area_uv(sea.wave_area, point) * vec2f(2.0, -2.0) + vec2f(-1.0, 1.0);
    return FoamPoint(vec4f(select(vec2f(2.0), place, whiteness > 0.02), 0.5, 1.0), whiteness);
}

@fragment
fn foam(in: FoamPoint) -> @location(0) vec4f {
    return vec4f(in.whiteness);
}

// The kernel is symmetric, except that the derivatives change sign.
fn tap(offset: i32) -> vec4f {
    return kernel.taps[abs(offset)] * vec4f(1.0, 1.0, vec2f(f32(sign(offset))));
}

@compute @workgroup_size(WAVE_TILE, WAVE_TILE)
fn across(@builtin(global_invocation_id) id: vec3u) {
    let texel = vec2i(id.xy);
    var sum = vec4f(0.0);
    for (var offset = -kernel.radius; offset <= kernel.radius; offset++) {
        let x = clamp(texel.x + offset, 0, kernel.size.x - 1);
        sum += tap(offset) * f32(atomicLoad(&splats[texel.y * kernel.size.x + x]));
    }
    rows[texel.y * kernel.size.x + texel.x] = sum / FIXED_ONE;
}

@compute @workgroup_size(WAVE_TILE, WAVE_TILE)
fn down(@builtin(global_invocation_id) id: vec3u) {
    let texel = vec2i(id.xy);
    var wave = vec3f(0.0);
    for (var offset = -kernel.radius; offset <= kernel.radius; offset++) {
        let row = rows[clamp(texel.y + offset, 0, kernel.size.y - 1) * kernel.size.x + texel.x];
        let weights = tap(offset);
        wave += row.xzx * weights.xxz - row.ywy * weights.yyw;
    }
    let uv = (vec2f(texel) + 0.5) / vec2f(kernel.size);
    let step = vec2f(0.5, -0.5) / vec2f(kernel.size);
    let whiteness = 0.25 * (foam_at(uv + step) + foam_at(uv - step) + foam_at(uv + abs(step)) + foam_at(uv - abs(step)));
    // The map fades to zero at its border, because clamping stretches the border over all the sea beyond.
    let border = min(texel, kernel.size - 1 - texel);
    let inside = saturate(f32(min(border.x, border.y)) / 12.0);
    textureStore(wave_map, texel, vec4f(wave * kernel.gain, whiteness) * inside);
}

fn foam_at(uv: vec2f) -> f32 {
    return textureSampleLevel(foam_map, foam_sampler, uv, 0.0).r;
}

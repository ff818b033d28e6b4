// The sea's surface. It is opaque, and paints the bed beneath it from the bed map: that bends the bed as water
// does, needs no copy of the picture, and spares shading all the terrain that it hides.

import package::living::sea::{area_uv, bed_at, linear_sampler, sea};
import package::render::atmosphere::{apply_haze, clear_sky, sky};
import package::render::frame::{DETAIL, encode_light, frame, prepass, to_clip};
import package::render::light::{hemisphere, lobe, local_lights};
import package::render::shadow::sun_visibility;

const TAU = 6.2831853;
const UP = vec3f(0.0, 1.0, 0.0);

// Each texel holds the height, its slopes along x and z, and foam.
@group(2) @binding(0) var wave_map: texture_2d<f32>;
@group(2) @binding(1) var height_maps: texture_2d_array<f32>;
@group(2) @binding(2) var repeat_sampler: sampler;

struct Varyings {
    @builtin(position) @invariant clip: vec4f,
    @location(0) position: vec3f,
    // The swell's height, from -1 in a trough to 1 on a crest, and its two slopes.
    @location(1) swell: vec3f,
    // The remaining values change slowly enough to be computed per vertex. `ambient` is all light but the sun's.
    @location(2) ambient: vec3f,
    @location(3) sky: vec3f,
    // The light that haze adds in rgb, and its transmittance in a.
    @location(4) haze: vec4f,
    // The half vector between the eye and the source of glints.
    @location(5) halfway: vec3f,
}

fn waves_at(point: vec2f) -> vec4f {
    return textureSampleLevel(wave_map, linear_sampler, area_uv(sea.wave_area, point), 0.0);
}

// Converts a point to coordinates that move with the ground and have x along the wind.
fn downwind(point: vec2f) -> vec2f {
    return (point - vec2f(0.0, frame.scroll)) * wind_axes();
}

fn wind_axes() -> mat2x2f {
    return mat2x2f(sea.wind, vec2f(-sea.wind.y, sea.wind.x));
}

// Returns the height and slopes of one train of sharp-crested waves, which follows deep water's dispersion.
fn swell_layer(place: vec2f, direction: vec2f, share: f32) -> vec3f {
    let number = TAU / (sea.wavelength * share);
    let phase = dot(place, direction) * number - frame.time * sqrt(4.0 * number);
    let rise = 0.5 + 0.5 * sin(phase);
    return vec3f(2.0 * rise * rise - 0.75, direction * (2.0 * rise * cos(phase) * number)) * share;
}

@vertex
fn place(@location(0) point: vec2f) -> Varyings {
    let at = downwind(point);
    let layers = swell_layer(at, vec2f(1.0, 0.0), 1.0) + swell_layer(at, vec2f(0.8, 0.6), 0.71)
        + swell_layer(at, vec2f(0.6, -0.8), 0.53) + swell_layer(at, vec2f(0.96, -0.28), 0.37);
    // The swell fades out in the distance, where the grid is too coarse to carry it.
    let swell = layers * (0.5 * (1.0 - smoothstep(45.0, 110.0, length(point))));
    let height = sea.height + 0.5 * sea.swell * swell.x + clamp(waves_at(point).x, -1.0, 1.0);
    let position = vec3f(point.x, height, point.y);
    let slope = wind_axes() * swell.yz * (0.5 * sea.swell);
    let view = normalize(frame.eye - position);
    let haze = apply_haze(vec3f(0.0), position);
    return Varyings(
        to_clip(position),
        position,
        vec3f(swell.x, slope),
        hemisphere(UP) + local_lights(position, UP),
        clear_sky(mirrored(view, slope)),
        vec4f(haze, apply_haze(vec3f(1.0), position).g - haze.g) * frame.scenery,
        normalize(glint_source() + view),
    );
}

@fragment
fn prepass_fragment(in: Varyings) -> @location(0) vec4f {
    return prepass(in.position, 0.0);
}

// Returns slopes, height and a foam pattern, from two layers of the sea's height map that slide over each other.
fn wavelets(point: vec2f) -> vec4f {
    let at = downwind(point);
    let turn = mat2x2f(0.8, 0.6, -0.6, 0.8);
    let broad = wavelet_layer((at - vec2f(frame.time * 0.9, 0.0)) / 21.0);
    let fine = wavelet_layer((at * turn - vec2f(frame.time * 0.5, 0.0) + broad.xy * 0.5) / 8.3);
    return vec4f(wind_axes() * (broad.xy + turn * fine.xy), 0.5 * (broad.z + fine.z), fine.w);
}

fn wavelet_layer(uv: vec2f) -> vec4f {
    return textureSample(height_maps, repeat_sampler, uv, 0) * vec4f(2.0, 2.0, 1.0, 1.0) - vec4f(1.0, 1.0, 0.0, 0.0);
}

@fragment
fn lit(in: Varyings) -> @location(0) vec4f {
    let point = in.position.xz;
    let small = wavelets(point);
    let rings = waves_at(point);
    let slope = in.swell.yz + small.xy * (0.2 * sea.chop) + rings.yz;
    let normal = normalize(vec3f(-slope.x, 1.0, -slope.y));
    let view = normalize(frame.eye - in.position);
    let sun = sun_visibility(in.position + vec3f(slope.x, 0.0, slope.y), UP);
    let light = in.ambient + frame.lighting.sun * (sun * (0.15 + 0.6 * max(frame.lighting.sun_direction.y, 0.0)));

    var bed = bed_at(point);
    let depth = in.position.y - bed.x;
    var sky_light = in.sky;
    if DETAIL {
        bed = bed_at(point - (view.xz * 0.6 + slope * 0.5) * clamp(depth, 0.0, sea.clarity));
        // The reflection uses a calmer surface than the shading does, or the clouds would break into blotches.
        sky_light = mix(sky_light, sky(mirrored(view, 0.15 * slope)), 0.6);
    }
    // Crests are thin, so more light comes through them; and the side of a wave towards the sun is brighter.
    let thin = saturate(0.05 * in.swell.x + 1.3 * rings.x + 0.02);
    let sunny = clamp(1.0 - 1.5 * dot(slope, frame.lighting.sun_direction.xz), 0.6, 1.7);
    let water = mix(beneath(bed, depth, small.w * sun), sea.shallow + 0.1 * thin, thin) * light * sunny;

    let near = dot(normal, normalize(in.halfway));
    let glint = frame.lighting.sun * ((0.5 * lobe(near, 2600.0) + 0.022 * lobe(near, 40.0)) * sea.glints * sun);
    let glossy = mix(water, sky_light, fresnel(dot(normal, view))) + glint;
    let colour = mix(glossy, sea.foam_colour * light, foam(depth, rings.w, small));
    return vec4f(encode_light(colour * in.haze.a + in.haze.rgb), 1.0);
}

// Returns the unlit colour of what lies under the surface.
fn beneath(bed: vec3f, depth: f32, foam_pattern: f32) -> vec3f {
    let optical_depth = max(mix(depth, sea.height - bed.x, 0.7), 0.0) / sea.clarity;
    let clear = exp2(-1.6 * optical_depth);
    let facet = 1.0 + 0.6 * dot(bed.yz, frame.lighting.sun_direction.xz);
    let caustics = 1.0 + 0.7 * foam_pattern * foam_pattern * foam_pattern * saturate(depth);
    let tint = mix(vec3f(1.0), sea.shallow * 1.3, saturate(0.35 + 3.5 * optical_depth));
    return mix(mix(sea.deep, sea.shallow, 0.6 * clear), sea.sand * tint * (facet * caustics), clear * clear);
}

// Schlick's curve, made broader than water's own: from above, the true 2% would show no sky at all.
fn fresnel(facing: f32) -> f32 {
    let grazing = 1.0 - saturate(facing);
    return 0.02 + 0.85 * grazing * grazing * grazing;
}

// Returns the direction of the sky that a slope reflects.
fn mirrored(view: vec3f, slope: vec2f) -> vec3f {
    let ray = reflect(-view, normalize(vec3f(-slope.x, 1.0, -slope.y)));
    return vec3f(ray.x, abs(ray.y), ray.z);
}

// A camera that looks down seldom sees the real sun mirrored, so glints come from a sun that is shifted towards the
// mirror direction. It stays far enough off to keep them out of the middle of the field.
fn glint_source() -> vec3f {
    let mirror = vec3f(frame.forward.x, -frame.forward.y, frame.forward.z);
    return normalize(mirror + normalize(frame.lighting.sun_direction - mirror + 1e-4) * 0.7);
}

// Foam is a line at the shore, surf that runs in towards it, and the waves' own foam, all broken up by the foam
// pattern.
fn foam(depth: f32, wave_foam: f32, small: vec4f) -> f32 {
    let near = saturate(1.0 - depth / 2.2);
    let surf = abs(2.0 * fract(depth * 0.9 + frame.time * 0.27 + small.z * 1.4) - 1.0);
    let amount = (near * near * (0.25 + 0.9 * surf * surf) + saturate(1.0 - depth / 0.4) * 0.6 + wave_foam) * sea.foam;
    return 0.9 * smoothstep(0.0, 0.6, amount * (0.35 + small.w) - 0.14);
}

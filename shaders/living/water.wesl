// The sea's surface. It is opaque, and paints the bed beneath it from the bed map: that bends the bed as water
// does, needs no copy of the picture, and spares shading all the terrain that it hides.

import package::living::basin::{bed_at, sea, smoothing, within};
import package::render::air::{clear_sky, hazed, sky};
import package::render::frame::{DETAIL, finish, frame, is_on, survey, to_clip};
import package::render::light::{hemisphere, lamps, lobe};
import package::render::shadow::sunlight;

// On above the low preset.
const RICH = DETAIL;
const TAU = 6.2831853;
const UP = vec3f(0.0, 1.0, 0.0);

// Height, its slopes along x and z, and foam.
@group(2) @binding(0) var wave_map: texture_2d<f32>;
@group(2) @binding(1) var height_maps: texture_2d_array<f32>;
@group(2) @binding(2) var tiling: sampler;

struct Spot {
    @builtin(position) @invariant clip: vec4f,
    @location(0) position: vec3f,
    // From -1 in a trough to 1 on a crest, and its slopes.
    @location(1) swell: vec3f,
    // The rest changes slowly enough to be worked out at the vertices. Light from all but the sun:
    @location(2) ambient: vec3f,
    @location(3) sky: vec3f,
    // What haze adds, and the share that it lets through.
    @location(4) haze: vec4f,
    // Half way between the eye and the source of glints.
    @location(5) halfway: vec3f,
}

fn waves_at(point: vec2f) -> vec4f {
    return textureSampleLevel(wave_map, smoothing, within(sea.wave_area, point), 0.0);
}

// Fixed to the ground, with x along the wind.
fn downwind(point: vec2f) -> vec2f {
    return (point - vec2f(0.0, frame.scroll)) * wind_axes();
}

fn wind_axes() -> mat2x2f {
    return mat2x2f(sea.wind, vec2f(-sea.wind.y, sea.wind.x));
}

// One train of waves with sharp crests, running as fast as deep water of its length does.
fn swell_layer(place: vec2f, direction: vec2f, share: f32) -> vec3f {
    let number = TAU / (sea.wavelength * share);
    let phase = dot(place, direction) * number - frame.time * sqrt(4.0 * number);
    let rise = 0.5 + 0.5 * sin(phase);
    return vec3f(2.0 * rise * rise - 0.75, direction * (2.0 * rise * cos(phase) * number)) * share;
}

@vertex
fn place(@location(0) point: vec2f) -> Spot {
    let at = downwind(point);
    let layers = swell_layer(at, vec2f(1.0, 0.0), 1.0) + swell_layer(at, vec2f(0.8, 0.6), 0.71)
        + swell_layer(at, vec2f(0.6, -0.8), 0.53) + swell_layer(at, vec2f(0.96, -0.28), 0.37);
    // Far off, the grid is too coarse to carry it.
    let swell = layers * (0.5 * (1.0 - smoothstep(45.0, 110.0, length(point))));
    let height = sea.height + 0.5 * sea.swell * swell.x + clamp(waves_at(point).x, -1.0, 1.0);
    let position = vec3f(point.x, height, point.y);
    let slope = wind_axes() * swell.yz * (0.5 * sea.swell);
    let view = normalize(frame.eye - position);
    let haze = hazed(vec3f(0.0), position);
    return Spot(
        to_clip(position),
        position,
        vec3f(swell.x, slope),
        hemisphere(UP) + lamps(position, UP),
        clear_sky(mirrored(view, slope)),
        vec4f(haze, hazed(vec3f(1.0), position).g - haze.g) * frame.scenery,
        normalize(glint_source() + view),
    );
}

@fragment
fn surveyed(in: Spot) -> @location(0) vec4f {
    return survey(in.position, 0.0);
}

// Slopes, height and a lacy pattern, from two layers of the sea's height map that slide over each other.
fn wavelets(point: vec2f) -> vec4f {
    let at = downwind(point);
    let turn = mat2x2f(0.8, 0.6, -0.6, 0.8);
    let broad = wavelet_layer((at - vec2f(frame.time * 0.9, 0.0)) / 21.0);
    let fine = wavelet_layer((at * turn - vec2f(frame.time * 0.5, 0.0) + broad.xy * 0.5) / 8.3);
    return vec4f(wind_axes() * (broad.xy + turn * fine.xy), 0.5 * (broad.z + fine.z), fine.w);
}

fn wavelet_layer(uv: vec2f) -> vec4f {
    return textureSample(height_maps, tiling, uv, 0) * vec4f(2.0, 2.0, 1.0, 1.0) - vec4f(1.0, 1.0, 0.0, 0.0);
}

@fragment
fn lit(in: Spot) -> @location(0) vec4f {
    let point = in.position.xz;
    let small = wavelets(point);
    let rings = waves_at(point);
    let slope = in.swell.yz + small.xy * (0.2 * sea.chop) + rings.yz;
    let normal = normalize(vec3f(-slope.x, 1.0, -slope.y));
    let view = normalize(frame.eye - in.position);
    let sun = sunlight(in.position + vec3f(slope.x, 0.0, slope.y), UP);
    let light = in.ambient + frame.lighting.sun * (sun * (0.15 + 0.6 * max(frame.lighting.sun_direction.y, 0.0)));

    var bed = bed_at(point);
    let depth = in.position.y - bed.x;
    var sky_light = in.sky;
    if is_on(RICH) {
        bed = bed_at(point - (view.xz * 0.6 + slope * 0.5) * clamp(depth, 0.0, sea.clarity));
        // In a calmer surface than the one that is shaded, or the clouds would break into blotches.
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
    return vec4f(finish(colour * in.haze.a + in.haze.rgb), 1.0);
}

// The colour of what lies under the surface, before it is lit.
fn beneath(bed: vec3f, depth: f32, lace: f32) -> vec3f {
    let murk = max(mix(depth, sea.height - bed.x, 0.7), 0.0) / sea.clarity;
    let clear = exp2(-1.6 * murk);
    let facet = 1.0 + 0.6 * dot(bed.yz, frame.lighting.sun_direction.xz);
    let caustics = 1.0 + 0.7 * lace * lace * lace * saturate(depth);
    let tint = mix(vec3f(1.0), sea.shallow * 1.3, saturate(0.35 + 3.5 * murk));
    return mix(mix(sea.deep, sea.shallow, 0.6 * clear), sea.sand * tint * (facet * caustics), clear * clear);
}

// Schlick's curve, made broader than water's own: from above, the true 2% would show no sky at all.
fn fresnel(facing: f32) -> f32 {
    let grazing = 1.0 - saturate(facing);
    return 0.02 + 0.85 * grazing * grazing * grazing;
}

// Where in the sky a slope sends the eye.
fn mirrored(view: vec3f, slope: vec2f) -> vec3f {
    let ray = reflect(-view, normalize(vec3f(-slope.x, 1.0, -slope.y)));
    return vec3f(ray.x, abs(ray.y), ray.z);
}

// A level's sun is seldom where a camera looking down could see it mirrored, so glints come from one that is
// drawn towards that place. It stays far enough off to keep them out of the middle of the field.
fn glint_source() -> vec3f {
    let mirror = vec3f(frame.forward.x, -frame.forward.y, frame.forward.z);
    return normalize(mirror + normalize(frame.lighting.sun_direction - mirror + 1e-4) * 0.7);
}

// A line at the shore, surf that runs in towards it, and what waves have whipped up, all eaten into by the lace.
fn foam(depth: f32, whipped: f32, small: vec4f) -> f32 {
    let near = saturate(1.0 - depth / 2.2);
    let surf = abs(2.0 * fract(depth * 0.9 + frame.time * 0.27 + small.z * 1.4) - 1.0);
    let amount = (near * near * (0.25 + 0.9 * surf * surf) + saturate(1.0 - depth / 0.4) * 0.6 + whipped) * sea.foam;
    return 0.9 * smoothstep(0.0, 0.6, amount * (0.35 + small.w) - 0.14);
}

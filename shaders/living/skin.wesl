// Tessellated surfaces, in every pass that draws what is opaque.

import package::living::curve::direction_of;
import package::render::air::hazed;
import package::render::coat::Coat;
import package::render::frame::{finish, frame, survey, to_clip};
import package::render::light::{Surface, diffuse, lobe, sheen};
import package::render::motion::{Smear, motion, smear};
import package::render::shadow::sunlight;

struct Hide {
    coat: Coat,
    // The steepest slope that a height map can hold, on this surface.
    steepness: f32,
    veins: f32,
    smear: f32,
    spare: f32,
}

@group(1) @binding(0) var<uniform> hide: Hide;
@group(1) @binding(1) var height_maps: texture_2d_array<f32>;
@group(1) @binding(2) var tiling: sampler;

struct Spot {
    @builtin(position) @invariant clip: vec4f,
    // And its flash.
    @location(0) position: vec4f,
    @location(1) normal: vec3f,
    @location(2) paint: vec4f,
    @location(3) uv: vec2f,
    @location(4) @interpolate(flat, either) relief: u32,
}

@vertex
fn cast_shadow(@location(0) position: vec4f) -> @builtin(position) vec4f {
    return to_clip(position.xyz);
}

@vertex
fn place(
    @location(0) position: vec4f,
    @location(1) normal: vec3f,
    @location(2) paint: vec4f,
    @location(4) uv: vec2f,
    @location(5) relief: u32,
) -> Spot {
    return Spot(to_clip(position.xyz), position, normal, paint, uv, relief);
}

@fragment
fn surveyed(in: Spot) -> @location(0) vec4f {
    return survey(in.position.xyz, hide.coat.outline);
}

@vertex
fn stretch(@location(0) position: vec4f, @location(3) previous: vec4f) -> Smear {
    return smear(position.xyz, previous.xyz, hide.smear, previous.w > 0.0);
}

@fragment
fn velocity(in: Smear) -> @location(0) vec4f {
    return motion(in);
}

@fragment
fn lit(in: Spot) -> @location(0) vec4f {
    let coat = hide.coat;
    let position = in.position.xyz;
    // Slopes, height and markings.
    let relief = select(vec4f(0.5, 0.5, 0.8, 0.0), textureSample(height_maps, tiling, in.uv, in.relief), in.relief != 0u);
    let bare_normal = direction_of(in.normal);
    let normal = tilted(bare_normal, position, in.uv, (2.0 * relief.xy - 1.0) * hide.steepness);

    let colour = mat4x3f(coat.base, coat.trim, coat.dark, coat.glow * 0.25) * in.paint;
    let albedo = mix(mix(colour, coat.dark, 0.7), colour * 1.15, smoothstep(0.0, 0.9, relief.z));
    let pulse = 0.55 + 0.45 * sin(2.2 * frame.time - 2.5 * in.uv.y);
    let view = normalize(frame.eye - position);
    // Brightest where it faces the eye, as if lit from deep inside; an even glow would look flat.
    let core = dot(normal, view) * dot(normal, view);
    let glow = coat.glow * (coat.brightness * in.paint.w * in.paint.w * (0.1 + core * core) + hide.veins * relief.w * pulse * pulse);
    let surface = Surface(position, normal, albedo, glow, coat.gloss, coat.rim, coat.ramp);

    let sun = sunlight(position, bare_normal);
    let halfway = normalize(frame.lighting.sun_direction + view);
    let wet = frame.lighting.sun * (0.35 * lobe(dot(normal, halfway), 160.0) * sun * coat.gloss);
    // Light that has passed through flesh comes out deeper in colour, where the sun grazes it.
    let grazing = 1.0 - abs(dot(bare_normal, frame.lighting.sun_direction));
    let scattered = frame.lighting.sun * albedo * albedo * (0.25 * grazing * grazing);
    let light = diffuse(surface, sun) * (1.0 - 0.3 * coat.gloss) + sheen(surface, sun) * 0.7 + wet + scattered + glow;
    return vec4f(finish(hazed(mix(light, vec3f(1.2), 0.8 * in.position.w), position)), 1.0);
}

// Finds the directions of u and v from how they change across the screen, so that vertices need no tangents.
fn tilted(normal: vec3f, position: vec3f, uv: vec2f, slope: vec2f) -> vec3f {
    let duals = mat2x3f(cross(dpdy(position), normal), cross(normal, dpdx(position)));
    let gradients = duals * transpose(mat2x2f(dpdx(uv), dpdy(uv)));
    let handedness = sign(dot(dpdx(position), duals[0]));
    return normalize(normal - (direction_of(gradients[0]) * slope.x + direction_of(gradients[1]) * slope.y) * handedness);
}

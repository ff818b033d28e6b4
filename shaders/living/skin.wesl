// Draws tessellated surfaces in the shadow, prepass, main and motion phases.

import package::living::curve::safe_normalize;
import package::render::atmosphere::apply_haze;
import package::render::frame::{encode_light, frame, prepass, to_clip};
import package::render::light::{Surface, diffuse, lobe, specular};
import package::render::material::MaterialData;
import package::render::motion::{MotionVaryings, motion, smear};
import package::render::shadow::sun_visibility;

struct SkinMaterial {
    material: MaterialData,
    // The steepest slope that a height map can hold, on this surface.
    steepness: f32,
    veins: f32,
    smear: f32,
    padding: f32,
}

@group(1) @binding(0) var<uniform> skin_material: SkinMaterial;
@group(1) @binding(1) var height_maps: texture_2d_array<f32>;
@group(1) @binding(2) var repeat_sampler: sampler;

struct Varyings {
    @builtin(position) @invariant clip: vec4f,
    // The world position, with the hit flash in w.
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
) -> Varyings {
    return Varyings(to_clip(position.xyz), position, normal, paint, uv, relief);
}

@fragment
fn prepass_fragment(in: Varyings) -> @location(0) vec4f {
    return prepass(in.position.xyz, skin_material.material.outline);
}

@vertex
fn stretch(@location(0) position: vec4f, @location(3) previous: vec4f) -> MotionVaryings {
    return smear(position.xyz, previous.xyz, skin_material.smear, previous.w > 0.0);
}

@fragment
fn velocity(in: MotionVaryings) -> @location(0) vec4f {
    return motion(in);
}

@fragment
fn lit(in: Varyings) -> @location(0) vec4f {
    let material = skin_material.material;
    let position = in.position.xyz;
    // The texel holds two slopes, the height and the glowing markings.
    let relief = select(vec4f(0.5, 0.5, 0.8, 0.0), textureSample(height_maps, repeat_sampler, in.uv, in.relief), in.relief != 0u);
    let bare_normal = safe_normalize(in.normal);
    let normal = tilted(bare_normal, position, in.uv, (2.0 * relief.xy - 1.0) * skin_material.steepness);

    let colour = mat4x3f(material.base, material.trim, material.dark, material.glow * 0.25) * in.paint;
    let albedo = mix(mix(colour, material.dark, 0.7), colour * 1.15, smoothstep(0.0, 0.9, relief.z));
    let pulse = 0.55 + 0.45 * sin(2.2 * frame.time - 2.5 * in.uv.y);
    let view = normalize(frame.eye - position);
    // The glow is brightest where the surface faces the eye, as if lit from inside. An even glow would look flat.
    let core = dot(normal, view) * dot(normal, view);
    let glow = material.glow * (material.brightness * in.paint.w * in.paint.w * (0.1 + core * core) + skin_material.veins * relief.w * pulse * pulse);
    let surface = Surface(position, normal, albedo, glow, material.gloss, material.rim, material.ramp);

    let sun = sun_visibility(position, bare_normal);
    let halfway = normalize(frame.lighting.sun_direction + view);
    let wet = frame.lighting.sun * (0.35 * lobe(dot(normal, halfway), 160.0) * sun * material.gloss);
    // Fakes subsurface scattering: where the sun grazes the skin, light comes out deeper in colour.
    let grazing = 1.0 - abs(dot(bare_normal, frame.lighting.sun_direction));
    let scattered = frame.lighting.sun * albedo * albedo * (0.25 * grazing * grazing);
    let light = diffuse(surface, sun) * (1.0 - 0.3 * material.gloss) + specular(surface, sun) * 0.7 + wet + scattered + glow;
    return vec4f(encode_light(apply_haze(mix(light, vec3f(1.2), 0.8 * in.position.w), position)), 1.0);
}

// Finds the directions of u and v from how they change across the screen, so that vertices need no tangents.
fn tilted(normal: vec3f, position: vec3f, uv: vec2f, slope: vec2f) -> vec3f {
    let duals = mat2x3f(cross(dpdy(position), normal), cross(normal, dpdx(position)));
    let gradients = duals * transpose(mat2x2f(dpdx(uv), dpdy(uv)));
    let handedness = sign(dot(dpdx(position), duals[0]));
    return normalize(normal - (safe_normalize(gradients[0]) * slope.x + safe_normalize(gradients[1]) * slope.y) * handedness);
}

// How light falls on a surface: the sun through its shadows and a toon ramp, the hemisphere, point and spot
// lights, reflection and rim light.

import package::render::atmosphere::clear_sky;
import package::render::frame::{DETAIL, LocalLight, RIM, TOON, clamp_sampler, frame};

@group(0) @binding(4) var ramps: texture_2d<f32>;

// A `Surface::ramp` of this value selects plain Lambert shading.
const NO_RAMP = -1.0;

struct Surface {
    position: vec3f,
    normal: vec3f,
    albedo: vec3f,
    emissive: vec3f,
    gloss: f32,
    rim: f32,
    ramp: f32,
}

// `sun` is the share of sunlight that gets past shadows.
fn diffuse(surface: Surface, sun: f32) -> vec3f {
    let lambert = dot(surface.normal, frame.lighting.sun_direction);
    var response = vec3f(max(lambert, 0.0) * sun);
    if TOON && surface.ramp >= 0.0 {
        // Half-Lambert's lit side is broader, so it is held down to give about as much light in all.
        response = 0.7 * textureSampleLevel(ramps, clamp_sampler, vec2f((0.5 + 0.5 * lambert) * sun, surface.ramp), 0.0).rgb;
    }
    return surface.albedo * (frame.lighting.sun * response + hemisphere(surface.normal) + local_lights(surface.position, surface.normal));
}

// Returns the sum of the sun's highlight, the sky's reflection and the rim light.
fn specular(surface: Surface, sun: f32) -> vec3f {
    let view = normalize(frame.eye - surface.position);
    let grazing = 1.0 - saturate(dot(surface.normal, view));
    let mirrored = reflect(-view, surface.normal);
    let highlight = lobe(dot(mirrored, frame.lighting.sun_direction), mix(4.0, 40.0, surface.gloss)) * sun;
    let fresnel = 0.04 + 0.5 * grazing * grazing * grazing * grazing;
    var light = (frame.lighting.sun * highlight * 0.6 + clear_sky(mirrored) * fresnel) * surface.gloss;
    if RIM {
        // The rim is tinted, because white would wash the colour out of every steep facet.
        let tint = mix(surface.albedo, vec3f(1.0), 0.15);
        light += tint * (1.1 * grazing * sqrt(grazing) * surface.rim);
    }
    return light;
}

// Approximates `pow(cosine, sharpness)` by Schlick's rational form.
fn lobe(cosine: f32, sharpness: f32) -> f32 {
    let near = saturate(cosine);
    let root = near / (sharpness - sharpness * near + near);
    return root * root;
}

fn hemisphere(normal: vec3f) -> vec3f {
    return mix(frame.lighting.below, frame.lighting.above, 0.5 + 0.5 * normal.y);
}

fn local_lights(position: vec3f, normal: vec3f) -> vec3f {
    // The first two stay outside the loop, so that a software rasteriser reads them once and not for every pixel.
    var light = local_light(frame.lighting.lights[0], position, normal) + local_light(frame.lighting.lights[1], position, normal);
    if DETAIL {
        for (var index = 2u; index < frame.lighting.light_count; index++) {
            light += local_light(frame.lighting.lights[index], position, normal);
        }
    }
    return light;
}

// Falls off as (1 - (d / range)^2)^2: unlike the inverse square it has an end, and no spike at the centre.
fn local_light(source: LocalLight, position: vec3f, normal: vec3f) -> vec3f {
    let ray = position - source.position;
    let distance_squared = max(dot(ray, ray), 1e-6);
    let direction = ray * inverseSqrt(distance_squared);
    let near = saturate(1.0 - distance_squared * source.inverse_range_squared);
    let cone = saturate(dot(source.axis.xyz, direction) + source.cone_offset);
    return source.colour * (near * near * cone * saturate(-dot(normal, direction)));
}

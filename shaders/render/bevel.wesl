// Bevels with no extra polygons. Each vertex carries its distance from up to five nearby edges of its face and
// the normal of the face beyond each. Close to an edge the normal is bent towards that one, until on the edge
// itself it bisects the two. The silhouette stays sharp, which is the price.

import package::render::frame::{BEVEL, frame, max_channel};
import package::render::light::lobe;
import package::render::noise::wave;

struct Bevel {
    // The normal averaged over the pixel, for diffuse light.
    normal: vec3f,
    // The bevel's own normal, however little of the pixel it covers. Glints use it, so they do not sparkle.
    facet: vec3f,
    // The share of the pixel that is bevel.
    coverage: f32,
    // The distance to the nearest edge.
    inset: f32,
}

// Each edge is the normal beyond it and the distance from it. `width` is negative for a rounded profile.
fn bevel(normal: vec3f, edges: array<vec4f, 5>, width: f32) -> Bevel {
    if !BEVEL {
        return Bevel(normal, normal, 0.0, 1e3);
    }
    let a = bend(edges[0], width);
    let b = bend(edges[1], width);
    let c = bend(edges[2], width);
    let d = bend(edges[3], width);
    let e = bend(edges[4], width);
    let pull = a.xyz + b.xyz + c.xyz + d.xyz + e.xyz;
    let coverage = max(max(max(a.w, b.w), max(c.w, d.w)), e.w);
    let inset = min(min(min(edges[0].w, edges[1].w), min(edges[2].w, edges[3].w)), edges[4].w);
    // The face's normal is made slightly long, so that a knife edge, whose two faces cancel, still has a direction.
    let face = normal * 1.001;
    return Bevel(normalize(face + pull), normalize(face + pull / max(coverage, 1e-3)), coverage, max(inset, 0.0));
}

// Returns one edge's pull on the normal, with its coverage of the pixel in w.
fn bend(edge: vec4f, width: f32) -> vec4f {
    let pixel = max(fwidth(edge.w), 1e-5);
    let half_width = abs(width);
    let distance = max(edge.w, 0.0);
    // A box filter over the bevels of both faces: one thinner than a pixel fades instead of breaking up.
    let coverage = saturate((min(distance + 0.5 * pixel, half_width) - max(distance - 0.5 * pixel, -half_width)) / pixel);
    let profile = select(1.0, saturate(1.0 - distance / max(half_width, 1e-5)), width < 0.0);
    return vec4f(edge.xyz * (coverage * profile), coverage);
}

// A procedural environment of light bands, so that an edge catches one whichever way it runs and loses it as it turns.
// Each channel is shifted a little, which fakes dispersion.
fn jewellers_light(direction: vec3f) -> vec3f {
    let bands = wave(dot(direction, vec3f(0.83, 0.55, -0.62)) + vec3f(0.0, 0.04, 0.08));
    return bands * bands;
}

// Fakes the far facets of a gem seen through a near one. Three sets of lines cut the face into shards, and each shard
// gets a value of its own. `place` is measured in shards.
fn far_facets(place: vec2f) -> f32 {
    let across = place * mat3x2f(0.96, 0.28, -0.55, 0.62, -0.2, -0.7);
    let cells = floor(across) + saturate((fract(across) - 1.0) / max(fwidth(across), vec3f(1e-4)) + 1.0);
    return dot(cells, vec3f(0.31, -0.22, 0.41));
}

// Returns the light that makes a bevelled solid look like a cut gem: glints on its edges, and light that has crossed
// the stone.
fn gem_light(edge: Bevel, normal: vec3f, view: vec3f, albedo: vec3f, sun: f32, shards: f32) -> vec3f {
    let mirrored = reflect(-view, edge.facet);
    let towards_sun = dot(edge.facet, normalize(view + frame.lighting.sun_direction));
    let daylight = 0.25 + 0.75 * frame.lighting.daylight;
    let bands = jewellers_light(mirrored);
    let glint = (0.25 + 2.2 * bands * bands) * daylight + frame.lighting.sun * (lobe(towards_sun, 24.0) * 2.5 * sun);
    let lit_edge = mix(albedo, sqrt(albedo) * 0.8 + 0.2, saturate(glint * 0.45)) * glint;

    let inside = jewellers_light(normal * 1.7 + view * 2.5 + edge.inset * 0.2 + shards);
    let near_edge = 1.0 / (1.0 + edge.inset * 5.0);
    // The colour is squared because the stone filters the light twice, on its way in and out.
    let deep = albedo * albedo / max(max_channel(albedo), 0.05);
    return mix(deep * (inside * (0.3 + 0.4 * near_edge) * daylight), lit_edge, edge.coverage);
}

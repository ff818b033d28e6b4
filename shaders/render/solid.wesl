// Draws terrain, rocks and figures in the shadow, prepass and main phases.

import package::render::atmosphere::apply_haze;
import package::render::bevel::{Bevel, bevel, far_facets, gem_light};
import package::render::bump::{apply_bump, tangent_of};
import package::render::frame::{BEVEL, encode_light, frame, luminance, prepass, to_clip};
import package::render::light::{NO_RAMP, Surface, diffuse, lobe, specular};
import package::render::material::{MaterialData, painted_surface};
import package::render::noise::wave;
import package::render::plane::{mark_plane, plane_marks};
import package::render::shadow::sun_visibility;

struct Vertex {
    // The paint is in w.
    @location(0) position: vec4f,
    // The height of the triangle's centre is in w.
    @location(1) normal: vec4f,
    // Each holds the normal of the face beyond an edge, with the distance from that edge in w.
    @location(2) edge_0: vec4f,
    @location(3) edge_1: vec4f,
    @location(4) edge_2: vec4f,
    @location(5) edge_3: vec4f,
    @location(6) edge_4: vec4f,
}

// The rows of the instance's matrix, followed by its `MaterialData`.
struct Instance {
    @location(7) x: vec4f,
    @location(8) y: vec4f,
    @location(9) z: vec4f,
    @location(10) base: vec4f,
    @location(11) trim: vec4f,
    @location(12) dark: vec4f,
    @location(13) glow: vec4f,
    @location(14) state: vec4f,
    @location(15) bump: vec4f,
}

fn material_of(in: Instance) -> MaterialData {
    return MaterialData(
        in.base.rgb, in.base.a, in.trim.rgb, in.trim.a, in.dark.rgb, in.dark.a, in.glow.rgb, in.glow.a,
        in.state.x, in.state.y, in.state.z, in.state.w, in.bump.x, in.bump.y, in.bump.z, in.bump.w,
    );
}

fn to_world(instance: Instance, point: vec3f) -> vec3f {
    return vec4f(point, 1.0) * mat3x4f(instance.x, instance.y, instance.z);
}

struct DepthVaryings {
    @builtin(position) @invariant clip: vec4f,
    @location(0) position: vec3f,
    @location(1) @interpolate(flat) outline: f32,
}

@vertex
fn depth_vertex(@location(0) point: vec4f, instance: Instance) -> DepthVaryings {
    let position = to_world(instance, point.xyz);
    return DepthVaryings(to_clip(position), position, material_of(instance).outline);
}

@fragment
fn prepass_fragment(@location(0) position: vec3f, @location(1) @interpolate(flat) outline: f32) -> @location(0) vec4f {
    return prepass(position, outline);
}

struct Facet {
    @location(0) position: vec3f,
    @location(1) distances: vec4f,
    // The bump map's coordinates, and the distance from the fifth edge.
    @location(2) place: vec3f,
    @location(3) albedo: vec3f,
    @location(4) emissive: vec3f,
    @location(5) @interpolate(flat) normal: vec3f,
    @location(6) @interpolate(flat) tangent: vec3f,
    @location(7) @interpolate(flat) beyond_0: vec3f,
    @location(8) @interpolate(flat) beyond_1: vec3f,
    @location(9) @interpolate(flat) beyond_2: vec3f,
    @location(10) @interpolate(flat) beyond_3: vec3f,
    @location(11) @interpolate(flat) beyond_4: vec3f,
    // The material's `gloss`, `rim`, `ramp` and `blocks`.
    @location(12) @interpolate(flat) shading: vec4f,
    // The bevel's width, the bump map and its depth.
    @location(13) @interpolate(flat) detail: vec3f,
    @builtin(position) @invariant clip: vec4f,
}

fn facet(vertex: Vertex, instance: Instance) -> Facet {
    let material = material_of(instance);
    let scale = length(instance.x.xyz);
    let turn = mat3x3f(instance.x.xyz, instance.y.xyz, instance.z.xyz) * (1.0 / scale);
    let position = to_world(instance, vertex.position.xyz);
    let normal = vertex.normal.xyz * turn;
    let tangent = tangent_of(vertex.normal.xyz);
    let uv = vertex.position.xyz * mat2x3f(tangent, cross(vertex.normal.xyz, tangent)) * (scale * material.bump_scale);
    let surface = painted_surface(material, u32(vertex.position.w), position, normal);
    return Facet(
        position,
        vec4f(vertex.edge_0.w, vertex.edge_1.w, vertex.edge_2.w, vertex.edge_3.w) * scale,
        vec3f(uv, vertex.edge_4.w * scale),
        surface.albedo,
        surface.emissive,
        normal,
        tangent * turn,
        vertex.edge_0.xyz * turn,
        vertex.edge_1.xyz * turn,
        vertex.edge_2.xyz * turn,
        vertex.edge_3.xyz * turn,
        vertex.edge_4.xyz * turn,
        vec4f(material.gloss, material.rim, material.ramp, material.blocks),
        vec3f(material.bevel, material.bump_map, material.bump_depth),
        to_clip(position),
    );
}

@vertex
fn figure_vertex(vertex: Vertex, instance: Instance) -> Facet {
    return facet(vertex, instance);
}

@vertex
fn terrain_vertex(vertex: Vertex, instance: Instance) -> Facet {
    return terrain_facet(vertex, instance);
}

fn terrain_facet(vertex: Vertex, instance: Instance) -> Facet {
    var out = facet(vertex, instance);
    // Colour goes mostly by the facet's own height, which keeps facets distinct, and a little by the vertex's.
    let height = mix(vertex.normal.w + instance.y.w, out.position.y, 0.45);
    let rise = 3.0 * (height - frame.ground.low) / (frame.ground.high - frame.ground.low);
    let lowland = mix(frame.ground.valley, frame.ground.slope, saturate(rise));
    let upland = mix(mix(lowland, frame.ground.ridge.rgb, saturate(rise - 1.0)), frame.ground.peak.rgb, saturate(rise - 2.0));
    let steep = 1.0 - smoothstep(0.3, 0.75, out.normal.y);
    let grain = fract(dot(vertex.normal.xyz, vec3f(31.7, 11.3, 47.1)));
    out.albedo = mix(upland, frame.ground.cliff.rgb, 0.7 * steep) * (0.94 + 0.12 * grain);
    // The sky is brightest round the sun, which gives facets a shape even in shadow.
    out.albedo *= 0.85 + 0.45 * dot(out.normal.xz, frame.lighting.sun_direction.xz) + 0.2 * out.normal.z;

    let ground = out.position.xz - vec2f(0.0, frame.scroll);
    let swirl = wave(vec3f(ground.x * 0.031 + ground.y * 0.017, ground.y * 0.023 - ground.x * 0.013, frame.time * 0.1));
    // Crystal spires are the only ground with a paint. Their faces are all steep, so as cliffs they would be black.
    let is_crystal = vertex.position.w > 0.5;
    let crystal = mix(mix(frame.ground.slope, frame.ground.ridge.rgb, grain), frame.ground.peak.rgb, saturate(out.position.y / 10.0));
    out.albedo = select(out.albedo, crystal, is_crystal);
    out.emissive = frame.ground.veins.rgb * select(smoothstep(0.25, 0.9, swirl.x * swirl.y + 0.1 * swirl.z), 0.4 + grain, is_crystal);
    return out;
}

fn bevel_of(in: Facet) -> Bevel {
    let edges = array(
        vec4f(in.beyond_0, in.distances.x),
        vec4f(in.beyond_1, in.distances.y),
        vec4f(in.beyond_2, in.distances.z),
        vec4f(in.beyond_3, in.distances.w),
        vec4f(in.beyond_4, in.place.z),
    );
    return bevel(in.normal, edges, in.detail.x);
}

fn normal_of(in: Facet, edge: Bevel) -> vec3f {
    return apply_bump(edge.normal, in.tangent, in.place.xy, in.detail.y, in.detail.z * (1.0 - edge.coverage));
}

@fragment
fn figure(in: Facet) -> @location(0) vec4f {
    let edge = bevel_of(in);
    let surface = Surface(in.position, normal_of(in, edge), in.albedo, in.emissive, in.shading.x, in.shading.y, in.shading.z);
    // A gem is never wholly in shadow, so that no enemy hides under a mountain.
    let sun = mix(0.7 * surface.gloss, 1.0, sun_visibility(in.position, in.normal));
    let view = normalize(frame.eye - in.position);
    // The far facets are offset by the view direction, so that they slide as the gem turns.
    let shards = far_facets(in.place.xy * 4.5 - view * mat2x3f(in.tangent, cross(in.normal, in.tangent)) * 1.2);
    let is_clear = step(0.6, surface.gloss) * f32(BEVEL);
    // A gem sends less light back from its surface, and more from within.
    let lit = diffuse(surface, sun) * (1.0 - 0.72 * surface.gloss) + specular(surface, sun) + surface.emissive
        + gem_light(edge, in.normal, view, in.albedo, sun, shards * is_clear) * surface.gloss;
    let colour = apply_haze(lit, in.position);
    return vec4f(encode_light(mix(colour, mark_plane(colour, in.position.y, plane_marks(in.position)), in.shading.w)), 1.0);
}

// Terrain fills most of the picture, so it does without a toon ramp, a rim and reflections. That also keeps it from
// competing with the action.
fn terrain_colour(in: Facet, normal: vec3f, edge: Bevel, sun: f32) -> vec3f {
    let surface = Surface(in.position, normal, in.albedo, vec3f(0.0), in.shading.x, 0.0, NO_RAMP);
    let halfway = normalize(frame.lighting.sun_direction - frame.forward);
    let ridge = edge.coverage * saturate((1.0 - dot(edge.facet, in.normal)) * 40.0);
    let shine = lobe(dot(normal, halfway), 20.0) * (0.15 + 5.0 * ridge) * sun * surface.gloss;
    let lit = diffuse(surface, sun) * (1.0 + ridge * surface.gloss) + frame.lighting.sun * sqrt(in.albedo) * shine;
    let glow = in.emissive * (ridge * ridge * 0.6 + 0.1 / (1.0 + edge.inset * 3.0));
    return apply_haze(lit + glow, in.position) * frame.scenery;
}

@fragment
fn terrain(in: Facet) -> @location(0) vec4f {
    let edge = bevel_of(in);
    let colour = terrain_colour(in, normal_of(in, edge), edge, sun_visibility(in.position, in.normal));
    return vec4f(encode_light(mark_plane(colour, in.position.y, plane_marks(in.position))), 1.0);
}

// Terrain for the low preset, lit at its corners. Its facets are flat and small, so little is lost.
struct PlainFacet {
    @builtin(position) @invariant clip: vec4f,
    // The height is in a.
    @location(0) colour: vec4f,
    // The distances from three edges, in bevel widths.
    @location(1) distances: vec3f,
    // How much brighter than the face each edge's bevel is.
    @location(2) @interpolate(flat) gains: vec3f,
    @location(3) marks: vec2f,
}

@vertex
fn plain_terrain_vertex(vertex: Vertex, instance: Instance) -> PlainFacet {
    let in = terrain_facet(vertex, instance);
    let colour = terrain_colour(in, in.normal, Bevel(in.normal, in.normal, 0.0, 0.5), 1.0);
    let bevels = vec3f(edge_light(in, in.beyond_0), edge_light(in, in.beyond_1), edge_light(in, in.beyond_2));
    let gains = (bevels / max(luminance(colour), 1e-3) - 1.0) * f32(BEVEL && in.detail.x > 0.0);
    return PlainFacet(in.clip, vec4f(colour, in.position.y), in.distances.xyz / max(in.detail.x, 1e-3), gains, plane_marks(in.position));
}

fn edge_light(in: Facet, beyond: vec3f) -> f32 {
    let normal = normalize(in.normal * 1.001 + beyond);
    return luminance(terrain_colour(in, normal, Bevel(normal, normal, 1.0, 0.0), 1.0));
}

@fragment
fn plain_terrain(in: PlainFacet) -> @location(0) vec4f {
    let pixel = fwidth(in.distances) + 1e-4;
    let coverage = saturate(min(1.0 + 0.5 * pixel - in.distances, vec3f(2.0)) / pixel);
    let colour = in.colour.rgb * max(1.0 + dot(coverage, in.gains), 0.3);
    return vec4f(encode_light(mark_plane(colour, in.colour.a, in.marks)), 1.0);
}

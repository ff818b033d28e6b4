// Capsules and sphere sprites: one quad each, in which a ray is cast at the true shape.

import package::render::atmosphere::apply_haze;
import package::render::display::{apply_palette, danger_colour};
import package::render::frame::{ANTIALIAS, encode_light, frame, from_clip, prepass, quad_corner, to_clip};
import package::render::light::{NO_RAMP, Surface, diffuse, lobe, specular};
import package::render::shadow::sun_visibility;

const MISS = 1e9;

struct CapsuleInstance {
    // The radius is in w.
    @location(0) start: vec4f,
    @location(1) end: vec4f,
    // The glow is in a.
    @location(2) colour: vec4f,
}

struct Ray {
    @builtin(position) clip: vec4f,
    @location(0) near: vec3f,
    @location(1) far: vec3f,
    @location(2) @interpolate(flat) start: vec4f,
    @location(3) @interpolate(flat) end: vec3f,
    @location(4) @interpolate(flat) colour: vec4f,
}

// The quad covers the capsule's bounding box on screen, so its centre may be anywhere, even off screen.
@vertex
fn bounding_quad(@builtin(vertex_index) vertex: u32, capsule: CapsuleInstance) -> Ray {
    let axes = mat3x3f(frame.right, frame.up, frame.forward);
    let half = abs((capsule.end.xyz - capsule.start.xyz) * axes) * 0.5 + capsule.start.w * 1.02 + 0.05;
    var least = vec2f(1.0);
    var most = vec2f(-1.0);
    var behind = 0;
    for (var corner = 0u; corner < 8u; corner++) {
        let sides = vec3f(quad_corner(corner), f32(corner >> 2u) * 2.0 - 1.0);
        let clip = to_clip((capsule.start.xyz + capsule.end.xyz) * 0.5 + axes * (sides * half));
        behind += i32(clip.w < 1e-3);
        least = min(least, clip.xy / max(clip.w, 1e-3));
        most = max(most, clip.xy / max(clip.w, 1e-3));
    }
    let side = quad_corner(vertex);
    let fitted = clamp(select(least, most, side > vec2f(0.0)), vec2f(-1.0), vec2f(1.0));
    let point = select(fitted, side * f32(behind < 8), behind > 0);
    let near = from_clip(vec3f(point, 0.0));
    return Ray(vec4f(point, 0.0, 1.0), near, from_clip(vec3f(point, 0.9)), capsule.start, capsule.end.xyz, capsule.colour);
}

struct Hit {
    position: vec3f,
    normal: vec3f,
    depth: f32,
    // How close the ray comes to the axis, in radii, and how much that changes from pixel to pixel.
    miss: f32,
    pixel: f32,
}

fn hit(ray: Ray) -> Hit {
    let direction = normalize(ray.far - ray.near);
    let axis = ray.end - ray.start.xyz;
    // The ray's origin is moved level with the capsule's start, so that the squares stay small and precise.
    let origin = flattened(ray.near - ray.start.xyz, direction);
    let seen_axis = flattened(axis, direction);
    let miss = length(origin - seen_axis * share_along(origin, seen_axis));
    // A ray that just misses still needs a normal, for the part of its pixel that is covered.
    let radius = max(ray.start.w, miss * 1.001);
    let ends = min(sphere(origin, direction, radius), sphere(origin - axis, direction, radius));
    let point = origin + direction * min(ends, tube(origin, direction, axis, radius));
    let position = ray.start.xyz + point;
    let clip = to_clip(position);
    let normal = normalize(point - axis * share_along(point, axis));
    return Hit(position, normal, clip.z / clip.w, miss / ray.start.w, max(fwidth(miss) / ray.start.w, 1e-4));
}

fn flattened(vector: vec3f, direction: vec3f) -> vec3f {
    return vector - direction * dot(vector, direction);
}

fn share_along(point: vec3f, axis: vec3f) -> f32 {
    return saturate(dot(point, axis) / max(dot(axis, axis), 1e-10));
}

// Returns the distance along the ray to a sphere at the origin, or `MISS`.
fn sphere(origin: vec3f, direction: vec3f, radius: f32) -> f32 {
    let off_centre = flattened(origin, direction);
    let height_squared = radius * radius - dot(off_centre, off_centre);
    return select(MISS, -dot(origin, direction) - sqrt(max(height_squared, 0.0)), height_squared >= 0.0);
}

// Seen along its axis a tube is a circle. A ray that runs along it can only hit the ends.
fn tube(origin: vec3f, direction: vec3f, axis: vec3f, radius: f32) -> f32 {
    let length_of_axis = max(length(axis), 1e-6);
    let along = axis / length_of_axis;
    let across = flattened(direction, along);
    let pace = max(length(across), 1e-4);
    let distance = sphere(flattened(origin, along), across / pace, radius) / pace;
    let height = dot(origin + direction * distance, along);
    return select(MISS, distance, pace > 1e-4 && distance < MISS * 0.5 && height > 0.0 && height < length_of_axis);
}

fn coverage_of(found: Hit) -> f32 {
    return saturate((1.0 - found.miss) / found.pixel + 0.5);
}

struct ColourAndDepth {
    @location(0) colour: vec4f,
    @builtin(frag_depth) depth: f32,
}

@fragment
fn shadow(ray: Ray) -> @builtin(frag_depth) f32 {
    let found = hit(ray);
    if found.miss > 1.0 || found.depth < 0.0 {
        discard;
    }
    return found.depth;
}

// Writes only fully covered pixels, and slightly too deep, so that the main phase always passes the depth test.
@fragment
fn prepass_fragment(ray: Ray) -> ColourAndDepth {
    let found = hit(ray);
    if coverage_of(found) < 1.0 || found.depth < 0.0 {
        discard;
    }
    return ColourAndDepth(prepass(found.position, 0.0), found.depth + 2e-6);
}

// Shades the capsule as polished glass with a light inside.
@fragment
fn lit(ray: Ray) -> ColourAndDepth {
    let found = hit(ray);
    let coverage = coverage_of(found);
    if coverage < select(0.5, 0.01, ANTIALIAS) || found.depth < 0.0 {
        discard;
    }
    let view = normalize(frame.eye - found.position);
    let facing = saturate(dot(found.normal, view));
    let inner = ray.colour.rgb * ray.colour.a * (0.15 + 1.3 * facing * facing * facing);
    let surface = Surface(found.position, found.normal, ray.colour.rgb * 0.3, inner, 0.9, 0.8, NO_RAMP);
    let sun = sun_visibility(found.position, found.normal);
    // A light over the viewer's shoulder gives the capsule a highlight whichever way it runs.
    let streak = lobe(dot(found.normal, normalize(view + (frame.up - frame.right) * 0.35)), 14.0) * min(ray.colour.a, 1.0);
    let colour = diffuse(surface, sun) + specular(surface, sun) + inner + streak;
    return ColourAndDepth(vec4f(encode_light(apply_haze(colour, found.position)), coverage), found.depth);
}

@fragment
fn danger(ray: Ray) -> @location(0) vec4f {
    let found = hit(ray);
    return danger_colour(apply_palette(ray.colour.rgb), 1.0, found.miss, found.pixel) * saturate(ray.colour.a);
}

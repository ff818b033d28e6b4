// Capsules and sphere sprites: one quad each, in which a ray is cast at the true shape.

import package::render::air::hazed;
import package::render::frame::{ANTIALIAS, finish, frame, from_clip, is_on, quad_corner, survey, to_clip};
import package::render::light::{NO_RAMP, Surface, diffuse, lobe, sheen};
import package::render::shadow::sunlight;
import package::render::tone::{hazard, in_palette};

const MISS = 1e9;

struct Pill {
    // And the radius.
    @location(0) start: vec4f,
    @location(1) end: vec4f,
    // And the glow.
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

// Covers the box round both ends, so the centre may be anywhere, even off screen.
@vertex
fn cover(@builtin(vertex_index) vertex: u32, pill: Pill) -> Ray {
    let axes = mat3x3f(frame.right, frame.up, frame.forward);
    let half = abs((pill.end.xyz - pill.start.xyz) * axes) * 0.5 + pill.start.w * 1.02 + 0.05;
    var least = vec2f(1.0);
    var most = vec2f(-1.0);
    var behind = 0;
    for (var corner = 0u; corner < 8u; corner++) {
        let sides = vec3f(quad_corner(corner), f32(corner >> 2u) * 2.0 - 1.0);
        let clip = to_clip((pill.start.xyz + pill.end.xyz) * 0.5 + axes * (sides * half));
        behind += i32(clip.w < 1e-3);
        least = min(least, clip.xy / max(clip.w, 1e-3));
        most = max(most, clip.xy / max(clip.w, 1e-3));
    }
    let side = quad_corner(vertex);
    let fitted = clamp(select(least, most, side > vec2f(0.0)), vec2f(-1.0), vec2f(1.0));
    let point = select(fitted, side * f32(behind < 8), behind > 0);
    let near = from_clip(vec3f(point, 0.0));
    return Ray(vec4f(point, 0.0, 1.0), near, from_clip(vec3f(point, 0.9)), pill.start, pill.end.xyz, pill.colour);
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
    // Measured from the start, along a ray that begins level with it, so that the squares stay small.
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

// The distance along the ray to a sphere at zero, whose surface stands sqrt(r^2 - d^2) above its disc.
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

fn cover_of(found: Hit) -> f32 {
    return saturate((1.0 - found.miss) / found.pixel + 0.5);
}

struct Drawn {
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

// Only whole pixels, and a hair too deep, so that the main pass always draws over it.
@fragment
fn surveyed(ray: Ray) -> Drawn {
    let found = hit(ray);
    if cover_of(found) < 1.0 || found.depth < 0.0 {
        discard;
    }
    return Drawn(survey(found.position, 0.0), found.depth + 2e-6);
}

// Polished glass with a light inside.
@fragment
fn lit(ray: Ray) -> Drawn {
    let found = hit(ray);
    let cover = cover_of(found);
    if cover < select(0.5, 0.01, is_on(ANTIALIAS)) || found.depth < 0.0 {
        discard;
    }
    let view = normalize(frame.eye - found.position);
    let facing = saturate(dot(found.normal, view));
    let inner = ray.colour.rgb * ray.colour.a * (0.15 + 1.3 * facing * facing * facing);
    let surface = Surface(found.position, found.normal, ray.colour.rgb * 0.3, inner, 0.9, 0.8, NO_RAMP);
    let sun = sunlight(found.position, found.normal);
    // A lamp over the viewer's shoulder, so that it has a highlight whichever way it runs.
    let streak = lobe(dot(found.normal, normalize(view + (frame.up - frame.right) * 0.35)), 14.0) * min(ray.colour.a, 1.0);
    let colour = diffuse(surface, sun) + sheen(surface, sun) + inner + streak;
    return Drawn(vec4f(finish(hazed(colour, found.position)), cover), found.depth);
}

@fragment
fn danger(ray: Ray) -> @location(0) vec4f {
    let found = hit(ray);
    return hazard(in_palette(ray.colour.rgb), 1.0, found.miss, found.pixel) * saturate(ray.colour.a);
}

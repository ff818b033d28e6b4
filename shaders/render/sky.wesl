// The sky, drawn last in the main phase wherever nothing else was.

import package::render::atmosphere::{apply_drift, clouds, shapes_at, sky};
import package::render::frame::{DETAIL, encode_light, frame};
import package::render::fullscreen::{Screen, ScreenVertex, whole_screen};
import package::render::noise::hash;

@vertex fn vertex_main(vertex: ScreenVertex) -> Screen { return whole_screen(vertex); }

@fragment
fn air(in: Screen) -> @location(0) vec4f {
    return vec4f(encode_light(sky(direction_at(in.uv)) * frame.scenery), 1.0);
}

@fragment
fn space(in: Screen) -> @location(0) vec4f {
    let direction = direction_at(in.uv);
    var starlight = stars(apply_drift(direction, frame.sky.drift.zw), 24.0, 1.4);
    if DETAIL {
        starlight += stars(apply_drift(direction, frame.sky.drift.zw), 90.0, 0.2);
    }
    let veil = (1.0 - 0.6 * clouds(direction).a) * smoothstep(0.0, 0.15, abs(direction.y));
    let backdrop = sky(direction) + starlight * (veil * frame.sky.stars * frame.lighting.daylight);
    return vec4f(encode_light(with_planet(backdrop, direction) * frame.scenery), 1.0);
}

fn direction_at(uv: vec2f) -> vec3f {
    let across = (uv * 2.0 - 1.0) * vec2f(frame.size.x / frame.size.y, -1.0) * frame.half_height;
    return normalize(frame.forward + frame.right * across.x + frame.up * across.y);
}

// Returns the angle that one pixel spans, in radians.
fn pixel_angle() -> f32 {
    return 2.0 * frame.half_height / frame.size.y;
}

// Each cell of a grid holds at most one star. Stars are never narrower than a pixel, or they would twinkle as they
// drift.
fn stars(direction: vec3f, cells: f32, brightness: f32) -> vec3f {
    let cell = floor(direction * cells);
    let random = hash(vec3i(cell));
    let centre = cell + 0.15 + 0.7 * random;
    let kind = fract(random * 97.0);
    let radius = max(0.0007, pixel_angle() * 0.7);
    let away = (normalize(centre) - direction) / radius;
    let on_shell = step(abs(length(centre) - cells), 0.3);
    let tint = mix(vec3f(1.0, 0.75, 0.55), vec3f(0.6, 0.8, 1.0), kind.y);
    let rare = kind.x * kind.x * kind.x;
    return tint * (exp2(-dot(away, away)) * on_shell * rare * rare * brightness * 0.0007 / radius);
}

fn with_planet(backdrop: vec3f, direction: vec3f) -> vec3f {
    let size = max(frame.sky.planet_size, 1e-4);
    let along = dot(direction, frame.sky.planet_direction);
    // How far the ray passes from its centre, in radii.
    let miss = select(1.0, sqrt(max(1.0 - along * along, 0.0)), along > 0.0) / size;
    let facing = sqrt(max(1.0 - miss * miss, 0.0));
    let normal = normalize(direction * (along - facing * size) - frame.sky.planet_direction);
    let shapes = shapes_at(apply_drift(normal, frame.sky.drift.zw));
    var weather = shapes;
    if DETAIL {
        weather = shapes_at(apply_drift(normal.yxz * vec3f(1.0, 1.8, 1.0), frame.sky.drift.xy));
    }
    let land = mix(frame.sky.sea.rgb * (0.5 + shapes.b), frame.sky.land.rgb * (0.4 + shapes.r), smoothstep(0.56, 0.64, shapes.b));
    let surface = mix(land, mix(frame.sky.air.rgb, vec3f(1.0), 0.6), 0.7 * smoothstep(0.5, 0.85, weather.r));
    let day = smoothstep(-0.25, 0.9, dot(normal, frame.lighting.sun_direction));
    let air = frame.sky.air.rgb * (0.45 + day) * frame.lighting.daylight;
    let limb = (1.0 - facing) * (1.0 - facing) * (1.0 - facing);
    let body = mix(surface * (frame.lighting.sun * (0.3 * day) + air * 0.25), air, 0.04 + 0.9 * limb);
    let height = max(miss - 1.0, 0.0);
    let halo = air * (0.7 * exp2(-height * 70.0) + 0.2 * exp2(-height * 12.0)) * saturate(along * 8.0);
    let inside = saturate((1.0 - miss) * size / pixel_angle() + 0.5);
    return mix(backdrop, mix(backdrop + halo, body, inside), step(1e-4, frame.sky.planet_size));
}

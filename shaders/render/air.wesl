// The colour of the sky in any direction, and the haze that fades distant things into it.

import package::render::frame::{DETAIL, clamped, frame, is_on};

@group(0) @binding(3) var sky_shapes: texture_cube<f32>;

fn clear_sky(direction: vec3f) -> vec3f {
    let level = 1.0 - abs(direction.y);
    let low = level * level * level * level;
    let pole = select(frame.sky.nadir.rgb, frame.sky.zenith, direction.y > 0.0);
    let sunward = 0.5 + 0.5 * dot(direction, frame.lighting.sun_direction);
    let glow = sunward * sunward * sunward * sunward;
    let air = mix(pole, frame.sky.horizon, low * (0.7 + 0.3 * glow)) * frame.lighting.daylight;
    return air + frame.lighting.sun * frame.sky.horizon * (glow * glow * glow * (0.1 + 0.25 * low));
}

// Turned about X, so that what is below drifts the way the ground does.
fn drifted(direction: vec3f, turn: vec2f) -> vec3f {
    return vec3f(direction.x, dot(direction.yz, vec2f(turn.x, -turn.y)), dot(direction.yz, turn.yx));
}

fn shapes_at(direction: vec3f) -> vec4f {
    return textureSampleLevel(sky_shapes, clamped, direction, 0.0);
}

// The cloud's colour and its opacity.
fn clouds(direction: vec3f) -> vec4f {
    // Above, they flatten into layers. Below, they are seen face on.
    let squashed = normalize(vec3f(direction.x, direction.y * select(0.8, 3.0, direction.y > 0.0), direction.z));
    let here = shapes_at(drifted(squashed, frame.sky.drift.xy));
    var sunward = here;
    if is_on(DETAIL) {
        sunward = shapes_at(drifted(squashed + frame.lighting.sun_direction * 0.025, frame.sky.drift.xy));
    }
    let density = 0.75 * here.r + 0.7 * here.g + frame.sky.clouds - 1.2;
    // Never quite saturates, so that the thickest part keeps its shape.
    let body = 1.0 - exp2(-9.0 * max(density + 0.3, 0.0) * max(density + 0.3, 0.0));
    let relief = clamp(1.0 + (here.r - sunward.r) * 2.0, 0.5, 1.6);
    let lane = smoothstep(0.2, 1.0, here.a) * smoothstep(0.3, 0.7, here.g);
    let thin = mix(frame.sky.wisp.rgb, frame.sky.horizon, smoothstep(0.35, 0.8, here.b));
    let core = body * body * body * body;
    let colour = mix(thin, frame.sky.cloud.rgb * relief * (0.7 + density), core * (1.0 - 0.6 * lane));
    // None just under the horizon, where far terrain fades to the clear sky.
    let clear = smoothstep(0.0, select(0.45, 0.1, direction.y > 0.0), abs(direction.y));
    return vec4f(colour * frame.lighting.daylight, body * (1.0 - 0.35 * lane) * clear * saturate(frame.sky.clouds * 8.0));
}

// With clouds and the sun's disc: what water reflects.
fn sky(direction: vec3f) -> vec3f {
    let cloud = clouds(direction);
    let from_sun = 1.0 - dot(direction, frame.lighting.sun_direction);
    let disc = 5.0 * (1.0 - smoothstep(0.0003, 0.0005, from_sun)) + 0.0006 / (from_sun + 0.001);
    return mix(clear_sky(direction) + frame.lighting.sun * disc, cloud.rgb, cloud.a);
}

// How far a point has faded into the sky, 0 to 1.
fn remoteness(position: vec3f) -> f32 {
    return saturate((length(position - frame.eye) - frame.lighting.haze_start) / (frame.lighting.haze_end - frame.lighting.haze_start));
}

fn hazed(colour: vec3f, position: vec3f) -> vec3f {
    let ray = position - frame.eye;
    let deep = saturate((frame.lighting.mist_ceiling - position.y) / (frame.lighting.mist_ceiling - frame.lighting.mist_floor));
    let misty = mix(colour, frame.lighting.haze, frame.lighting.mist * deep * deep);
    let far = remoteness(position);
    return mix(misty, mix(frame.lighting.haze, clear_sky(normalize(ray)), far), far);
}

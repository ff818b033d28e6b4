// The colour of the sky in any direction, and the haze that fades distant things into it.

import package::render::frame::{DETAIL, clamp_sampler, frame};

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

// Rotates a direction about X, so that the sky below drifts the same way as the ground.
fn apply_drift(direction: vec3f, turn: vec2f) -> vec3f {
    return vec3f(direction.x, dot(direction.yz, vec2f(turn.x, -turn.y)), dot(direction.yz, turn.yx));
}

fn shapes_at(direction: vec3f) -> vec4f {
    return textureSampleLevel(sky_shapes, clamp_sampler, direction, 0.0);
}

// Returns the cloud's colour, with its opacity in a.
fn clouds(direction: vec3f) -> vec4f {
    // Clouds above the horizon are flattened into layers, and those below are seen face on.
    let squashed = normalize(vec3f(direction.x, direction.y * select(0.8, 3.0, direction.y > 0.0), direction.z));
    let here = shapes_at(apply_drift(squashed, frame.sky.drift.xy));
    var sunward = here;
    if DETAIL {
        sunward = shapes_at(apply_drift(squashed + frame.lighting.sun_direction * 0.025, frame.sky.drift.xy));
    }
    let density = 0.75 * here.r + 0.7 * here.g + frame.sky.clouds - 1.2;
    // The exponential never reaches 1, so the thickest part keeps its shape.
    let body = 1.0 - exp2(-9.0 * max(density + 0.3, 0.0) * max(density + 0.3, 0.0));
    let relief = clamp(1.0 + (here.r - sunward.r) * 2.0, 0.5, 1.6);
    let lane = smoothstep(0.2, 1.0, here.a) * smoothstep(0.3, 0.7, here.g);
    let thin = mix(frame.sky.wisp.rgb, frame.sky.horizon, smoothstep(0.35, 0.8, here.b));
    let core = body * body * body * body;
    let colour = mix(thin, frame.sky.cloud.rgb * relief * (0.7 + density), core * (1.0 - 0.6 * lane));
    // There is no cloud just under the horizon, where far terrain fades to the clear sky.
    let clear = smoothstep(0.0, select(0.45, 0.1, direction.y > 0.0), abs(direction.y));
    return vec4f(colour * frame.lighting.daylight, body * (1.0 - 0.35 * lane) * clear * saturate(frame.sky.clouds * 8.0));
}

// Returns the sky with its clouds and the sun's disc. Water reflects this.
fn sky(direction: vec3f) -> vec3f {
    let cloud = clouds(direction);
    let from_sun = 1.0 - dot(direction, frame.lighting.sun_direction);
    let disc = 5.0 * (1.0 - smoothstep(0.0003, 0.0005, from_sun)) + 0.0006 / (from_sun + 0.001);
    return mix(clear_sky(direction) + frame.lighting.sun * disc, cloud.rgb, cloud.a);
}

// Returns how far a point has faded into the sky, from 0 to 1.
fn haze_amount(position: vec3f) -> f32 {
    return saturate((length(position - frame.eye) - frame.lighting.haze_start) / (frame.lighting.haze_end - frame.lighting.haze_start));
}

fn apply_haze(colour: vec3f, position: vec3f) -> vec3f {
    let ray = position - frame.eye;
    let deep = saturate((frame.lighting.mist_ceiling - position.y) / (frame.lighting.mist_ceiling - frame.lighting.mist_floor));
    let misty = mix(colour, frame.lighting.haze, frame.lighting.mist * deep * deep);
    let far = haze_amount(position);
    return mix(misty, mix(frame.lighting.haze, clear_sky(normalize(ray)), far), far);
}

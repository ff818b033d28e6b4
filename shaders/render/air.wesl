// The colour of the sky in any direction, and the haze that fades distant things into it.

import package::render::frame::{frame, clamped};

@group(0) @binding(3) var sky_shapes: texture_cube<f32>;

fn clear_sky(direction: vec3f) -> vec3f {
    let level = 1.0 - abs(direction.y);
    let low = level * level * level * level;
    let pole = select(frame.sky.nadir.rgb, frame.sky.zenith, direction.y > 0.0);
    let sunward = 0.5 + 0.5 * dot(direction, frame.lighting.sun_direction);
    let glow = sunward * sunward * sunward * sunward;
    let air = mix(pole, frame.sky.horizon, low * (0.7 + 0.3 * glow)) * frame.lighting.daylight;
    return air + frame.lighting.sun * (glow * glow * glow * (0.03 + 0.12 * low));
}

// Turned about X, so that what is below drifts the way the ground does. `rate` is radians a unit scrolled.
fn drifted(direction: vec3f, rate: f32) -> vec3f {
    let turn = vec2f(cos(frame.scroll * rate), sin(frame.scroll * rate));
    return vec3f(direction.x, dot(direction.yz, vec2f(turn.x, -turn.y)), dot(direction.yz, turn.yx));
}

fn shapes_at(direction: vec3f) -> vec4f {
    return textureSampleLevel(sky_shapes, clamped, direction, 0.0);
}

// The cloud's colour and its opacity.
fn clouds(direction: vec3f) -> vec4f {
    // Above, they flatten into layers. Below, they are seen face on.
    let squashed = normalize(vec3f(direction.x, direction.y * select(0.8, 3.0, direction.y > 0.0), direction.z));
    let here = shapes_at(drifted(squashed, 0.0016));
    let sunward = shapes_at(drifted(squashed + frame.lighting.sun_direction * 0.025, 0.0016));
    let density = here.r + 0.35 * (here.g - 0.5) + frame.sky.clouds - 0.95;
    let thick = smoothstep(0.0, 0.55, density + (here.r - sunward.r) * 1.2);
    let filament = max(here.a, 0.0) * max(here.a, 0.0) * smoothstep(-0.2, 0.3, density);
    let colour = mix(frame.sky.wisp.rgb, frame.sky.cloud.rgb, thick * thick + 0.12 * filament);
    // None just under the horizon, where far terrain fades to the clear sky.
    let clear = smoothstep(0.0, select(0.45, 0.1, direction.y > 0.0), abs(direction.y));
    let opacity = saturate(smoothstep(-0.15, 0.35, density) * 0.9 + 0.1 * filament);
    return vec4f(colour * frame.lighting.daylight, opacity * clear * saturate(frame.sky.clouds * 8.0));
}

// With clouds and the sun's disc: what water reflects.
fn sky(direction: vec3f) -> vec3f {
    let cloud = clouds(direction);
    let from_sun = 1.0 - dot(direction, frame.lighting.sun_direction);
    let disc = 5.0 * (1.0 - smoothstep(0.0003, 0.0005, from_sun)) + 0.0006 / (from_sun + 0.001);
    return mix(clear_sky(direction) + frame.lighting.sun * disc, cloud.rgb, cloud.a);
}

fn hazed(colour: vec3f, position: vec3f) -> vec3f {
    let ray = position - frame.eye;
    let distance = length(ray);
    let deep = saturate((frame.lighting.mist_ceiling - position.y) / (frame.lighting.mist_ceiling - frame.lighting.mist_floor));
    let misty = mix(colour, frame.lighting.haze, frame.lighting.mist * deep * deep);
    let far = saturate((distance - frame.lighting.haze_start) / (frame.lighting.haze_end - frame.lighting.haze_start));
    return mix(misty, mix(frame.lighting.haze, clear_sky(ray / distance), far), far);
}

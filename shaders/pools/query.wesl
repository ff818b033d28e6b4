// Draws the contacts as points, once under each target's occlusion query. Only a hit lands on the one pixel.
// Misses are thrown out before rasterising, because OpenGL's queries are conservative.

import package::pools::swept_test::{MISS, Targets, time_of_touch};

@group(0) @binding(0) var<storage> targets: Targets;

@vertex
fn vertex(
    @location(0) path: vec4i,
    @location(1) capsule_and_radius: vec2u,
    @location(2) queried: u32,
) -> @builtin(position) vec4f {
    let capsule = targets.capsules[capsule_and_radius.x];
    let touches = time_of_touch(capsule, path.xy, path.zw, i32(capsule_and_radius.y)) != MISS;
    return select(vec4(-9.0, -9.0, -9.0, 1.0), vec4(0.0, 0.0, 0.5, 1.0), touches & (capsule.target_index == queried));
}

@fragment
fn fragment() -> @location(0) vec4f {
    return vec4(1.0);
}

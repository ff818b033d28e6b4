// The least that a tick could cost: a straight move, and one query over every bullet as a point.

import package::pools::constants::WORKGROUP_SIZE;

// Each holds a position and a velocity per tick, on a field from -1 to 1.
@group(0) @binding(0) var<storage, read_write> bullets: array<vec4f>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn fly(@builtin(global_invocation_id) thread: vec3u) {
    if thread.x < arrayLength(&bullets) {
        let bullet = bullets[thread.x];
        bullets[thread.x] = vec4(bullet.xy + bullet.zw, bullet.zw);
    }
}

// Only a point within the ship's hitbox lands on the one pixel.
@vertex
fn point(@location(0) position: vec2f) -> @builtin(position) vec4f {
    return select(vec4(-9.0, -9.0, -9.0, 1.0), vec4(0.0, 0.0, 0.5, 1.0), dot(position, position) < 1e-4);
}

@fragment
fn white() -> @location(0) vec4f {
    return vec4(1.0);
}

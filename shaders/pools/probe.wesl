// Lets the tests read a pool as the renderer sees it, a quarter of the way through a tick.

import package::pools::bullet_view::bullet_instance;
import package::pools::particle_view::particle_instance;

struct Probed {
    position: vec3f,
    // The radius is zero if the instance is not visible.
    radius: f32,
    velocity: vec3f,
    // A bullet's rate of turn, or a particle's fade.
    detail: f32,
    colour: vec3f,
    age: f32,
}

@group(0) @binding(0) var<storage, read_write> probed: array<Probed>;

@compute @workgroup_size(1)
fn bullets(@builtin(global_invocation_id) thread: vec3u) {
    let seen = bullet_instance(thread.x, 0.25);
    let radius = f32(seen.is_visible) * seen.radius;
    probed[thread.x] = Probed(seen.position, radius, seen.velocity, seen.turn_rate, seen.colour, seen.age);
}

@compute @workgroup_size(1)
fn particles(@builtin(global_invocation_id) thread: vec3u) {
    let seen = particle_instance(thread.x, 0.25);
    let radius = f32(seen.is_visible) * seen.radius;
    probed[thread.x] = Probed(seen.position, radius, seen.velocity, seen.fade, seen.colour, seen.age);
}

// Lets the tests read a pool as the renderer sees it, a quarter of the way through a tick.

import package::pools::bullet_view::seen_bullet;
import package::pools::particle_view::seen_particle;

struct Sighting {
    position: vec3f,
    // Zero if it is not visible.
    radius: f32,
    velocity: vec3f,
    // A bullet's rate of turn, or a particle's fade.
    detail: f32,
    colour: vec3f,
    age: f32,
}

@group(0) @binding(0) var<storage, read_write> sightings: array<Sighting>;

@compute @workgroup_size(1)
fn bullets(@builtin(global_invocation_id) thread: vec3u) {
    let seen = seen_bullet(thread.x, 0.25);
    let radius = f32(seen.is_visible) * seen.radius;
    sightings[thread.x] = Sighting(seen.position, radius, seen.velocity, seen.turn_rate, seen.colour, seen.age);
}

@compute @workgroup_size(1)
fn particles(@builtin(global_invocation_id) thread: vec3u) {
    let seen = seen_particle(thread.x, 0.25);
    let radius = f32(seen.is_visible) * seen.radius;
    sightings[thread.x] = Sighting(seen.position, radius, seen.velocity, seen.fade, seen.colour, seen.age);
}

// For each frame, moves a giant's drawn skin after its simulated points, and makes a control mesh of it.

import package::living::control::ControlPoint;
import package::living::curve::direction_of;
import package::living::flesh::{Binding, motions, pose_at};

const GROUP = 64u;

// A point of the drawn skin. Its tetrahedron is three simulated points and the bone beneath them, which never
// strays and so needs no weight.
struct Follower {
    binding: Binding,
    // Before and after it round the limb, and along it.
    neighbours: vec4u,
    masses: vec4u,
    weights: vec4f,
}

struct Drawn {
    now: vec4f,
    before: vec4f,
}

@group(1) @binding(0) var<uniform> tick_fraction: vec4f;
@group(1) @binding(1) var<storage, read> followers: array<Follower>;
@group(1) @binding(2) var<storage, read_write> drawn: array<Drawn>;
@group(1) @binding(3) var<storage, read_write> control_points: array<ControlPoint>;

@compute @workgroup_size(GROUP)
fn follow(@builtin(global_invocation_id) id: vec3u) {
    if id.x >= arrayLength(&followers) {
        return;
    }
    let follower = followers[id.x];
    let at = follower.masses;
    let last = mat3x3f(motions[at.x].offset, motions[at.y].offset, motions[at.z].offset) * follower.weights.xyz;
    let earlier = mat3x3f(motions[at.x].previous_offset, motions[at.y].previous_offset, motions[at.z].previous_offset) * follower.weights.xyz;
    let offset = mix(earlier, last, tick_fraction.x);
    let pose = pose_at(follower.binding);
    let rest = vec4f(follower.binding.rest, 1.0);
    drawn[id.x] = Drawn(vec4f(rest * pose.now + offset, 0.0), vec4f(rest * pose.before + offset - (last - earlier), 0.0));
}

@compute @workgroup_size(GROUP)
fn dress(@builtin(global_invocation_id) id: vec3u) {
    if id.x >= arrayLength(&control_points) {
        return;
    }
    let point = control_points[id.x].point;
    let near = followers[point].neighbours;
    let normal = direction_of(cross(drawn[near.y].now.xyz - drawn[near.x].now.xyz, drawn[near.w].now.xyz - drawn[near.z].now.xyz));
    control_points[id.x].position = drawn[point].now.xyz;
    control_points[id.x].previous = drawn[point].before.xyz;
    control_points[id.x].normal = normal;
    control_points[id.x].geometry_normal = normal;
}

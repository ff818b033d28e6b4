// Each frame, deforms a giant's skin to follow its simulated masses, and writes the control mesh.

import package::living::control::ControlPoint;
import package::living::curve::safe_normalize;
import package::living::skinning::{BoneBinding, pose_at, states};
import package::render::constants::WORKGROUP_SIZE;

// A point of the drawn skin, embedded in a tetrahedron of three masses and the bone beneath them. The bone has no
// offset, so it needs no weight.
struct SkinPoint {
    binding: BoneBinding,
    // The neighbouring points, which give the normal: two round the limb in xy, and two along it in zw.
    neighbours: vec4u,
    masses: vec4u,
    weights: vec4f,
}

struct DeformedPoint {
    now: vec4f,
    before: vec4f,
}

@group(1) @binding(0) var<uniform> tick_fraction: vec4f;
@group(1) @binding(1) var<storage, read> skin_points: array<SkinPoint>;
@group(1) @binding(2) var<storage, read_write> deformed: array<DeformedPoint>;
@group(1) @binding(3) var<storage, read_write> control_points: array<ControlPoint>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn deform(@builtin(global_invocation_id) id: vec3u) {
    if id.x >= arrayLength(&skin_points) {
        return;
    }
    let skin_point = skin_points[id.x];
    let at = skin_point.masses;
    let last = mat3x3f(states[at.x].offset, states[at.y].offset, states[at.z].offset) * skin_point.weights.xyz;
    let earlier = mat3x3f(states[at.x].previous_offset, states[at.y].previous_offset, states[at.z].previous_offset) * skin_point.weights.xyz;
    let offset = mix(earlier, last, tick_fraction.x);
    let pose = pose_at(skin_point.binding);
    let rest = vec4f(skin_point.binding.rest, 1.0);
    deformed[id.x] = DeformedPoint(vec4f(rest * pose.now + offset, 0.0), vec4f(rest * pose.before + offset - (last - earlier), 0.0));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn update_control_points(@builtin(global_invocation_id) id: vec3u) {
    if id.x >= arrayLength(&control_points) {
        return;
    }
    let point = control_points[id.x].point;
    let near = skin_points[point].neighbours;
    let normal = safe_normalize(cross(deformed[near.y].now.xyz - deformed[near.x].now.xyz, deformed[near.w].now.xyz - deformed[near.z].now.xyz));
    control_points[id.x].position = deformed[point].now.xyz;
    control_points[id.x].previous = deformed[point].before.xyz;
    control_points[id.x].normal = normal;
    control_points[id.x].geometry_normal = normal;
}

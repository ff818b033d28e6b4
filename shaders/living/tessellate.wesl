// Subdivides every instance of one control mesh: `measure` each patch, `allot` room to them all, then `emit`.
// When nothing is to be divided, `copy` does for all three.

import package::living::control::{ControlPatch, ControlPoint, edge_kind, is_pinned, is_seam, shaping_normal};
import package::living::curve::{Curve, curved_normal, curved_position, direction_of};
import package::living::lattice::{DEPTHS, depth_of, lattice_size, lattice_steps, lattice_weights, shared_order};

const GROUP = 64u;
const ALLOTTERS = 256u;
// A patch is culled once all its normals point this far from the eye, as a cosine. The rest is for its bulge.
const FACING_MARGIN = 0.3;
// Displacement fades in over this share of a patch, from a seam.
const SEAM_FADE = 0.3;

struct Job {
    // The sides of the view, facing in.
    planes: array<vec4f, 4>,
    eye: vec3f,
    // The segments wanted in an edge as long as it is far away.
    detail: f32,
    curve: Curve,
    lowest_level: f32,
    highest_level: f32,
    culls: u32,
    patch_count: u32,
    instance_count: u32,
    vertex_capacity: u32,
    spare: vec2u,
}

struct Placement {
    // The rows of its pose, now and a tick ago.
    pose: mat3x4f,
    previous_pose: mat3x4f,
    // Of its displacement.
    scale: f32,
    flash: f32,
    spare: vec2f,
}

// One for each patch of each instance.
struct Plan {
    // Of its edges; negative if it is culled.
    levels: vec3f,
    first_vertex: u32,
    first_triangle: u32,
    spare: array<u32, 3>,
}

struct Tally {
    patches_at_depth: array<atomic<u32>, DEPTHS>,
    // The highest level that there was room for.
    ceiling: f32,
    vertex_count: u32,
}

struct Indirect {
    groups: array<u32, 3>,
    draw: array<u32, 5>,
}

struct SkinVertex {
    position: vec3f,
    flash: f32,
    normal: vec3f,
    paint: u32,
    previous: vec3f,
    // 1 if it faces away from its motion.
    trails: f32,
    uv: vec2f,
    relief: u32,
    spare: u32,
}

@group(0) @binding(0) var<uniform> job: Job;
@group(0) @binding(1) var<storage, read> control_points: array<ControlPoint>;
@group(0) @binding(2) var<storage, read> patches: array<ControlPatch>;
@group(0) @binding(3) var<storage, read> placements: array<Placement>;
@group(0) @binding(4) var<storage, read_write> plans: array<Plan>;
@group(0) @binding(5) var<storage, read_write> tally: Tally;
@group(0) @binding(6) var<storage, read_write> vertices: array<SkinVertex>;
@group(0) @binding(7) var<storage, read_write> indices: array<u32>;
@group(0) @binding(8) var height_maps: texture_2d_array<f32>;
@group(0) @binding(9) var tiling: sampler;
@group(1) @binding(0) var<storage, read_write> indirect: Indirect;

var<workgroup> shares: array<vec2u, ALLOTTERS>;

fn plan_count() -> u32 {
    return job.patch_count * job.instance_count;
}

@compute @workgroup_size(GROUP)
fn measure(@builtin(global_invocation_id) id: vec3u) {
    if id.x >= plan_count() {
        return;
    }
    let face = patches[id.x % job.patch_count];
    let placement = placements[id.x / job.patch_count];
    let a = in_world(control_points[face.corners.x], placement.pose);
    let b = in_world(control_points[face.corners.y], placement.pose);
    let c = in_world(control_points[face.corners.z], placement.pose);
    if job.culls != 0u && (faces_away(a, b, c) || is_off_screen(a.position, b.position, c.position, placement.scale)) {
        plans[id.x].levels = vec3f(-1.0);
        return;
    }
    let levels = vec3f(edge_level(a, b, face.flags, 0u), edge_level(b, c, face.flags, 1u), edge_level(c, a, face.flags, 2u));
    plans[id.x].levels = levels;
    atomicAdd(&tally.patches_at_depth[depth_of(levels)], 1u);
}

fn in_world(corner: ControlPoint, pose: mat3x4f) -> ControlPoint {
    var placed = corner;
    placed.position = vec4f(corner.position, 1.0) * pose;
    placed.normal = direction_of(vec4f(corner.normal, 0.0) * pose);
    placed.geometry_normal = direction_of(vec4f(corner.geometry_normal, 0.0) * pose);
    return placed;
}

fn faces_away(a: ControlPoint, b: ControlPoint, c: ControlPoint) -> bool {
    let normal = direction_of(cross(b.position - a.position, c.position - a.position));
    return max(facing(a, normal), max(facing(b, normal), facing(c, normal))) < -FACING_MARGIN;
}

fn facing(corner: ControlPoint, face_normal: vec3f) -> f32 {
    let cosines = direction_of(job.eye - corner.position) * mat3x3f(corner.normal, corner.geometry_normal, face_normal);
    return max(cosines.x, max(cosines.y, cosines.z));
}

fn is_off_screen(a: vec3f, b: vec3f, c: vec3f, scale: f32) -> bool {
    let longest = max(distance(a, b), max(distance(b, c), distance(c, a)));
    let bulge = 0.5 * longest * job.curve.roundness + job.curve.displacement * scale;
    var outside = false;
    for (var side = 0; side < 4; side++) {
        let plane = job.planes[side];
        outside |= all(plane.xyz * mat3x3f(a, b, c) + plane.w < vec3f(-bulge));
    }
    return outside;
}

// The same whichever end is which.
fn edge_level(start: ControlPoint, end: ControlPoint, flags: u32, edge: u32) -> f32 {
    let chord = end.position - start.position;
    let one = end_view(start, edge_kind(flags, edge), chord);
    let other = end_view(end, edge_kind(flags, edge), chord);
    let least = min(one, other);
    // A flat edge gains nothing by being divided, unless it is displaced. One that faces the eye gains less.
    let curvature = select(sqrt(saturate(4.0 * max(one.z, other.z) * job.curve.roundness)), 1.0, job.curve.displacement > 0.0);
    let silhouette = 1.0 - 0.4 * least.y;
    let factor = length(chord) * job.detail / max(least.x, 1e-3) * curvature * silhouette;
    // In coarse steps, which the lattice's arithmetic keeps exact.
    return clamp(round(log2(max(factor, 1.0)) * 256.0) / 256.0, job.lowest_level, job.highest_level);
}

// An end's distance, how squarely the eye sees the surface there, and how steeply the edge leaves its chord.
fn end_view(end: ControlPoint, kind: u32, chord: vec3f) -> vec3f {
    let normal = shaping_normal(end, kind);
    let sight = job.eye - end.position;
    return vec3f(length(sight), abs(dot(normal, direction_of(sight))), abs(dot(normal, direction_of(chord))));
}

// A prefix sum rather than an atomic counter, so that triangles are always drawn in one order.
@compute @workgroup_size(ALLOTTERS)
fn allot(@builtin(local_invocation_index) thread: u32) {
    let ceiling = f32(deepest_that_fits());
    let each = (plan_count() + ALLOTTERS - 1u) / ALLOTTERS;
    let end = min((thread + 1u) * each, plan_count());
    var share = vec2u(0u);
    for (var plan = thread * each; plan < end; plan++) {
        share += planned_size(plan, ceiling);
    }
    shares[thread] = share;
    workgroupBarrier();

    var next = vec2u(0u);
    for (var earlier = 0u; earlier < thread; earlier++) {
        next += shares[earlier];
    }
    for (var plan = thread * each; plan < end; plan++) {
        plans[plan].first_vertex = next.x;
        plans[plan].first_triangle = next.y;
        next += planned_size(plan, ceiling);
    }
    if thread == ALLOTTERS - 1u {
        tally.ceiling = ceiling;
        tally.vertex_count = next.x;
        indirect = Indirect(array((next.x + GROUP - 1u) / GROUP, 1u, 1u), array(3u * next.y, 1u, 0u, 0u, 0u));
    }
}

// Overflow lowers every edge to one ceiling, which opens no crack. Depth 0 always fits.
fn deepest_that_fits() -> u32 {
    var deepest = 0u;
    for (var ceiling = 1u; ceiling < DEPTHS; ceiling++) {
        var needed = 0u;
        for (var depth = 0u; depth < DEPTHS; depth++) {
            needed += atomicLoad(&tally.patches_at_depth[depth]) * lattice_size(min(depth, ceiling)).x;
        }
        deepest = select(deepest, ceiling, needed <= job.vertex_capacity);
    }
    return deepest;
}

fn planned_size(plan: u32, ceiling: f32) -> vec2u {
    let levels = min(plans[plan].levels, vec3f(ceiling));
    return select(vec2u(0u), lattice_size(depth_of(max(levels, vec3f(0.0)))), levels.x >= 0.0);
}

// One thread a vertex, which also writes the one or two triangles that start from it.
@compute @workgroup_size(GROUP)
fn emit(@builtin(global_invocation_id) id: vec3u) {
    if id.x >= tally.vertex_count {
        return;
    }
    let owner = owner_of(id.x);
    let plan = plans[owner];
    let face = patches[owner % job.patch_count];
    let levels = min(plan.levels, vec3f(tally.ceiling));
    let side = 1u << depth_of(levels);
    let steps = lattice_steps(id.x - plan.first_vertex, side);
    let points = vec3u(control_points[face.corners.x].point, control_points[face.corners.y].point, control_points[face.corners.z].point);
    let weights = lattice_weights(steps, levels, points);
    vertices[id.x] = evaluate(face, placements[owner / job.patch_count], weights, shared_order(weights, points));

    let row_length = side - steps.z;
    let triangle = plan.first_triangle + side * side - row_length * row_length + 2u * steps.y;
    let above = id.x + row_length + 1u;
    if steps.x > 0u {
        connect(triangle, vec3u(id.x, id.x + 1u, above));
    }
    if steps.x > 1u {
        connect(triangle + 1u, vec3u(id.x + 1u, above + 1u, above));
    }
}

// The last plan that starts at or before a vertex.
fn owner_of(vertex: u32) -> u32 {
    var low = 0u;
    var high = plan_count();
    while high - low > 1u {
        let middle = (low + high) / 2u;
        let is_before = plans[middle].first_vertex <= vertex;
        low = select(low, middle, is_before);
        high = select(middle, high, is_before);
    }
    return low;
}

fn connect(triangle: u32, corners: vec3u) {
    indices[3u * triangle] = corners.x;
    indices[3u * triangle + 1u] = corners.y;
    indices[3u * triangle + 2u] = corners.z;
}

fn evaluate(face: ControlPatch, placement: Placement, weights: vec3f, order: vec3u) -> SkinVertex {
    let a = control_points[face.corners[order.x]];
    let b = control_points[face.corners[order.y]];
    let c = control_points[face.corners[order.z]];
    let w = vec3f(weights[order.x], weights[order.y], weights[order.z]);
    let opposite = (order + 1u) % 3u;
    let kinds = vec3u(edge_kind(face.flags, opposite.z), edge_kind(face.flags, opposite.x), edge_kind(face.flags, opposite.y));
    let uv = mat3x2f(a.u, a.v, b.u, b.v, c.u, c.v) * w;

    // Geometry normals, so that the two sides of a hard edge are neither displaced nor smeared apart.
    let outward = direction_of(vec4f(mat3x3f(a.geometry_normal, b.geometry_normal, c.geometry_normal) * w, 0.0) * placement.pose);
    let from_seams = select(vec3f(1.0), w, is_seam(face.flags, opposite));
    let clearance = min(from_seams, select(vec3f(1.0), 1.0 - w, is_pinned(face.flags, order)));
    let fade = smoothstep(0.0, SEAM_FADE, min(clearance.x, min(clearance.y, clearance.z)));
    let relief = a.relief;
    var lift = vec3f(0.0);
    if relief != 0u && job.curve.displacement > 0.0 {
        // A blurred level, since vertices are sparser than texels and would shimmer as they slide.
        let height = textureSampleLevel(height_maps, tiling, uv, relief, 1.0).z;
        lift = outward * (height * fade * dot(vec3f(a.depth, b.depth, c.depth), w) * job.curve.displacement * placement.scale);
    }

    let curved = curved_position(a, b, c, kinds, w, job.curve);
    let earlier = curved + mat3x3f(a.previous - a.position, b.previous - b.position, c.previous - c.position) * w;
    let position = vec4f(curved, 1.0) * placement.pose + lift;
    let previous = vec4f(earlier, 1.0) * placement.previous_pose + lift;
    let normal = direction_of(vec4f(curved_normal(a, b, c, w, job.curve), 0.0) * placement.pose);
    let paint = mat3x4f(unpack4x8unorm(a.paint), unpack4x8unorm(b.paint), unpack4x8unorm(c.paint)) * w;
    let trails = f32(dot(position - previous, outward) < 0.0);
    return SkinVertex(position, placement.flash, normal, pack4x8unorm(paint), previous, trails, uv, relief, 0u);
}

// One thread for each control point and each patch, of each instance. Patches keep sharing their corners.
@compute @workgroup_size(GROUP)
fn copy(@builtin(global_invocation_id) id: vec3u) {
    let placement = placements[id.y];
    let first = id.y * arrayLength(&control_points);
    if id.x < job.patch_count {
        connect(id.y * job.patch_count + id.x, patches[id.x].corners + first);
    }
    if id.x < arrayLength(&control_points) {
        let corner = in_world(control_points[id.x], placement.pose);
        let previous = vec4f(corner.previous, 1.0) * placement.previous_pose;
        let trails = f32(dot(corner.position - previous, corner.geometry_normal) < 0.0);
        let uv = vec2f(corner.u, corner.v);
        vertices[first + id.x] = SkinVertex(corner.position, placement.flash, corner.normal, corner.paint, previous, trails, uv, corner.relief, 0u);
    }
}

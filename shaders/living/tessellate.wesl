// Subdivides every instance of one control mesh: `measure` picks each patch's levels, `allocate` gives each its range
// of the output, and `emit` writes vertices and indices. When nothing is to be divided, `copy` replaces all three.

import package::living::control::{ControlPatch, ControlPoint, edge_kind, is_pinned, is_seam, shaping_normal};
import package::living::curve::{Curve, curved_normal, curved_position, safe_normalize};
import package::living::lattice::{depth_of, lattice_size, lattice_steps, lattice_weights, shared_order};
import package::render::constants::{LATTICE_DEPTHS, WORKGROUP_SIZE};

const SCAN_THREADS = 256u;
// A patch is culled once all its normals point this far away from the eye, as a cosine. The margin allows for its
// bulge.
const FACING_MARGIN = 0.3;
// Displacement fades in over this share of a patch, from a seam.
const SEAM_FADE = 0.3;

struct Job {
    // The four side planes of the view frustum, facing in.
    planes: array<vec4f, 4>,
    eye: vec3f,
    // How many segments to make of an edge whose length equals its distance from the eye.
    detail: f32,
    curve: Curve,
    lowest_level: f32,
    highest_level: f32,
    culls: u32,
    patch_count: u32,
    instance_count: u32,
    vertex_capacity: u32,
    padding: vec2u,
}

struct Placement {
    // The rows of the instance's matrix, now and one tick ago.
    pose: mat3x4f,
    previous_pose: mat3x4f,
    // The instance's scale, which multiplies the displacement.
    scale: f32,
    flash: f32,
    padding: vec2f,
}

// Where one patch of one instance goes in the output, and how finely it is divided.
struct Plan {
    // The levels of the three edges. They are negative if the patch is culled.
    levels: vec3f,
    first_vertex: u32,
    first_triangle: u32,
    padding: array<u32, 3>,
}

struct Totals {
    patches_at_depth: array<atomic<u32>, LATTICE_DEPTHS>,
    // The highest level at which all patches fit the vertex buffer.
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
    // 1 if the vertex faces away from its motion, so that motion blur stretches it back.
    trails: f32,
    uv: vec2f,
    relief: u32,
    padding: u32,
}

@group(0) @binding(0) var<uniform> job: Job;
@group(0) @binding(1) var<storage, read> control_points: array<ControlPoint>;
@group(0) @binding(2) var<storage, read> patches: array<ControlPatch>;
@group(0) @binding(3) var<storage, read> placements: array<Placement>;
@group(0) @binding(4) var<storage, read_write> plans: array<Plan>;
@group(0) @binding(5) var<storage, read_write> totals: Totals;
@group(0) @binding(6) var<storage, read_write> vertices: array<SkinVertex>;
@group(0) @binding(7) var<storage, read_write> indices: array<u32>;
@group(0) @binding(8) var height_maps: texture_2d_array<f32>;
@group(0) @binding(9) var repeat_sampler: sampler;
@group(1) @binding(0) var<storage, read_write> indirect: Indirect;

// This is not zeroed: each thread writes its own element before any is read.
var<workgroup> thread_sizes: array<vec2u, SCAN_THREADS>;

fn plan_count() -> u32 {
    return job.patch_count * job.instance_count;
}

@compute @workgroup_size(WORKGROUP_SIZE)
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
    atomicAdd(&totals.patches_at_depth[depth_of(levels)], 1u);
}

fn in_world(corner: ControlPoint, pose: mat3x4f) -> ControlPoint {
    var placed = corner;
    placed.position = vec4f(corner.position, 1.0) * pose;
    placed.normal = safe_normalize(vec4f(corner.normal, 0.0) * pose);
    placed.geometry_normal = safe_normalize(vec4f(corner.geometry_normal, 0.0) * pose);
    return placed;
}

fn faces_away(a: ControlPoint, b: ControlPoint, c: ControlPoint) -> bool {
    let normal = safe_normalize(cross(b.position - a.position, c.position - a.position));
    return max(facing(a, normal), max(facing(b, normal), facing(c, normal))) < -FACING_MARGIN;
}

fn facing(corner: ControlPoint, face_normal: vec3f) -> f32 {
    let cosines = safe_normalize(job.eye - corner.position) * mat3x3f(corner.normal, corner.geometry_normal, face_normal);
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

// The result is symmetric in `start` and `end`, so the patches on both sides of an edge agree.
fn edge_level(start: ControlPoint, end: ControlPoint, flags: u32, edge: u32) -> f32 {
    let chord = end.position - start.position;
    let one = end_view(start, edge_kind(flags, edge), chord);
    let other = end_view(end, edge_kind(flags, edge), chord);
    let least = min(one, other);
    // A flat edge gains nothing by being divided, unless it is displaced. One that faces the eye gains less.
    let curvature = select(sqrt(saturate(4.0 * max(one.z, other.z) * job.curve.roundness)), 1.0, job.curve.displacement > 0.0);
    let silhouette = 1.0 - 0.4 * least.y;
    let factor = length(chord) * job.detail / max(least.x, 1e-3) * curvature * silhouette;
    // Rounding to 256ths keeps the lattice's arithmetic exact.
    return clamp(round(log2(max(factor, 1.0)) * 256.0) / 256.0, job.lowest_level, job.highest_level);
}

// Returns an end's distance, how squarely the eye sees the surface there, and how steeply the edge leaves its chord.
fn end_view(end: ControlPoint, kind: u32, chord: vec3f) -> vec3f {
    let normal = shaping_normal(end, kind);
    let sight = job.eye - end.position;
    return vec3f(length(sight), abs(dot(normal, safe_normalize(sight))), abs(dot(normal, safe_normalize(chord))));
}

// Uses a prefix sum and not an atomic counter, so that triangles are always drawn in the same order.
@compute @workgroup_size(SCAN_THREADS)
fn allocate(@builtin(local_invocation_index) thread: u32) {
    let ceiling = f32(deepest_that_fits());
    let each = (plan_count() + SCAN_THREADS - 1u) / SCAN_THREADS;
    let end = min((thread + 1u) * each, plan_count());
    var share = vec2u(0u);
    for (var plan = thread * each; plan < end; plan++) {
        share += planned_size(plan, ceiling);
    }
    thread_sizes[thread] = share;
    workgroupBarrier();

    var next = vec2u(0u);
    for (var earlier = 0u; earlier < thread; earlier++) {
        next += thread_sizes[earlier];
    }
    for (var plan = thread * each; plan < end; plan++) {
        plans[plan].first_vertex = next.x;
        plans[plan].first_triangle = next.y;
        next += planned_size(plan, ceiling);
    }
    if thread == SCAN_THREADS - 1u {
        totals.ceiling = ceiling;
        totals.vertex_count = next.x;
        indirect = Indirect(array((next.x + WORKGROUP_SIZE - 1u) / WORKGROUP_SIZE, 1u, 1u), array(3u * next.y, 1u, 0u, 0u, 0u));
    }
}

// Overflow lowers every edge to one ceiling, which opens no crack. Depth 0 always fits.
fn deepest_that_fits() -> u32 {
    var deepest = 0u;
    for (var ceiling = 1u; ceiling < LATTICE_DEPTHS; ceiling++) {
        var needed = 0u;
        for (var depth = 0u; depth < LATTICE_DEPTHS; depth++) {
            needed += atomicLoad(&totals.patches_at_depth[depth]) * lattice_size(min(depth, ceiling)).x;
        }
        deepest = select(deepest, ceiling, needed <= job.vertex_capacity);
    }
    return deepest;
}

fn planned_size(plan: u32, ceiling: f32) -> vec2u {
    let levels = min(plans[plan].levels, vec3f(ceiling));
    return select(vec2u(0u), lattice_size(depth_of(max(levels, vec3f(0.0)))), levels.x >= 0.0);
}

// Each thread writes one vertex, and the one or two triangles that start from it.
@compute @workgroup_size(WORKGROUP_SIZE)
fn emit(@builtin(global_invocation_id) id: vec3u) {
    if id.x >= totals.vertex_count {
        return;
    }
    let owner = owner_of(id.x);
    let plan = plans[owner];
    let face = patches[owner % job.patch_count];
    let levels = min(plan.levels, vec3f(totals.ceiling));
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

// Finds, by binary search, the last plan that starts at or before a vertex.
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

    // Geometry normals keep the two sides of a hard edge from being displaced or smeared apart.
    let outward = safe_normalize(vec4f(mat3x3f(a.geometry_normal, b.geometry_normal, c.geometry_normal) * w, 0.0) * placement.pose);
    let from_seams = select(vec3f(1.0), w, is_seam(face.flags, opposite));
    let clearance = min(from_seams, select(vec3f(1.0), 1.0 - w, is_pinned(face.flags, order)));
    let fade = smoothstep(0.0, SEAM_FADE, min(clearance.x, min(clearance.y, clearance.z)));
    let relief = a.relief;
    var lift = vec3f(0.0);
    if relief != 0u && job.curve.displacement > 0.0 {
        // Reads mip level 1, because vertices are sparser than texels and would shimmer as they slide.
        let height = textureSampleLevel(height_maps, repeat_sampler, uv, relief, 1.0).z;
        lift = outward * (height * fade * dot(vec3f(a.depth, b.depth, c.depth), w) * job.curve.displacement * placement.scale);
    }

    let curved = curved_position(a, b, c, kinds, w, job.curve);
    let earlier = curved + mat3x3f(a.previous - a.position, b.previous - b.position, c.previous - c.position) * w;
    let position = vec4f(curved, 1.0) * placement.pose + lift;
    let previous = vec4f(earlier, 1.0) * placement.previous_pose + lift;
    let normal = safe_normalize(vec4f(curved_normal(a, b, c, w, job.curve), 0.0) * placement.pose);
    let paint = mat3x4f(unpack4x8unorm(a.paint), unpack4x8unorm(b.paint), unpack4x8unorm(c.paint)) * w;
    let trails = f32(dot(position - previous, outward) < 0.0);
    return SkinVertex(position, placement.flash, normal, pack4x8unorm(paint), previous, trails, uv, relief, 0u);
}

// Each thread copies one control point and one patch of one instance. Patches keep sharing their corners.
@compute @workgroup_size(WORKGROUP_SIZE)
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

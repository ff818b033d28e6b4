// Where the vertices of a subdivided patch lie, as barycentric weights.
//
// A level is the logarithm of a tessellation factor, and need not be whole. A patch is a regular lattice with
// 2^depth segments a side, its depth being its highest level rounded up. Vertices that a level does not yet
// call for sit on top of coarser ones and slide out as it rises, so nothing pops. Those on an edge obey that
// edge's level alone, so nothing cracks: neighbours share every vertex, and there are no T-junctions.

fn depth_of(levels: vec3f) -> u32 {
    return u32(ceil(max(levels.x, max(levels.y, levels.z))));
}

// Returns the numbers of vertices and of triangles in a patch of this depth.
fn lattice_size(depth: u32) -> vec2u {
    let side = 1u << depth;
    return vec2u((side + 1u) * (side + 2u) / 2u, side * side);
}

// Returns a vertex's integer barycentric coordinates. Vertices are numbered along rows of equal `z`.
fn lattice_steps(number: u32, side: u32) -> vec3u {
    var along = number;
    var row = 0u;
    while along > side - row {
        along -= side - row + 1u;
        row++;
    }
    return vec3u(side - row - along, along, row);
}

// `points` are the corners' shared ids, which let the patches on both sides of an edge agree on its direction.
fn lattice_weights(steps: vec3u, levels: vec3f, points: vec3u) -> vec3f {
    let own = resting_weights(steps, levels, points);
    if all(steps != vec3u(0u)) {
        // Two of the steps are odd, or none. Trading one between them leads to a coarser vertex.
        let odd = steps & vec3u(1u);
        let giver = select(vec3u(0u, odd.y, 0u), vec3u(1u, 0u, 0u), odd.x == 1u);
        let parent = resting_weights(steps + odd - 2u * giver, levels, points);
        return mix(parent, own, max(levels.x, max(levels.y, levels.z)) + 1.0 - f32(depth_of(levels)));
    }
    return own;
}

fn resting_weights(steps: vec3u, levels: vec3f, points: vec3u) -> vec3f {
    var weights = vec3f(steps) / f32(steps.x + steps.y + steps.z);
    if any(steps == vec3u(0u)) {
        let order = shared_order(weights, points);
        let level = levels[(order.z + 1u) % 3u];
        let along = weights[order.y];
        let coarse = snapped(along, floor(level));
        let slid = coarse + (snapped(along, ceil(level)) - coarse) * fract(level);
        let corners = vec3u(0u, 1u, 2u);
        weights = select(weights, vec3f(1.0 - slid), corners == vec3u(order.x));
        weights = select(weights, vec3f(slid), corners == vec3u(order.y));
    }
    return weights;
}

// Snaps towards the edge's nearer end, which keeps the triangles at a corner from folding over.
fn snapped(along: f32, level: f32) -> f32 {
    let segments = f32(1u << u32(level));
    return select(floor(along * segments), ceil(along * segments), along > 0.5) / segments;
}

// Sorts the corners by shared id, with those of zero weight last. Patches that evaluate a common vertex in this order
// do the same arithmetic, and so get the same bits.
fn shared_order(weights: vec3f, points: vec3u) -> vec3u {
    let keys = points + select(vec3u(0u), vec3u(1u << 30u), weights == vec3f(0.0));
    let first = select(select(2u, 1u, keys.y < keys.z), 0u, keys.x < min(keys.y, keys.z));
    let last = select(select(2u, 1u, keys.y > keys.z), 0u, keys.x > max(keys.y, keys.z));
    return vec3u(first, 3u - first - last, last);
}

// Draws the terrain from straight above, into the map that gives the water its depth and shores.

// The range of heights that the depth buffer sorts.
const HEIGHTS = 200.0;

struct Ground {
    @builtin(position) clip: vec4f,
    // The ground's height, and the x and z of its normal.
    @location(0) bed: vec3f,
}

// `across`, `up` and `along` are the rows of a matrix that gives a point's map x, height and map y.
@vertex
fn from_above(
    @location(0) corner: vec3f,
    @location(1) normal: vec3f,
    @location(2) across: vec4f,
    @location(3) up: vec4f,
    @location(4) along: vec4f,
) -> Ground {
    let place = vec4f(corner, 1.0) * mat3x4f(across, up, along);
    return Ground(vec4f(place.x, -place.z, saturate(0.5 - place.y / HEIGHTS), 1.0), vec3f(place.y, normal.xz));
}

@fragment
fn bed_fragment(in: Ground) -> @location(0) vec4f {
    return vec4f(in.bed, 1.0);
}

// The terrain from straight above, for the water to find its depth and its shores in.

// The range of heights that the depth buffer sorts.
const HEIGHTS = 200.0;

struct Ground {
    @builtin(position) clip: vec4f,
    // Its height, and its normal's x and z.
    @location(0) bed: vec3f,
}

// `across` and `along` take a point to the map, and `up` to its height.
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
fn sounding(in: Ground) -> @location(0) vec4f {
    return vec4f(in.bed, 1.0);
}

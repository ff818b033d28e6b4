// The least that drawing a bullet could cost: one quad, cut to a disc and lit as a sphere.

// Each holds a centre and a half size, in clip space.
@group(0) @binding(0) var<storage> spheres: array<vec4f>;

struct Corner {
    @builtin(position) clip: vec4f,
    @location(0) place: vec2f,
}

@vertex
fn corner(@builtin(vertex_index) index: u32) -> Corner {
    let sphere = spheres[index / 4u];
    let place = vec2f(vec2(index & 1u, (index >> 1u) & 1u)) * 2.0 - 1.0;
    return Corner(vec4(sphere.xy + sphere.zw * place, 0.5, 1.0), place);
}

@fragment
fn sphere(corner: Corner) -> @location(0) vec4f {
    let height_squared = 1.0 - dot(corner.place, corner.place);
    if height_squared < 0.0 {
        discard;
    }
    return vec4(vec3(dot(vec3(corner.place, sqrt(height_squared)), vec3(0.3, 0.5, 0.8))), 1.0);
}

// Flat triangles of the 2D layer. They arrive in clip space with their soft edges already built.

struct Corner {
    @builtin(position) position: vec4f,
    @location(0) colour: vec4f,
}

@vertex
fn vertex(@location(0) position: vec2f, @location(1) tint: vec4f) -> Corner {
    let linear = select(pow((tint.rgb + 0.055) / 1.055, vec3f(2.4)), tint.rgb / 12.92, tint.rgb <= vec3f(0.04045));
    return Corner(vec4f(position, 0.0, 1.0), vec4f(linear, tint.a));
}

@fragment
fn fragment(corner: Corner) -> @location(0) vec4f {
    return corner.colour;
}

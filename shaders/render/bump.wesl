// Bump mapping in tangent space. Each layer holds one pattern twice: a normal map in red and green, and a
// height map in blue. `src/render/bump.rs` generates them.

import package::render::constants::{BUMP_HEIGHT, FROM_HEIGHTS};
import package::render::frame::BUMP;

@group(0) @binding(2) var repeat_sampler: sampler;
@group(0) @binding(5) var bump_maps: texture_2d_array<f32>;

// Returns a tangent that depends only on the normal, so that all triangles of a flat face agree.
fn tangent_of(normal: vec3f) -> vec3f {
    return normalize(cross(select(vec3f(0.0, 0.0, 1.0), vec3f(0.0, 1.0, 0.0), abs(normal.z) > 0.95), normal));
}

fn apply_bump(normal: vec3f, tangent: vec3f, uv: vec2f, map: f32, depth: f32) -> vec3f {
    if !BUMP {
        return normal;
    }
    let footprint = mat2x2f(dpdx(uv), dpdy(uv));
    var slope = vec2f(0.0);
    if depth > 0.0 && map >= FROM_HEIGHTS {
        slope = slope_from_heights(uv, i32(map - FROM_HEIGHTS), footprint);
    } else if depth > 0.0 {
        let lean = texel(uv, i32(map), footprint).xy * 2.0 - 1.0;
        slope = -lean * inverseSqrt(max(1.0 - dot(lean, lean), 0.01));
    }
    return normalize(normal - depth * (tangent * slope.x + cross(normal, tangent) * slope.y));
}

fn slope_from_heights(uv: vec2f, layer: i32, footprint: mat2x2f) -> vec2f {
    let step = vec2f(1.0 / f32(textureDimensions(bump_maps).x), 0.0);
    let ahead = vec2f(texel(uv + step, layer, footprint).z, texel(uv + step.yx, layer, footprint).z);
    let behind = vec2f(texel(uv - step, layer, footprint).z, texel(uv - step.yx, layer, footprint).z);
    return (ahead - behind) * (BUMP_HEIGHT / (2.0 * step.x));
}

fn texel(uv: vec2f, layer: i32, footprint: mat2x2f) -> vec4f {
    return textureSampleGrad(bump_maps, repeat_sampler, uv, layer, footprint[0], footprint[1]);
}

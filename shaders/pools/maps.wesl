// Draws the cover from straight above, into the collision, height and normal maps.

import package::pools::arena::ARENA;
import package::pools::constants::{NO_GROUND, TEXELS_PER_UNIT};

struct Surface {
    @builtin(position) clip: vec4f,
    @location(0) height: f32,
    // -1 if the pose is a mirror image, which turns the winding round.
    @location(1) @interpolate(flat, either) handedness: f32,
}

// The pose comes as the rows of its matrix.
@vertex
fn from_above(@location(0) corner: vec3f, @location(1) x: vec4f, @location(2) y: vec4f, @location(3) z: vec4f) -> Surface {
    let world = vec4(corner, 1.0) * mat3x4(x, y, z);
    return Surface(vec4(world.x / ARENA.x, -world.z / ARENA.y, 0.5, 1.0), world.y, sign(dot(cross(x.xyz, y.xyz), z.xyz)));
}

// These values are blended additively. A ray going up from the plane leaves more solids than it enters only if it
// starts inside one.
@fragment
fn count_face(surface: Surface, @builtin(front_facing) faces_up: bool) -> @location(0) vec4f {
    return vec4(select(0.0, select(-1.0, 1.0, faces_up) * surface.handedness, surface.height > 0.0));
}

// A maximum blend keeps the topmost surface.
@fragment
fn height(surface: Surface) -> @location(0) vec4f {
    return vec4(surface.height);
}

@group(0) @binding(0) var heights: texture_2d<f32>;

@vertex
fn whole_map(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
    return vec4(vec2f(vec2(index & 1u, index >> 1u)) * 4.0 - 1.0, 0.5, 1.0);
}

// Writes the normal, and the height again so that one read gives both.
@fragment
fn normal(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
    let texel = vec2i(pixel.xy);
    let here = textureLoad(heights, texel, 0).r;
    return vec4(normalize(vec3(-slope(texel, vec2(1, 0), here), 1.0, -slope(texel, vec2(0, 1), here))), here);
}

// Takes a central difference, or a one-sided one at the map's border and beside empty space.
fn slope(texel: vec2i, axis: vec2i, here: f32) -> f32 {
    let last = vec2i(textureDimensions(heights)) - 1;
    let before = max(texel - axis, vec2(0));
    let after = min(texel + axis, last);
    let sides = vec2(textureLoad(heights, before, 0).r, textureLoad(heights, after, 0).r);
    let is_known = vec2(any(before != texel), any(after != texel)) & (min(sides, vec2(here)) > vec2(NO_GROUND));
    let ends = select(vec2(here), sides, is_known);
    return (ends.y - ends.x) * f32(TEXELS_PER_UNIT) / max(f32(is_known.x) + f32(is_known.y), 1.0);
}

// Coordinates on the cover maps, which span `field::ARENA` with their top row up the screen.

import package::pools::constants::{ARENA_X, ARENA_Y, UNIT};

const ARENA: vec2f = vec2(f32(ARENA_X), f32(ARENA_Y));

// Returns the texture coordinates of a world position, which are the same on all the maps.
fn map_uv(world: vec3f) -> vec2f {
    return world.xz / (2.0 * ARENA) + 0.5;
}

const FIXED_ARENA: vec2i = vec2(ARENA_X, ARENA_Y) * UNIT;

// Converts a 16.16 point of the plane to its offset from the maps' top left corner.
fn from_corner(position: vec2i) -> vec2i {
    return vec2(FIXED_ARENA.x + position.x, FIXED_ARENA.y - position.y);
}

fn is_in_arena(position: vec2i) -> bool {
    return all(vec2u(from_corner(position)) < vec2u(2 * FIXED_ARENA));
}

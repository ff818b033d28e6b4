// A material, packed for one object. `src/render/coat.rs` holds the Rust twin.

import package::render::light::Surface;

struct Coat {
    base: vec3f,
    gloss: f32,
    trim: vec3f,
    rim: f32,
    dark: vec3f,
    // The row of its toon ramp, as a texture coordinate.
    ramp: f32,
    glow: vec3f,
    brightness: f32,
    // The width in field units, negative when rounded.
    bevel: f32,
    flash: f32,
    heat: f32,
    // 1 if it shows where it crosses the plane.
    blocks: f32,
    // The pattern's layer, plus `FROM_HEIGHTS` to read its height map.
    bump_map: f32,
    bump_depth: f32,
    // Repeats a field unit.
    bump_scale: f32,
    outline: f32,
}

// `paint` is a `shape::Paint`: base, trim, dark, glow or cut.
fn painted(coat: Coat, paint: u32, position: vec3f, normal: vec3f) -> Surface {
    var albedo = coat.base;
    var emissive = vec3f(0.0);
    if paint == 1u {
        albedo = coat.trim;
    } else if paint == 2u {
        albedo = coat.dark;
    } else if paint == 3u {
        albedo = coat.glow * 0.25;
        emissive = coat.glow * coat.brightness;
    } else if paint == 4u {
        albedo = mix(coat.base, coat.glow, 0.4);
        emissive = coat.glow * (0.12 + 3.0 * coat.heat * coat.heat) + pow(max(coat.heat, 1e-4), 6.0);
    }
    // The flash is squared, since even a little white washes a deep colour out.
    return Surface(position, normal, albedo, mix(emissive, vec3f(1.1), coat.flash * coat.flash), coat.gloss, coat.rim, coat.ramp);
}

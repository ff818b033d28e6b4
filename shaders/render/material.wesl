// A material, packed for one object. The Rust side is `src/render/material.rs`.

import package::render::constants::{PAINT_CUT, PAINT_DARK, PAINT_GLOW, PAINT_TRIM};
import package::render::light::Surface;

struct MaterialData {
    base: vec3f,
    gloss: f32,
    trim: vec3f,
    rim: f32,
    dark: vec3f,
    // The row of its toon ramp, as a texture coordinate.
    ramp: f32,
    glow: vec3f,
    brightness: f32,
    // The bevel's width in field units. It is negative for a rounded profile.
    bevel: f32,
    flash: f32,
    heat: f32,
    // 1 if the object stops bullets, and so shows a line where it crosses the plane.
    blocks: f32,
    // The pattern's layer, plus `FROM_HEIGHTS` to read its height map.
    bump_map: f32,
    bump_depth: f32,
    // How often the pattern repeats per field unit.
    bump_scale: f32,
    outline: f32,
}

// `paint` is a `shape::Paint`: base, trim, dark, glow or cut.
fn painted_surface(material: MaterialData, paint: u32, position: vec3f, normal: vec3f) -> Surface {
    var albedo = material.base;
    var emissive = vec3f(0.0);
    if paint == PAINT_TRIM {
        albedo = material.trim;
    } else if paint == PAINT_DARK {
        albedo = material.dark;
    } else if paint == PAINT_GLOW {
        albedo = material.glow * 0.25;
        emissive = material.glow * material.brightness;
    } else if paint == PAINT_CUT {
        albedo = mix(material.base, material.glow, 0.4);
        emissive = material.glow * (0.12 + 3.0 * material.heat * material.heat) + pow(max(material.heat, 1e-4), 6.0);
    }
    // The flash is squared, since even a little white washes a deep colour out.
    return Surface(position, normal, albedo, mix(emissive, vec3f(1.1), material.flash * material.flash), material.gloss, material.rim, material.ramp);
}

// The bindings and types that all the water's shaders share. A 2D point is the world's x and z.

struct Sea {
    // The area that each map covers now: its corner in xy and its size in zw.
    wave_area: vec4f,
    bed_area: vec4f,
    // `WaterDef` documents the fields from here to `ripple_speed`.
    shallow: vec3f,
    height: f32,
    deep: vec3f,
    clarity: f32,
    sand: vec3f,
    swell: f32,
    foam_colour: vec3f,
    foam: f32,
    wind: vec2f,
    wavelength: f32,
    chop: f32,
    glints: f32,
    ripple_speed: f32,
    // The seconds elapsed and the distance scrolled since the particles last moved. Both are negative for a frame that
    // is interpolated before the last tick.
    elapsed: f32,
    scrolled: f32,
}

// A short piece of a wave's crest, which runs in a straight line.
struct WaveParticle {
    // A reflection mirrors the origin, so the position is always `origin + direction * distance`.
    origin: vec2f,
    direction: vec2f,
    // The age is in seconds. It is negative for a ring's later crests, which have yet to start.
    age: f32,
    lifetime: f32,
    // The crest's height times the angle that this piece covers.
    strength: f32,
    // The age at which the wave last broke and made foam: 0 until a shore reflects it.
    break_age: f32,
}

@group(1) @binding(0) var<uniform> sea: Sea;
// Each texel holds the ground's height, and the x and z of its normal.
@group(1) @binding(1) var bed_map: texture_2d<f32>;
@group(1) @binding(2) var linear_sampler: sampler;

fn area_uv(area: vec4f, point: vec2f) -> vec2f {
    return (point - area.xy) / area.zw;
}

fn bed_at(point: vec2f) -> vec3f {
    return textureSampleLevel(bed_map, linear_sampler, area_uv(sea.bed_area, point), 0.0).xyz;
}

// Brings a stored particle to the time and scroll in `sea`.
fn extrapolate(particle: WaveParticle) -> WaveParticle {
    var moved = particle;
    moved.age += sea.elapsed;
    moved.origin.y += sea.scrolled;
    return moved;
}

fn position_of(particle: WaveParticle) -> vec2f {
    return particle.origin + particle.direction * (sea.ripple_speed * max(particle.age, 0.0));
}

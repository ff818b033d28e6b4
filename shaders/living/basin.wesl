// What the water's shaders share. Points on the water are the world's x and z.

struct Sea {
    // The corner and the size of the area that each map covers, just now.
    wave_area: vec4f,
    bed_area: vec4f,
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
    // The seconds gone and the distance scrolled since the particles last moved. A frame's are negative.
    elapsed: f32,
    scrolled: f32,
}

// A short piece of a wave's crest, which runs in a straight line.
struct WaveParticle {
    // Where it would have started if it had never been reflected.
    origin: vec2f,
    direction: vec2f,
    // In seconds. It is negative in a later crest of a ring, which has yet to set out.
    age: f32,
    lifetime: f32,
    // The crest's height times the angle that this piece covers.
    strength: f32,
    // The age at which it last broke: at its start, or on a shore.
    broke: f32,
}

@group(1) @binding(0) var<uniform> sea: Sea;
// The ground's height, and its normal's x and z.
@group(1) @binding(1) var bed_map: texture_2d<f32>;
@group(1) @binding(2) var smoothing: sampler;

fn within(area: vec4f, point: vec2f) -> vec2f {
    return (point - area.xy) / area.zw;
}

fn bed_at(point: vec2f) -> vec3f {
    return textureSampleLevel(bed_map, smoothing, within(sea.bed_area, point), 0.0).xyz;
}

// As it is now.
fn caught_up(particle: WaveParticle) -> WaveParticle {
    var moved = particle;
    moved.age += sea.elapsed;
    moved.origin.y += sea.scrolled;
    return moved;
}

fn position_of(particle: WaveParticle) -> vec2f {
    return particle.origin + particle.direction * (sea.ripple_speed * max(particle.age, 0.0));
}

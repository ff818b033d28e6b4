// What the particle pool stores. The Rust side is `particles.rs`.

import package::pools::ring::Span;

const SPARK: u32 = 0u;
const FLAME: u32 = 1u;
const SHARD: u32 = 2u;

const TICK_SECONDS: f32 = 1.0 / 60.0;

struct ParticleTick {
    window: Span,
    // The slots filled in this tick: first by bursts, then by the sparks of stopped bullets.
    spawned: Span,
    bursts: u32,
    from_bursts: u32,
    seed: u32,
    scroll_speed: f32,
    // How far the ground has moved along Z since the height map was drawn.
    map_lag: f32,
    padding_a: u32,
    padding_b: u32,
    padding_c: u32,
}

// A packed particle, in world space. Each w holds bit fields, so both vectors are integers, which no GPU rounds or
// flushes to zero.
struct ParticleSlot {
    // Position; then ticks left:10 life:10 size:12, the last as the top of a half float.
    position_and_life: vec4u,
    // Velocity in units a second; then the square roots of red:10 green:10 blue:10, and kind:2.
    velocity_and_colour: vec4u,
}

fn ticks_left(particle: ParticleSlot) -> u32 {
    return particle.position_and_life.w & 1023u;
}

fn new_particle(position: vec3f, velocity: vec3f, colour: vec3f, kind: u32, size: f32, life: u32) -> ParticleSlot {
    let tint = vec3u(sqrt(saturate(colour)) * 1023.0 + 0.5);
    let size_bits = (pack2x16float(vec2(size, 0.0)) >> 3u) << 20u;
    return ParticleSlot(
        vec4(bitcast<vec3u>(position), life | (life << 10u) | size_bits),
        vec4(bitcast<vec3u>(velocity), tint.r | (tint.g << 10u) | (tint.b << 20u) | (kind << 30u)),
    );
}

// Jarzynski and Olano's PCG hash.
fn hash(seed: u32) -> u32 {
    let state = seed * 747796405u + 2891336453u;
    let word = ((state >> ((state >> 28u) + 4u)) ^ state) * 277803737u;
    return (word >> 22u) ^ word;
}

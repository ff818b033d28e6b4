// What the particle pool stores. The Rust side is `particles.rs`.

import package::bits::{get_bits, put_bits};
import package::pools::constants::{
    PARTICLE_BLUE, PARTICLE_GREEN, PARTICLE_KIND, PARTICLE_LIFE, PARTICLE_RED, PARTICLE_SIZE, PARTICLE_TICKS_LEFT,
    TICK_RATE,
};
import package::pools::ring::Span;

const TICK_SECONDS: f32 = 1.0 / TICK_RATE;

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
    // w holds `PARTICLE_TICKS_LEFT` to `PARTICLE_SIZE`.
    position_and_life: vec4u,
    // The velocity is in units per second. w holds `PARTICLE_RED` to `PARTICLE_KIND`.
    velocity_and_colour: vec4u,
}

fn ticks_left(particle: ParticleSlot) -> u32 {
    return get_bits(particle.position_and_life.w, PARTICLE_TICKS_LEFT);
}

fn kind_of(particle: ParticleSlot) -> u32 {
    return get_bits(particle.velocity_and_colour.w, PARTICLE_KIND);
}

fn colour_of(particle: ParticleSlot) -> vec3f {
    let word = particle.velocity_and_colour.w;
    let root = vec3f(vec3(get_bits(word, PARTICLE_RED), get_bits(word, PARTICLE_GREEN), get_bits(word, PARTICLE_BLUE))) / 1023.0;
    return root * root;
}

fn size_of(particle: ParticleSlot) -> f32 {
    return unpack2x16float(get_bits(particle.position_and_life.w, PARTICLE_SIZE) << 3u).x;
}

fn new_particle(position: vec3f, velocity: vec3f, colour: vec3f, kind: u32, size: f32, life: u32) -> ParticleSlot {
    let root = vec3u(sqrt(saturate(colour)) * 1023.0 + 0.5);
    let life_word = put_bits(life, PARTICLE_TICKS_LEFT) | put_bits(life, PARTICLE_LIFE)
        | put_bits(pack2x16float(vec2(size, 0.0)) >> 3u, PARTICLE_SIZE);
    let colour_word = put_bits(root.r, PARTICLE_RED) | put_bits(root.g, PARTICLE_GREEN) | put_bits(root.b, PARTICLE_BLUE)
        | put_bits(kind, PARTICLE_KIND);
    return ParticleSlot(vec4(bitcast<vec3u>(position), life_word), vec4(bitcast<vec3u>(velocity), colour_word));
}

// Jarzynski and Olano's PCG hash.
fn hash(seed: u32) -> u32 {
    let state = seed * 747796405u + 2891336453u;
    let word = ((state >> ((state >> 28u) + 4u)) ^ state) * 277803737u;
    return (word >> 22u) ^ word;
}

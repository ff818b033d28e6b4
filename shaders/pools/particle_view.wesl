// Reads the particles for drawing. Bind `Particles::view` as group 1, and draw its count of slots.

import package::bits::get_bits;
import package::pools::constants::PARTICLE_LIFE;
import package::pools::particle::{
    ParticleSlot, ParticleTick, TICK_SECONDS, colour_of, hash, kind_of, size_of, ticks_left,
};
import package::pools::ring::slot_at;

@group(1) @binding(0) var<uniform> tick: ParticleTick;
@group(1) @binding(1) var<storage> particles: array<ParticleSlot>;

// The share of its life, at the end, over which a particle fades.
const FADING: f32 = 0.4;

// A particle interpolated for one frame, in world space.
struct ParticleInstance {
    is_visible: bool,
    position: vec3f,
    // The velocity is in units per second.
    velocity: vec3f,
    // The colour is in linear RGB.
    colour: vec3f,
    radius: f32,
    // One of `SPARK`, `FLAME` and `SHARD`.
    kind: u32,
    // `age` is in seconds, and `spent` is the same as a share of the particle's life.
    age: f32,
    spent: f32,
    // The opacity, which falls from 1 to 0 at the end of its life.
    fade: f32,
    // Random bits that stay the same throughout its life.
    seed: u32,
}

// Index 0 is the oldest. `tick_fraction` is the scene's.
fn particle_instance(index: u32, tick_fraction: f32) -> ParticleInstance {
    let slot = slot_at(tick.window, index);
    let particle = particles[slot];
    let velocity = bitcast<vec3f>(particle.velocity_and_colour.xyz);
    // A particle dies during its last tick, so it is drawn for one tick less than its life.
    let seen_ticks = max(f32(get_bits(particle.position_and_life.w, PARTICLE_LIFE)) - 1.0, 1.0);
    let age = seen_ticks - f32(ticks_left(particle)) + tick_fraction;
    return ParticleInstance(
        ticks_left(particle) > 0u,
        bitcast<vec3f>(particle.position_and_life.xyz) - velocity * (TICK_SECONDS * (1.0 - tick_fraction)),
        velocity,
        colour_of(particle),
        size_of(particle),
        kind_of(particle),
        age * TICK_SECONDS,
        age / seen_ticks,
        saturate((1.0 - age / seen_ticks) / FADING),
        hash(slot),
    );
}

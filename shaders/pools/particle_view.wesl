// For drawing the particles. Bind `Particles::view` as group 1, and draw its count of slots.

import package::pools::particle::{ParticleSlot, ParticleTick, TICK_SECONDS, hash, ticks_left};
import package::pools::ring::slot_at;

@group(1) @binding(0) var<uniform> tick: ParticleTick;
@group(1) @binding(1) var<storage> particles: array<ParticleSlot>;

// The share of its life, at the end, over which a particle fades.
const FADING: f32 = 0.4;

// In world space.
struct SeenParticle {
    is_visible: bool,
    position: vec3f,
    // Units a second.
    velocity: vec3f,
    // Linear.
    colour: vec3f,
    radius: f32,
    // `SPARK`, `FLAME` or `SHARD`, from `particle.wesl`.
    kind: u32,
    // In seconds, and as a share of its life.
    age: f32,
    spent: f32,
    // 1, falling to 0 as its life ends.
    fade: f32,
    // Random bits that stay with it.
    seed: u32,
}

// Index 0 is the oldest. `tick_fraction` is the scene's.
fn seen_particle(index: u32, tick_fraction: f32) -> SeenParticle {
    let slot = slot_at(tick.window, index);
    let particle = particles[slot];
    let velocity = bitcast<vec3f>(particle.flight.xyz);
    let tint = vec3f((vec3(particle.flight.w) >> vec3(0u, 10u, 20u)) & vec3(1023u)) / 1023.0;
    // Its last tick kills it unseen.
    let seen_ticks = max(f32((particle.place.w >> 10u) & 1023u) - 1.0, 1.0);
    let age = seen_ticks - f32(ticks_left(particle)) + tick_fraction;
    return SeenParticle(
        ticks_left(particle) > 0u,
        bitcast<vec3f>(particle.place.xyz) - velocity * (TICK_SECONDS * (1.0 - tick_fraction)),
        velocity,
        tint * tint,
        unpack2x16float((particle.place.w >> 20u) << 3u).x,
        particle.flight.w >> 30u,
        age * TICK_SECONDS,
        age / seen_ticks,
        saturate((1.0 - age / seen_ticks) / FADING),
        hash(slot),
    );
}

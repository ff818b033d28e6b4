// Spawns and moves particles. They are cosmetic, so floats are exact enough.

import package::bits::get_bits;
import package::pools::arena::{ARENA, map_uv};
import package::pools::bullet::StyleRecord;
import package::pools::constants::{
    FLAME, REQUEST_IS_MADE, REQUEST_STYLE, REQUEST_X, REQUEST_Y, SPARK, SPARKS_PER_BULLET, SPARK_LIFE, STYLE_COUNT,
    WORKGROUP_SIZE,
};
import package::pools::particle::{ParticleSlot, ParticleTick, TICK_SECONDS, hash, kind_of, new_particle, ticks_left};
import package::pools::ring::slot_at;

struct BurstRecord {
    centre: vec3f,
    radius: f32,
    velocity: vec3f,
    speed: f32,
    colour: vec3f,
    size: f32,
    kind: u32,
    // The longest life, in ticks. Each particle gets between half and all of it.
    life: u32,
    // How many particles the bursts before it have made in this tick.
    first: u32,
    padding: u32,
}

struct ParticleTally {
    sparks: atomic<u32>,
    died: atomic<u32>,
    overwritten: atomic<u32>,
    padding: array<u32, 61>,
}

@group(0) @binding(0) var<uniform> tick: ParticleTick;
@group(0) @binding(1) var<uniform> styles: array<StyleRecord, STYLE_COUNT>;
@group(0) @binding(2) var<storage, read_write> particles: array<ParticleSlot>;
@group(0) @binding(3) var<storage> bursts: array<BurstRecord>;
@group(0) @binding(4) var<storage> spark_requests: array<u32>;
@group(0) @binding(5) var<storage, read_write> tally: ParticleTally;
@group(0) @binding(6) var normal_map: texture_2d<f32>;

// A spark's greatest speed in units per second, and its radius in units.
const SPARK_SPEED: f32 = 9.0;
const SPARK_SIZE: f32 = 0.07;

// Both are in units per second squared. Flames rise, and the rest fall.
const GRAVITY: f32 = 24.0;
const BUOYANCY: f32 = 3.0;
// The share of its velocity that a particle keeps through a tick.
const DRAG: f32 = 0.985;
const FLAME_DRAG: f32 = 0.92;
// The shares of its velocity into and along the ground that a bounce keeps.
const RESTITUTION: f32 = 0.5;
const SLIP: f32 = 0.8;
// The map knows only top surfaces. A particle deeper than this is taken to be passing under an overhang.
const MAX_PENETRATION: f32 = 1.5;

@compute @workgroup_size(WORKGROUP_SIZE)
fn emit(@builtin(global_invocation_id) thread: vec3u) {
    let index = thread.x;
    if index >= tick.spawned.count {
        return;
    }
    var burst: BurstRecord;
    if index < tick.from_bursts {
        burst = burst_at(index);
    } else {
        burst = sparks_of(spark_requests[(index - tick.from_bursts) / SPARKS_PER_BULLET]);
        atomicAdd(&tally.sparks, u32(burst.life > 0u));
    }
    let slot = slot_at(tick.spawned, index);
    if ticks_left(particles[slot]) > 0u {
        atomicAdd(&tally.overwritten, 1u);
    }
    particles[slot] = scatter(burst, hash(index ^ hash(tick.seed)));
}

fn burst_at(index: u32) -> BurstRecord {
    var low = 0u;
    for (var size = tick.bursts; size > 1u; size -= size / 2u) {
        low += select(0u, size / 2u, bursts[low + size / 2u].first <= index);
    }
    return bursts[low];
}

// Unpacks what `throw_sparks` wrote. An empty request gives particles with no life.
fn sparks_of(request: u32) -> BurstRecord {
    let place = vec2f(vec2(get_bits(request, REQUEST_X), get_bits(request, REQUEST_Y))) / 16.0 - ARENA;
    let colour = styles[get_bits(request, REQUEST_STYLE)].colour;
    let life = select(0u, SPARK_LIFE, get_bits(request, REQUEST_IS_MADE) != 0u);
    return BurstRecord(vec3(place.x, 0.0, place.y), 0.1, vec3(0.0, 2.0, 0.0), SPARK_SPEED, colour, SPARK_SIZE, SPARK, life, 0u, 0u);
}

fn scatter(burst: BurstRecord, seed: u32) -> ParticleSlot {
    let bearing = unpack2x16unorm(seed);
    let chance = unpack4x8unorm(hash(seed));
    let rise = 2.0 * bearing.y - 1.0;
    let angle = radians(360.0) * bearing.x;
    let around = sqrt(saturate(1.0 - rise * rise));
    let outward = vec3(around * cos(angle), rise, around * sin(angle));
    return new_particle(
        burst.centre + outward * (burst.radius * sqrt(chance.x)),
        burst.velocity + outward * (burst.speed * mix(0.2, 1.0, chance.y)),
        burst.colour,
        burst.kind,
        burst.size * mix(0.5, 1.0, chance.z),
        burst.life - u32(0.5 * chance.w * f32(burst.life)),
    );
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn fly(@builtin(global_invocation_id) thread: vec3u) {
    if thread.x >= tick.window.count {
        return;
    }
    let slot = slot_at(tick.window, thread.x);
    let particle = particles[slot];
    if ticks_left(particle) == 0u {
        return;
    }
    let is_flame = kind_of(particle) == FLAME;
    var velocity = bitcast<vec3f>(particle.velocity_and_colour.xyz) * select(DRAG, FLAME_DRAG, is_flame);
    velocity.y += select(-GRAVITY, BUOYANCY, is_flame) * TICK_SECONDS;
    var position = bitcast<vec3f>(particle.position_and_life.xyz) + velocity * TICK_SECONDS;

    let uv = map_uv(position - vec3(0.0, 0.0, tick.map_lag));
    let ground = textureLoad(normal_map, vec2i(clamp(uv, vec2(0.0), vec2(0.9999)) * vec2f(textureDimensions(normal_map))), 0);
    let ground_velocity = vec3(0.0, 0.0, tick.scroll_speed);
    let relative = velocity - ground_velocity;
    let inward = dot(relative, ground.xyz);
    let depth = ground.w - position.y;
    if all(uv == saturate(uv)) & (depth > 0.0) & (depth < MAX_PENETRATION - inward * TICK_SECONDS) & (inward < 0.0) {
        velocity = ground_velocity + (relative - inward * ground.xyz) * SLIP - inward * RESTITUTION * ground.xyz;
        position += ground.xyz * (depth * ground.y);
    }
    if ticks_left(particle) == 1u {
        atomicAdd(&tally.died, 1u);
    }
    particles[slot] = ParticleSlot(
        vec4(bitcast<vec3u>(position), particle.position_and_life.w - 1u),
        vec4(bitcast<vec3u>(velocity), particle.velocity_and_colour.w),
    );
}

// One tick of the wave particles (Yuksel, House and Keyser, 2007): `travel` appends the survivors of one buffer
// to the other, `raise` adds new rings behind them, and `count` prepares the next indirect dispatch and draw.

import package::living::basin::{WaveParticle, bed_at, caught_up, position_of, sea, within};

const GROUP = 64u;
const TAU = 6.2831853;
// The share of its height that a wave keeps when it is reflected.
const ECHO = 0.85;
// A shore's direction is judged over this distance, so that a ring is not shattered by every facet.
const SHORE_SPAN = 0.7;

struct Ring {
    centre: vec2f,
    age: f32,
    lifetime: f32,
    height: f32,
    // Among this tick's new particles.
    first: u32,
    count: u32,
    spare: u32,
}

struct Census {
    survivors: atomic<u32>,
    live: u32,
    // Rings that there was no room for, ever.
    refused: atomic<u32>,
    // The end of the last ring that there was room for.
    raised: atomic<u32>,
}

struct WaveIndirect {
    groups: array<u32, 3>,
    draw: array<u32, 4>,
}

@group(0) @binding(0) var<storage, read_write> census: Census;
@group(0) @binding(1) var<storage, read> source: array<WaveParticle>;
@group(0) @binding(2) var<storage, read_write> sink: array<WaveParticle>;
@group(0) @binding(3) var<storage, read> rings: array<Ring>;
@group(2) @binding(0) var<storage, read_write> indirect: WaveIndirect;

@compute @workgroup_size(GROUP)
fn travel(@builtin(global_invocation_id) id: vec3u) {
    if id.x >= census.live {
        return;
    }
    var particle = caught_up(source[id.x]);
    let position = position_of(particle);
    let depth = sea.height - bed_at(position).x;
    if depth < 0.0 && particle.age > 0.0 {
        let inland = uphill(position);
        let approach = dot(particle.direction, inland);
        if approach > 0.0 {
            particle.direction -= 2.0 * approach * inland;
            particle.origin = position - particle.direction * (sea.ripple_speed * particle.age);
            particle.strength *= ECHO;
            particle.broke = particle.age;
        }
    }
    let place = within(sea.wave_area, position);
    if particle.age < particle.lifetime && all(place == saturate(place)) {
        sink[atomicAdd(&census.survivors, 1u)] = particle;
    }
}

// Of the ground near the waterline only: a cliff above or a trench below must not outweigh it.
fn uphill(position: vec2f) -> vec2f {
    let step = vec2f(SHORE_SPAN, 0.0);
    let around = vec4f(bed_at(position + step).x, bed_at(position + step.yx).x, bed_at(position - step).x, bed_at(position - step.yx).x);
    let heights = clamp(around - sea.height, vec4f(-2.0), vec4f(2.0));
    let slope = heights.xy - heights.zw;
    return slope * inverseSqrt(max(dot(slope, slope), 1e-12));
}

// A row of workgroups a ring. Which slot a survivor took is left to chance, but how many there are is not, so
// the same rings are refused on every run.
@compute @workgroup_size(GROUP)
fn raise(@builtin(global_invocation_id) id: vec3u) {
    let ring = rings[id.y];
    let first = atomicLoad(&census.survivors) + ring.first;
    let fits = first + ring.count <= arrayLength(&sink);
    if id.x == 0u {
        atomicAdd(&census.refused, u32(!fits));
        atomicMax(&census.raised, select(0u, ring.first + ring.count, fits));
    }
    if fits && id.x < ring.count {
        let angle = TAU / f32(ring.count);
        let direction = vec2f(cos(angle * f32(id.x)), sin(angle * f32(id.x)));
        // One raised on dry land lives for no time.
        let lifetime = select(ring.lifetime, ring.age, bed_at(ring.centre).x > sea.height);
        sink[first + id.x] = WaveParticle(ring.centre, direction, ring.age, lifetime, ring.height * angle, 0.0);
    }
}

@compute @workgroup_size(1)
fn count() {
    let live = atomicExchange(&census.survivors, 0u) + atomicExchange(&census.raised, 0u);
    census.live = live;
    indirect = WaveIndirect(array((live + GROUP - 1u) / GROUP, 1u, 1u), array(live, 1u, 0u, 0u));
}

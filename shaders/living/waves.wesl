// One tick of the wave particles (Yuksel, House and Keyser, 2007): `advance` appends the survivors of one buffer to the
// other, `emit` adds new rings behind them, and `count` prepares the next indirect dispatch and draw.

import package::living::sea::{WaveParticle, area_uv, bed_at, extrapolate, position_of, sea};
import package::render::constants::WORKGROUP_SIZE;

const TAU = 6.2831853;
// The share of its height that a wave keeps when it is reflected.
const REFLECTED_SHARE = 0.85;
// A shore's direction is judged over this distance, so that a ring is not shattered by every facet.
const SHORE_SPAN = 0.7;

struct Ring {
    centre: vec2f,
    age: f32,
    lifetime: f32,
    height: f32,
    // The index of the ring's first particle among this tick's new ones.
    first: u32,
    count: u32,
    padding: u32,
}

struct WaveTally {
    survivors: atomic<u32>,
    live: u32,
    // How many rings have been refused for lack of room, in all.
    refused: atomic<u32>,
    // How many new particles this tick has added.
    emitted: atomic<u32>,
}

struct WaveIndirect {
    groups: array<u32, 3>,
    draw: array<u32, 4>,
}

@group(0) @binding(0) var<storage, read_write> tally: WaveTally;
@group(0) @binding(1) var<storage, read> source: array<WaveParticle>;
@group(0) @binding(2) var<storage, read_write> destination: array<WaveParticle>;
@group(0) @binding(3) var<storage, read> rings: array<Ring>;
@group(2) @binding(0) var<storage, read_write> indirect: WaveIndirect;

@compute @workgroup_size(WORKGROUP_SIZE)
fn advance(@builtin(global_invocation_id) id: vec3u) {
    if id.x >= tally.live {
        return;
    }
    var particle = extrapolate(source[id.x]);
    let position = position_of(particle);
    let depth = sea.height - bed_at(position).x;
    if depth < 0.0 && particle.age > 0.0 {
        let inland = uphill(position);
        let approach = dot(particle.direction, inland);
        if approach > 0.0 {
            particle.direction -= 2.0 * approach * inland;
            particle.origin = position - particle.direction * (sea.ripple_speed * particle.age);
            particle.strength *= REFLECTED_SHARE;
            particle.break_age = particle.age;
        }
    }
    let place = area_uv(sea.wave_area, position);
    if particle.age < particle.lifetime && all(place == saturate(place)) {
        destination[atomicAdd(&tally.survivors, 1u)] = particle;
    }
}

// Returns the uphill direction. Heights are clamped near the waterline, so that a cliff or a trench does not outweigh
// the shore.
fn uphill(position: vec2f) -> vec2f {
    let step = vec2f(SHORE_SPAN, 0.0);
    let around = vec4f(bed_at(position + step).x, bed_at(position + step.yx).x, bed_at(position - step).x, bed_at(position - step.yx).x);
    let heights = clamp(around - sea.height, vec4f(-2.0), vec4f(2.0));
    let slope = heights.xy - heights.zw;
    return slope * inverseSqrt(max(dot(slope, slope), 1e-12));
}

// Each ring has a row of workgroups. The survivors' order varies from run to run but their number does not, so the same
// rings are refused every time.
@compute @workgroup_size(WORKGROUP_SIZE)
fn emit(@builtin(global_invocation_id) id: vec3u) {
    let ring = rings[id.y];
    let first = atomicLoad(&tally.survivors) + ring.first;
    let fits = first + ring.count <= arrayLength(&destination);
    if id.x == 0u {
        atomicAdd(&tally.refused, u32(!fits));
        atomicMax(&tally.emitted, select(0u, ring.first + ring.count, fits));
    }
    if fits && id.x < ring.count {
        let angle = TAU / f32(ring.count);
        let direction = vec2f(cos(angle * f32(id.x)), sin(angle * f32(id.x)));
        // A ring that starts on dry land dies at once.
        let lifetime = select(ring.lifetime, ring.age, bed_at(ring.centre).x > sea.height);
        destination[first + id.x] = WaveParticle(ring.centre, direction, ring.age, lifetime, ring.height * angle, 0.0);
    }
}

@compute @workgroup_size(1)
fn count() {
    let live = atomicExchange(&tally.survivors, 0u) + atomicExchange(&tally.emitted, 0u);
    tally.live = live;
    indirect = WaveIndirect(array((live + WORKGROUP_SIZE - 1u) / WORKGROUP_SIZE, 1u, 1u), array(live, 1u, 0u, 0u));
}

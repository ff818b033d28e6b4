// Sparks are thin streaks, flames are faceted puffs that cool to smoke, and shards are tumbling triangles. None has
// a bullet's hard round outline.

import package::pools::constants::{FLAME, SHARD, SPARK};
import package::pools::particle_view::particle_instance;
import package::render::frame::frame;
import package::render::stroke::{Stroke, spine_distance, stroke};

// A spark's streak shows this many seconds of its path.
const SPARK_SECONDS = 0.045;

struct Varyings {
    @builtin(position) clip: vec4f,
    @location(0) place: vec2f,
    @location(1) @interpolate(flat) shape: vec3f,
    // The colour is premultiplied: rgb is the light added, and a is the opacity.
    @location(2) @interpolate(flat) colour: vec4f,
    // The position in the particle's own rotating frame is in xy, and its kind is in z.
    @location(3) local: vec3f,
}

@vertex
fn place(@builtin(vertex_index) vertex: u32) -> Varyings {
    let particle = particle_instance(vertex / 3u, frame.tick_fraction);
    let random = unpack4x8unorm(particle.seed);
    let young = 1.0 - particle.spent;
    let spin = (random.xy * 14.0 + 3.0) * particle.age * select(1.0, 0.15, particle.kind == FLAME) + random.zw * 6.3;

    var radius = particle.radius;
    var tail = vec4f(0.0);
    var colour: vec4f;
    if particle.kind == SPARK {
        tail = vec4f(-particle.velocity * min(SPARK_SECONDS, particle.age), 0.7);
        colour = vec4f(particle.colour * (2.0 + 4.0 * young) + 2.0 * young * young, 0.3);
    } else if particle.kind == FLAME {
        radius *= (1.45 - 0.9 * young * young) * (0.4 + 0.6 * particle.fade);
        // Each cools at its own pace, which gives a fireball its billows.
        let heat = pow(max(young, 1e-3), 1.0 + 2.5 * random.x);
        // Squaring a colour deepens it, as embers redden.
        let fire = mix(particle.colour * particle.colour, particle.colour, heat) * (5.0 * heat * heat + 0.7 * heat);
        colour = vec4f(fire + 0.8 * heat * heat * heat * heat + vec3f(0.012, 0.008, 0.02), 0.7);
    } else {
        let flare = pow(abs(cos(spin.x)), 12.0);
        colour = vec4f(particle.colour * (0.25 + 0.6 * abs(cos(spin.x))) * (1.0 + 2.0 * flare) + 0.5 * flare, 1.0);
    }
    let alpha = particle.fade * f32(particle.is_visible);
    // The sprite is moved towards the eye, so that a fireball is not sliced by the object that it bursts from.
    let position = particle.position + normalize(frame.eye - particle.position) * radius;
    let drawn = stroke(vertex, vec4f(position, radius), tail, vec4f(colour.rgb, alpha), frame.size);
    let turned = mat2x2f(cos(spin.y), sin(spin.y), -sin(spin.y), cos(spin.y)) * drawn.place;
    let squash = select(1.0, 0.3 + 0.7 * abs(cos(spin.x)), particle.kind == SHARD);
    let local = vec3f(turned.x / squash, turned.y, f32(particle.kind));
    return Varyings(drawn.clip, drawn.place, drawn.shape, colour * drawn.colour.a, local);
}

@fragment
fn light(in: Varyings) -> @location(0) vec4f {
    let out = spine_distance(Stroke(in.clip, in.place, in.shape, in.colour)).x;
    let near = saturate(1.0 - out * out);
    let triangle = max(abs(in.local.x) * 0.866 + in.local.y * 0.5, -in.local.y);
    let shard = saturate((0.5 - triangle) / in.shape.z + 0.5);
    // A flame is a hexagon of three faces, like a cube seen from its corner, to match the faceted world.
    let hexagon = max(abs(in.local.x) * 0.866 + abs(in.local.y) * 0.5, abs(in.local.y));
    let face = select(select(0.6, 0.85, in.local.x > 0.0), 1.1, -in.local.y > abs(in.local.x) * 0.577);
    let flame = vec4f(vec3f(face * (0.3 + near)), 1.0) * saturate((0.86 - hexagon) / (in.shape.z + 0.22));
    let kind = u32(in.local.z + 0.5);
    return in.colour * select(select(vec4f(near * near), flame, kind == FLAME), vec4f(shard), kind == SHARD);
}

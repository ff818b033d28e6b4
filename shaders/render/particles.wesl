// Sparks are thin streaks, flames are soft balls that cool to smoke, and shards are tumbling triangles. None has
// a bullet's hard round outline.

import package::pools::particle::{FLAME, SHARD, SPARK};
import package::pools::particle_view::seen_particle;
import package::render::frame::frame;
import package::render::stroke::{Stroke, out_of, quad_index, stroke};

// A spark's streak shows this many seconds of its path.
const SPARK_SECONDS = 0.045;

struct Speck {
    @builtin(position) clip: vec4f,
    @location(0) place: vec2f,
    @location(1) @interpolate(flat) shape: vec3f,
    // Premultiplied: its light, and how much it hides.
    @location(2) @interpolate(flat) colour: vec4f,
    // Where this point lies on a shard's own triangle, and 1 if it is a shard.
    @location(3) chip: vec3f,
}

@vertex
fn place(@builtin(vertex_index) vertex: u32, @builtin(instance_index) batch: u32) -> Speck {
    let particle = seen_particle(quad_index(vertex, batch), frame.tick_fraction);
    let random = unpack4x8unorm(particle.seed);
    let young = 1.0 - particle.spent;
    let spin = (random.xy * 14.0 + 3.0) * particle.age + random.zw * 6.3;

    var radius = particle.radius;
    var tail = vec4f(0.0);
    var colour: vec4f;
    if particle.kind == SPARK {
        tail = vec4f(-particle.velocity * min(SPARK_SECONDS, particle.age), 0.7);
        colour = vec4f(particle.colour * (2.0 + 4.0 * young) + 2.0 * young * young, 0.3);
    } else if particle.kind == FLAME {
        radius *= 1.5 - 0.9 * young * young;
        let heat = young * young;
        // Squaring a colour deepens it, as embers redden.
        let fire = mix(particle.colour * particle.colour, particle.colour, young) * (3.0 * heat + 0.25 * young);
        colour = vec4f(fire + 1.6 * heat * heat * heat, 0.4);
    } else {
        let flare = pow(abs(cos(spin.x)), 12.0);
        colour = vec4f(particle.colour * (0.25 + 0.6 * abs(cos(spin.x))) * (1.0 + 2.0 * flare) + 0.5 * flare, 1.0);
    }
    let presence = particle.fade * f32(particle.is_visible);
    // Towards the eye, so that a ball of fire is not sliced by what it bursts from.
    let position = particle.position + normalize(frame.eye - particle.position) * radius;
    let drawn = stroke(vertex, vec4f(position, radius), tail, vec4f(colour.rgb, presence), frame.size);
    let turned = mat2x2f(cos(spin.y), sin(spin.y), -sin(spin.y), cos(spin.y)) * drawn.place;
    let chip = vec3f(turned.x / (0.3 + 0.7 * abs(cos(spin.x))), turned.y, f32(particle.kind == SHARD));
    return Speck(drawn.clip, drawn.place, drawn.shape, colour * drawn.colour.a, chip);
}

@fragment
fn light(in: Speck) -> @location(0) vec4f {
    let out = out_of(Stroke(in.clip, in.place, in.shape, in.colour)).x;
    let near = saturate(1.0 - out * out);
    let triangle = max(abs(in.chip.x) * 0.866 + in.chip.y * 0.5, -in.chip.y);
    return in.colour * mix(near * near, saturate((0.5 - triangle) / in.shape.z + 0.5), in.chip.z);
}

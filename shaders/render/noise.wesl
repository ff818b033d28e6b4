// Integer hashing, which gives the same bits on every GPU, and noise built on it.

// Returns three values from 0 to 1. The mixing is Jarzynski and Olano's pcg3d.
fn hash(cell: vec3i) -> vec3f {
    var bits = bitcast<vec3u>(cell) * 1664525u + 1013904223u;
    bits = mix_bits(bits);
    bits = mix_bits(bits ^ (bits >> vec3u(16u)));
    return vec3f(bits >> vec3u(8u)) / 16777216.0;
}

fn mix_bits(bits: vec3u) -> vec3u {
    let x = bits.x + bits.y * bits.z;
    let y = bits.y + bits.z * x;
    return vec3u(x, y, bits.z + x * y);
}

// Returns three independent value noises, from -1 to 1.
fn noise(point: vec3f) -> vec3f {
    let cell = vec3i(floor(point));
    let share = smoothstep(vec3f(0.0), vec3f(1.0), fract(point));
    let near = mix(row(cell, share.x), row(cell + vec3i(0, 1, 0), share.x), share.y);
    let far = mix(row(cell + vec3i(0, 0, 1), share.x), row(cell + vec3i(0, 1, 1), share.x), share.y);
    return mix(near, far, share.z) * 2.0 - 1.0;
}

fn row(cell: vec3i, share: f32) -> vec3f {
    return mix(hash(cell), hash(cell + vec3i(1, 0, 0)), share);
}

fn fractal(point: vec3f, octaves: i32) -> vec3f {
    // Turning each octave hides the grid.
    let turn = mat3x3f(0.0, 0.8, 0.6, -0.8, 0.36, -0.48, -0.6, -0.48, 0.64);
    var sum = vec3f(0.0);
    var place = point;
    var strength = 0.5;
    for (var octave = 0; octave < octaves; octave++) {
        place = turn * place * 2.03;
        sum += noise(place) * strength;
        strength *= 0.54;
    }
    return sum;
}

// A smooth wave from 0 to 1 with a period of 1, which is cheaper than a sine.
fn wave(phase: vec3f) -> vec3f {
    return smoothstep(vec3f(0.0), vec3f(1.0), abs(fract(phase) * 2.0 - 1.0));
}

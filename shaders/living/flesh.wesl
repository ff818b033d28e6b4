// What the soft body's two shaders share. `src/render/living/soft_body/` holds the Rust twins.

// The rows of what takes flesh from rest to the world, now and a tick ago.
struct BonePose {
    now: mat3x4f,
    before: mat3x4f,
}

// A place on the giant at rest, carried by a bone and partly by the next.
struct Binding {
    rest: vec3f,
    // The bone's number; its fraction is the next bone's share.
    bone: f32,
}

// A simulated point. It is kept as an offset from its goal, the skinned pose, so that a frame between two
// ticks can skin afresh and add what lies between two offsets.
struct Motion {
    offset: vec3f,
    // The furthest that it may stray.
    leash: f32,
    previous_offset: vec3f,
    goal: vec3f,
    // How far the goal moved in the last tick.
    stride: vec3f,
    // From the goal to its bone.
    inward: vec3f,
    // The offset that inertia alone would bring it to.
    coasting: vec3f,
}

@group(0) @binding(0) var<storage, read> bones: array<BonePose>;
@group(0) @binding(1) var<storage, read_write> motions: array<Motion>;

fn pose_at(binding: Binding) -> BonePose {
    let first = bones[u32(binding.bone)];
    let second = bones[u32(ceil(binding.bone))];
    let share = fract(binding.bone);
    return BonePose(first.now + (second.now - first.now) * share, first.before + (second.before - first.before) * share);
}

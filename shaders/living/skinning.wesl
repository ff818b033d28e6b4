// The bones and mass states that the soft body's two shaders share. The Rust side is `src/render/living/soft_body/`.

// The rows of the matrix from rest space to the world, now and one tick ago.
struct BonePose {
    now: mat3x4f,
    before: mat3x4f,
}

// A position in the rest pose, skinned by one bone and partly by the next.
struct BoneBinding {
    rest: vec3f,
    // The whole part is the bone's index, and the fraction is the next bone's weight.
    bone: f32,
}

// A simulated mass, stored as an offset from its goal, which is where plain skinning puts it. A frame between two ticks
// can then skin at its own time and add an interpolated offset.
struct MassState {
    offset: vec3f,
    // The offset is clamped to this length, which keeps the picture near the hit shapes.
    max_offset: f32,
    previous_offset: vec3f,
    goal: vec3f,
    // How far the goal moved in the last tick.
    goal_velocity: vec3f,
    // The vector from the goal to the nearest point of its bone.
    inward: vec3f,
    // The offset that inertia alone would give at the end of this tick.
    predicted: vec3f,
}

@group(0) @binding(0) var<storage, read> bones: array<BonePose>;
@group(0) @binding(1) var<storage, read_write> states: array<MassState>;

fn pose_at(binding: BoneBinding) -> BonePose {
    let first = bones[u32(binding.bone)];
    let second = bones[u32(ceil(binding.bone))];
    let share = fract(binding.bone);
    return BonePose(first.now + (second.now - first.now) * share, first.before + (second.before - first.before) * share);
}

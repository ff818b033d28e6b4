// One tick of a soft body: `skin_and_coast` every point, solve the springs a few times, then `settle`.
//
// Stiffnesses are those of a unit mass over one tick, so 1 is as strong as inertia.

import package::living::curve::direction_of;
import package::living::flesh::{Binding, motions, pose_at};

const GROUP = 64u;

struct Shove {
    position: vec3f,
    radius: f32,
    // Units a tick, at the centre.
    speed: vec4f,
}

struct Tick {
    shoves: array<Shove, 16>,
    // Units a tick a tick.
    gravity: vec3f,
    shove_count: u32,
    // Of the springs to the goal and to the bone, at a softness of 1.
    goal_stiffness: f32,
    inner_stiffness: f32,
    // The share of a surface spring that keeps its direction as well as its length. It is what carries ripples.
    tension: f32,
    is_first: u32,
}

struct Mass {
    binding: Binding,
    // The nearest point of its bone, at rest.
    anchor: vec3f,
    softness: f32,
    first_spring: u32,
    end_spring: u32,
    spare: vec2u,
}

// Listed at both its ends, so that each point gathers and none scatters.
struct Spring {
    other: u32,
    stiffness: f32,
}

@group(1) @binding(0) var<uniform> tick: Tick;
@group(1) @binding(1) var<storage, read> masses: array<Mass>;
@group(1) @binding(2) var<storage, read> springs: array<Spring>;
// Two offsets for each point, which the solver reads and writes in turn.
@group(1) @binding(3) var<storage, read_write> guesses: array<array<vec4f, 2>>;

@compute @workgroup_size(GROUP)
fn skin_and_coast(@builtin(global_invocation_id) id: vec3u) {
    if id.x >= arrayLength(&masses) {
        return;
    }
    let mass = masses[id.x];
    let pose = pose_at(mass.binding);
    var motion = motions[id.x];
    motion.goal = vec4f(mass.binding.rest, 1.0) * pose.now;
    motion.inward = vec4f(mass.anchor - mass.binding.rest, 0.0) * pose.now;
    motion.leash = mass.softness * (0.5 + 0.3 * length(motion.inward));
    let stride = motion.goal - vec4f(mass.binding.rest, 1.0) * pose.before;

    // Verlet's step, seen from the goal: when that speeds up, flesh is left behind.
    let lurch = select(stride - motion.stride, vec3f(0.0), tick.is_first != 0u);
    let speed = motion.offset - motion.previous_offset + shoved(motion.goal, motion.inward);
    motion.coasting = leashed(motion.offset + speed - lurch + tick.gravity, 2.0 * motion.leash);
    motion.stride = stride;
    motions[id.x] = motion;
    // At rest this guess is already the answer, so where flesh settles does not depend on the number of steps.
    guesses[id.x][0] = vec4f(leashed(motion.coasting - tick.gravity, motion.leash), 0.0);
}

// Away from each blast, and as much into the flesh, so that one on the skin dents it.
fn shoved(position: vec3f, inward: vec3f) -> vec3f {
    var speed = vec3f(0.0);
    for (var index = 0u; index < tick.shove_count; index++) {
        let shove = tick.shoves[index];
        let away = (position - shove.position) / shove.radius;
        let near = saturate(1.0 - dot(away, away));
        speed += direction_of(direction_of(away) + direction_of(inward)) * (shove.speed.x * near * near);
    }
    return speed;
}

fn leashed(offset: vec3f, leash: f32) -> vec3f {
    return offset * min(1.0, leash / max(length(offset), 1e-9));
}

@compute @workgroup_size(GROUP)
fn solve_forth(@builtin(global_invocation_id) id: vec3u) {
    solve(id.x, 0u);
}

@compute @workgroup_size(GROUP)
fn solve_back(@builtin(global_invocation_id) id: vec3u) {
    solve(id.x, 1u);
}

// A Jacobi step: to the weighted mean of where inertia and each spring would have it. A mean cannot overshoot,
// so this is stable at any stiffness.
fn solve(index: u32, side: u32) {
    if index >= arrayLength(&masses) {
        return;
    }
    let mass = masses[index];
    let goal = motions[index].goal;
    let inward = motions[index].inward;
    let own = guesses[index][side].xyz;
    let to_goal = tick.goal_stiffness / max(mass.softness * mass.softness, 1e-6);
    var sum = vec4f(motions[index].coasting, 1.0 + to_goal);
    sum += vec4f(inward + direction_of(own - inward) * length(inward), 1.0) * tick.inner_stiffness;
    for (var at = mass.first_spring; at < mass.end_spring; at++) {
        let spring = springs[at];
        // Its rest length is taken from the skinned pose, so that it does not fight bending or breathing.
        let span = goal - motions[spring.other].goal;
        let theirs = guesses[spring.other][side].xyz;
        let turned = direction_of(span + own - theirs) * length(span) - span;
        sum += vec4f(theirs + turned * (1.0 - tick.tension), 1.0) * spring.stiffness;
    }
    guesses[index][1u - side] = vec4f(leashed(sum.xyz / sum.w, motions[index].leash), 0.0);
}

@compute @workgroup_size(GROUP)
fn settle(@builtin(global_invocation_id) id: vec3u) {
    if id.x < arrayLength(&masses) {
        motions[id.x].previous_offset = motions[id.x].offset;
        motions[id.x].offset = guesses[id.x][0].xyz;
    }
}

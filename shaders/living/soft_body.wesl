// One tick of a soft body: `predict` moves every mass by inertia, a few Jacobi steps solve the springs, and `commit`
// stores the result.
//
// Stiffnesses are those of a unit mass over one tick, so 1 is as strong as inertia.

import package::living::curve::safe_normalize;
import package::living::skinning::{BoneBinding, pose_at, states};
import package::render::constants::{MAX_BLASTS, WORKGROUP_SIZE};

struct Impulse {
    position: vec3f,
    radius: f32,
    // The speed given to a mass at the centre, in units per tick. Only x is used.
    speed: vec4f,
}

struct SolverInput {
    impulses: array<Impulse, MAX_BLASTS>,
    // Gravity is in units per tick squared.
    gravity: vec3f,
    impulse_count: u32,
    // The stiffnesses of the springs to the goal and to the bone, at a softness of 1.
    goal_stiffness: f32,
    inner_stiffness: f32,
    // The share of a surface spring that resists turning as well as stretching. This is what carries ripples.
    tension: f32,
    is_first: u32,
}

struct Mass {
    binding: BoneBinding,
    // The nearest point of its bone, at rest.
    anchor: vec3f,
    softness: f32,
    first_spring: u32,
    end_spring: u32,
    padding: vec2u,
}

// Each spring is listed at both its ends, so that a mass only gathers and no atomics are needed.
struct Spring {
    other: u32,
    stiffness: f32,
}

@group(1) @binding(0) var<uniform> tick: SolverInput;
@group(1) @binding(1) var<storage, read> masses: array<Mass>;
@group(1) @binding(2) var<storage, read> springs: array<Spring>;
// Two offsets for each point, which the solver reads and writes in turn.
@group(1) @binding(3) var<storage, read_write> iterates: array<array<vec4f, 2>>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn predict(@builtin(global_invocation_id) id: vec3u) {
    if id.x >= arrayLength(&masses) {
        return;
    }
    let mass = masses[id.x];
    let pose = pose_at(mass.binding);
    var state = states[id.x];
    state.goal = vec4f(mass.binding.rest, 1.0) * pose.now;
    state.inward = vec4f(mass.anchor - mass.binding.rest, 0.0) * pose.now;
    state.max_offset = mass.softness * (0.5 + 0.3 * length(state.inward));
    let goal_velocity = state.goal - vec4f(mass.binding.rest, 1.0) * pose.before;

    // A Verlet step in the goal's frame of reference: when the goal accelerates, the mass is left behind.
    let goal_acceleration = select(goal_velocity - state.goal_velocity, vec3f(0.0), tick.is_first != 0u);
    let speed = state.offset - state.previous_offset + impulse_at(state.goal, state.inward);
    state.predicted = clamp_offset(state.offset + speed - goal_acceleration + tick.gravity, 2.0 * state.max_offset);
    state.goal_velocity = goal_velocity;
    states[id.x] = state;
    // At rest this first iterate is already the solution, so the resting shape does not depend on the number of steps.
    iterates[id.x][0] = vec4f(clamp_offset(state.predicted - tick.gravity, state.max_offset), 0.0);
}

// Each blast pushes away from its centre and equally towards the bone, so that a blast on the skin dents it.
fn impulse_at(position: vec3f, inward: vec3f) -> vec3f {
    var speed = vec3f(0.0);
    for (var index = 0u; index < tick.impulse_count; index++) {
        let impulse = tick.impulses[index];
        let away = (position - impulse.position) / impulse.radius;
        let near = saturate(1.0 - dot(away, away));
        speed += safe_normalize(safe_normalize(away) + safe_normalize(inward)) * (impulse.speed.x * near * near);
    }
    return speed;
}

fn clamp_offset(offset: vec3f, max_offset: f32) -> vec3f {
    return offset * min(1.0, max_offset / max(length(offset), 1e-9));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn solve_even(@builtin(global_invocation_id) id: vec3u) {
    solve(id.x, 0u);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn solve_odd(@builtin(global_invocation_id) id: vec3u) {
    solve(id.x, 1u);
}

// One Jacobi step moves the mass to the weighted mean of where inertia and each spring would put it. A mean cannot
// overshoot, so this is stable at any stiffness.
fn solve(index: u32, side: u32) {
    if index >= arrayLength(&masses) {
        return;
    }
    let mass = masses[index];
    let goal = states[index].goal;
    let inward = states[index].inward;
    let own = iterates[index][side].xyz;
    let to_goal = tick.goal_stiffness / max(mass.softness * mass.softness, 1e-6);
    var sum = vec4f(states[index].predicted, 1.0 + to_goal);
    sum += vec4f(inward + safe_normalize(own - inward) * length(inward), 1.0) * tick.inner_stiffness;
    for (var at = mass.first_spring; at < mass.end_spring; at++) {
        let spring = springs[at];
        // Its rest length is taken from the skinned pose, so that it does not fight bending or breathing.
        let span = goal - states[spring.other].goal;
        let theirs = iterates[spring.other][side].xyz;
        let turned = safe_normalize(span + own - theirs) * length(span) - span;
        sum += vec4f(theirs + turned * (1.0 - tick.tension), 1.0) * spring.stiffness;
    }
    iterates[index][1u - side] = vec4f(clamp_offset(sum.xyz / sum.w, states[index].max_offset), 0.0);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn commit(@builtin(global_invocation_id) id: vec3u) {
    if id.x < arrayLength(&masses) {
        states[id.x].previous_offset = states[id.x].offset;
        states[id.x].offset = iterates[id.x][0].xyz;
    }
}

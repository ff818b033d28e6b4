// What a moving surface draws in the motion phase: itself, stretched back to where it was when the shutter opened.

import package::render::frame::{frame, to_clip, view_depth};

// The longest smear, as a share of the picture's height. It also limits the blur on a camera cut.
const MAX_SMEAR = 0.08;

struct MotionVaryings {
    @builtin(position) clip: vec4f,
    // The distance moved while the shutter is open, in texture coordinates.
    @location(0) velocity: vec2f,
    @location(1) depth: f32,
}

// Returns whether a vertex faces away from its motion, and so is stretched back.
fn trails(now: vec3f, before: vec3f, normal: vec3f) -> bool {
    return dot(now - before, normal) < 0.0;
}

// `before` is its position a tick ago, and `share` its material's `smear`.
fn smear(now: vec3f, before: vec3f, share: f32, trailing: bool) -> MotionVaryings {
    // The vertex is pulled a little towards the eye, to pass the depth test against the surface itself.
    let clip = to_clip(mix(now, frame.eye, 0.012));
    let earlier = frame.previous_view_projection * vec4f(before, 1.0);
    let seen = f32(clip.w > frame.lens.near && earlier.w > frame.lens.near);
    let moved = (clip.xy / max(clip.w, 1e-3) - earlier.xy / max(earlier.w, 1e-3)) * (frame.lens.shutter * share * seen);
    let span = 0.5 * length(moved * vec2f(frame.size.x / frame.size.y, 1.0));
    let velocity = moved * min(1.0, MAX_SMEAR / max(span, 1e-6));
    let stretched = clip - vec4f(velocity * (clip.w * f32(trailing)), 0.0, 0.0);
    return MotionVaryings(stretched, velocity * vec2f(0.5, -0.5), view_depth(now) - frame.focus);
}

fn motion(in: MotionVaryings) -> vec4f {
    return vec4f(in.velocity, 0.0, in.depth);
}

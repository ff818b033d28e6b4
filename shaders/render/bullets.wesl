// Both pools of bullets. Each bullet is one stroke: an orb has no length, a dart is a capsule and a streak
// tapers. They all lie in the plane of play and are small, so a ray cast at them is as good as parallel.

import package::pools::bullet_view::{BulletInstance, bullet_instance};
import package::pools::constants::{DART, STREAK};
import package::render::constants::{BULLET_MARGIN, BULLET_SCALE};
import package::render::display::{apply_palette, danger_colour};
import package::render::frame::{frame, max_channel};
import package::render::stroke::{Stroke, glow_profile, spine_distance, stroke};

// Bullets fade out over this last stretch of the arena.
const MARGIN = 2.5;
// A streak shows this many seconds of its path.
const STREAK_SECONDS = 0.11;

// Returns the vector from the bullet's head to its tail, with the taper in w.
fn body(bullet: BulletInstance, radius: f32) -> vec4f {
    let speed = length(bullet.velocity);
    let heading = select(vec3f(0.0, 0.0, 1.0), bullet.velocity / max(speed, 1e-6), speed > 1e-3);
    let seconds = min(STREAK_SECONDS, bullet.age);
    // A turning bullet's streak follows the chord of its curve.
    let bent = heading - vec3f(-heading.z, 0.0, heading.x) * clamp(0.5 * bullet.turn_rate * seconds, -1.0, 1.0);
    let streak = vec4f(-bent * max(speed * seconds, 3.0 * radius), 0.72);
    let dart = vec4f(-heading * radius * 2.2, 0.0);
    return select(select(vec4f(0.0), dart, bullet.shape == DART), streak, bullet.shape == STREAK);
}

fn opacity(bullet: BulletInstance) -> f32 {
    let room = frame.arena - abs(bullet.position.xz);
    return saturate(min(room.x, room.y) / MARGIN) * f32(bullet.is_visible);
}

// A `Stroke` whose `shape.w` holds the whiteness of the core.
struct EnemyVaryings {
    @builtin(position) clip: vec4f,
    @location(0) place: vec2f,
    @location(1) @interpolate(flat) shape: vec4f,
    @location(2) @interpolate(flat) colour: vec4f,
}

@vertex
fn enemy_vertex(@builtin(vertex_index) vertex: u32) -> EnemyVaryings {
    let bullet = bullet_instance(vertex / 3u, frame.tick_fraction);
    // A new bullet is briefly larger, to catch the eye.
    let pop = 1.0 + 0.4 * saturate(1.0 - bullet.age * 12.0) * f32(!bullet.is_heavy);
    let radius = (bullet.radius * BULLET_SCALE + BULLET_MARGIN) * pop;
    let colour = apply_palette(bullet.colour / max(max_channel(bullet.colour), 0.05));
    let drawn = stroke(vertex, vec4f(bullet.position, radius), body(bullet, radius), vec4f(colour, opacity(bullet)), frame.output_size);
    // The smallest bullets come in dense sheets, where white cores would run together and lose the colour.
    let whiteness = clamp(bullet.radius * 9.0 - 0.5, 0.22, 1.0);
    return EnemyVaryings(drawn.clip, drawn.place, vec4f(drawn.shape, whiteness), drawn.colour);
}

@fragment
fn enemy_fragment(in: EnemyVaryings) -> @location(0) vec4f {
    let out = spine_distance(Stroke(in.clip, in.place, in.shape.xyz, in.colour));
    return danger_colour(in.colour.rgb, in.shape.w, out.x, out.y) * in.colour.a;
}

@vertex
fn shot_vertex(@builtin(vertex_index) vertex: u32) -> Stroke {
    let shot = bullet_instance(vertex / 3u, frame.tick_fraction);
    let radius = shot.radius * 1.25;
    let fade = opacity(shot) * saturate(shot.remaining * 12.0 + 0.2);
    return stroke(vertex, vec4f(shot.position, radius), body(shot, radius), vec4f(shot.colour, fade), frame.size);
}

// The ship's shots are soft, translucent and rimless, so that they are never taken for enemy bullets.
@fragment
fn shot_fragment(in: Stroke) -> @location(0) vec4f {
    let out = spine_distance(in).x;
    let tail = 1.0 - in.shape.y * saturate(in.place.x / max(in.shape.x, 1e-3));
    return vec4f(glow_profile(in.colour.rgb * 1.25, out), 0.45 * saturate(1.0 - out)) * (in.colour.a * tail);
}

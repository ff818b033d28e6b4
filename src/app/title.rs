//! The title's picture: the first stage, not yet started, seen from beside the ship.
//!
//! Only the camera, the lens and a few motes of light differ from play. They blend away as the stage starts, so
//! that there is no cut.

use std::f32::consts::TAU;

use glam::{FloatExt, Quat, Vec2, Vec3, vec2, vec3};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg32;

use crate::scene::{Camera, Capsule, Colour, Layer, Scene};
use crate::ui::{Canvas, Tint, overlays};

pub const DIVE_SECONDS: f32 = 2.0;

/// The distance from the title's camera to the ship, in world units.
const DISTANCE: f32 = 8.2;
const MOTES: usize = 56;

/// Turns a scene of play into the title's. `dive` runs from 0 on the title to 1 in play. `clock` is in seconds.
pub fn apply(scene: &mut Scene, ship: Vec3, clock: f32, dive: f32) {
    let eased = dive.smoothstep(0.0, 1.0);
    scene.camera = orbit(&title_camera(ship, clock), &scene.camera, eased);
    scene.previous_camera = scene.camera;
    let blend = |title: f32, play: f32| title + (play - title) * eased;
    let (lens, plane) = (&mut scene.look.lens, &mut scene.look.plane);
    lens.depth_of_field = blend(3.6, lens.depth_of_field);
    lens.focus_range = blend(3.5, lens.focus_range);
    plane.limits = blend(0.0, plane.limits);
    plane.glow = blend(0.7, plane.glow);
    plane.line = scene.look.terrain.ridge.lerp(plane.line, eased);
    plane.below = blend(1.0, plane.below);
    // The tendrils are sized to be read from far above, and from close by would dwarf the ship. With
    // no ticks to move them, they are waved here.
    for capsule in &mut scene.capsules {
        capsule.radius *= blend(0.55, 1.0);
        for end in [&mut capsule.from, &mut capsule.to] {
            let along = (end.distance(ship) - 1.0).max(0.0);
            end.y += blend(0.07, 0.0) * along * (clock * 1.8 - along * 1.1 + end.x * 1.5).sin();
        }
    }
}

/// Frames the ship right of the middle, clear of the menu.
fn title_camera(ship: Vec3, clock: f32) -> Camera {
    let heading = -122.0 + 9.0 * (clock * 0.21).sin();
    let pitch = 22.0 + 2.0 * (clock * 0.33).sin();
    let turn = Quat::from_rotation_y(heading.to_radians()) * Quat::from_rotation_x(-pitch.to_radians());
    let target = ship + turn * vec3(-1.35, 0.5, 0.0);
    Camera { eye: target + turn * Vec3::Z * DISTANCE, target, up: Vec3::Y, fov: 42.0 }
}

/// Turns and pulls back from one camera to the other. A straight line would pass through the ship.
fn orbit(from: &Camera, to: &Camera, eased: f32) -> Camera {
    let [start, end] = [from, to].map(|camera| Quat::from_mat4(&camera.view()).inverse());
    let [near, far] = [from, to].map(|camera| camera.eye.distance(camera.target));
    let (turn, distance) = (start.slerp(end, eased), near + (far - near) * eased);
    let straight = from.lerp(to, eased);
    Camera { eye: straight.target + turn * Vec3::Z * distance, up: turn * Vec3::Y, ..straight }
}

/// Adds bright specks far behind the ship, which the lens spreads into hexagons.
pub fn add_motes(scene: &mut Scene, clock: f32, dive: f32) {
    let (to_world, reach) = (scene.camera.view().inverse(), scene.camera.half_height(2.0) * vec2(2.0, 1.0));
    scene.capsules.extend(motes(clock, dive).map(|mote| {
        let depth = DISTANCE * (2.2 + mote.depth);
        let at = to_world.transform_point3((mote.place * reach).extend(-1.0) * depth);
        let (radius, colour) = (0.005 * depth * mote.opacity.sqrt(), Colour::hex(mote.colour));
        Capsule { from: at, to: at, radius, colour, glow: 40.0, layer: Layer::World }
    }));
}

/// Paints the same hexagons in 2D, for presets that have no depth of field.
pub fn paint_motes(canvas: &mut Canvas, clock: f32, dive: f32) {
    /// The ship's place on screen. Motes fade out near it, since they are meant to be behind it.
    const SHIP: Vec2 = vec2(0.36, -0.12);
    let half = canvas.size() / 2.0;
    for mote in motes(clock, dive) {
        let clear = (((mote.place - SHIP) * vec2(1.0, 1.1)).length() * 6.0 - 2.6).clamp(0.0, 1.0);
        let centre = half + mote.place * vec2(2.0, -1.0) * half.y;
        overlays::bokeh(
            canvas,
            centre,
            20.0 + 22.0 * mote.depth,
            Tint::hex(mote.colour).faded(mote.opacity * clear),
        );
    }
}

struct Mote {
    /// The position in a 2:1 picture, from -1 to 1 on each axis, with y up.
    place: Vec2,
    /// From the nearest (0) to the furthest (1).
    depth: f32,
    opacity: f32,
    colour: u32,
}

fn motes(clock: f32, dive: f32) -> impl Iterator<Item = Mote> {
    const COLOURS: [u32; 4] = [0xffd9a0, 0xff8fa0, 0x8fe8ff, 0xffc070];
    let mut scatter = Pcg32::seed_from_u64(1);
    COLOURS.into_iter().cycle().take(MOTES).map(move |colour| {
        let [across, up, depth, strength] = [(); 4].map(|()| scatter.random::<f32>());
        let rise = (up + clock * (0.008 + 0.008 * depth)).fract();
        let sway = 0.02 * (clock * 0.3 + across * TAU).sin();
        // They rush past the edges as the dive begins.
        let place = (vec2(across + sway, rise) * 2.0 - 1.0) * (1.0 + 6.0 * dive * dive);
        let twinkle = 0.2 + 0.8 * strength * strength * (0.75 + 0.25 * (clock + up * TAU).sin());
        let opacity = twinkle * (rise * (1.0 - rise) * 8.0).min(1.0) * (1.0 - 2.0 * dive).max(0.0);
        Mote { place, depth, opacity, colour }
    })
}

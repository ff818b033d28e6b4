//! The title's picture: the first stage, not yet started, seen from just behind the ship.
//!
//! Only the camera, the lens and a few motes of light differ from play. They blend away as the stage starts, so
//! that there is no cut.

use std::f32::consts::TAU;

use glam::{Quat, Vec2, Vec3, vec2, vec3};

use crate::scene::{Camera, Capsule, Colour, Layer, Scene};
use crate::ui::{Canvas, Tint, overlays};

pub const DIVE_SECONDS: f32 = 2.0;

const DISTANCE: f32 = 8.5;
/// The ship stands this far to the right of the middle, clear of the menu.
const ASIDE: f32 = 2.1;
const MOTES: u32 = 46;

/// `dive` runs from 0 on the title to 1 in play. `clock` is in seconds.
pub fn stage(scene: &mut Scene, ship: Vec3, clock: f32, dive: f32) {
    let share = dive * dive * (3.0 - 2.0 * dive);
    let portrait = portrait(ship, clock);
    scene.camera = portrait.lerp(&scene.camera, share);
    scene.previous_camera = scene.camera;
    let blend = |title: f32, play: f32| title + (play - title) * share;
    let (lens, plane) = (&mut scene.look.lens, &mut scene.look.plane);
    lens.depth_of_field = blend(3.2, lens.depth_of_field);
    lens.focus_range = blend(3.5, lens.focus_range);
    plane.limits = blend(0.0, plane.limits);
    plane.below = blend(1.0, plane.below);
}

fn portrait(ship: Vec3, clock: f32) -> Camera {
    let heading = 32.0 + 13.0 * (clock * 0.21).sin();
    let pitch = 19.0 + 3.0 * (clock * 0.33).sin();
    let turn = Quat::from_rotation_y(heading.to_radians()) * Quat::from_rotation_x(-pitch.to_radians());
    let target = ship + turn * vec3(-ASIDE, 0.3, 0.0);
    Camera { eye: target + turn * Vec3::Z * DISTANCE, target, up: turn * vec3(0.08, 1.0, 0.0), fov: 38.0 }
}

/// Bright specks far behind the ship, which the lens spreads into hexagons.
pub fn add_motes(scene: &mut Scene, clock: f32, dive: f32) {
    let (to_world, reach) = (scene.camera.view().inverse(), scene.camera.half_height(2.0) * vec2(2.0, 1.0));
    scene.capsules.extend(motes(clock, dive).map(|mote| {
        let depth = 19.0 + 10.0 * mote.depth;
        let at = to_world.transform_point3((mote.place * reach).extend(-1.0) * depth);
        let (radius, colour) = (0.0045 * depth * mote.presence, Colour::hex(mote.colour));
        Capsule { from: at, to: at, radius, colour, glow: 22.0, layer: Layer::World }
    }));
}

/// The same hexagons, painted flat, for presets that have no depth of field.
pub fn paint_motes(canvas: &mut Canvas, clock: f32, dive: f32) {
    /// Where the ship is, which nothing that is meant to be behind it may cover.
    const SHIP: Vec2 = vec2(0.36, -0.1);
    let half = canvas.size() / 2.0;
    for mote in motes(clock, dive) {
        let clear = (((mote.place - SHIP) * vec2(2.0, 1.0)).length() * 4.0 - 2.2).clamp(0.0, 1.0);
        let centre = half + mote.place * vec2(2.0, -1.0) * half.y;
        overlays::bokeh(
            canvas,
            centre,
            15.0 + 15.0 * mote.depth,
            Tint::hex(mote.colour).faded(mote.presence * clear),
        );
    }
}

struct Mote {
    /// Across a picture twice as wide as it is high, -1 to 1, y up.
    place: Vec2,
    /// These two run from 0 to 1.
    depth: f32,
    presence: f32,
    colour: u32,
}

fn motes(clock: f32, dive: f32) -> impl Iterator<Item = Mote> {
    const COLOURS: [u32; 4] = [0xffd9a0, 0xff8fa0, 0x8fe8ff, 0xffc070];
    (0..MOTES).zip(COLOURS.into_iter().cycle()).map(move |(index, colour)| {
        // Multiples of irrational numbers scatter evenly.
        let [across, up, depth] =
            [0.819_173, 0.671_044, 0.549_7].map(|step: f32| (index as f32 * step).fract());
        let rise = (up + clock * (0.008 + 0.008 * depth)).fract();
        let sway = 0.02 * (clock * 0.3 + across * TAU).sin();
        // They rush past the edges as the dive begins.
        let place = (vec2(across + sway, rise) * 2.0 - 1.0) * (1.0 + 6.0 * dive * dive);
        Mote {
            place,
            depth,
            presence: (rise * (1.0 - rise) * 8.0).min(1.0) * (1.0 - 2.0 * dive).max(0.0),
            colour,
        }
    })
}

//! Bevels, capsules, light strings and bullets.

use super::*;
use crate::orders::{Orders, StyleId, Volley};
use crate::scene::{LightString, Profile};

/// The top of a cube whose edges are 48 pixels from the centre, with a bevel 16 pixels wide.
fn bevelled(profile: Profile) -> Picture {
    Studio::new(&[Effect::Bevel]).light(&skylit(vec![cube(
        6.0,
        Vec3::ZERO,
        Material { bevel: 2.0, profile, ..chalk() },
    )]))
}

fn upness(light: f32) -> f32 {
    2.0 * light - 1.0
}

#[test]
fn a_flat_bevel_bisects_its_faces_and_leaves_diagonals_alone() {
    let picture = bevelled(Profile::Flat);
    for (pixel, light) in picture.pixels().filter(|(pixel, _)| pixel.abs().max_element() < 48.0) {
        let edges_near = pixel.abs().cmpgt(Vec2::splat(32.0)).bitmask().count_ones();
        assert_near(upness(light), [1.0, 0.5_f32.sqrt(), (1.0_f32 / 3.0).sqrt()][edges_near as usize], 0.004);
    }
}

#[test]
fn a_rounded_bevel_turns_smoothly_to_bisect_its_faces_at_the_edge() {
    let picture = bevelled(Profile::Rounded);
    for (x, pull) in [(31.0, 0.0), (39.0, 7.5 / 16.0), (47.0, 15.5 / 16.0)] {
        assert_near(upness(picture.at(x, 0.0)), 1.0 / 1_f32.hypot(pull), 0.004);
    }
}

/// Marches to the surface, which shares no method with the shader. Gives the point and its normal.
fn marched(capsule: &Capsule, direction: Vec3) -> Option<(Vec3, Vec3)> {
    let axis = capsule.to - capsule.from;
    let mut point = EYE;
    for _ in 0..300 {
        let along = ((point - capsule.from).dot(axis) / axis.length_squared().max(1e-9)).clamp(0.0, 1.0);
        let away = point - capsule.from - axis * along;
        match away.length() - capsule.radius {
            ..1e-4 => return Some((point, away.normalize())),
            100.0.. => break,
            gap => point += direction * gap,
        }
    }
    None
}

#[test]
fn spheres_and_capsules_have_the_depth_and_normal_of_the_true_shape() {
    let mut studio = Studio::new(&[]);
    let sphere = |centre, radius| capsule(centre, centre, radius);
    let end_on = Vec3::new(0.0625, -40.0, 0.0625);
    for shape in [
        sphere(Vec3::new(2.0, 1.0, -1.0), 4.0),
        sphere(Vec3::new(16.0, 0.0, 0.0), 9.0),
        sphere(Vec3::new(0.0, 10.0, 38.0), 36.0),
        capsule(Vec3::new(-6.0, -4.0, 3.0), Vec3::new(5.0, 6.0, -2.0), 2.0),
        capsule(EYE + end_on, EYE + end_on * 0.7, 2.5),
    ] {
        let picture = studio.light(&Scene { capsules: vec![shape], ..skylit(Vec::new()) });
        let depths = studio.gpu.read_texture::<f32>(studio.targets().depth.texture()).unwrap();
        let mut compared = 0;
        for ((pixel, light), depth) in picture.pixels().zip(depths).step_by(7) {
            let direction = Vec3::new(pixel.x / 8.0, -EYE.y, pixel.y / 8.0).normalize();
            if let Some((point, normal)) =
                marched(&shape, direction).filter(|(_, normal)| normal.dot(direction) < -0.2)
            {
                let distance =
                    Camera::NEAR * Camera::FAR / (Camera::FAR - depth * (Camera::FAR - Camera::NEAR));
                assert_near(distance, EYE.y - point.y, 0.02);
                assert_near(upness(light / 0.3), normal.y, 0.01);
                compared += 1;
            } else if marched(&Capsule { radius: shape.radius + 0.05, ..shape }, direction).is_none() {
                assert_eq!(depth, 1.0, "drawn outside {shape:?} at {pixel}");
            }
        }
        assert!(compared > 100, "{compared} pixels of {shape:?}");
    }
}

fn string_picture(studio: &mut Studio, points: Vec<Vec3>, radius: f32) -> Picture {
    let string =
        LightString { points, radii: [radius; 2], colour: Colour(Vec3::Y), glow: 1.0, layer: Layer::World };
    studio.light(&Scene { strings: vec![string], ..dark_scene(Vec::new()) })
}

#[test]
fn light_strings_have_no_spike_gap_or_double_where_strips_break() {
    let mut studio = Studio::new(&[Effect::LightStrings]);
    let line = |count: u8, step: Vec3| (0..count).map(|index| step * f32::from(index)).collect::<Vec<_>>();
    let at_camera = (line(6, Vec3::NEG_Y), 2.0);
    let hairpin = (vec![Vec3::new(-6.0, 0.0, 0.0), Vec3::new(4.0, 0.0, 0.1), Vec3::new(-6.0, 0.0, 0.6)], 1.0);
    let too_wide = (line(12, Vec3::new(0.3, 0.0, 0.1)), 5.0);
    for (points, radius) in [at_camera, hairpin, too_wide] {
        let seen: Vec<_> = points.iter().map(|point| Vec2::new(point.x, point.z) * 8.0).collect();
        for (pixel, light) in string_picture(&mut studio, points, radius).pixels() {
            let distance = |ends: &[Vec2]| {
                let axis = ends[1] - ends[0];
                pixel.distance(
                    ends[0]
                        + axis
                            * ((pixel - ends[0]).dot(axis) / axis.length_squared().max(1e-9)).clamp(0.0, 1.0),
                )
            };
            let out = seen.windows(2).map(distance).fold(f32::MAX, f32::min) / (radius * 8.0);
            let near = (1.0 - out * out).max(0.0);
            assert_near(light, 0.55 * near.powi(2) + 0.45 * near.powi(8) + 0.12 * near.powi(16), 0.02);
        }
    }
}

#[test]
fn a_light_string_may_pass_through_the_camera() {
    let picture =
        string_picture(&mut Studio::new(&[Effect::LightStrings]), vec![Vec3::X, EYE, EYE * 2.0], 0.5);
    assert!(picture.values.iter().all(|light| (0.0..3.0).contains(light)) && picture.at(8.0, 0.0) > 0.5);
}

pub fn fire(studio: &mut Studio, volleys: Vec<Volley>) {
    let mut orders = Orders::default();
    (orders.bullets.volleys, orders.bullets.clear) = (Vec::new(), true);
    studio.pools.submit(&orders);
    (orders.bullets.volleys, orders.bullets.clear) = (volleys, false);
    studio.pools.submit(&orders);
    for _ in 0..8 {
        studio.pools.submit(&Orders::default());
    }
    while studio.pools.outstanding() > 0 {
        studio.pools.receive().unwrap();
    }
}

#[test]
fn an_enemy_bullet_is_above_everything_with_a_bright_core_and_a_dark_rim() {
    let mut studio = Studio::with(Gpu::for_tests(), &only(Quality::Low, Effect::all()));
    let crowd = Volley { count: 5000, ..Volley::single(Vec2::new(20.0, 0.0), 0.0, 0.0, StyleId(0), 60) };
    fire(&mut studio, vec![crowd, Volley::single(Vec2::ZERO, 0.0, 0.0, StyleId(0), 60)]);
    let mut blinding = dark_scene(vec![lantern(8.0, Vec3::Y * 20.0, 16.0)]);
    (blinding.flash, blinding.look.lens.focus_range, blinding.look.lens.depth_of_field) = (1.0, 0.1, 4.0);
    for scene in [dark_scene(Vec::new()), blinding] {
        let picture = studio.shown(&scene, &[]);
        // The circle that hits is 6.4 pixels in radius, and the rim lies outside it.
        assert!(picture.at(0.0, 0.0) > 0.95 && picture.at(5.0, 0.0) > 0.1 && picture.at(7.0, 2.0) < 0.08);
        assert_near(picture.at(10.0, 0.0), picture.at(14.0, 0.0), 0.02);
    }
}

#[test]
fn bullets_fade_at_the_edge_of_the_arena() {
    let mut studio = Studio::new(&[]);
    // All, a half and a tenth of its light, as sRGB encodes them.
    for (x, brightness) in [(25.0, 1.0), (26.75, 0.735), (27.75, 0.349)] {
        fire(&mut studio, vec![Volley::single(Vec2::new(x, 0.0), 0.0, 0.0, StyleId(0), 60)]);
        let mut scene = dark_scene(Vec::new());
        (scene.camera.eye.x, scene.camera.target.x) = (x, x);
        assert_near(studio.shown(&scene, &[]).at(0.0, 0.0), brightness, 0.02);
    }
}

#[test]
fn no_bullets_rim_hides_its_neighbours_core() {
    let mut studio = Studio::new(&[]);
    // Each is drawn 1.12 in radius, so a unit apart each one's rim lies on the other's centre.
    fire(&mut studio, [0.0, 1.0].map(|x| Volley::single(Vec2::new(x, 0.0), 0.0, 0.0, StyleId(0), 60)).into());
    let picture = studio.shown(&dark_scene(Vec::new()), &[]);
    assert!(picture.at(0.0, 0.0) > 0.98 && picture.at(8.0, 0.0) > 0.98);
}

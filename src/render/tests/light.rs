//! Lights, shadows and surfaces.

use super::super::cascades::{self, FAR_DEPTHS};
use super::super::flash::GlobalLight;
use super::*;
use crate::scene::{BumpKind, BumpMap, Light, LightKind, Toon};

#[test]
fn the_sun_falls_off_by_the_cosine_and_the_hemisphere_by_height() {
    let mut studio = Studio::new(&[]);
    for (degrees, sun, sky) in [(0.0, 1.0, 1.0), (60.0, 0.5, 0.75), (90.0, 0.0, 0.5), (180.0, 0.0, 0.0)] {
        assert_near(studio.light(&sunlit(facing(degrees, chalk()), 90.0)).at(0.0, 0.0), sun, 0.002);
        assert_near(studio.light(&skylit(facing(degrees, chalk()))).at(0.0, 0.0), sky, 0.002);
    }
}

#[test]
fn a_point_light_ends_at_its_range_and_a_spot_at_its_cone() {
    let mut studio = Studio::with(Gpu::for_tests(), &only(Quality::Medium, &[]));
    let mut scene = dark_scene(vec![floor(0.0, chalk())]);
    // Three units above the middle of the pixel at (0, 0), and third in the list, where the loop takes over.
    let position = Vec3::new(0.0625, 3.0, 0.0625);
    let point =
        Light { position, colour: Colour::WHITE, intensity: 0.5, range: 10.0, kind: LightKind::Point };
    scene.lights = vec![Light { intensity: 0.0, ..point }, Light { intensity: 0.0, ..point }, point];
    let picture = studio.light(&scene);
    assert_near(picture.at(0.0, 0.0), 0.91 * 0.91, 0.002);
    assert_near(picture.at(32.0, 0.0), 0.75 * 0.75 * 0.6, 0.002);
    assert_eq!(picture.at(77.0, 0.0), 0.0);

    scene.lights =
        vec![Light { kind: LightKind::Spot { direction: Vec3::NEG_Y, half_angle: 60.0 }, ..point }];
    let picture = studio.light(&scene);
    assert_near(picture.at(0.0, 0.0), 0.91 * 0.91, 0.002);
    // A cosine of 0.6 is two fifths of the way through the soft edge, from 0.5 to 0.75.
    assert_near(picture.at(32.0, 0.0), 0.75 * 0.75 * 0.6 * 0.4, 0.002);
    assert_eq!(picture.at(42.0, 0.0), 0.0);
}

#[test]
fn haze_fades_a_surface_into_the_sky() {
    let mut studio = Studio::new(&[]);
    let mut scene = skylit(vec![floor(0.0, chalk())]);
    (scene.look.haze.colour, scene.look.sky.nadir) = (Colour(Vec3::splat(0.2)), Colour(Vec3::splat(0.2)));
    for (start, end, expected) in [(40.0, 80.0, 1.0), (20.0, 60.0, 0.6), (0.0, 40.0, 0.2)] {
        (scene.look.haze.start, scene.look.haze.end) = (start, end);
        assert_near(studio.light(&scene).at(0.0, 0.0), expected, 0.002);
    }
}

#[test]
fn toon_bands_lie_where_half_lambert_says() {
    let mut studio = Studio::new(&[Effect::Toon]);
    let mut lit = |to, half_lambert: f32| {
        let material = Material { toon: Toon { from: 0.3, to, bands: 0, shade: BLACK }, ..chalk() };
        let degrees = (2.0 * half_lambert - 1.0).acos().to_degrees();
        studio.light(&sunlit(facing(degrees, material), 90.0)).at(0.0, 0.0) / 0.7
    };
    for (to, half_lambert, expected) in [
        (0.35, 0.29, 0.0),
        (0.35, 0.325, 0.5),
        (0.35, 0.36, 1.0),
        (0.7, 0.4, 0.156),
        (0.7, 0.5, 0.5),
        (0.7, 0.71, 1.0),
    ] {
        assert_near(lit(to, half_lambert), expected, 0.015);
    }
}

#[test]
fn rim_light_follows_its_curve() {
    let mut studio = Studio::new(&[Effect::Rim]);
    for (degrees, expected) in [(0.0, 0.0), (60.0, 0.389), (90.0, 1.1)] {
        let scene = dark_scene(facing(degrees, Material { rim: 1.0, ..chalk() }));
        assert_near(studio.light(&scene).at(0.0, 0.0), expected, 0.003);
    }
}

#[test]
fn a_normal_map_and_a_height_map_agree() {
    let mut studio = Studio::new(&[Effect::Bump]);
    for kind in [BumpKind::Stone, BumpKind::Scales, BumpKind::Crystal, BumpKind::Panels] {
        let [normals, heights] = [BumpMap::Normals, BumpMap::Heights].map(|map| {
            let mut material = chalk();
            (material.bump.kind, material.bump.map, material.bump.depth, material.bump.size) =
                (kind, map, 1.0, 16.0);
            studio.light(&sunlit(vec![floor(0.0, material)], 30.0))
        });
        let flat = Picture { size: SIZE, values: vec![0.5; normals.values.len()] };
        assert!(normals.furthest_from(&flat) > 0.15, "{kind:?} is too flat to tell");
        assert_near(normals.furthest_from(&heights), 0.0, 0.035);
    }
}

#[test]
fn a_small_triangle_shades_a_large_one_softly_in_each_cascade() {
    let mut studio = Studio::with(Gpu::for_tests(), &only(Quality::Medium, &[Effect::Shadows]));
    for (index, height) in [40.0, 100.0, 160.0].into_iter().enumerate() {
        assert_eq!(FAR_DEPTHS.iter().position(|reach| height < 0.9 * reach), Some(index));
        // The same picture each time. The caster is out of view, and the sun throws its shadow to the centre.
        let scale = height / EYE.y;
        let caster = solid(sheet(5.0 * scale, Vec3::Y), Vec3::new(14.0, 14.0, 0.0) * scale, chalk());
        let mut scene = sunlit(vec![floor(0.0, chalk()), caster], 45.0);
        scene.camera.eye.y = height;
        let picture = studio.light(&scene);

        let mut soft = 0;
        for (pixel, light) in picture.pixels() {
            let outside = pixel.y.max(pixel.x.abs() * 0.866 - pixel.y * 0.5) - 20.0;
            match outside {
                ..-6.0 => assert_near(light, 0.0, 0.01),
                6.0.. => assert_near(light, 0.707, 0.01),
                _ => soft += usize::from((0.1..0.6).contains(&light)),
            }
        }
        assert!(soft > 60, "only {soft} pixels of penumbra in cascade {index}");
    }
}

#[test]
fn a_point_of_the_ground_keeps_its_place_in_a_shadow_texel() {
    let place = |eye: Vec3, scroll: f32| {
        let mut scene = dark_scene(Vec::new());
        (scene.camera.eye, scene.scroll) = (eye, scroll);
        let global_light = GlobalLight { look: scene.look, gloom: 0.0, flash: 0.0, light_gain: 1.0 };
        let frame = Frame::new(&scene, &global_light, &Settings::default(), SIZE, SIZE);
        let (view, _) = cascades::fit(&frame, cascades::tiles(2048));
        let point = view.to_light.transform_point3(Vec3::new(3.0, -9.0, scroll));
        view.cascades.map(|cascade| (point * cascade.scale + cascade.offset).truncate())
    };
    for (before, after) in place(EYE, 0.0).into_iter().zip(place(Vec3::new(5.3, 33.1, 17.7), 7.77)) {
        assert!((after - before).length() > 1.0);
        assert_near((after - before).distance((after - before).round()), 0.0, 0.005);
    }
}

#[test]
fn rock_is_marked_where_it_crosses_the_plane_and_dimmer_below() {
    let mut ramp = floor(0.0, chalk());
    ramp.pose = Affine3A::from_rotation_z(30_f32.to_radians());
    let mut scene = skylit(vec![ramp]);
    (scene.look.plane.line, scene.look.plane.glow, scene.look.plane.below) = (Colour::WHITE, 4.0, 0.5);
    let mut studio = Studio::new(&[]);
    let unmarked = studio.light(&scene);
    scene.solids[0].surface = Surface::Rock(chalk());
    let mark_plane = studio.light(&scene);
    for (x, as_figure, as_rock) in [(-40.0, 0.933, 0.467), (40.0, 0.933, 0.933)] {
        assert_near(unmarked.at(x, 0.0), as_figure, 0.003);
        assert_near(mark_plane.at(x, 0.0), as_rock, 0.003);
    }
    assert!(mark_plane.at(0.0, 0.0) > 3.0 && unmarked.at(0.0, 0.0) < 1.0);
}

//! The effects on the whole picture.

use super::super::fullscreen::Chain;
use super::super::summed_area;
use super::*;

#[test]
fn tone_mapping_keeps_mid_tones_and_never_clips() {
    let mut studio = Studio::new(&[]);
    let mut shown =
        |light| studio.shown(&dark_scene(vec![lantern(4.0, Vec3::ZERO, light)]), &[]).at(0.0, 0.0);
    assert_near(shown(0.2), 124.0 / 255.0, 0.006);
    assert_near(shown(0.5), 188.0 / 255.0, 0.006);
    assert!(shown(1.0) < shown(2.0) && shown(2.0) < shown(4.0) && shown(4.0) < 0.99);
}

#[test]
fn antialiasing_gives_a_half_covered_pixel_half_the_shade_however_bright_the_solid() {
    // The cube's edge runs down the middle of a column of pixels. Encoded, 15 is 15/16; half of that is 15/17.
    let scene = dark_scene(vec![lantern(4.0625, Vec3::ZERO, 15.0)]);
    let picture = Studio::new(&[Effect::Antialias]).light(&scene);
    assert_near(picture.at(31.0, 0.0), 15.0, 0.2);
    assert_near(picture.at(32.0, 0.0), 15.0 / 17.0, 0.01);
    assert_eq!(picture.at(33.0, 0.0), 0.0);
}

#[test]
fn a_picture_drawn_in_bands_has_no_seams_on_either_backend() {
    // This size takes three bands, of which the last overhangs. A cube lies across each join, and a sphere across both.
    let cubes =
        [-2.7, 2.7].map(|z| cube(1.0, Vec3::new(-6.0, 0.0, z), Material { outline: true, ..chalk() }));
    let mut scene = skylit([&cubes[..], &[floor(-10.0, grey(0.2))]].concat());
    scene.capsules.push(capsule(Vec3::X * 5.0, Vec3::X * 5.0, 4.0));
    for gpu in [Gpu::for_tests(), Gpu::gl_for_tests()] {
        let [banded, whole] =
            [&[Effect::Antialias, Effect::Outline][..], &[Effect::Outline]].map(|effects| {
                Studio {
                    size: UVec2::new(1800, 1001),
                    ..Studio::with(gpu.clone(), &only(Quality::Low, effects))
                }
                .light(&scene)
            });
        // Anti-aliasing itself changes only the few pixels where a row crosses a silhouette.
        for (row, (banded, whole)) in banded.values.chunks(1800).zip(whole.values.chunks(1800)).enumerate() {
            let differing =
                banded.iter().zip(whole).filter(|(one, other)| (*one - *other).abs() > 0.01).count();
            let limit = if (330..340).contains(&row) || (664..674).contains(&row) { 16 } else { 250 };
            assert!(differing < limit, "{differing} pixels of row {row} differ on {}", gpu.name());
        }
    }
}

#[test]
fn a_tall_picture_is_smeared_as_far_at_half_size_and_what_is_still_stays_sharp() {
    let mut scene = dark_scene(vec![lantern(1.0, Vec3::ZERO, 1.0), lantern(1.0, Vec3::Z * 6.0, 1.0)]);
    scene.solids[0].previous_pose.translation.x -= 1.0;
    scene.look.lens.motion_blur = 1.0;
    // The camera takes in 1.5 times the width of a narrow picture, which makes 20 pixels to the unit.
    let [blurred, sharp] = [&[Effect::MotionBlur][..], &[]]
        .map(|effects| Studio { size: UVec2::new(480, 1200), ..Studio::new(effects) }.light(&scene));
    for (x, time_covered) in [(-44.0, 0.0), (-30.0, 0.5), (-10.0, 1.0), (10.0, 0.5), (24.0, 0.0)] {
        assert_near(blurred.at(x, 0.0), time_covered, 0.12);
    }
    assert!(blurred.values[480 * 680..] == sharp.values[480 * 680..] && sharp.at(0.0, 120.0) > 0.9);
}

#[test]
fn figures_get_an_outline_and_terrain_does_not() {
    let figure = cube(2.0, Vec3::new(-4.0, 0.0, 0.0), Material { outline: true, ..chalk() });
    let peak = Solid { surface: Surface::Terrain, ..cube(2.0, Vec3::new(4.0, 1.0, 0.0), chalk()) };
    let scene = skylit(vec![floor(-10.0, chalk()), figure, peak]);
    let (plain, outlined) = (Studio::new(&[]).light(&scene), Studio::new(&[Effect::Outline]).light(&scene));
    assert!(outlined.at(-49.0, 0.0) < 0.3 && outlined.at(-32.0, 16.0) < 0.3);
    for ((pixel, light), unchanged) in outlined.pixels().zip(plain.values) {
        let outside = (pixel - Vec2::new(-32.0, 0.0)).abs().max_element() - 16.0;
        if !(0.0..4.0).contains(&outside) {
            assert_near(light, unchanged, 0.002);
        }
    }
}

#[test]
fn bloom_spreads_a_dot_evenly_and_alike_at_any_resolution() {
    let mut studio = Studio::new(&[Effect::Bloom]);
    let scene = dark_scene(vec![lantern(0.5, Vec3::ZERO, 5.0)]);
    let [small, large] = [2, 5].map(|scale| {
        studio.size = SIZE * scale;
        studio.light(&scene);
        studio.green_of(studio.targets().bloom.as_ref().unwrap())
    });
    assert_near(small.furthest_from(&large), 0.0, 0.08 * large.at(0.0, 0.0));
    // All the light above the threshold of 1, from a square that is a sixteenth of the height.
    let side = large.size.y as f32 / 16.0;
    assert_near(large.values.iter().sum::<f32>() / (4.0 * side * side), 1.0, 0.1);
    for (along, slant) in [(7.5, 5.5), (14.5, 10.5)] {
        let round =
            [(along, 0.5), (-along, 0.5), (0.5, along), (0.5, -along), (slant, slant), (-slant, slant)];
        for (x, y) in round {
            assert_near(large.at(x, y) / large.at(along, 0.5), 1.0, 0.25);
        }
    }
}

#[test]
fn a_dot_out_of_focus_is_a_hexagon_and_one_in_focus_is_untouched() {
    let (mut blurred, mut sharp) = (Studio::new(&[Effect::Dof]), Studio::new(&[]));
    (blurred.size, sharp.size) = (SIZE * 4, SIZE * 4);
    let dot = |height| {
        let mut scene = dark_scene(vec![lantern(0.09, Vec3::Y * height, 16.0)]);
        (scene.look.lens.depth_of_field, scene.look.lens.focus_range) = (4.0, 2.0);
        scene
    };
    assert!(blurred.light(&dot(0.0)) == sharp.light(&dot(0.0)));

    let (picture, radius) = (blurred.light(&dot(-20.0)), 0.04 * 512.0);
    let level = picture.at(0.4 * radius, 0.0);
    assert!(level > 0.05);
    // Its corners point up and down. A disc that reached them would also reach past its sides.
    for sixth in 0..6_u8 {
        let side = Vec2::from_angle(f32::from(sixth) * 60_f32.to_radians()) * radius;
        let corner = Vec2::from_angle(30_f32.to_radians()).rotate(side);
        let at = |point: Vec2| picture.at(point.x, point.y) / level;
        assert_near(at(side * 0.65), 1.0, 0.25);
        assert!(
            at(corner * 0.93) > 0.35 && at(side * 0.98) < 0.2,
            "{} {}",
            at(corner * 0.93),
            at(side * 0.98)
        );
    }
}

#[test]
fn a_moving_cube_smears_past_its_silhouette_without_cracks_and_a_still_one_is_unchanged() {
    let mut scene = dark_scene(vec![lantern(2.0, Vec3::ZERO, 1.0)]);
    scene.look.lens.motion_blur = 1.0;
    let mut studio = Studio::new(&[Effect::MotionBlur]);
    assert!(studio.light(&scene) == Studio::new(&[]).light(&scene));

    // Ten pixels to the right. It also falls a little, so that its top trails and only its side leads.
    for fall in [0.0, 0.05] {
        scene.solids[0].previous_pose.translation =
            scene.solids[0].pose.translation + glam::Vec3A::new(-1.25, fall, 0.0);
        let picture = studio.light(&scene);
        for (pixel, light) in picture.pixels().filter(|(pixel, _)| pixel.y.abs() < 13.0) {
            let time_covered = ((pixel.x + 26.0) / 10.0).min((16.0 - pixel.x) / 10.0).clamp(0.0, 1.0);
            assert_near(light, time_covered, 0.17);
        }
    }
}

fn table_of(values: &[u32], size: [u32; 2]) -> Vec<u32> {
    let gpu = Gpu::for_tests();
    let context = RenderContext::new(&gpu, TextureFormat::Rgba8Unorm, &Settings::default());
    let source = gpu.target("values", size, summed_area::FORMAT);
    gpu.write_texture(source.texture(), &values.iter().map(|&value| [value; 4]).collect::<Vec<_>>());
    let (mut chain, mut encoder) = (Chain::named("test"), gpu.encoder("test"));
    let table = summed_area::sum(&context, &mut chain, source).unwrap();
    chain.run(&gpu, &mut encoder);
    gpu.submit(encoder);
    gpu.read_texture::<[u32; 4]>(table.texture()).unwrap().iter().map(|texel| texel[0]).collect()
}

#[test]
fn the_summed_area_table_matches_the_worked_example() {
    let table = table_of(&[2, 4, 1, 3, 1, 0, 2, 0, 0, 3, 0, 2, 2, 1, 0, 4], [4, 4]);
    assert_eq!(table, [2, 6, 7, 10, 3, 7, 10, 13, 3, 10, 13, 18, 5, 13, 16, 25]);
}

#[test]
fn the_summed_area_table_is_exact_at_odd_sizes_and_at_full_size() {
    for [width, height] in [[1, 1], [17, 5], [3, 65], [1280, 720]] {
        let values: Vec<u32> = (0..width * height).map(|index| index * 2029 % 16_385).collect();
        let table = table_of(&values, [width, height]);
        let entry =
            |x: u32, y: u32| if x == 0 || y == 0 { 0 } else { table[((y - 1) * width + x - 1) as usize] };
        for (index, value) in (0..).zip(values) {
            let (x, y) = (index % width, index / width);
            let one_texel = entry(x + 1, y + 1).wrapping_sub(entry(x, y + 1)).wrapping_sub(entry(x + 1, y));
            assert_eq!(one_texel.wrapping_add(entry(x, y)), value, "at {x}, {y} of {width} by {height}");
        }
    }
}

#[test]
fn local_exposure_holds_back_only_the_bright_part() {
    let mut scene = dark_scene(vec![
        lantern(40.0, Vec3::new(-40.0, 0.0, 0.0), 0.2),
        lantern(40.0, Vec3::new(40.0, 0.0, 0.0), 0.8),
    ]);
    scene.look.lens.local_exposure = 0.5;
    let picture = Studio::new(&[Effect::Exposure]).shown(&scene, &[]);
    // 0.2 stays, and 0.8 is halved: sRGB 124 and 170.
    assert_near(picture.at(-70.0, 0.0), 124.0 / 255.0, 0.008);
    assert_near(picture.at(70.0, 0.0), 170.0 / 255.0, 0.008);
}

#[test]
fn a_frosted_panel_blurs_what_is_behind_it_and_nothing_else() {
    let scene = dark_scene(vec![lantern(40.0, Vec3::new(40.0, 0.0, 0.0), 0.4)]);
    let panel = Panel { min: Vec2::new(40.0, 10.0), max: Vec2::new(150.0, 64.0), chamfer: 4.0, opacity: 1.0 };
    let picture = Studio::new(&[]).shown(&scene, &[panel]);
    assert_near(picture.at(-1.0, -20.0).midpoint(picture.at(0.0, -20.0)), 124.0 / 255.0, 0.01);
    assert_near(picture.at(40.0, -20.0), 170.0 / 255.0, 0.008);
    assert_eq!(picture.at(-1.0, 20.0), 0.0);
}

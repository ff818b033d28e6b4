//! The renderer as a whole.

use super::shapes::fire;
use super::*;
use crate::orders::{StyleId, Volley};
use crate::scene::LightString;

/// A little of everything, in the default look.
pub fn busy_scene() -> Scene {
    let mut jewel = cube(2.0, Vec3::new(-3.0, 2.0, 1.0), Material::default());
    jewel.previous_pose.translation.x -= 1.0;
    let ground = Solid { surface: Surface::Terrain, ..solid(sheet(16.0, Vec3::Y), Vec3::Y * -6.0, chalk()) };
    let points = vec![Vec3::new(-8.0, 0.0, -5.0), Vec3::new(0.0, 0.0, -6.0), Vec3::new(8.0, 0.0, -3.0)];
    Scene {
        look: Look::default(),
        capsules: vec![capsule(Vec3::new(3.0, 0.0, 2.0), Vec3::new(6.0, 1.0, 4.0), 1.0)],
        strings: vec![LightString {
            points,
            radii: [0.2, 0.8],
            colour: Colour::WHITE,
            glow: 3.0,
            layer: Layer::World,
        }],
        ..dark_scene(vec![jewel, ground])
    }
}

pub fn busy_studio(gpu: Gpu, settings: &Settings) -> Studio {
    let mut studio = Studio::with(gpu, settings);
    fire(
        &mut studio,
        (0..3)
            .map(|style| Volley::single(Vec2::X, 120.0 * f32::from(style), 30.0, StyleId(style), 60))
            .collect(),
    );
    studio
}

#[test]
fn any_size_and_scale_draws() {
    let mut settings = only(Quality::Low, Effect::all());
    let mut studio = busy_studio(Gpu::for_tests(), &settings);
    for (size, render_scale) in
        [([1, 1], 0.25), ([1, 300], 1.0), ([1000, 1], 2.0), ([97, 53], 0.6), ([33, 77], f32::NAN)]
    {
        (studio.size, settings.render_scale) = (size.into(), render_scale);
        studio.renderer.configure(&settings);
        let light = studio.light(&busy_scene());
        assert!(
            light.values.iter().all(|value| value.is_finite()) && light.at(0.0, 0.0) > 0.0,
            "at {size:?}"
        );
    }
}

#[test]
fn opengl_draws_what_vulkan_does() {
    for settings in [Settings::preset(Quality::Low), only(Quality::Low, Effect::all())] {
        let [usual, gl] = [Gpu::for_tests(), Gpu::gl_for_tests()]
            .map(|gpu| busy_studio(gpu, &settings).shown(&busy_scene(), &[]));
        let differing =
            usual.values.iter().zip(&gl.values).filter(|(one, other)| (*one - *other).abs() > 0.04).count();
        // The two may place their samples differently, which shows along edges.
        assert!(differing < usual.values.len() / 100, "{differing} pixels differ");
    }
}

#[test]
fn a_steady_frame_creates_nothing_and_an_effect_that_is_off_has_no_pass() {
    let gpu = Gpu::must_open(None);
    let mut studio = busy_studio(gpu.clone(), &only(Quality::Low, Effect::all()));
    let (scene, output) = (busy_scene(), gpu.target("output", SIZE, TextureFormat::Rgba8Unorm));
    let frame = |studio: &mut Studio| {
        let mut encoder = gpu.encoder("test");
        studio.renderer.draw(&mut encoder, &scene, &studio.pools, &output, SIZE);
        gpu.submit(encoder);
        gpu.resources_created()
    };
    assert_eq!(frame(&mut studio), frame(&mut studio));

    studio.renderer.configure(&only(Quality::Low, &[]));
    gpu.time_passes(true);
    frame(&mut studio);
    let passes: Vec<_> = gpu.pass_times().unwrap().iter().map(|time| time.name).collect();
    assert_eq!(passes, ["main", "glow", "dangers", "tone map"]);
}

#[test]
fn the_players_comfort_settings_bind_the_scene() {
    let calm = Settings { flash: 0.0, shake: 0.0, ..only(Quality::Low, &[]) };
    let wild = Scene { flash: 1.0, shake: Vec3::X, ..busy_scene() };
    let mut studio = Studio::with(Gpu::for_tests(), &calm);
    let plain = studio.shown(&busy_scene(), &[]);
    assert!(studio.shown(&wild, &[]) == plain);

    studio.renderer.configure(&Settings { background_dimming: 1.0, ..calm });
    let dimmed = studio.shown(&busy_scene(), &[]);
    assert!(dimmed.at(0.0, 40.0) < 0.5 * plain.at(0.0, 40.0));
    assert_eq!(dimmed.at(-24.0, 8.0), plain.at(-24.0, 8.0), "the figure");
}

#[test]
fn each_palette_parts_the_colours_that_its_players_confuse() {
    // Roughly what is left of a colour: two of its channels are seen as their mean.
    let red_green = |colour: Vec3| Vec2::new(colour.x.midpoint(colour.y), colour.z);
    let green_blue = |colour: Vec3| Vec2::new(colour.x, colour.y.midpoint(colour.z));
    let cases: [(_, &dyn Fn(Vec3) -> Vec2, _); 3] = [
        (Palette::Protanopia, &red_green, Vec3::X),
        (Palette::Deuteranopia, &red_green, Vec3::X),
        (Palette::Tritanopia, &green_blue, Vec3::Z),
    ];
    for (palette, seen, confused_with_green) in cases {
        let shown = |colour: Vec3| seen((palette.matrix() * colour).clamp(Vec3::ZERO, Vec3::ONE));
        assert!(shown(confused_with_green).distance(shown(Vec3::Y)) > 0.35, "{palette:?}");
        assert!((palette.matrix() * Vec3::ONE).abs_diff_eq(Vec3::ONE, 1e-6));
    }
}

//! When pipelines are built, and what is left when one cannot be.

use super::whole::{busy_scene, busy_studio};
use super::*;
use crate::scene::living::{Skin, WaterDef};

/// A little of everything, living surfaces included. The skin's middle is 56 pixels left and 32 down.
fn full_scene() -> Scene {
    let mut scene = busy_scene();
    let pose = Affine3A::from_translation(Vec3::new(-7.0, 0.0, 4.0)) * Affine3A::from_scale(Vec3::splat(0.5));
    scene.living.skins.push(Skin { pose, previous_pose: pose, ..skin(chalk()) });
    scene.living.water = Some(WaterDef { height: -8.0, ..WaterDef::default() });
    scene.look.sky.stars = 1.0;
    scene
}

#[test]
fn no_pipeline_is_built_after_the_renderer_and_the_first_pools() {
    let (gpu, settings) = (Gpu::must_open(None), only(Quality::Low, Effect::all()));
    let mut studio = Studio::with(gpu.clone(), &settings);
    let built = gpu.pipeline_names();

    let mut scene = full_scene();
    scene.living.giants.push(giant(chalk()));
    let panel = Panel { min: Vec2::ZERO, max: Vec2::splat(20.0), chamfer: 0.0, opacity: 1.0 };
    studio.pools = self_test::studio::small_pools(&gpu).unwrap();
    for (size, render_scale) in [(SIZE, 1.0), (SIZE, 0.5), (UVec2::new(16, 1200), 1.0)] {
        studio.size = size;
        studio.renderer.configure(&Settings { render_scale, ..settings.clone() });
        studio.renderer.advance(&scene);
        studio.pixels(&scene, &[panel]);
    }
    assert_eq!(gpu.pipeline_names(), built);
}

#[test]
fn whichever_pipeline_fails_there_is_a_notice_and_a_picture() {
    let (gpu, settings, scene) = (Gpu::must_open(None), only(Quality::Low, Effect::all()), full_scene());
    let mut studio = busy_studio(gpu.clone(), &settings);
    let whole = studio.shown(&scene, &[]);
    assert_eq!(gpu.take_notices(), [""; 0]);

    let mut names = gpu.pipeline_names();
    names.dedup();
    // The pools have a test of their own, and the tone map's other entry point is not in use at this scale.
    names.retain(|name| !name.starts_with("pools/") && name != "render/tone_map:rescaled");
    assert!(names.len() > 50, "{names:?}");
    for name in names {
        gpu.break_pipelines(&[&name]);
        studio.renderer = Renderer::new(&gpu, TextureFormat::Rgba8Unorm, &settings);
        studio.renderer.advance(&scene);
        let picture = studio.shown(&scene, &[]);
        assert!(
            !gpu.take_notices().is_empty() && gpu.take_notices().is_empty(),
            "{name} is not told of once"
        );
        // The ground, the figure and the skin are each still lit.
        for (x, y) in [(0.0, 40.0), (-24.0, 8.0), (-56.0, 32.0)] {
            assert!(
                picture.at(x, y) > 0.4 * whole.at(x, y),
                "without {name}, {x}, {y} is {}",
                picture.at(x, y)
            );
        }
    }
}

#[test]
fn an_effect_that_fails_leaves_exactly_the_picture_that_switching_it_off_does() {
    let (gpu, scene) = (Gpu::must_open(None), full_scene());
    for (effect, pipeline) in [
        (Effect::Tessellation, "living/tessellate:emit"),
        (Effect::Water, "living/wave_map:splat"),
        (Effect::Shadows, "render/shadow_blur"),
        (Effect::Antialias, "render/antialias"),
        (Effect::Bloom, "render/bloom:add"),
    ] {
        let draw = |effects: &[Effect], broken: &[&str]| {
            gpu.break_pipelines(broken);
            Studio::with(gpu.clone(), &only(Quality::Low, effects)).pixels(&scene, &[])
        };
        let (on, off, failed) = (draw(&[effect], &[]), draw(&[], &[]), draw(&[effect], &[pipeline]));
        assert!(failed == off && on != off, "{effect:?}");
        assert!(
            matches!(&gpu.take_notices()[..], [notice] if notice.starts_with(effect.label())),
            "{effect:?}"
        );
    }
}
